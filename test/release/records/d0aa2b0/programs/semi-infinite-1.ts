import { solveSemiInfinite } from "dikin/applications";

// The line a + b·t that lies above √t on [0, 1] and has the least area under it.
const { x, objective, active } = await solveSemiInfinite({
  cost: [1, 1 / 2],
  constraints: [{ over: [0, 1], at: (t) => ({ coefficients: [1, t], min: Math.sqrt(t) }) }],
});
console.log(x, objective, active); // the tangent at t = 1/2
