// Sparse vectors: the coefficients of a cut, a column or a subgradient.
import type { SparseMatrix } from "../model/program";

/** A sparse vector that names no index twice. */
export interface Entries {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/** a·y, the inner loop of every scan of the cuts. It keeps two sums, which the processor can work on at once. */
export function product({ index, value }: Entries, y: Float64Array): number {
  const { length } = index;
  let even = length % 2 === 1 ? value[0] * y[index[0]] : 0;
  let odd = 0;
  for (let p = length % 2; p < length; p += 2) {
    even += value[p] * y[index[p]];
    odd += value[p + 1] * y[index[p + 1]];
  }
  return even + odd;
}

/** Σ |aᵢ|·max(|yᵢ|, floor): what an error in a·y is measured against. */
export function termSize({ index, value }: Entries, y: Float64Array, floor = 0): number {
  let sum = 0;
  for (let p = 0; p < index.length; p++) sum += Math.abs(value[p]) * Math.max(Math.abs(y[index[p]]), floor);
  return sum;
}

/** sum += weight·a */
export function accumulate(sum: Float64Array, weight: number, { index, value }: Entries): void {
  for (let p = 0; p < index.length; p++) sum[index[p]] += weight * value[p];
}

export function countEntries(vectors: readonly Entries[]): number {
  let count = 0;
  for (const { index } of vectors) count += index.length;
  return count;
}

/** The matrix with these columns. */
export function matrixOf(rows: number, columns: readonly Entries[]): SparseMatrix {
  const nonzeros = countEntries(columns);
  const start = new Int32Array(columns.length + 1);
  const index = new Int32Array(nonzeros);
  const value = new Float64Array(nonzeros);
  let next = 0;
  columns.forEach((column, j) => {
    for (let p = 0; p < column.index.length; p++) {
      if (column.value[p] === 0) continue;
      index[next] = column.index[p];
      value[next++] = column.value[p];
    }
    start[j + 1] = next;
  });
  return { rows, cols: columns.length, start, index: index.subarray(0, next), value: value.subarray(0, next) };
}

/** The entries of a dense vector that are not zero. */
export function sparse(vector: Float64Array): Entries {
  let count = 0;
  for (let i = 0; i < vector.length; i++) if (vector[i] !== 0) count++;
  const index = new Int32Array(count);
  const value = new Float64Array(count);
  for (let i = 0, p = 0; p < count; i++) {
    if (vector[i] === 0) continue;
    index[p] = i;
    value[p++] = vector[i];
  }
  return { index, value };
}
