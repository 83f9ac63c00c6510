// How far a row may miss its limit, and a reduced cost its sign. docs/api.md states this rule for users.
//
// Each row and each column has a scale, which comes from its own numbers alone, and may miss by the tolerance times
// that. The sums are compensated, so the check adds no error of its own. What remains is that x and y are rounded to
// doubles. That is forgiven too, but only up to a ceiling, so that a huge point or multiplier excuses no real miss.
import type { Program } from "./program";

/** The share of a plain sum's terms that its rounding errors can account for. */
export const ROUNDING = 1e-14;
/** The share of a term that is lost when its coefficient and its value are rounded to doubles. */
export const REPRESENTATION = 2 * Number.EPSILON;
/** No scale is larger. At the default tolerance, this is an absolute 1e-7. */
export const LARGEST_SCALE = 10;
/** The most that is forgiven as rounding, as a share of the row's or the column's own numbers. */
const CEILING = 1e-6;
/** A bound this far away stands for no bound, until it binds. */
export const FAR = 1e9;

/** The error that a number of the model may carry from being written in decimal. */
export function writingError(datum: number): number {
  return Number.isSafeInteger(datum) ? 0 : Number.EPSILON * Math.abs(datum);
}

function largestNear(values: Float64Array, largest: number): number {
  for (let k = 0; k < values.length && largest < 1; k++) {
    const size = Math.abs(values[k]);
    if (size > largest && size < FAR) largest = size;
  }
  return largest;
}

/** The size of a value that is not small: 1, unless all of the model's limits are below that. */
export function valueUnit({
  min,
  max,
  rowMin,
  rowMax,
  integer,
}: Pick<Program, "min" | "max" | "rowMin" | "rowMax" | "integer">): number {
  return integer ? 1 : Math.min(1, [rowMin, rowMax, min, max].reduce((most, each) => largestNear(each, most), 0) || 1);
}

/** The same for a cost, or for the slope that a quadratic term has at a value of one unit. */
export function costUnit(program: Pick<Program, "cost"> | Program): number {
  const curved = "hessian" in program && program.hessian;
  const slope = curved ? Math.min(1, largestNear(curved.value, 0)) * valueUnit(program) : 0;
  return Math.min(1, largestNear(program.cost, slope) || 1);
}

/** The scale of a limit on a sum whose largest term, for a value of one unit, is `largestTerm`. */
export function limitScale(limit: number, largestTerm: number): number {
  return Math.min(Math.abs(limit) + Math.min(largestTerm, 1), LARGEST_SCALE);
}

/**
 * The miss that is forgiven as rounding, in a sum with terms of this total size. `own` is the size of the model's
 * numbers in it.
 */
export function roundingAllowance(terms: number, own: number): number {
  return Math.min(REPRESENTATION * terms, CEILING * Math.max(1, own));
}

/** The gap is measured against this, which is max(1, |objective|) unless the costs or the limits are all tiny. */
export function objectiveScale(program: Program, objective: number): number {
  const size = Math.abs(objective);
  return size >= 1 ? size : Math.max(size, costUnit(program) * valueUnit(program));
}
