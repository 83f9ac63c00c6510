import solver, { type Model } from "dikin/javascript-lp-solver";

const model: Model = {
  optimize: "profit",
  opType: "max",
  constraints: { oven: { max: 12.5 }, trays: { max: 4 } },
  variables: { bun: { profit: 3, oven: 2 }, roll: { profit: 2, oven: 1, trays: 1 } },
};
console.log(solver.Solve(model), solver.Solve({ ...model, ints: { bun: 1, roll: 1 } }));
const { feasible, evaluation, bounded, solutionSet } = solver.Solve(model, 1e-6, true);
console.log(feasible, evaluation, bounded, solutionSet);
console.log(solver.Solve(solver.ReformatLP(["max: 3 bun 2 roll", "2 bun 1 roll <= 12", "1 roll <= 4"])));
