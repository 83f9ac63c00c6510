// Rounds each variable in a direction that no row minds, or else at a shifting threshold, with propagation.

import { countLocks } from "../locks";
import type { SearchProblem } from "../problem/problem";
import type { SearchLoop } from "../state";
import { excursion, type Heuristic } from "./heuristic";

/** Offers the best point of a domain that fixes every integer variable. False if its relaxation is empty. */
export function* offerFixed(problem: SearchProblem): SearchLoop<boolean> {
  const { relaxation, goal } = problem;
  const outcome = problem.traits.isPure ? undefined : relaxation.solve(goal.cutoff);
  if (outcome === "optimal") yield* problem.offer();
  if (outcome === undefined) yield* problem.offer(relaxation.bounds.filter((_, boundIndex) => boundIndex % 2 === 0));
  return outcome !== "empty";
}

/** Fixes the integer variables near their targets, and offers the best point that is left. */
export function* tryRounding(problem: SearchProblem, target: Float64Array): SearchLoop<void> {
  if (problem.relaxation.round(target, 0)) yield* offerFixed(problem);
}

export const rounding: Heuristic = {
  name: "rounding",
  allowance: (moment, { problem, work }, tally) =>
    moment === "round" && tally.work < problem.state.parameters.roundingShare * work ? Infinity : 0,
  prepare({ problem }) {
    const { relaxation, noise } = problem;
    const locks = countLocks(problem.reformulation.program);
    return () => {
      const target = relaxation.x.slice();
      for (const j of relaxation.fractional) {
        if (locks[2 * j] === 0) target[j] = Math.ceil(target[j]);
        else if (locks[2 * j + 1] === 0) target[j] = Math.floor(target[j]);
        else target[j] += 0.8 * (noise() - 0.5);
      }
      return excursion(problem, tryRounding(problem, target));
    };
  },
};
