import { Matrix } from "../model/matrix";
import { F64, I32, newI32, unsetF64, unsetI32 } from "../platform";
import { startsFromCounts } from "./lists";

/**
 * Sparse columns cₖ, with rising rows, as the terms of a sum Σ wₖcₖcₖᵀ that is formed one column at a time. Both A
 * and the thin columns of the factor are kept this way.
 */
export class Terms {
  start: I32;
  index: I32;
  value: F64;
  /** Row i is entries rowStart[i] to rowStart[i + 1] of these: the column, the entry's place, and the column's end. */
  rowStart: I32;
  rowColumn: I32;
  rowEntry: I32;
  rowEnd: I32;

  constructor(rows: i32, cols: i32, entries: i32) {
    this.start = newI32(cols + 1);
    this.index = unsetI32(entries);
    this.value = unsetF64(entries);
    this.rowStart = newI32(rows + 1);
    this.rowColumn = unsetI32(entries);
    this.rowEntry = unsetI32(entries);
    this.rowEnd = unsetI32(entries);
  }

  /** Completes the rows. With each end at hand, no loop's length waits on a miss in the cache. */
  findEnds(): void {
    const start = this.start;
    const rowColumn = this.rowColumn;
    const rowEnd = this.rowEnd;
    for (let q = 0; q < rowEnd.length; q++) rowEnd[q] = start[rowColumn[q] + 1];
  }

  /** Adds column j of the sum, from the diagonal down, to a vector. */
  addColumn(j: i32, w: F64, work: F64): void {
    const index = this.index;
    const value = this.value;
    const rowColumn = this.rowColumn;
    const rowEntry = this.rowEntry;
    const rowEnd = this.rowEnd;
    let diagonal: f64 = 0;
    for (let q = this.rowStart[j], last = this.rowStart[j + 1]; q < last; q++) {
      let p = rowEntry[q];
      const multiple = w[rowColumn[q]] * value[p];
      diagonal += multiple * value[p];
      for (const end = rowEnd[q]; ++p < end; ) work[index[p]] += multiple * value[p];
    }
    work[j] += diagonal;
  }

  /** The same into a panel, where row i of column j is at place[i] + 4j. */
  placeColumn(j: i32, w: F64, panel: F64, place: I32): void {
    const index = this.index;
    const value = this.value;
    const rowColumn = this.rowColumn;
    const rowEntry = this.rowEntry;
    const rowEnd = this.rowEnd;
    const at = 4 * j;
    let diagonal: f64 = 0;
    for (let q = this.rowStart[j], last = this.rowStart[j + 1]; q < last; q++) {
      let p = rowEntry[q];
      const multiple = w[rowColumn[q]] * value[p];
      diagonal += multiple * value[p];
      for (const end = rowEnd[q]; ++p < end; ) panel[at + place[index[p]]] += multiple * value[p];
    }
    panel[at + place[j]] += diagonal;
  }
}

/** The columns of a matrix, given by rows, with row order[i] renamed i. */
export function termsOf(byRow: Matrix, order: I32): Terms {
  const start = byRow.start;
  const index = byRow.index;
  const value = byRow.value;
  const terms = new Terms(order.length, byRow.rows, byRow.nonzeros);
  // Shifted by one, each start is the column's cursor, and ends as the start of the next.
  const next = terms.start;
  for (let p = 0, end = byRow.nonzeros; p < end; p++) next[index[p]]++;
  startsFromCounts(next);
  for (let k = byRow.rows; k > 0; k--) next[k] = next[k - 1];
  for (let i = 0, q = 0; i < order.length; i++) {
    for (let p = start[order[i]], end = start[order[i] + 1]; p < end; p++, q++) {
      const at = next[index[p] + 1]++;
      terms.index[at] = i;
      terms.value[at] = value[p];
      terms.rowColumn[q] = index[p];
      terms.rowEntry[q] = at;
    }
    terms.rowStart[i + 1] = q;
  }
  terms.findEnds();
  return terms;
}
