import { LinearMap } from "../model/linear-map";
import { F64, newF64, withRoom } from "../platform";
import { Cost } from "../sparse/cost";

/** A vector with a part for the columns and a part for the rows: a right side (h, r), or a solution (dx, dy). */
export class Blocks {
  x: F64 = newF64(0);
  y: F64 = newF64(0);

  fit(a: LinearMap): void {
    this.x = withRoom(this.x, a.cols);
    this.y = withRoom(this.y, a.rows);
  }
}

/**
 * The seam between the Newton step and linear algebra:
 *     (D⁻¹ + C) dx − Aᵀdy = h        A dx = r
 * D is the positive diagonal of weights, which changes with each step (hsd/ calls it D²). C is what a quadratic
 * objective has off its diagonal, and is zero for a linear program. The "ridge" is the dual regularisation δ. For C =
 * 0, eliminating dx leaves the normal equations, whose matrix is M = A D Aᵀ + δI.
 *
 * Only `reserve` allocates, and the `factor` of an IterativeSystem.
 */
export abstract class NewtonSystem {
  a: LinearMap;

  constructor(a: LinearMap) {
    this.a = a;
  }

  /** From the analysis and not from a clock, so that runs repeat exactly. A solve includes one product each way. */
  abstract cost(): Cost;

  /** Makes room after A has grown. */
  abstract reserve(): void;

  /** Factors for this D, with A dx + ridge·dy = r in place of the second equation. Returns the pivots that failed. */
  abstract factor(weight: F64, ridge: f64): i32;

  /** Solves as well as the factor allows. The second side, which may be null, shares the pass over the factor. */
  abstract solve(side: Blocks, d: Blocks, otherSide: Blocks | null, other: Blocks | null): void;

  /** Brings the errors of the two equations below these. Returns whether either was above its own. */
  abstract refine(side: Blocks, d: Blocks, primalAccuracy: f64, dualAccuracy: f64): bool;
}

/** A system whose solves are accurate enough to precondition its refinement. */
export abstract class DirectSystem extends NewtonSystem {
  /** The solution for h = 0. */
  abstract solveForRows(r: F64, d: Blocks): void;
}
