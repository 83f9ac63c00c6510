import { I32, newI32 } from "../platform";
import { Constraints } from "./constraints";
import { Triangles } from "./triangles";

/**
 * The first step of a factorisation: the logicals, then columns with one entry in the rows that are left, then rows
 * with one entry in the columns that are left. These pivots need no arithmetic, and in most bases they leave little or
 * nothing to eliminate.
 */
export class Singletons {
  /** The variables that are left afterwards: the columns of the nucleus. */
  left: I32;
  leftCount: i32 = 0;
  /** For each row without a pivot, its entries in those columns. */
  rowCount: I32;
  /** For each candidate, its entries in rows without a pivot; negative once it has a pivot. */
  private columnCount: I32;
  private stack: I32;

  constructor(rows: i32, size: i32) {
    this.left = newI32(size);
    this.rowCount = newI32(rows);
    this.columnCount = newI32(size);
    this.stack = newI32(size);
  }

  eliminate(a: Constraints, candidates: I32, count: i32, smallest: f64, lu: Triangles): void {
    const cols = this.columnCount.length - this.rowCount.length;
    const left = this.left;
    let structural = 0;
    for (let c = 0; c < count; c++) {
      const k = candidates[c];
      if (k >= cols) lu.addLogical(k, k - cols);
      else left[structural++] = k;
    }
    this.leftCount = structural;
    if (structural === 0) return;
    this.takeColumns(a, smallest, lu);
    this.takeRows(a, smallest, lu);
    this.leftCount = 0;
    for (let c = 0; c < structural; c++) if (this.columnCount[left[c]] > 0) left[this.leftCount++] = left[c];
  }

  private takeColumns(a: Constraints, smallest: f64, lu: Triangles): void {
    const start = a.start;
    const index = a.index;
    const rowIndex = a.rowIndex;
    const slotOfRow = lu.slotOfRow;
    const columnCount = this.columnCount;
    const queue = this.stack;
    let queued = 0;
    for (let c = 0; c < this.leftCount; c++) {
      const k = this.left[c];
      let entries = 0;
      for (let p = start[k], end = start[k + 1]; p < end; p++) entries -= slotOfRow[index[p]] >> 31;
      columnCount[k] = entries;
      if (entries === 1) queue[queued++] = k;
    }
    for (let next = 0; next < queued; next++) {
      const k = queue[next];
      if (columnCount[k] !== 1) continue;
      let p = start[k];
      while (slotOfRow[index[p]] >= 0) p++;
      if (Math.abs(a.value[p]) < smallest) continue;
      const i = index[p];
      lu.add(k, i, a.value[p], index, a.value, start[k], start[k + 1]);
      columnCount[k] = -1;
      for (let q = a.rowSplit[i], end = a.rowStart[i + 1]; q < end; q++) {
        if (--columnCount[rowIndex[q]] === 1) queue[queued++] = rowIndex[q];
      }
    }
  }

  private takeRows(a: Constraints, smallest: f64, lu: Triangles): void {
    const start = a.start;
    const index = a.index;
    const slotOfRow = lu.slotOfRow;
    const rowCount = this.rowCount;
    const queue = this.stack;
    let queued = 0;
    // A column singleton has no entry in a row that is still open, so such a row has all its basic entries.
    for (let i = 0, rows = rowCount.length; i < rows; i++) {
      rowCount[i] = slotOfRow[i] < 0 ? a.rowStart[i + 1] - a.rowSplit[i] : 0;
      if (rowCount[i] === 1) queue[queued++] = i;
    }
    for (let next = 0; next < queued; next++) {
      const i = queue[next];
      if (rowCount[i] !== 1) continue;
      let q = a.rowSplit[i];
      while (this.columnCount[a.rowIndex[q]] < 0) q++;
      if (Math.abs(a.rowValue[q]) < smallest) continue;
      const k = a.rowIndex[q];
      lu.add(k, i, a.rowValue[q], index, a.value, start[k], start[k + 1]);
      this.columnCount[k] = -1;
      for (let p = start[k], end = start[k + 1]; p < end; p++) {
        if (--rowCount[index[p]] === 1) queue[queued++] = index[p];
      }
    }
  }
}
