// The proximal point method: the last resort, for an H that is singular or is indefinite by rounding. With a small
// diagonal R added it is definite, and min f(x) + ½(x − p)ᵀR(x − p) has one solution, which becomes the next p. Where p
// stops moving, R has no effect.
//
// Rockafellar, "Monotone operators and the proximal point algorithm" (1976).
import type { Run } from "../coroutine/run";
import { type Answer, AT_MAX, AT_MIN, BASIC, type Point } from "../model/answer";
import { diagonalOf } from "../model/hessian";
import type { Program } from "../model/program";
import type { Problem } from "./by-interior";
import { definiteRaise } from "./definite";
import { polish } from "./polish";

/** Each step is a whole solve, so they are limited. */
const MOST_STEPS = 40;
/** R is at least this share of H's diagonal. */
const LEAST_RAISE = 1e-9;

/** The active set of a polished point. */
function activeAt({ min, max }: Program, { x, y }: Point): Uint8Array {
  const columns = x.map((value, j) => (value === min[j] ? AT_MIN : value === max[j] ? AT_MAX : BASIC));
  return Uint8Array.from([...columns, ...y.map((dual) => (dual > 0 ? AT_MIN : dual < 0 ? AT_MAX : BASIC))]);
}

/** `solve` takes the definite programs. Only an optimum of the problem itself comes back. */
export function byProximalSteps(
  run: Run,
  { program, judge }: Problem,
  solve: (definite: Program) => Answer,
): Answer | undefined {
  const { hessian, cost } = program;
  if (!hessian) return undefined;
  const diagonal = diagonalOf(hessian);
  const raise = definiteRaise(hessian, diagonal, LEAST_RAISE, () => run.monitor.interruption());
  if (raise === undefined) return undefined;
  const value = hessian.value.slice();
  for (let j = 0; j < hessian.cols; j++) {
    for (let p = hessian.start[j]; p < hessian.start[j + 1]; p++) if (hessian.index[p] === j) value[p] *= 1 + raise;
  }
  let centre: Float64Array = new Float64Array(cost.length);
  for (let step = 0; step < MOST_STEPS; step++) {
    const pulled = cost.map((own, j) => own - raise * diagonal[j] * centre[j]);
    const { status, x, y } = solve({ ...program, hessian: { ...hessian, value }, cost: pulled });
    if (status !== "optimal" || !x || !y) break;
    for (const point of [{ x, y }, ...polish(run, program, { x, y }, activeAt(program, { x, y }))]) {
      const answer = judge(point, "interior", "numerical-trouble");
      if (answer.status === "optimal") return answer;
    }
    centre = x;
  }
  return undefined;
}
