// Why doubles could not settle a model, in the model's own names.

import { WRITTEN_TOLERANCE } from "../input/options";
import type { Answer } from "../model/answer";
import { type CheckedModel, columnLabel, relaxed, rowLabel } from "../model/program";
import { primalViolation } from "../proof/measure";

/** A miss within this many spacings of doubles, at the size of the row's largest term, is blamed on that term. */
const SPACINGS = 100;

function figure(value: number): string {
  return Math.abs(value).toExponential(1);
}

/** The row that the solver's last point misses, if that is because of how large its terms are. */
function blameRow(model: CheckedModel, x: Float64Array): string | undefined {
  const { error, miss, kind, at } = primalViolation(relaxed(model.program), x);
  if (kind !== "row" || error <= WRITTEN_TOLERANCE) return undefined;
  const { cols, start, index, value } = model.program.matrix;
  let column = -1;
  let term = 0;
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] === at && Math.abs(value[p] * x[j]) > term) [column, term] = [j, Math.abs(value[p] * x[j])];
    }
  }
  const spacing = Number.EPSILON * 2 ** Math.floor(Math.log2(term));
  if (!(miss <= SPACINGS * spacing)) return undefined;
  return (
    `The best point found misses ${rowLabel(model, at)} by ${figure(miss)}. The term of ` +
    `${columnLabel(model, column)} in it is ${figure(term)}, where doubles lie ${figure(spacing)} apart.`
  );
}

/** The smallest and the largest of the model's numbers. */
function blameRange(model: CheckedModel): string {
  const { matrix, hessian, cost, min, max, rowMin, rowMax } = model.program;
  let least = { size: Infinity, place: "" };
  let most = { size: 0, place: "" };
  const consider = (number: number, place: () => string): void => {
    const size = Math.abs(number);
    if (size > 0 && size < least.size) least = { size, place: place() };
    if (size > most.size && size < Infinity) most = { size, place: place() };
  };
  for (let j = 0; j < matrix.cols; j++) {
    consider(cost[j], () => `the cost of ${columnLabel(model, j)}`);
    for (const entry of hessian?.value.subarray(hessian.start[j], hessian.start[j + 1]) ?? []) {
      consider(entry, () => `a second derivative in ${columnLabel(model, j)}`);
    }
    for (const bound of [min[j], max[j]]) consider(bound, () => `a bound of ${columnLabel(model, j)}`);
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      consider(matrix.value[p], () => `${columnLabel(model, j)} in ${rowLabel(model, matrix.index[p])}`);
    }
  }
  for (let i = 0; i < matrix.rows; i++) {
    for (const limit of [rowMin[i], rowMax[i]]) consider(limit, () => `a limit of ${rowLabel(model, i)}`);
  }
  const range = `from ${figure(least.size)} (${least.place}) to ${figure(most.size)} (${most.place})`;
  return `No answer passed its check.${most.size > 0 ? ` The model's numbers run ${range}.` : ""}`;
}

export function explainTrouble(model: CheckedModel, { x }: Answer): string {
  return `${(x && blameRow(model, x)) ?? blameRange(model)} Other units, or a larger tolerance, may help.`;
}
