import type { SparseMatrix } from "../../model/program";

function doubled<T extends Int32Array | Float64Array>(old: T, make: new (length: number) => T): T {
  const array = new make(2 * old.length);
  array.set(old);
  return array;
}

/** The entries of a matrix, in any order. Those for one place are summed. */
export class Triplets {
  private entries = 0;
  private entryRow = new Int32Array(256);
  private entryColumn = new Int32Array(256);
  private entryValue = new Float64Array(256);

  get isEmpty(): boolean {
    return this.entries === 0;
  }

  add(row: number, column: number, value: number): void {
    if (this.entries === this.entryRow.length) {
      this.entryRow = doubled(this.entryRow, Int32Array);
      this.entryColumn = doubled(this.entryColumn, Int32Array);
      this.entryValue = doubled(this.entryValue, Float64Array);
    }
    this.entryRow[this.entries] = row;
    this.entryColumn[this.entries] = column;
    this.entryValue[this.entries++] = value;
  }

  /** The entries' positions in order of their columns, and where each column starts. */
  private sortByColumn(cols: number): { order: Int32Array; start: Int32Array } {
    const { entries, entryColumn } = this;
    const start = new Int32Array(cols + 1);
    for (let k = 0; k < entries; k++) start[entryColumn[k] + 1]++;
    for (let j = 1; j < start.length; j++) start[j] += start[j - 1];
    const next = start.slice();
    const order = new Int32Array(entries);
    for (let k = 0; k < entries; k++) order[next[entryColumn[k]]++] = k;
    return { order, start };
  }

  /** `overflow` is told of a column whose sum no number can hold. */
  matrix(rows: number, cols: number, overflow: (column: number) => never): SparseMatrix {
    const { entryRow, entryValue } = this;
    const { order, start } = this.sortByColumn(cols);
    const index = new Int32Array(this.entries);
    const value = new Float64Array(this.entries);
    const sum = new Float64Array(rows);
    let kept = 0;
    for (let j = 0, from = 0; j < cols; j++) {
      const to = start[j + 1];
      for (let p = from; p < to; p++) sum[entryRow[order[p]]] += entryValue[order[p]];
      for (let p = from; p < to; p++) {
        const i = entryRow[order[p]];
        if (sum[i] === 0) continue;
        if (!Number.isFinite(sum[i])) overflow(j);
        index[kept] = i;
        value[kept++] = sum[i];
        sum[i] = 0;
      }
      start[j + 1] = kept;
      from = to;
    }
    return { rows, cols, start, index: index.subarray(0, kept), value: value.subarray(0, kept) };
  }
}
