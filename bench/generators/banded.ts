import type { ArrayModel } from "../../src/model/model";
import { seeded } from "../../test/support/random";

/** A covering model whose column j meets `width` rows from row j on, so that its factor grows with the rows alone. */
export function banded(rows: number, width = 4, seed = 1): ArrayModel {
  const random = seeded(seed);
  const start = new Int32Array(rows + 1);
  for (let j = 0; j < rows; j++) start[j + 1] = start[j] + Math.min(width, rows - j);
  const index = new Int32Array(start[rows]);
  for (let j = 0; j < rows; j++) for (let p = start[j]; p < start[j + 1]; p++) index[p] = j + p - start[j];
  const draw = (length: number, low: number, high: number): Float64Array =>
    new Float64Array(length).map(() => random.between(low, high));
  return {
    cost: draw(rows, 1, 2),
    matrix: { rows, cols: rows, start, index, value: draw(index.length, 0.5, 1.5) },
    rowMin: draw(rows, 1, 2),
  };
}
