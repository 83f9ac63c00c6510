// Lattice basis reduction, in floating point.
//
// 1. Subtract from vector k the whole multiples of earlier vectors that make it shortest.
// 2. If its part orthogonal to them is much shorter than that of vector k − 1, swap the two and step back. Else go on.
//
// Lenstra, Lenstra and Lovász, "Factoring polynomials with rational coefficients" (1982).
import { dot } from "../../model/sparse";

/** Lovász's condition: how nearly a vector must match the length of the one before it. */
const LOVASZ = 0.99;
/** Entries stay below this, so that products with a model's coefficients are exact. */
const LARGEST_ENTRY = 1e8;
/** The factor by which the heavy rows' weights rise from one pass to the next. */
const GROWTH = 100;
/** Rounding errors could make the swaps cycle, so a pass ends after this many steps for each vector. */
const STEPS_PER_VECTOR = 500;
/** A part along an earlier vector is subtracted beyond this. At exactly ½, rounding could move it back and forth. */
const LEAST_PART = 0.51;

/**
 * A basis of the integer lattice whose images under weighted rows are short and nearly orthogonal. Rounding errors can
 * only make it less short, as every step is unimodular and exact.
 */
export class ReducedLattice {
  readonly basis: Float64Array[];
  private weights: readonly number[];
  /** Gram–Schmidt: each image without its parts along the earlier ones, its squared length, and those parts. */
  private readonly orthogonal: Float64Array[];
  private readonly squares: Float64Array;
  private readonly mu: Float64Array[];

  constructor(
    private readonly rows: readonly Float64Array[],
    weights: readonly number[],
    checkpoint: () => void,
  ) {
    const size = rows[0].length;
    this.basis = Array.from({ length: size }, (_, k) => new Float64Array(size).fill(1, k, k + 1));
    this.orthogonal = this.basis.map(() => new Float64Array(rows.length));
    this.squares = new Float64Array(size);
    this.mu = this.basis.map(() => new Float64Array(size));
    const lengths = rows.map((row, i) => weights[i] * Math.hypot(...row));
    // Heavy rows come in by degrees, which keeps the entries on the way small and the projections accurate.
    for (let cap = Math.min(...lengths.filter((length) => length > 0)); cap < Math.max(...lengths); ) {
      cap *= GROWTH;
      this.weights = weights.map((weight, i) => weight * Math.min(1, cap / lengths[i]));
      this.improve(checkpoint);
    }
    this.weights = weights;
  }

  /** A lattice point whose image is near the target's: Babai's nearest plane. */
  nearest(target: Float64Array): Float64Array {
    const { basis, orthogonal, squares } = this;
    let point = target.map(Math.round);
    for (let k = 0; k < basis.length; k++) this.project(k);
    for (let k = basis.length - 1; k >= 0; k--) {
      const image = this.imageOf(target.map((value, j) => value - point[j]));
      // The parts along later vectors are taken out first, as they can be large enough to drown this one.
      for (let l = basis.length - 1; l > k; l--) this.removePart(image, l);
      const multiple = Math.round(dot(image, orthogonal[k]) / squares[k]);
      const moved = point.map((value, j) => value + multiple * basis[k][j]);
      if (moved.every(Number.isSafeInteger)) point = moved;
    }
    return point;
  }

  private improve(checkpoint: () => void): void {
    const { basis, squares, mu } = this;
    for (let k = 0, steps = 0; k < basis.length && steps < STEPS_PER_VECTOR * basis.length; steps++) {
      checkpoint();
      this.project(k);
      if (this.shorten(k)) this.project(k);
      if (k === 0 || squares[k] >= (LOVASZ - mu[k][k - 1] ** 2) * squares[k - 1]) k++;
      else {
        [basis[k - 1], basis[k]] = [basis[k], basis[k - 1]];
        k--;
      }
    }
  }

  private imageOf(vector: Float64Array): Float64Array {
    const image = new Float64Array(this.rows.length);
    for (let i = 0; i < image.length; i++) image[i] = this.weights[i] * dot(this.rows[i], vector);
    return image;
  }

  /** Takes an image's part along orthogonal vector l out of it, and returns that part's size. */
  private removePart(image: Float64Array, l: number): number {
    const along = this.orthogonal[l];
    const part = dot(image, along) / this.squares[l];
    for (let i = 0; i < image.length; i++) image[i] -= part * along[i];
    return part;
  }

  /** Gram–Schmidt for vector k, from its exact image. */
  private project(k: number): void {
    const image = this.imageOf(this.basis[k]);
    for (let l = 0; l < k; l++) this.mu[k][l] = this.removePart(image, l);
    this.orthogonal[k] = image;
    this.squares[k] = dot(image, image);
  }

  /** Subtracts whole multiples of earlier vectors, and says whether any. */
  private shorten(k: number): boolean {
    const { basis, mu } = this;
    let changed = false;
    for (let l = k - 1; l >= 0; l--) {
      const multiple = Math.abs(mu[k][l]) > LEAST_PART ? Math.round(mu[k][l]) : 0;
      if (multiple === 0) continue;
      const shorter = basis[k].map((entry, j) => entry - multiple * basis[l][j]);
      if (!shorter.every((entry) => Math.abs(entry) < LARGEST_ENTRY)) break;
      basis[k] = shorter;
      for (let t = 0; t < l; t++) mu[k][t] -= multiple * mu[l][t];
      changed = true;
    }
    return changed;
  }
}
