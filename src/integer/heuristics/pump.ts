// The feasibility pump alternates between rounding and the relaxed point nearest to the rounded one (Fischetti, Glover
// and Lodi, 2005). It begins with some weight on the objective.
import { clamp } from "../../numeric/numbers";
import type { SearchProblem } from "../problem/problem";
import type { SearchLoop } from "../state";
import { excursion, type Heuristic } from "./heuristic";
import { tryRounding } from "./rounding";

const PUMP_ROUNDS = 30;
/** How fast the pump forgets the objective. */
const PUMP_DECAY = 0.8;

function* alternate(problem: SearchProblem, work: number): SearchLoop<void> {
  const { relaxation, state, reformulation } = problem;
  const { cost, integer, min, max } = reformulation.program;
  const { mark } = relaxation;
  const end = relaxation.work + work;
  let weight = Math.sqrt(cost.length / (cost.reduce((sum, c) => sum + c * c, 0) || 1));
  for (let round = 0; round < PUMP_ROUNDS && !state.x && relaxation.work < end; round++) {
    const target = relaxation.x.map((value) => value + 0.6 * (problem.noise() - 0.5));
    const whole = relaxation.round(target, cost.length);
    const { bounds } = relaxation;
    const rounded = target.map((value, j) => clamp(Math.round(value), bounds[2 * j], bounds[2 * j + 1]));
    relaxation.undo(mark);
    if (whole) yield* tryRounding(problem, rounded);
    relaxation.undo(mark);
    weight *= PUMP_DECAY;
    const pull = (j: number): number => (integer?.[j] ? +(rounded[j] <= min[j]) - +(rounded[j] >= max[j]) : 0);
    relaxation.setCosts(cost.map((c, j) => weight * c + pull(j)));
    const outcome = relaxation.solve(Infinity);
    relaxation.setCosts(cost);
    if (outcome !== "optimal") return;
    if (relaxation.fractionalCount === 0) yield* problem.offer();
  }
}

export const pump: Heuristic = {
  name: "feasibility pump",
  allowance: (moment, { problem: { state }, work }) => (moment === "done" && !state.x && !state.lazy ? work / 2 : 0),
  prepare:
    ({ problem }) =>
    (work) =>
      excursion(problem, alternate(problem, work)),
};
