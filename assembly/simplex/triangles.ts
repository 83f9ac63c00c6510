import { F64, I32, newF64, newI32 } from "../platform";
import { Constraints } from "./constraints";
import { Lines } from "./lines";
import { TINY } from "./vector";

/** B = L U as elimination leaves it. The s-th pivot has slot s, and both triangles are stored by slot and by column. */
export class Triangles {
  /** The number of pivots so far. */
  rank: i32 = 0;
  /** −1 until the row has its pivot. */
  slotOfRow: I32;
  rowOfSlot: I32;
  variableOfSlot: I32;
  /** 1 / Uₛₛ */
  inverse: F64;
  /** Holds row numbers until `finish`. */
  lower: Lines;
  upper: Lines;

  constructor(rows: i32, slots: i32) {
    this.slotOfRow = newI32(rows);
    this.rowOfSlot = newI32(rows);
    this.variableOfSlot = newI32(rows);
    this.inverse = newF64(slots);
    this.lower = new Lines(rows, rows);
    this.upper = new Lines(slots, 4 * slots);
  }

  reset(): void {
    this.rank = 0;
    this.lower.used = 0;
    this.upper.used = 0;
    this.slotOfRow.fill(-1);
  }

  private takeSlot(k: i32, row: i32, pivot: f64): i32 {
    const slot = this.rank++;
    this.slotOfRow[row] = slot;
    this.rowOfSlot[slot] = row;
    this.variableOfSlot[slot] = k;
    this.inverse[slot] = 1 / pivot;
    return slot;
  }

  /** Pivots on the column −e of the logical k. */
  addLogical(k: i32, row: i32): void {
    const slot = this.takeSlot(k, row, -1);
    this.lower.close(slot, this.lower.used);
    this.upper.close(slot, this.upper.used);
  }

  /** Pivots on variable k, whose eliminated column is given: earlier pivots' rows go to U and the others to L. */
  add(k: i32, row: i32, pivot: f64, index: I32, value: F64, from: i32, to: i32): void {
    const lower = this.lower;
    const upper = this.upper;
    const slotOfRow = this.slotOfRow;
    lower.reserve(to - from);
    upper.reserve(to - from);
    let l = lower.used;
    let u = upper.used;
    for (let p = from; p < to; p++) {
      const i = index[p];
      if (i === row || Math.abs(value[p]) <= TINY) continue;
      if (slotOfRow[i] >= 0) {
        upper.index[u] = slotOfRow[i];
        upper.value[u++] = value[p];
      } else {
        lower.index[l] = i;
        lower.value[l++] = value[p] / pivot;
      }
    }
    const slot = this.takeSlot(k, row, pivot);
    lower.close(slot, l);
    upper.close(slot, u);
  }

  /** Gives the latest pivot's column of U the entries that its variable has in the rows of the singletons. */
  extend(a: Constraints, singletons: i32): void {
    const upper = this.upper;
    const slotOfRow = this.slotOfRow;
    const k = this.variableOfSlot[this.rank - 1];
    upper.reserve(a.start[k + 1] - a.start[k]);
    const index = upper.index;
    const value = upper.value;
    let u = upper.used;
    for (let p = a.start[k], end = a.start[k + 1]; p < end; p++) {
      const slot = slotOfRow[a.index[p]];
      index[u] = slot;
      value[u] = a.value[p];
      u += slot >= 0 && slot < singletons ? 1 : 0;
    }
    upper.end[this.rank - 1] = u;
    upper.used = u;
  }

  /** Gives each row that found no pivot its logical, which repairs a singular basis. */
  finish(cols: i32): void {
    const slotOfRow = this.slotOfRow;
    const rows = slotOfRow.length;
    for (let i = 0; i < rows && this.rank < rows; i++) if (slotOfRow[i] < 0) this.addLogical(cols + i, i);
    const index = this.lower.index;
    for (let p = 0, used = this.lower.used; p < used; p++) index[p] = slotOfRow[index[p]];
  }
}
