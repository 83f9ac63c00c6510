import { solveFlow } from "dikin/applications";

const result = await solveFlow({
  nodes: 3,
  links: [
    { from: 0, to: 2, time: 10, capacity: 1000 }, // through town
    { from: 0, to: 1, time: 7, capacity: 3000 }, // the bypass, in two parts
    { from: 1, to: 2, time: 7, capacity: 3000 },
  ],
  demands: [{ from: 0, to: 2, amount: 2500 }],
});
console.log(result.flows, result.times); // town fills up until it is as slow as the bypass
