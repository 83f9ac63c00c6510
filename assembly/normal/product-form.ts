import { F64, I32, newF64, zeroF64 } from "../platform";
import { LOOP, SCATTERED } from "../sparse/cost";

/** An entry of L⁻¹a whose square is this small beside the row's diagonal is rounding error, some 1e-11 of the row. */
const ENTRY_NOISE: f64 = 1e-22;

export function productFactorTime(rows: f64, count: f64): f64 {
  return rows * count * (SCATTERED * count + 2 * LOOP);
}

export function productSolveTime(rows: f64, count: f64): f64 {
  return 3 * SCATTERED * rows * count;
}

/**
 * Adds a few dense columns to a factor L·D·Lᵀ. With pₖ = L⁻¹aₖ and the weights wₖ,
 *     D + Σ wₖpₖpₖᵀ = L₁…Lₖ·D′·Lₖᵀ…L₁ᵀ
 * where each Lₖ is unit triangular with the entries pᵢβⱼ, and so is stored as two vectors. Unlike the
 * Sherman-Morrison-Woodbury formula this only ever adds to a pivot, so it stays accurate when D is singular or nearly
 * so.
 *
 * Goldfarb and Scheinberg, "A product-form Cholesky factorization method for handling dense columns in interior point
 * methods for linear programming" (2004).
 */
export class ProductForm {
  count: i32;
  /** Entry i of pₖ is p[i·count + k]. `factor` leaves (L₁…Lₖ₋₁)⁻¹pₖ there. */
  p: F64;
  private rows: i32;
  private beta: F64;
  private weight: F64;
  /** The running sums Σ βⱼxⱼ of each Lₖ, for each vector x being solved. */
  private sums: F64;

  constructor(rows: i32, count: i32) {
    this.count = count;
    this.p = newF64(rows * count);
    this.rows = rows;
    this.beta = newF64(rows * count);
    this.weight = newF64(count);
    this.sums = newF64(count * count);
  }

  /** Turns D into D′, for wₖ = d[columns[k]]. `diagonal` is that of the whole matrix. */
  factor(d: F64, columns: I32, pivot: F64, diagonal: F64): void {
    for (let k = 0; k < this.count; k++) this.weight[k] = d[columns[k]];
    zeroF64(this.sums, 0, this.sums.length);
    for (let i = 0; i < this.rows; i++) pivot[i] = this.factorRow(i * this.count, pivot[i], ENTRY_NOISE * diagonal[i]);
  }

  /** x ← (L₁…Lₖ)⁻¹x, for the vector at `at`. */
  forward(x: F64, at: i32): void {
    const p = this.p;
    const beta = this.beta;
    const sums = this.sums;
    const count = this.count;
    zeroF64(sums, 0, count);
    for (let i = 0, q = 0; i < this.rows; i++) {
      let xi = x[at + i];
      for (let k = 0; k < count; k++, q++) {
        xi -= p[q] * sums[k];
        sums[k] += beta[q] * xi;
      }
      x[at + i] = xi;
    }
  }

  /** x ← (L₁…Lₖ)⁻ᵀx */
  backward(x: F64, at: i32): void {
    const p = this.p;
    const beta = this.beta;
    const sums = this.sums;
    const count = this.count;
    zeroF64(sums, 0, count);
    for (let i = this.rows - 1, q = p.length - 1; i >= 0; i--) {
      let xi = x[at + i];
      for (let k = 0; k < count; k++, q--) {
        xi -= beta[q] * sums[k];
        sums[k] += p[q] * xi;
      }
      x[at + i] = xi;
    }
  }

  private factorRow(at: i32, pivot: f64, noise: f64): f64 {
    const p = this.p;
    const sums = this.sums;
    const weight = this.weight;
    const count = this.count;
    for (let k = 0; k < count; k++) {
      const entry = p[at + k];
      const raised = pivot + weight[k] * entry * entry;
      let beta: f64 = 0;
      if (pivot > 0 || raised > noise) {
        beta = (weight[k] * entry) / raised;
        weight[k] *= pivot / raised;
        pivot = raised;
      }
      this.beta[at + k] = beta;
      for (let q = at + k + 1, s = k * count + k + 1, end = at + count; q < end; q++, s++) {
        p[q] -= entry * sums[s];
        sums[s] += beta * p[q];
      }
    }
    return pivot;
  }
}
