import { Matrix } from "../model/matrix";
import { copyF64, copyI32, F64, I32, newI32, resizedF64, resizedI32, unsetF64, unsetI32 } from "../platform";
import { CANCELLED, sumOrZero } from "./tolerances";

/** The rows of a Grid, or its columns. Line k is `length[k]` entries from `start[k]`, in no order. */
export class Lines {
  count: i32;
  start: I32;
  length: I32;
  room: I32;
  index: I32;
  value: F64;
  /** Where the same entry is in the crossing lines, so that it can be removed from both in constant time. */
  across: I32;
  used: i32;

  constructor(count: i32, nonzeros: i32) {
    const capacity = nonzeros + (nonzeros >> 3) + 64;
    this.count = count;
    this.start = newI32(count);
    this.length = newI32(count);
    this.room = newI32(count);
    this.index = unsetI32(capacity);
    this.value = unsetF64(capacity);
    this.across = unsetI32(capacity);
    this.used = nonzeros;
  }

  end(k: i32): i32 {
    return this.start[k] + this.length[k];
  }

  /** The position of line k's entry with this index, or −1. */
  find(k: i32, wanted: i32): i32 {
    const index = this.index;
    for (let p = this.start[k], end = this.end(k); p < end; p++) if (index[p] === wanted) return p;
    return -1;
  }

  largest(k: i32): f64 {
    const value = this.value;
    let largest: f64 = 0;
    for (let p = this.start[k], end = this.end(k); p < end; p++) {
      if (Math.abs(value[p]) > largest) largest = Math.abs(value[p]);
    }
    return largest;
  }

  /** Removes one entry from this side only. The line's last entry takes its place. */
  removeAt(k: i32, p: i32, crossing: Lines): void {
    const last = this.start[k] + --this.length[k];
    if (p === last) return;
    this.index[p] = this.index[last];
    this.value[p] = this.value[last];
    this.across[p] = this.across[last];
    crossing.across[this.across[p]] = p;
  }

  /** Removes all of line k from both sides. */
  clear(k: i32, crossing: Lines): void {
    for (let p = this.start[k], end = this.end(k); p < end; p++) crossing.removeAt(this.index[p], this.across[p], this);
    this.length[k] = 0;
  }

  /** Adds an entry to this side only and gives its position. The arrays may be replaced. */
  append(k: i32, index: i32, value: f64, crossing: Lines): i32 {
    if (this.length[k] === this.room[k]) this.relocate(k, crossing);
    const p = this.start[k] + this.length[k]++;
    this.index[p] = index;
    this.value[p] = value;
    return p;
  }

  private relocate(k: i32, crossing: Lines): void {
    const length = this.length[k];
    const room = length + (length >> 1) + 4;
    const to = this.used;
    if (to + room > this.index.length) {
      const capacity = to + room + (to >> 1);
      this.index = resizedI32(this.index, capacity);
      this.value = resizedF64(this.value, capacity);
      this.across = resizedI32(this.across, capacity);
    }
    for (let p = this.start[k], q = to; q < to + length; p++, q++) {
      this.index[q] = this.index[p];
      this.value[q] = this.value[p];
      this.across[q] = this.across[p];
      crossing.across[this.across[p]] = q;
    }
    this.start[k] = to;
    this.room[k] = room;
    this.used += room;
  }
}

/** A sparse matrix that can be read by row and by column while entries come and go. */
export class Grid {
  rows: Lines;
  cols: Lines;
  /** Entries searched so far, by which callers bound their effort. */
  work: f64 = 0;

  constructor(matrix: Matrix) {
    const nonzeros = matrix.nonzeros;
    const rows = new Lines(matrix.rows, nonzeros);
    const cols = new Lines(matrix.cols, nonzeros);
    this.rows = rows;
    this.cols = cols;
    copyI32(matrix.start, 0, cols.start, 0, matrix.cols);
    copyI32(matrix.index, 0, cols.index, 0, nonzeros);
    copyF64(matrix.value, 0, cols.value, 0, nonzeros);
    const index = matrix.index;
    const room = rows.room;
    for (let p = 0; p < nonzeros; p++) room[index[p]]++;
    for (let i = 1; i < matrix.rows; i++) rows.start[i] = rows.start[i - 1] + room[i - 1];
    for (let j = 0; j < matrix.cols; j++) {
      cols.length[j] = cols.room[j] = matrix.start[j + 1] - matrix.start[j];
      copyColumnToRows(cols, j, rows);
    }
  }

  /** The position of entry (i, j) among the rows, or −1. It searches the shorter of the two lines. */
  find(i: i32, j: i32): i32 {
    const rows = this.rows;
    const cols = this.cols;
    if (rows.length[i] <= cols.length[j]) {
      this.work += (1 + rows.length[i]) as f64;
      return rows.find(i, j);
    }
    this.work += (1 + cols.length[j]) as f64;
    const q = cols.find(j, i);
    return q < 0 ? -1 : cols.across[q];
  }

  /** Subtracts multiples of row i from the other rows of column j, and then removes that row and that column. */
  eliminate(i: i32, j: i32): void {
    const rows = this.rows;
    const cols = this.cols;
    const at = this.find(i, j);
    const pivot = rows.value[at];
    this.remove(i, at);
    while (cols.length[j] > 0) {
      const q = cols.end(j) - 1;
      const k = cols.index[q];
      const multiplier = -cols.value[q] / pivot;
      this.remove(k, cols.across[q]);
      for (let p = rows.start[i], end = rows.end(i); p < end; p++) {
        this.add(k, rows.index[p], multiplier * rows.value[p]);
      }
    }
    rows.clear(i, cols);
  }

  private remove(i: i32, p: i32): void {
    this.cols.removeAt(this.rows.index[p], this.rows.across[p], this.rows);
    this.rows.removeAt(i, p, this.cols);
  }

  private add(i: i32, j: i32, change: f64): void {
    const rows = this.rows;
    const cols = this.cols;
    let p = this.find(i, j);
    if (p < 0) {
      if (change === 0) return;
      p = rows.append(i, j, change, cols);
      const q = cols.append(j, i, change, rows);
      rows.across[p] = q;
      cols.across[q] = p;
      return;
    }
    const sum = sumOrZero(rows.value[p], change, CANCELLED);
    rows.value[p] = sum;
    cols.value[rows.across[p]] = sum;
    if (sum === 0) this.remove(i, p);
  }
}

function copyColumnToRows(cols: Lines, j: i32, rows: Lines): void {
  const index = cols.index;
  const value = cols.value;
  const across = cols.across;
  const rowStart = rows.start;
  const rowLength = rows.length;
  const rowIndex = rows.index;
  const rowValue = rows.value;
  const rowAcross = rows.across;
  for (let q = cols.start[j], end = cols.end(j); q < end; q++) {
    const i = index[q];
    const p = rowStart[i] + rowLength[i]++;
    rowIndex[p] = j;
    rowValue[p] = value[q];
    rowAcross[p] = q;
    across[q] = p;
  }
}
