// How far a row may miss its limit, and a reduced cost its sign. docs/api.md states this rule for users.
//
// Each has a scale of its own, which the tolerance multiplies, and which no other number can raise. Sums are
// compensated, so the check adds no error. What is left is that x and y are doubles, and that is forgiven only up to
// a ceiling, so that a huge point or multiplier buys nothing.
import type { Program } from "./program";

/** The share of a plain sum's terms that its rounding errors can account for. */
export const ROUNDING = 1e-14;
/** The share of a term that is lost when its coefficient and its value are rounded to doubles. */
export const REPRESENTATION = 2 * Number.EPSILON;
/** No scale is larger. At the default tolerance, this is an absolute 1e-7. */
export const LARGEST_SCALE = 10;
/** The most that is put down to doubles, as a share of the row's or the column's own numbers. */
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

/** The scale of a limit on a sum whose largest term, for a value of one unit, is `reach`. */
export function limitScale(limit: number, reach: number): number {
  return Math.min(Math.abs(limit) + Math.min(reach, 1), LARGEST_SCALE);
}

/** What doubles may lose of terms this large, when the numbers that the model has there are as large as `own`. */
export function roundingAllowance(terms: number, own: number): number {
  return Math.min(REPRESENTATION * terms, CEILING * Math.max(1, own));
}

/** The gap is measured against this, which is max(1, |objective|) unless the costs or the limits are all tiny. */
export function objectiveScale(program: Program, objective: number): number {
  const size = Math.abs(objective);
  return size >= 1 ? size : Math.max(size, costUnit(program) * valueUnit(program));
}
