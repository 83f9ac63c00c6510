import { solveCrew } from "dikin/applications";

const listed = await solveCrew({
  tasks: 3,
  pairings: [
    { tasks: [0, 1], cost: 5 },
    { tasks: [1, 2], cost: 7 },
    { tasks: [0], cost: 1 },
    { tasks: [2], cost: 4 },
  ],
});
console.log(listed.objective, listed.pairings); // 8, from [0] and [1, 2]

const built = await solveCrew({
  tasks: [
    { start: 360, finish: 450 },
    { start: 480, finish: 600 },
    { start: 660, finish: 900 },
  ],
  connections: [
    { from: 0, to: 1, cost: 30 },
    { from: 1, to: 2, cost: 60 },
  ],
  maxDuty: 480,
});
console.log(built.objective, built.pairings); // 30, from [0, 1] and [2]: all three would be too long a day
