import type { SparseMatrix } from "../model/program";
import { MatrixBuilder } from "../model/sparse";

/** min ≤ Σ value·x[index] ≤ max, with no index twice. */
export interface Row {
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
  readonly min: number;
  readonly max: number;
}

/** The rows as the columns of a matrix. */
export function packRows(rows: readonly Pick<Row, "index" | "value">[], length: number): SparseMatrix {
  const builder = new MatrixBuilder();
  for (const { index, value } of rows) {
    for (let k = 0; k < index.length; k++) builder.add(index[k], value[k]);
    builder.endColumn();
  }
  return builder.build(length);
}

export function unpackRows({ cols, start, index, value }: SparseMatrix, min: Float64Array, max: Float64Array): Row[] {
  return Array.from({ length: cols }, (_, i) => ({
    index: index.subarray(start[i], start[i + 1]),
    value: value.subarray(start[i], start[i + 1]),
    min: min[i],
    max: max[i],
  }));
}

/** Restates rows for a program that has only the `kept` columns, given that the others lie between `low` and `high`. */
export function projection(kept: Int32Array, low: Float64Array, high: Float64Array): (row: Row) => Row {
  const position = new Int32Array(low.length).fill(-1);
  for (let k = 0; k < kept.length; k++) position[kept[k]] = k;
  return (row) => {
    const index: number[] = [];
    const value: number[] = [];
    let { min, max } = row;
    for (let k = 0; k < row.index.length; k++) {
      const j = row.index[k];
      const a = row.value[k];
      if (position[j] >= 0) {
        index.push(position[j]);
        value.push(a);
      } else if (a !== 0) {
        min -= a * (a > 0 ? high[j] : low[j]);
        max -= a * (a > 0 ? low[j] : high[j]);
      }
    }
    return { index, value, min, max };
  };
}
