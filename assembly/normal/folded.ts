// The normal equations of a matrix, from those of its folded form. See opposite-columns.ts.
import { PIVOT_NOISE } from "../dense/panel";
import { addMultiple, dot } from "../dense/vectors";
import { copyF64, F64, I32, newF64, zeroF64 } from "../platform";
import { NormalSystem } from "./system";

/** Puts the negated copies back. Column j is column place[j] of the inner matrix, or the negative of column ~place[j]. */
export class UnfoldedSystem extends NormalSystem {
  private inner: NormalSystem;
  private place: I32;
  private work: F64;

  constructor(inner: NormalSystem, place: I32) {
    super();
    this.inner = inner;
    this.place = place;
    this.work = newF64(inner.cols);
    this.rows = inner.rows;
    this.cols = place.length;
    this.cost = inner.cost;
  }

  factor(d: F64, ridge: f64): i32 {
    return this.inner.factor(this.gather(d, 1), ridge);
  }

  solve(vectors: F64, count: i32): void {
    this.inner.solve(vectors, count);
  }

  multiply(x: F64, out: F64): void {
    this.inner.multiply(this.gather(x, -1), out);
  }

  multiplyTransposed(y: F64, out: F64): void {
    const place = this.place;
    const work = this.work;
    this.inner.multiplyTransposed(y, work);
    for (let j = 0, cols = this.cols; j < cols; j++) out[j] = place[j] >= 0 ? work[place[j]] : -work[~place[j]];
  }

  /** Each kept column's entry, plus `sign` times those of its negated copies. */
  private gather(values: F64, sign: f64): F64 {
    const place = this.place;
    const work = this.work;
    zeroF64(work, 0, work.length);
    for (let j = 0, cols = this.cols; j < cols; j++) {
      if (place[j] >= 0) work[place[j]] += values[j];
      else work[~place[j]] += sign * values[j];
    }
    return work;
  }
}

/**
 * Puts back a row r, which is empty in the inner matrix B, as the last step of the elimination.
 * With w = B·D·r and z = (B·D·Bᵀ)⁻¹w, its pivot is rᵀD·r − wᵀz.
 */
export class BorderedSystem extends NormalSystem {
  private inner: NormalSystem;
  private row: i32;
  private r: F64;
  private weighted: F64;
  private w: F64;
  private z: F64;
  private inversePivot: f64 = 0;

  constructor(inner: NormalSystem, row: i32, r: F64) {
    super();
    this.inner = inner;
    this.row = row;
    this.r = r;
    this.weighted = newF64(inner.cols);
    this.w = newF64(inner.rows);
    this.z = newF64(inner.rows);
    this.rows = inner.rows;
    this.cols = inner.cols;
    this.cost = inner.cost;
  }

  factor(d: F64, ridge: f64): i32 {
    const r = this.r;
    const weighted = this.weighted;
    const skipped = this.inner.factor(d, ridge);
    for (let j = 0, cols = this.cols; j < cols; j++) weighted[j] = d[j] * r[j];
    this.inner.multiply(weighted, this.w);
    copyF64(this.w, 0, this.z, 0, this.rows);
    this.inner.solve(this.z, 1);
    const diagonal = dot(r, weighted, this.cols) + ridge;
    const pivot = diagonal - dot(this.w, this.z, this.rows);
    this.inversePivot = pivot > PIVOT_NOISE * diagonal ? 1 / pivot : 0;
    return this.inversePivot > 0 ? skipped : skipped + 1;
  }

  /** With β the border's entry of b: η = (β − zᵀb) / pivot there, and (B·D·Bᵀ)⁻¹b − η·z elsewhere. */
  solve(vectors: F64, count: i32): void {
    const b = this.w;
    const rows = this.rows;
    for (let at = 0; at < count * rows; at += rows) {
      copyF64(vectors, at, b, 0, rows);
      const eta = (b[this.row] - dot(this.z, b, rows)) * this.inversePivot;
      b[this.row] = 0;
      this.inner.solve(b, 1);
      addMultiple(b, -eta, this.z, rows);
      b[this.row] = eta;
      copyF64(b, 0, vectors, at, rows);
    }
  }

  multiply(x: F64, out: F64): void {
    this.inner.multiply(x, out);
    out[this.row] = dot(this.r, x, this.cols);
  }

  multiplyTransposed(y: F64, out: F64): void {
    this.inner.multiplyTransposed(y, out);
    addMultiple(out, y[this.row], this.r, this.cols);
  }
}
