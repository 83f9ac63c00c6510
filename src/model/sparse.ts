import type { SparseMatrix } from "./program";

/** Aᵀ, with the entries of each column in rising order. */
export function transpose({ rows, cols, start, index, value }: SparseMatrix): SparseMatrix {
  const nonzeros = start[cols];
  const toStart = new Int32Array(rows + 1);
  const toIndex = new Int32Array(nonzeros);
  const toValue = new Float64Array(nonzeros);
  for (let p = 0; p < nonzeros; p++) toStart[index[p] + 1]++;
  for (let i = 0; i < rows; i++) toStart[i + 1] += toStart[i];
  const next = toStart.slice(0, rows);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const q = next[index[p]]++;
      toIndex[q] = j;
      toValue[q] = value[p];
    }
  }
  return { rows: cols, cols: rows, start: toStart, index: toIndex, value: toValue };
}

/** One matrix above another with as many columns. */
export function stacked(top: SparseMatrix, bottom: SparseMatrix): SparseMatrix {
  const both = new MatrixBuilder();
  for (let j = 0; j < top.cols; j++) {
    for (let p = top.start[j]; p < top.start[j + 1]; p++) both.add(top.index[p], top.value[p]);
    for (let p = bottom.start[j]; p < bottom.start[j + 1]; p++) both.add(top.rows + bottom.index[p], bottom.value[p]);
    both.endColumn();
  }
  return both.build(top.rows + bottom.rows);
}

export function* entriesOf({
  cols,
  start,
  index,
  value,
}: SparseMatrix): Iterable<[row: number, column: number, value: number]> {
  for (let j = 0; j < cols; j++) for (let p = start[j]; p < start[j + 1]; p++) yield [index[p], j, value[p]];
}

/** A x */
export function multiply({ rows, cols, start, index, value }: SparseMatrix, x: ArrayLike<number>): Float64Array {
  const product = new Float64Array(rows);
  for (let j = 0; j < cols; j++) {
    const xj = x[j];
    if (xj !== 0) for (let p = start[j]; p < start[j + 1]; p++) product[index[p]] += value[p] * xj;
  }
  return product;
}

/** Aᵀ y */
export function multiplyTransposed({ cols, start, index, value }: SparseMatrix, y: ArrayLike<number>): Float64Array {
  const product = new Float64Array(cols);
  for (let j = 0; j < cols; j++) {
    let sum = 0;
    for (let p = start[j]; p < start[j + 1]; p++) sum += value[p] * y[index[p]];
    product[j] = sum;
  }
  return product;
}

/** The matrix itself if it has no zero entry, and otherwise a copy without them. */
export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const { cols, start, index, value } = matrix;
  if (!value.includes(0)) return matrix;
  const kept = new Int32Array(cols + 1);
  for (let j = 0; j < cols; j++) {
    kept[j + 1] = kept[j];
    for (let p = start[j]; p < start[j + 1]; p++) if (value[p] !== 0) kept[j + 1]++;
  }
  return { ...matrix, start: kept, index: index.filter((_, p) => value[p] !== 0), value: value.filter((v) => v !== 0) };
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** Builds a matrix one column at a time. To build by rows, build the transpose. */
export class MatrixBuilder {
  private readonly start: number[] = [0];
  private readonly index: number[] = [];
  private readonly value: number[] = [];

  get cols(): number {
    return this.start.length - 1;
  }

  /** Adds an entry to the open column, which must not have this row yet. A zero is left out. */
  add(row: number, value: number): void {
    if (value === 0) return;
    this.index.push(row);
    this.value.push(value);
  }

  endColumn(): void {
    this.start.push(this.index.length);
  }

  build(rows: number): SparseMatrix {
    return {
      rows,
      cols: this.cols,
      start: new Int32Array(this.start),
      index: new Int32Array(this.index),
      value: new Float64Array(this.value),
    };
  }
}
