import type { SparseMatrix } from "../../../model/program";
import { MatrixBuilder } from "../../../model/sparse";

/** The matrix that has a 1 in the rows that each column lists. */
export function matrixOfOnes(rows: number, columns: readonly (readonly number[])[]): SparseMatrix {
  const matrix = new MatrixBuilder();
  for (const column of columns) {
    for (const row of column) matrix.add(row, 1);
    matrix.endColumn();
  }
  return matrix.build(rows);
}

/** The matrix of a model whose rows all come from an oracle. */
export function noRows(cols: number): SparseMatrix {
  return { rows: 0, cols, start: new Int32Array(cols + 1), index: new Int32Array(0), value: new Float64Array(0) };
}
