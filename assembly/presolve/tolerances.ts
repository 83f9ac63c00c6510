// Presolve acts only on coincidences that are exact but for rounding. What is merely near is left to the solver,
// which has the user's tolerance. So nothing here depends on the model's units.

/** Two numbers count as equal within this share of the terms that made them: some hundreds of roundings. */
export const CLOSE: f64 = 1e-13;
/** A coefficient or cost that elimination leaves below this share of its terms is a zero that rounding missed. */
export const CANCELLED: f64 = 1e-11;
/** A row that misses its limit by this share is infeasible under any sensible tolerance. */
export const HOPELESS: f64 = 1e-5;
/** How far a row may be violated by rounding a bound outwards to an integer: below what the final check allows. */
const INTEGER_SLACK: f64 = 1e-9;

export function finite(x: f64): bool {
  return Math.abs(x) < Infinity;
}

/** a + b, or zero if they cancel to this share. */
export function net(a: f64, b: f64, share: f64): f64 {
  const sum = a + b;
  return Math.abs(sum) < share * Math.abs(a) ? 0 : sum;
}

/** The least integer that meets a lower bound, which came from a row where the variable has coefficient a. */
export function roundedUp(bound: f64, a: f64): f64 {
  return Math.ceil(bound - INTEGER_SLACK / Math.max(1, Math.abs(a)) - CLOSE * Math.abs(bound)) + 0;
}

export function roundedDown(bound: f64, a: f64): f64 {
  return 0 - roundedUp(-bound, a);
}

export function isWhole(x: f64): bool {
  return Math.abs(x - Math.round(x)) <= CLOSE * Math.abs(x);
}
