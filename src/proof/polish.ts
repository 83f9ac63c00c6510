// Corrects a certificate. It carries the errors of the solver's solves, so sums that must vanish keep about 1e-9 of
// their terms. Each entry is changed by the least share of itself that cancels those, so that zeros and signs stay.
// That is a least squares problem, solved by conjugate gradients.

import type { SparseMatrix } from "../model/program";
import { dot, multiply, multiplyTransposed } from "../model/sparse";
import { ReducedCost } from "./measure";

/** A sum below this share of its terms was meant to vanish. */
const MEANT_TO_VANISH = 1e-6;
/** Conjugate gradients stop once the sums are down to this share of their terms, which is rounding error. */
const VANISHED = 1e-16;
/** They give up after this many steps. */
const MOST_STEPS = 3000;
/** On a large model they give up sooner, after visiting this many entries. */
const MOST_WORK = 3e7;

/** The vector whose product with each column that nearly vanishes does so to rounding. Undefined if there is none. */
export function polished(matrix: SparseMatrix, vector: Float64Array): Float64Array | undefined {
  const column = new ReducedCost(matrix, vector);
  const weight = new Float64Array(matrix.cols);
  const residual = weight.map((_, j) => {
    const left = column.of(j, 0);
    if (column.size > 0 && Math.abs(left) <= MEANT_TO_VANISH * column.size) weight[j] = 1 / column.size;
    return left * weight[j];
  });
  // Least squares for M·share = residual, with M = diag(weight)·Aᵀ·diag(vector), by conjugate gradients on MᵀM.
  const forward = (share: Float64Array): Float64Array =>
    multiplyTransposed(
      matrix,
      share.map((own, i) => own * vector[i]),
    ).map((sum, j) => sum * weight[j]);
  const backward = (sums: Float64Array): Float64Array =>
    multiply(
      matrix,
      sums.map((sum, j) => sum * weight[j]),
    ).map((own, i) => own * vector[i]);
  const share = new Float64Array(vector.length);
  let direction = backward(residual);
  let squares = dot(direction, direction);
  if (!(squares > 0)) return undefined;
  const steps = Math.min(MOST_STEPS, MOST_WORK / (matrix.start[matrix.cols] + matrix.rows + matrix.cols));
  for (let step = 0; step < steps && squares > VANISHED ** 2; step++) {
    const image = forward(direction);
    const length = squares / dot(image, image);
    for (let i = 0; i < share.length; i++) share[i] += length * direction[i];
    for (let j = 0; j < residual.length; j++) residual[j] -= length * image[j];
    const gradient = backward(residual);
    const turn = dot(gradient, gradient) / squares;
    squares *= turn;
    direction = direction.map((own, i) => gradient[i] + turn * own);
  }
  return vector.map((own, i) => own + own * share[i]);
}
