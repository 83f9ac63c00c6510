import { Matrix } from "../model/matrix";
import { copyI32, F64, I32, newI32, resizedI32, unsetF64, unsetI32 } from "../platform";
import { Vector } from "./vector";

/**
 * The scaled matrix [A −I], by column and by row. Each row keeps its nonbasic entries before its basic ones: pricing
 * reads the first part and factorisation the second.
 */
export class Constraints {
  start: I32;
  index: I32;
  value: F64;
  rowStart: I32;
  /** Where each row's basic entries start. */
  rowSplit: I32;
  rowIndex: I32;
  rowValue: F64;
  /** Each entry's place in the other copy, so that a change of basis never searches a long row. */
  private placeInRow: I32;
  private placeInColumn: I32;
  private isArranged: bool = false;

  /** The copy by row waits for `arrange`: making it for a known basis is quicker than moving each column across. */
  constructor(matrix: Matrix) {
    const entries = matrix.nonzeros + matrix.rows;
    this.start = matrix.start;
    this.index = matrix.index;
    this.value = matrix.value;
    this.rowStart = newI32(matrix.rows + 1);
    this.rowSplit = newI32(matrix.rows);
    this.rowIndex = unsetI32(entries);
    this.rowValue = unsetF64(entries);
    this.placeInRow = unsetI32(entries);
    this.placeInColumn = unsetI32(entries);
    this.appendLogicals(matrix.rows, matrix.cols);
  }

  private appendLogicals(rows: i32, cols: i32): void {
    for (let i = 0, p = this.start[cols]; i < rows; i++, p++) {
      this.index[p] = i;
      this.value[p] = -1;
      this.start[cols + i + 1] = p + 1;
    }
  }

  /** Makes the copy by row, if there is none yet. Variable k is basic when position[k] ≥ 0. */
  arrange(position: I32): void {
    if (this.isArranged) return;
    this.isArranged = true;
    const index = this.index;
    const rowStart = this.rowStart;
    const rows = this.rowSplit.length;
    for (let p = 0, end = this.start[position.length]; p < end; p++) rowStart[index[p] + 1]++;
    for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];
    const next = resizedI32(rowStart, rows);
    this.copyByRow(position, false, next);
    copyI32(next, 0, this.rowSplit, 0, rows);
    this.copyByRow(position, true, next);
  }

  private copyByRow(position: I32, basic: bool, next: I32): void {
    const start = this.start;
    const index = this.index;
    const value = this.value;
    const rowIndex = this.rowIndex;
    const rowValue = this.rowValue;
    const placeInRow = this.placeInRow;
    const placeInColumn = this.placeInColumn;
    for (let k = 0, size = position.length; k < size; k++) {
      if (position[k] >= 0 !== basic) continue;
      for (let p = start[k], end = start[k + 1]; p < end; p++) {
        const q = next[index[p]]++;
        rowIndex[q] = k;
        rowValue[q] = value[p];
        placeInRow[p] = q;
        placeInColumn[q] = p;
      }
    }
  }

  /** Moves a variable's entries across the split of their rows. It must be on the other side. */
  setBasic(k: i32, basic: bool): void {
    if (!this.isArranged) return;
    const index = this.index;
    const value = this.value;
    const rowSplit = this.rowSplit;
    const rowIndex = this.rowIndex;
    const rowValue = this.rowValue;
    const placeInRow = this.placeInRow;
    const placeInColumn = this.placeInColumn;
    for (let p = this.start[k], end = this.start[k + 1]; p < end; p++) {
      const from = placeInRow[p];
      const to = basic ? --rowSplit[index[p]] : rowSplit[index[p]]++;
      const displaced = placeInColumn[to];
      rowIndex[from] = rowIndex[to];
      rowValue[from] = rowValue[to];
      placeInColumn[from] = displaced;
      placeInRow[displaced] = from;
      rowIndex[to] = k;
      rowValue[to] = value[p];
      placeInColumn[to] = p;
      placeInRow[p] = to;
    }
  }

  /** target += factor · aₖ */
  addColumn(k: i32, factor: f64, target: Vector): void {
    const index = this.index;
    const value = this.value;
    for (let p = this.start[k], end = this.start[k + 1]; p < end; p++) target.add(index[p], factor * value[p]);
  }

  /** d −= factor · [A −I]ᵀ y */
  subtractRows(y: Vector, factor: f64, d: F64): void {
    const rowStart = this.rowStart;
    const rowIndex = this.rowIndex;
    const rowValue = this.rowValue;
    for (let e = 0; e < y.count; e++) {
      const i = y.index[e];
      const yi = factor * y.value[i];
      for (let q = rowStart[i], end = rowStart[i + 1]; q < end; q++) d[rowIndex[q]] -= yi * rowValue[q];
    }
  }
}

/** An empty matrix with room for these entries and for the columns of −I, as `Constraints` needs. */
export function newConstraintMatrix(rows: i32, cols: i32, nonzeros: i32): Matrix {
  return new Matrix(rows, cols, newI32(cols + rows + 1), unsetI32(nonzeros + rows), unsetF64(nonzeros + rows));
}
