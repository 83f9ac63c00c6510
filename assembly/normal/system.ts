import { LinearMap } from "../model/linear-map";
import { F64 } from "../platform";
import { Cost } from "../sparse/cost";

/**
 * The normal equations: a matrix A, and the system M = A·diag(d)·Aᵀ + ridge·I.
 * None of these calls allocates.
 */
export abstract class NormalSystem extends LinearMap {
  /** From the analysis and not from a clock, so that runs repeat exactly. A solve includes one product each way. */
  cost: Cost = new Cost();

  /**
   * Forms and factors M for d ≥ 0. A pivot that has cancelled to noise marks a dependent row: it is skipped, and
   * solves give that row a zero. Returns the number of pivots skipped.
   */
  abstract factor(d: F64, ridge: f64): i32;

  /** Replaces each of `count` vectors of length `rows`, laid end to end, with M⁻¹ times it. */
  abstract solve(vectors: F64, count: i32): void;
}
