// Presolve acts only on coincidences that are exact but for rounding. What is merely near is left to the solver,
// which has the user's tolerance. Where numbers are so large that rounding could hide what a user sees, a sum errs
// outwards, so that a rule acts only if it is certain: an integer search cannot check its presolve afterwards.

/** Two numbers count as equal within this share of the terms that made them: some hundreds of roundings. */
export const CLOSE: f64 = 1e-13;
/** A coefficient or cost that elimination leaves below this share of its terms is a zero that rounding missed. */
export const CANCELLED: f64 = 1e-11;
/** No difference above this is put down to rounding, however large the terms are. */
export const NEGLIGIBLE: f64 = 1e-8;
/** The share of a term that one operation, and writing it in decimal, can lose. */
export const ROUNDING: f64 = 4.5e-16;
/** Whole numbers below this add and multiply exactly. */
const EXACT: f64 = 9007199254740992.0;
/** A row that misses its limit by this share is infeasible under any sensible tolerance. */
export const CLEAR_MISS: f64 = 1e-5;
/** How far a row may be violated by rounding a bound outwards to an integer: below what the final check allows. */
const INTEGER_SLACK: f64 = 1e-9;

export function finite(x: f64): bool {
  return Math.abs(x) < Infinity;
}

export function isExact(x: f64): bool {
  return x === Math.floor(x) && Math.abs(x) < EXACT;
}

/** The difference to forgive between sums whose terms have this size. */
export function closeTo(size: f64): f64 {
  return Math.min(CLOSE * size, NEGLIGIBLE);
}

/** a + b, or zero if they cancel to this share. */
export function sumOrZero(a: f64, b: f64, share: f64): f64 {
  const sum = a + b;
  return Math.abs(sum) < share * Math.abs(a) && Math.abs(sum) <= NEGLIGIBLE ? 0 : sum;
}

/** The least integer that meets a lower bound, which came from a row where the variable has coefficient a. */
export function roundedUp(bound: f64, a: f64): f64 {
  if (bound === Math.floor(bound)) return bound + 0;
  const size = Math.abs(bound);
  const slack = Math.max(closeTo(Math.abs(a) * size) / Math.abs(a), ROUNDING * size);
  return Math.max(Math.ceil(bound - INTEGER_SLACK / Math.max(1, Math.abs(a)) - slack), Math.floor(bound)) + 0;
}

export function roundedDown(bound: f64, a: f64): f64 {
  return 0 - roundedUp(-bound, a);
}

export function isWhole(x: f64): bool {
  return Math.abs(x - Math.round(x)) <= closeTo(Math.abs(x)) && ROUNDING * Math.abs(x) < 1;
}
