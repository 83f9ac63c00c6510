import type { Summary } from "../../index";
import { InputError } from "../../index";
import { checkFunction, checkKeys, finiteNumber, finiteVector, refuse } from "../../input/values";
import { checkNonnegative, checkNotEmpty, checkSize } from "../common/input/checks";
import { type ApplicationOptions, checkApplicationOptions } from "../common/input/options";
import { type ConstraintFamily, checkBox } from "./family";
import type { Interval } from "./grid";
import { type Extremum, MOST_TERMS, minimax } from "./minimax";

export interface ApproximationProblem extends Pick<ConstraintFamily, "over" | "gridLines"> {
  readonly target: (...point: number[]) => number;
  /** Approximate by a polynomial of this degree, on an interval. */
  readonly degree?: number;
  /** Or by a combination of any functions: their values at a point. */
  readonly basis?: (...point: number[]) => ArrayLike<number>;
  /** What the error at a point is multiplied by: 1 unless given. For relative error, 1/|target|. */
  readonly weight?: (...point: number[]) => number;
}

/** `objective` is the worst weighted error, and no approximation has one below `bound`. */
export interface ApproximationResult extends Summary {
  /** Of the basis, or of 1, x, x², … */
  readonly coefficients: Float64Array;
  /** For a polynomial, its Chebyshev series on the interval, which loses far less to rounding at a high degree. */
  readonly chebyshev?: Float64Array;
  /** Where the error is locally greatest. */
  readonly extrema: Extremum[];
}

/** T₀, …, T_degree at x, with the interval mapped to [−1, 1]. */
function chebyshevValues([from, to]: Interval, degree: number, x: number): number[] {
  const t = (2 * x - from - to) / (to - from);
  const values: number[] = [];
  for (let k = 0; k <= degree; k++) values[k] = k === 0 ? 1 : k === 1 ? t : 2 * t * values[k - 1] - values[k - 2];
  return values;
}

/** The same recurrence on the coefficients of the powers of x. */
function toPowers([from, to]: Interval, series: Float64Array): Float64Array {
  const [slope, shift] = [2 / (to - from), -(from + to) / (to - from)];
  const powers = new Float64Array(series.length);
  let before = new Float64Array(series.length);
  let current = before.with(0, 1);
  series.forEach((weight, k) => {
    for (let j = 0; j <= k; j++) powers[j] += weight * current[j];
    const times = k === 0 ? 1 : 2;
    const next = current.map((value, j) => times * (shift * value + slope * (current[j - 1] ?? 0)) - before[j]);
    [before, current] = [current, next];
  });
  return powers;
}

function chooseBasis({ degree, basis }: ApproximationProblem, box: readonly Interval[]) {
  if ((degree === undefined) === (basis === undefined))
    throw new InputError("The problem must have either a degree or a basis");
  if (basis !== undefined) {
    checkFunction("basis", basis);
    return basis;
  }
  const highest = checkSize("degree", degree, 0, MOST_TERMS);
  if (box.length > 1 || box[0][0] === box[0][1]) refuse("over", "one interval of some length, with a degree", box);
  return (x: number) => chebyshevValues(box[0], highest, x);
}

/** Minimax approximation: the polynomial, or the combination of given functions, whose worst error is least. */
export async function approximate(
  problem: ApproximationProblem,
  options: ApplicationOptions = {},
): Promise<ApproximationResult> {
  checkKeys("The problem", problem, ["target", "over", "degree", "basis", "weight", "gridLines"]);
  checkApplicationOptions(options);
  const { target, weight = () => 1, gridLines } = problem;
  checkFunction("target", target);
  checkFunction("weight", weight);
  const box = checkBox("over", problem.over);
  const basis: (...point: number[]) => ArrayLike<number> = chooseBasis(problem, box);
  const sample = basis(...box.map(([from]) => from));
  checkNotEmpty("What basis returns", sample, "number");

  const weightAt = (point: readonly number[]) => {
    const factor = weight(...point);
    checkNonnegative(`weight(${point.join(", ")})`, factor);
    return factor;
  };
  const targetAt = (point: readonly number[], factor = weightAt(point)) =>
    factor * finiteNumber(`target(${point.join(", ")})`, target(...point));
  const at = (point: readonly number[]) => {
    const factor = weightAt(point);
    const values = finiteVector(`basis(${point.join(", ")})`, basis(...point), sample.length);
    return { basis: Array.from(values, (value) => factor * value), target: targetAt(point, factor) };
  };
  const piece = { box, gridLines, at, target: targetAt };
  const { summary, coefficients, extrema } = await minimax([piece], sample.length, options);
  if (problem.basis) return { ...summary, coefficients, extrema };
  return { ...summary, coefficients: toPowers(box[0], coefficients), chebyshev: coefficients, extrema };
}
