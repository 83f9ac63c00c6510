import { copyF64, F64, greater, I32, minInt } from "../platform";
import { scaleStrip, solveTile, subtractProducts, subtractTimesVector, subtractTransposedTimesVector } from "./strips";

/** A pivot this small beside its row's original diagonal is within the rounding error of what was subtracted. */
export const PIVOT_NOISE: f64 = 1e-15;

/** A pivot of a quasi-definite matrix that rounding has ruined becomes this many times the error, and at least this. */
const REPAIR_FACTOR: f64 = 1e3;
const LEAST_REPAIRED_PIVOT: f64 = 1e-8;

/** The pivot, or its replacement if rounding has ruined it. Both arguments are positive in exact arithmetic. */
export function repairedPivot(pivot: f64, diagonal: f64): f64 {
  const noise = PIVOT_NOISE * diagonal;
  return pivot > noise ? pivot : greater(REPAIR_FACTOR * greater(-pivot, noise), LEAST_REPAIRED_PIVOT);
}

/** The next multiple of four. */
export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

/**
 * Consecutive columns of a Cholesky factor that share their rows, stored in strips (see strips.ts): first the
 * diagonal block, then the rows below it. Each part is padded to whole strips by repeating its last row with zero
 * entries. The diagonal holds reciprocals, and what lies above it is never read.
 */
export class Panel {
  value: F64;
  at: i32;
  first: i32;
  width: i32;
  /** The rows are list[from, to); those below the diagonal block start at `below`. */
  list: I32;
  from: i32;
  below: i32;
  to: i32;
  /** Whether some pivot is negative. */
  hasNegative: bool = false;

  constructor(value: F64, at: i32, first: i32, width: i32, list: I32, from: i32, to: i32) {
    this.value = value;
    this.at = at;
    this.first = first;
    this.width = width;
    this.list = list;
    this.from = from;
    this.below = from + padded(width);
    this.to = to;
  }

  /** Where the strip that starts at position t of the list is stored. The one at `to` is spare. */
  strip(t: i32): i32 {
    return this.at + (t - this.from) * this.width;
  }

  /** Where the diagonal entry of the panel's k-th column is stored. */
  diagonalAt(k: i32): i32 {
    return this.at + (k & ~3) * this.width + 4 * k + (k & 3);
  }

  /** Factors in place. pivot[j] becomes 1, or 0 for a skipped column, which is left as a column of the identity. */
  factor(diagonal: F64, pivot: F64): void {
    const value = this.value;
    const width = this.width;
    for (let k = 0; k < width; k += 4) {
      const strip = this.strip(this.from + k);
      this.solveStrip(value, strip, k);
      this.updateTile(value, strip, k);
      factorTile(value, strip + 4 * k, minInt(4, width - k), diagonal, pivot, this.first + k);
    }
    for (let t = this.below; t < this.to; t += 4) this.solveStrip(value, this.strip(t), width);
    for (let k = 0; k < width; k++) if (pivot[this.first + k] === 0) value[this.diagonalAt(k)] = 1;
  }

  /** The same as L·S·Lᵀ, for pivots of known signs. None is skipped. `scratch` has room for one strip. */
  factorSigned(diagonal: F64, pivot: F64, sign: F64, scratch: F64): void {
    const value = this.value;
    const width = this.width;
    const first = this.first;
    // A solve with L leaves L·S in a strip, and the signs then make that L.
    for (let k = 0; k < width; k += 4) {
      const t = this.from + k;
      const strip = this.strip(t);
      if (k > 0) {
        const row = strip - 4 * first;
        const end = this.from + minInt(k + 4, width);
        this.solveStrip(value, strip, k);
        copyF64(value, strip, scratch, 0, 4 * k);
        scaleStrip(value, strip, k, sign, first, value, strip);
        subtractProducts(scratch, 0, value, strip, 0, k, this.list, t, end, value, row, row + 1, row + 2, row + 3);
      }
      factorSignedTile(value, strip + 4 * k, minInt(4, width - k), diagonal, sign, first + k);
    }
    for (let t = this.below; t < this.to; t += 4) {
      this.solveStrip(value, this.strip(t), width);
      if (this.hasNegative) scaleStrip(value, this.strip(t), width, sign, first, value, this.strip(t));
    }
    copyF64(sign, first, pivot, first, width);
  }

  /** The panel's part of x ← L⁻¹x, for the vector at `at`. */
  forward(x: F64, at: i32): void {
    this.forwardDiagonal(x, at);
    this.forwardRows(this.below, this.to, x, at, x, at);
  }

  forwardDiagonal(x: F64, at: i32): void {
    const value = this.value;
    const width = this.width;
    const own = at + this.first;
    for (let k = 0, t = this.from; k < width; k += 4, t += 4) {
      const strip = this.strip(t);
      if (k > 0) subtractTimesVector(value, strip, 4 * width, k, this.list, t, t + 4, x, own, x, at);
      forwardTile(value, strip + 4 * k, width - k, x, own + k);
    }
  }

  /** Subtracts from y what the panel's own entries of x give to the strips at positions [from, to). */
  forwardRows(from: i32, to: i32, x: F64, xAt: i32, y: F64, yAt: i32): void {
    const width = this.width;
    subtractTimesVector(
      this.value,
      this.strip(from),
      4 * width,
      width,
      this.list,
      from,
      to,
      x,
      xAt + this.first,
      y,
      yAt,
    );
  }

  /** The panel's part of x ← L⁻ᵀx. */
  backward(x: F64, at: i32): void {
    this.backwardRows(this.below, this.to, x, at);
    this.backwardDiagonal(x, at);
  }

  backwardRows(from: i32, to: i32, x: F64, at: i32): void {
    const width = this.width;
    const own = at + this.first;
    subtractTransposedTimesVector(this.value, this.strip(from), 4 * width, width, this.list, from, to, x, own, x, at);
  }

  backwardDiagonal(x: F64, at: i32): void {
    const value = this.value;
    const width = this.width;
    const own = at + this.first;
    for (let k = padded(width) - 4, t = this.below - 4; k >= 0; k -= 4, t -= 4) {
      const strip = this.strip(t);
      backwardTile(value, strip + 4 * k, width - k, x, own + k);
      if (k > 0) subtractTransposedTimesVector(value, strip, 4 * width, k, this.list, t, t + 4, x, own, x, at);
    }
  }

  /** `forward` for four interleaved vectors, which are one more strip of the factor. */
  forwardFour(x: F64): void {
    const own = 4 * this.first;
    const width = this.width;
    let p = own;
    while (p < own + 4 * width && x[p] === 0) p++;
    if (p === own + 4 * width) return;
    this.solveStrip(x, own, width);
    const strips = this.strip(this.below);
    subtractProducts(x, own, this.value, strips, 4 * width, width, this.list, this.below, this.to, x, 0, 1, 2, 3);
  }

  /** X ← X·L⁻ᵀ on the first `columns` columns of a strip. */
  private solveStrip(x: F64, at: i32, columns: i32): void {
    for (let k = 0; k < columns; k += 4) {
      this.updateTile(x, at, k);
      solveTile(x, at + 4 * k, this.value, this.diagonalAt(k), minInt(4, columns - k));
    }
  }

  /** Subtracts what the first k columns of a strip contribute to its next four. */
  private updateTile(x: F64, at: i32, k: i32): void {
    if (k === 0) return;
    const t = this.from + k;
    const end = this.from + minInt(k + 4, this.width);
    const row = at - 4 * this.first;
    subtractProducts(x, at, this.value, this.strip(t), 0, k, this.list, t, end, x, row, row + 1, row + 2, row + 3);
  }
}

function factorTile(l: F64, at: i32, width: i32, diagonal: F64, pivot: F64, first: i32): void {
  for (let k = 0; k < width; k++) {
    const column = at + 4 * k;
    const sound = l[column + k] > PIVOT_NOISE * diagonal[first + k];
    const reciprocal: f64 = sound ? 1 / Math.sqrt(l[column + k]) : 0;
    pivot[first + k] = sound ? 1 : 0;
    l[column + k] = reciprocal;
    for (let i = k + 1; i < width; i++) {
      const entry = l[column + i] * reciprocal;
      l[column + i] = entry;
      for (let j = k + 1; j <= i; j++) l[at + 4 * j + i] -= entry * l[column + j];
    }
  }
}

function factorSignedTile(l: F64, at: i32, width: i32, diagonal: F64, sign: F64, first: i32): void {
  for (let k = 0; k < width; k++) {
    const column = at + 4 * k;
    const s = sign[first + k];
    const reciprocal = 1 / Math.sqrt(repairedPivot(s * l[column + k], s * diagonal[first + k]));
    l[column + k] = reciprocal;
    for (let i = k + 1; i < width; i++) {
      const entry = l[column + i] * reciprocal;
      l[column + i] = s * entry;
      for (let j = k + 1; j <= i; j++) l[at + 4 * j + i] -= entry * l[column + j];
    }
  }
}

/** x ← L⁻¹x for a diagonal tile, of which at most `width` columns exist. */
function forwardTile(l: F64, at: i32, width: i32, x: F64, j: i32): void {
  const x0 = x[j] * l[at];
  x[j] = x0;
  if (width === 1) return;
  const x1 = (x[j + 1] - l[at + 1] * x0) * l[at + 5];
  x[j + 1] = x1;
  if (width === 2) return;
  const x2 = (x[j + 2] - l[at + 2] * x0 - l[at + 6] * x1) * l[at + 10];
  x[j + 2] = x2;
  if (width === 3) return;
  x[j + 3] = (x[j + 3] - l[at + 3] * x0 - l[at + 7] * x1 - l[at + 11] * x2) * l[at + 15];
}

/** x ← L⁻ᵀx for the same. The rows that pad the tile hold zeros. */
function backwardTile(l: F64, at: i32, width: i32, x: F64, j: i32): void {
  let x1: f64 = 0;
  let x2: f64 = 0;
  let x3: f64 = 0;
  if (width > 3) x[j + 3] = x3 = x[j + 3] * l[at + 15];
  if (width > 2) x[j + 2] = x2 = (x[j + 2] - l[at + 11] * x3) * l[at + 10];
  if (width > 1) x[j + 1] = x1 = (x[j + 1] - l[at + 7] * x3 - l[at + 6] * x2) * l[at + 5];
  x[j] = (x[j] - l[at + 3] * x3 - l[at + 2] * x2 - l[at + 1] * x1) * l[at];
}
