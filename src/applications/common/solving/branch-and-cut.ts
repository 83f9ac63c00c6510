// Branch and cut for the applications whose variables are all 0 or 1. The application supplies the separation oracle
// and a rounding heuristic, and `generateRows` does the search.
import { type ArrayModel, type Cut, generateRows, type Summary } from "../../../index";
import { compensatedDot } from "../../../numeric/compensated";
import { EXACT_GAP, type IntegerOptions, roundUp } from "../input/options";
import { sum } from "../structures/lists";
import { noRows } from "../structures/matrices";
import type { SolveSeries } from "./series";

/** A cut must be violated by this much. The cuts here have coefficients near 1, and the solver's error is far less. */
export const VIOLATION = 1e-6;

/** A minimisation over 0-1 vectors, with rows that an oracle knows and solutions in the application's own terms. */
export interface BinaryProblem<Solution> {
  readonly cost: Float64Array;
  readonly offset?: number;
  /** If forming those two lost digits: how far that can move the objective, and a solution's true value. */
  readonly rounded?: { readonly error: number; value(solution: Solution): number };
  /** The rows that are written down. */
  readonly rows?: Pick<ArrayModel, "matrix" | "rowMin" | "rowMax" | "min">;
  /** If the variables leave some solutions out: none of those costs less than this. */
  readonly beyond?: number;
  /** Cuts to start with. */
  readonly cuts?: readonly Cut[];
  /** It must find a cut for every 0-1 vector that is not a solution. */
  separate(x: Float64Array): Cut[];
  /** A good solution near a fractional point. For a solution's own vector, one that is no worse. */
  round(x: Float64Array): Solution;
  encode(solution: Solution): Float64Array;
}

/** Improves on `start` until it is proven best. With `relax`, the solution is only the best that rounding finds. */
export async function branchAndCut<Solution>(
  problem: BinaryProblem<Solution>,
  start: Solution,
  series: SolveSeries,
  { relax = false, gap = EXACT_GAP, method }: IntegerOptions,
): Promise<{ summary: Summary; solution: Solution }> {
  const {
    cost,
    offset = 0,
    rounded,
    rows = { matrix: noRows(cost.length) },
    beyond = Infinity,
    cuts,
    separate,
    round,
    encode,
  } = problem;
  const error = rounded?.error ?? 0;
  let solution = start;
  const offer = (candidate: Solution): Float64Array => {
    const x = encode(candidate);
    if (series.improve(rounded?.value(candidate) ?? compensatedDot(cost, x, offset))) solution = candidate;
    return x;
  };
  const first = offer(start);
  series.prove(Math.min(beyond, offset + sum(cost, (entry) => Math.min(0, entry)) - error));
  if (series.ended(gap)) return { summary: series.conclude(gap, "feasible"), solution };

  const model = { ...rows, cost, offset, max: 1, integer: true };
  const heuristic = (x: Float64Array) => offer(round(x));
  const result = await series.run(
    (options) => generateRows({ model, cuts, separate, heuristic }, { ...options, relax, gap, method, start: first }),
    ({ objective, bound }) => ({ objective, bound: Math.min(bound - error, beyond) }),
  );
  if (result.x.length > 0) heuristic(result.x);
  if (relax) series.improve(result.objective);
  const whole = !relax && error === 0 && Number.isInteger(offset) && cost.every(Number.isInteger);
  const bound = Math.min(result.bound - error, beyond);
  if (result.status !== "infeasible") series.prove(whole ? roundUp(bound) : bound);
  const proven =
    result.status === "optimal" && series.objective <= beyond && series.isWithin(error, Math.max(gap, EXACT_GAP));
  return { summary: proven ? series.summary("optimal") : series.conclude(gap, result.status), solution };
}
