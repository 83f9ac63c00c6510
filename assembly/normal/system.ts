import { F64 } from "../platform";

/**
 * The seam between the Newton step and linear algebra: a matrix A, and the system M = A·diag(d)·Aᵀ + ridge·I.
 * None of these calls allocates.
 */
export abstract class NormalSystem {
  rows: i32 = 0;
  cols: i32 = 0;

  /**
   * Forms and factors M for d ≥ 0. A pivot that has cancelled to noise marks a dependent row: it is skipped, and
   * solves give that row a zero. Returns the number of pivots skipped.
   */
  abstract factor(d: F64, ridge: f64): i32;

  /** Replaces each of `count` vectors of length `rows`, laid end to end, with M⁻¹ times it. */
  abstract solve(vectors: F64, count: i32): void;

  /** out = A x */
  abstract multiply(x: F64, out: F64): void;

  /** out = Aᵀ y */
  abstract multiplyTransposed(y: F64, out: F64): void;

  /** Estimated seconds for one `factor`, from the analysis and not from a clock, so that runs repeat exactly. */
  abstract factorSeconds(): f64;

  /** The same for one vector of `solve` with one `multiply` and one `multiplyTransposed`. */
  abstract solveSeconds(): f64;
}
