import { addMultiple, dot, largest, scale } from "../dense/vectors";
import { LinearMap } from "../model/linear-map";
import { F64, newF64, withRoom } from "../platform";
import { Blocks, DirectSystem } from "./system";

/** Conjugate gradients mend one bad pivot in each pass; past this many the factor is too poor to be worth more. */
const MOST_PASSES = 8;
/** The error is not monotone, but a step that multiplies it by this much is rounding, not progress. */
const DIVERGENCE: f64 = 4;

/**
 * Iterative refinement of A dx = r, by steps that leave the other equation as it is.
 *
 * These are conjugate gradients on A (D⁻¹ + C)⁻¹ Aᵀ with the factor as preconditioner, so they also undo its ridge and
 * its failed pivots. The corrections are added to dx itself, since recomputing dx from dy would bring the error back.
 */
export class Refinement {
  private error: F64 = newF64(0);
  private image: F64 = newF64(0);
  private solved: Blocks = new Blocks();
  private search: Blocks = new Blocks();

  reserve(a: LinearMap): void {
    this.error = withRoom(this.error, a.rows);
    this.image = withRoom(this.image, a.rows);
    this.solved.fit(a);
    this.search.fit(a);
  }

  /** Aims at ‖A dx − r‖∞ ≤ accuracy, and returns that norm as it was at the start. */
  refine(system: DirectSystem, r: F64, accuracy: f64, d: Blocks): f64 {
    const a = system.a;
    const m = a.rows;
    const n = a.cols;
    const error = this.error;
    const image = this.image;
    const solved = this.solved;
    const search = this.search;
    a.multiply(d.x, error);
    addMultiple(error, -1, r, m);
    const initial = largest(error, m);
    let size = initial;
    let previous: f64 = 0;
    for (let pass = 0; pass < MOST_PASSES && size > accuracy; pass++) {
      system.solveForRows(error, pass > 0 ? solved : search);
      const energy = dot(error, pass > 0 ? solved.y : search.y, m);
      if (pass > 0) {
        scale(search.x, energy / previous, n);
        scale(search.y, energy / previous, m);
        addMultiple(search.x, 1, solved.x, n);
        addMultiple(search.y, 1, solved.y, m);
      }
      previous = energy;

      a.multiply(search.x, image);
      const step = -energy / dot(search.y, image, m);
      if (!(step < 0 && step > -Infinity)) break;
      addMultiple(error, step, image, m);
      const next = largest(error, m);
      if (!(next < DIVERGENCE * size && next < DIVERGENCE * initial)) break;
      addMultiple(d.x, step, search.x, n);
      addMultiple(d.y, step, search.y, m);
      size = next;
    }
    return initial;
  }
}
