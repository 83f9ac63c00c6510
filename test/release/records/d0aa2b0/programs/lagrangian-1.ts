import { solveLagrangian } from "dikin/applications";

// Three jobs on two machines. Without the rows that assign each job once, each machine is a knapsack.
const binary = { max: 1, integer: true };
const model = {
  objective: { a1: 4, a2: 6, a3: 5, b1: 9, b2: 8, b3: 9 },
  constraints: {
    job1: { terms: { a1: 1, b1: 1 }, equal: 1 },
    job2: { terms: { a2: 1, b2: 1 }, equal: 1 },
    job3: { terms: { a3: 1, b3: 1 }, equal: 1 },
    machineA: { terms: { a1: 5, a2: 5, a3: 5 }, max: 9 },
    machineB: { terms: { b1: 4, b2: 3, b3: 4 }, max: 9 },
  },
  variables: { a1: binary, a2: binary, a3: binary, b1: binary, b2: binary, b3: binary },
};

const result = await solveLagrangian({ model, rows: ["job1", "job2", "job3"] });
console.log(result.bound, result.duals.job1); // about 21; the linear relaxation gives 17.8
