// Parts of a program: some of its rows and some of its columns.

import type { Program, SparseMatrix } from "../model/program";
import { pick } from "../structures/arrays";

/** Cuts parts out of one program, each in time proportional to its own size. */
export class Restrictor {
  /** A row's place in the part at hand, or −1. */
  private readonly position: Int32Array;

  constructor(private readonly whole: Program) {
    this.position = new Int32Array(whole.matrix.rows).fill(-1);
  }

  matrix(rows: ArrayLike<number>, columns: ArrayLike<number>): SparseMatrix {
    const { position } = this;
    const from = this.whole.matrix;
    for (let i = 0; i < rows.length; i++) position[rows[i]] = i;
    const start = new Int32Array(columns.length + 1);
    let count = 0;
    for (let j = 0; j < columns.length; j++) {
      for (let p = from.start[columns[j]]; p < from.start[columns[j] + 1]; p++)
        if (position[from.index[p]] >= 0) count++;
      start[j + 1] = count;
    }
    const index = new Int32Array(count);
    const value = new Float64Array(count);
    for (let j = 0, q = 0; j < columns.length; j++) {
      for (let p = from.start[columns[j]]; q < start[j + 1]; p++) {
        if (position[from.index[p]] < 0) continue;
        index[q] = position[from.index[p]];
        value[q++] = from.value[p];
      }
    }
    for (let i = 0; i < rows.length; i++) position[rows[i]] = -1;
    return { rows: rows.length, cols: columns.length, start, index, value };
  }

  program(rows: ArrayLike<number>, columns: ArrayLike<number>, offset = 0): Program {
    const { cost, min, max, rowMin, rowMax, integer } = this.whole;
    const flags = integer && Uint8Array.from(columns, (j) => integer[j]);
    return {
      matrix: this.matrix(rows, columns),
      cost: pick(cost, columns),
      offset,
      min: pick(min, columns),
      max: pick(max, columns),
      rowMin: pick(rowMin, rows),
      rowMax: pick(rowMax, rows),
      integer: flags?.includes(1) ? flags : undefined,
    };
  }
}
