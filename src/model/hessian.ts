// A quadratic objective in its two forms: the terms q·xᵢ·xⱼ that users write, and the symmetric H of ½xᵀHx.

import { InputError } from "../input/errors";
import { type CompensatedSum, productError, sumError } from "../numeric/compensated";
import type { Sense } from "./model";
import { inSense, type SparseMatrix } from "./program";
import { MatrixBuilder, transpose } from "./sparse";

/** H = T + Tᵀ for the terms T, in the program's sense. Undefined if nothing is left of them. */
export function hessianOf(terms: SparseMatrix, sense: Sense): SparseMatrix | undefined {
  const { cols } = terms;
  const halves = [terms, transpose(terms)];
  const sum = new Float64Array(cols);
  const start = new Int32Array(cols + 1);
  const index = new Int32Array(Math.min(2 * terms.start[cols], cols * cols));
  const value = new Float64Array(index.length);
  const sign = inSense(sense, 1);
  let count = 0;
  for (let j = 0; j < cols; j++) {
    for (const half of halves) {
      for (let p = half.start[j], end = half.start[j + 1]; p < end; p++) sum[half.index[p]] += half.value[p];
    }
    for (const half of halves) {
      for (let p = half.start[j], end = half.start[j + 1]; p < end; p++) {
        const i = half.index[p];
        if (sum[i] === 0) continue;
        if (!Number.isFinite(sum[i]))
          throw new InputError("quadratic has terms that add up to more than a number can hold");
        index[count] = i;
        value[count++] = sign * sum[i];
        sum[i] = 0;
      }
    }
    start[j + 1] = count;
  }
  if (count === 0) return undefined;
  const isFull = count === index.length;
  return {
    rows: cols,
    cols,
    start,
    index: isFull ? index : index.slice(0, count),
    value: isFull ? value : value.slice(0, count),
  };
}

/** The terms in the user's sense, with each pair of variables once: on or below the diagonal. */
export function termsOf(hessian: SparseMatrix, sense: Sense): SparseMatrix {
  const { cols, start, index, value } = transpose(hessian);
  const terms = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] >= j) terms.add(index[p], inSense(sense, index[p] === j ? value[p] / 2 : value[p]));
    }
    terms.endColumn();
  }
  return terms.build(cols);
}

export function isDiagonal({ start, index }: SparseMatrix): boolean {
  return index.every((i, p) => start[i] <= p && p < start[i + 1]);
}

export function diagonalOf({ cols, start, index, value }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(cols);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j], end = start[j + 1]; p < end; p++) if (index[p] === j) diagonal[j] = value[p];
  }
  return diagonal;
}

/** H x in twice the precision, as high + low, and the size of each entry's terms. */
export class Slopes {
  readonly high: Float64Array;
  readonly low: Float64Array;
  readonly size: Float64Array;

  constructor(
    { cols, start, index, value }: SparseMatrix,
    private readonly x: Float64Array,
  ) {
    const high = new Float64Array(cols);
    const low = new Float64Array(cols);
    const size = new Float64Array(cols);
    for (let j = 0; j < cols; j++) {
      const xj = x[j];
      if (xj === 0) continue;
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const i = index[p];
        const term = value[p] * xj;
        const sum = high[i] + term;
        low[i] += sumError(high[i], term, sum) + productError(value[p], xj, term);
        high[i] = sum;
        size[i] += Math.abs(term);
      }
    }
    this.high = high;
    this.low = low;
    this.size = size;
  }

  /** Adds share·xᵀHx to a sum. The share must be a power of two, so that it adds no error. */
  addSquareTo(sum: CompensatedSum, share: number): void {
    const { x, high, low } = this;
    for (let j = 0; j < x.length; j++) {
      sum.addProduct(share * x[j], high[j]);
      sum.addProduct(share * x[j], low[j]);
    }
  }
}
