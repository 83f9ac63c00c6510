// Several linear objectives. They replace the model's own, and are minimised: a negative weight maximises.
import { createSolver } from "../../../api/create-solver";
import { InputError } from "../../../input/errors";
import type { SolveOptions } from "../../../input/options";
import type { Result } from "../../../result/result";
import type { LinearObjectiveInput } from "../types";
import type { Problem } from "./problem";

/** The coefficients are in the columns, so that they follow when columns come and go. */
export type Ranking = Omit<LinearObjectiveInput, "coefficients">;

/** The weighted sum, or else each in turn by falling priority, within the tolerances of those before it. */
export function solveObjectives(
  problem: Problem,
  rankings: readonly Ranking[],
  blends: boolean,
  options: SolveOptions,
): Result {
  const weighted = rankings.map((ranking, k) => ({
    ...ranking,
    cost: problem.columns.map(({ costs }) => ranking.weight * (costs?.[k] ?? 0)),
  }));
  const solver = createSolver({ ...problem.toArrayModel(), sense: "min", quadratic: undefined });
  if (blends) {
    solver.setCosts(problem.columns.map((_, j) => weighted.reduce((sum, { cost }) => sum + cost[j], 0)));
    solver.setOffset(weighted.reduce((sum, { weight, offset }) => sum + weight * offset, 0));
    return solver.solve(options);
  }
  if (new Set(rankings.map(({ priority }) => priority)).size < rankings.length) {
    throw new InputError("objectives that are not blended need distinct priorities");
  }
  let timeLimit = options.timeLimit ?? Infinity;
  for (const [k, level] of weighted.sort((a, b) => b.priority - a.priority).entries()) {
    const { cost, weight, offset, absoluteTolerance, relativeTolerance } = level;
    solver.setCosts(cost);
    solver.setOffset(weight * offset);
    const result = solver.solve({ ...options, timeLimit });
    if (result.status !== "optimal" || k === weighted.length - 1) return result;
    timeLimit = Math.max(0, timeLimit - result.seconds);
    // The tighter tolerance counts, and a negative one is none.
    const allowances = [
      absoluteTolerance >= 0 ? Math.abs(weight) * absoluteTolerance : Infinity,
      relativeTolerance >= 0 ? relativeTolerance * Math.abs(result.objective) : Infinity,
    ];
    solver.addRows([{ coefficients: cost, max: result.objective - weight * offset + Math.min(...allowances) }]);
  }
  throw new InputError("there is no objective");
}
