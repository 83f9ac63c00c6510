import { copyI32, F64, I32, newI32, unsetF64, unsetI32, zeroF64 } from "../platform";

/**
 * A sparse matrix compressed by column: column j is entries start[j] to start[j + 1] of `index` and `value`.
 * A column names no row twice, but its rows may come in any order. The arrays may be longer than needed.
 */
export class Matrix {
  rows: i32;
  cols: i32;
  start: I32;
  index: I32;
  value: F64;

  constructor(rows: i32, cols: i32, start: I32, index: I32, value: F64) {
    this.rows = rows;
    this.cols = cols;
    this.start = start;
    this.index = index;
    this.value = value;
  }

  get nonzeros(): i32 {
    return this.start[this.cols];
  }

  /** Aᵀ, with the entries of each column in rising order. */
  transposed(): Matrix {
    const start = this.start;
    const index = this.index;
    const value = this.value;
    const nonzeros = this.nonzeros;
    const result = newMatrix(this.cols, this.rows, nonzeros);
    const toStart = result.start;
    const toIndex = result.index;
    const toValue = result.value;
    for (let p = 0; p < nonzeros; p++) toStart[index[p] + 1]++;
    for (let i = 0; i < this.rows; i++) toStart[i + 1] += toStart[i];
    const next = newI32(this.rows);
    copyI32(toStart, 0, next, 0, this.rows);
    for (let j = 0; j < this.cols; j++) {
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const q = next[index[p]]++;
        toIndex[q] = j;
        toValue[q] = value[p];
      }
    }
    return result;
  }

  /** out = A x */
  multiply(x: F64, out: F64): void {
    const start = this.start;
    const index = this.index;
    const value = this.value;
    zeroF64(out, 0, this.rows);
    for (let j = 0, cols = this.cols; j < cols; j++) {
      const xj = x[j];
      if (xj === 0) continue;
      for (let p = start[j], end = start[j + 1]; p < end; p++) out[index[p]] += value[p] * xj;
    }
  }

  /** out = Aᵀ y */
  multiplyTransposed(y: F64, out: F64): void {
    const start = this.start;
    const index = this.index;
    const value = this.value;
    for (let j = 0, p = 0, cols = this.cols; j < cols; j++) {
      let sum: f64 = 0;
      for (const end = start[j + 1]; p < end; p++) sum += value[p] * y[index[p]];
      out[j] = sum;
    }
  }
}

/** A matrix with room for this many entries, for the caller to fill. */
export function newMatrix(rows: i32, cols: i32, nonzeros: i32): Matrix {
  return new Matrix(rows, cols, newI32(cols + 1), unsetI32(nonzeros), unsetF64(nonzeros));
}

export function columnLength(matrix: Matrix, j: i32): i32 {
  return matrix.start[j + 1] - matrix.start[j];
}
