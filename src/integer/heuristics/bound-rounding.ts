// For a search that has no point yet: rounds everything up, then switches everything on, and then off. In a model of
// fixed charges one of those is usually feasible, where the nearest rounding is not.

import type { SearchProblem } from "../problem/problem";
import type { SearchLoop } from "../state";
import { excursion, type Heuristic } from "./heuristic";
import { tryRounding } from "./rounding";

function* tryEach(problem: SearchProblem, targets: Float64Array[]): SearchLoop<void> {
  for (const target of targets) if (!problem.state.x) yield* excursion(problem, tryRounding(problem, target));
}

export const boundRounding: Heuristic = {
  name: "rounding to bounds",
  allowance: (moment, { problem: { state } }) => (moment === "relaxed" && !state.x ? Infinity : 0),
  prepare({ problem }) {
    const { x, program } = problem.relaxation;
    const finite = (bounds: Float64Array): Float64Array =>
      bounds.map((bound, j) => (Number.isFinite(bound) ? bound : x[j]));
    const targets = [x.map((value) => Math.ceil(value - 1e-6)), finite(program.max), finite(program.min)];
    return () => tryEach(problem, targets);
  },
};
