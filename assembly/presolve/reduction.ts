import { Lp, newLp } from "../model/lp";
import { Matrix, newMatrix } from "../model/matrix";
import { I32, newI32, resizedI32, U8 } from "../platform";
import { PostsolveStack } from "./postsolve-stack";
import { WorkingModel } from "./working-model";

/** The reduced model and the way back from it. It does not hold on to the model, which is much larger. */
export class Reduction {
  original: Lp;
  reduced: Lp;
  /** The original number of each reduced row and column. */
  rows: I32;
  columns: I32;
  stack: PostsolveStack;

  constructor(original: Lp, d: WorkingModel) {
    if (d.infeasibleRow >= 0) keepOnlyRow(d, d.infeasibleRow);
    const rows = survivors(d.rowGone);
    const columns = survivors(d.columnGone);
    this.original = original;
    this.reduced = gather(d, d.isEdited ? gatherMatrix(d, rows, columns) : original.matrix, rows, columns);
    this.rows = rows;
    this.columns = columns;
    this.stack = d.stack;
  }
}

/** One row proves the model infeasible, so the solver need see nothing else. */
function keepOnlyRow(d: WorkingModel, row: i32): void {
  for (let i = 0; i < d.rows.count; i++) if (i !== row && d.rowGone[i] === 0) d.dropRow(i);
  for (let j = 0; j < d.cols.count; j++) if (d.cols.length[j] === 0 && d.columnGone[j] === 0) d.dropColumn(j);
  d.cost.fill(0);
}

function survivors(gone: U8): I32 {
  const kept = newI32(gone.length);
  let count = 0;
  for (let k = 0; k < gone.length; k++) if (gone[k] === 0) kept[count++] = k;
  return resizedI32(kept, count);
}

/** Filled row by row, so that each column's entries rise. */
function gatherMatrix(d: WorkingModel, rows: I32, columns: I32): Matrix {
  const next = newI32(d.cols.count);
  let nonzeros = 0;
  for (let j = 0; j < columns.length; j++) {
    next[columns[j]] = nonzeros;
    nonzeros += d.cols.length[columns[j]];
  }
  const matrix = newMatrix(rows.length, columns.length, nonzeros);
  const index = d.rows.index;
  const value = d.rows.value;
  const toIndex = matrix.index;
  const toValue = matrix.value;
  for (let i = 0; i < rows.length; i++) {
    for (let p = d.rows.start[rows[i]], end = d.rows.end(rows[i]); p < end; p++) {
      const q = next[index[p]]++;
      toIndex[q] = i;
      toValue[q] = value[p];
    }
  }
  for (let j = 0; j < columns.length; j++) matrix.start[j + 1] = next[columns[j]];
  return matrix;
}

function gather(d: WorkingModel, matrix: Matrix, rows: I32, columns: I32): Lp {
  const lp = newLp(matrix);
  lp.offset = d.offset;
  for (let j = 0; j < columns.length; j++) {
    lp.cost[j] = d.cost[columns[j]];
    lp.min[j] = d.min[columns[j]];
    lp.max[j] = d.max[columns[j]];
  }
  for (let i = 0; i < rows.length; i++) {
    lp.rowMin[i] = d.rowMin[rows[i]];
    lp.rowMax[i] = d.rowMax[rows[i]];
  }
  return lp;
}
