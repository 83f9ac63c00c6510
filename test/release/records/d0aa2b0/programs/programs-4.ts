import { type Model, solve, verify } from "dikin";

const model: Model = {
  sense: "max",
  objective: { bun: 3, roll: 2 },
  constraints: { oven: { terms: { bun: 2, roll: 1 }, max: 12.5 } },
  variables: { roll: { max: 4 } },
};
const result = solve(model, { ranging: true, tolerance: 1e-9, timeLimit: 60, threads: 1, backend: "js" });
console.log(result, structuredClone(result), { ...result }, Object.keys(JSON.parse(JSON.stringify(result)).values));
console.log(verify(model, result, { tolerance: 1e-7 }));
console.log(solve(model, { method: "interior", crossover: false }).objective);
const whole: Model = { ...model, variables: { bun: { integer: true }, roll: { integer: true, max: 4 } } };
console.log(solve(whole, { gap: 0, start: { bun: 1, roll: 1 } }).values, solve(whole, { relax: true }).relaxed);
console.log(solve(model, { signal: AbortSignal.abort() }).status, solve(model, { timeLimit: 0 }).status);
