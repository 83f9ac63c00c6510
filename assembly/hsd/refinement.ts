import { addMultiple, dot, largest } from "../dense/vectors";
import { copyF64, F64, newF64, withRoom } from "../platform";
import { Embedding, Point } from "./embedding";

/** Conjugate gradients mend one bad pivot in each pass; past this many the factor is too poor to be worth more. */
const MOST_PASSES = 8;
/** The error is not monotone, but a step that multiplies it by this much is rounding, not progress. */
const DIVERGENCE: f64 = 4;

/**
 * Iterative refinement of the one equation that a Newton step meets only as well as the factor allows: A dx = r.
 *
 * Conjugate gradients on A D² Aᵀ, with the factor as preconditioner, also undo its ridge and its skipped pivots.
 * The corrections are added to dx itself, since recomputing dx from dy would bring the error back.
 */
export class Refinement {
  private error: F64 = newF64(0);
  private solved: F64 = newF64(0);
  private search: F64 = newF64(0);
  private image: F64 = newF64(0);
  private lifted: F64 = newF64(0);

  reserve(model: Embedding): void {
    this.error = withRoom(this.error, model.rows);
    this.solved = withRoom(this.solved, model.rows);
    this.search = withRoom(this.search, model.rows);
    this.image = withRoom(this.image, model.rows);
    this.lifted = withRoom(this.lifted, model.cols);
  }

  /** Aims at ‖A dx + η r‖∞ ≤ accuracy, and returns that norm as it was at the start. */
  refine(model: Embedding, weight: F64, eta: f64, r: F64, accuracy: f64, d: Point): f64 {
    const system = model.system;
    const m = model.rows;
    const n = model.cols;
    const error = this.error;
    const solved = this.solved;
    const search = this.search;
    const image = this.image;
    const lifted = this.lifted;
    system.multiply(d.x, error);
    addMultiple(error, eta, r, m);
    const initial = largest(error, m);
    let size = initial;
    let previous: f64 = 0;
    for (let pass = 0; pass < MOST_PASSES && size > accuracy; pass++) {
      copyF64(error, 0, solved, 0, m);
      system.solve(solved, 1);
      const energy = dot(error, solved, m);
      if (pass > 0) addMultiple(solved, energy / previous, search, m);
      copyF64(solved, 0, search, 0, m);
      previous = energy;

      system.multiplyTransposed(search, lifted);
      for (let j = 0; j < n; j++) lifted[j] *= weight[j];
      system.multiply(lifted, image);
      const step = -energy / dot(search, image, m);
      if (!(step < 0 && step > -Infinity)) break;
      addMultiple(error, step, image, m);
      const next = largest(error, m);
      if (!(next < DIVERGENCE * size && next < DIVERGENCE * initial)) break;
      addMultiple(d.x, step, lifted, n);
      addMultiple(d.y, step, search, m);
      size = next;
    }
    return initial;
  }
}
