import { createSolver, type Model, type Result, type SolveOptions, solve, solveAsync, verify } from "dikin";

async function solveThrice<M extends Model>(model: M, options: SolveOptions): Promise<Result[]> {
  const results: Result[] = [solve(model, options), await solveAsync(model, options), createSolver(model).solve()];
  return results.filter((result) => verify(model, result).ok);
}

const model = { objective: { bun: 2 }, constraints: { enough: { terms: { bun: 1 }, min: 3 } } };
const options: SolveOptions = { method: solve(model).method, start: { bun: 4 } };
console.log((await solveThrice(model, options)).map(({ values }) => values.bun));
