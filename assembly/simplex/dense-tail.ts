import { subtractMultiple } from "../dense/vectors";
import { F64, I32, newF64, newI32, zeroF64 } from "../platform";
import { Lines } from "./lines";
import { Triangles } from "./triangles";
import { swap, TINY } from "./vector";

/** The time of a dense multiply-add, against that of touching a sparse entry. */
const DENSE_COST: f64 = 0.15;

/** Left-looking elimination with partial pivoting, for the end of a nucleus that has filled in. */
export class DenseTail {
  work: f64 = 0;
  private size: i32 = 0;
  private rank: i32 = 0;
  /** The multipliers, by column. Rows with a pivot come first. */
  private lower: F64 = newF64(0);
  /** The column in hand: its `size` dense entries, then those that it had in U already. */
  private column: F64;
  private rowAt: I32;
  private placeOfRow: I32;

  constructor(rows: i32) {
    this.column = newF64(rows);
    this.rowAt = newI32(rows);
    this.placeOfRow = newI32(rows);
  }

  reset(rows: i32): void {
    if (this.lower.length < rows * rows) this.lower = newF64(rows * (rows + (rows >> 1)));
    this.size = 0;
    this.rank = 0;
    this.work = 0;
  }

  addRow(i: i32): void {
    this.rowAt[this.size] = i;
    this.placeOfRow[i] = this.size++;
  }

  /** Gives variable k a pivot, unless it depends on those before. Its entries from `active` on are in the tail. */
  eliminate(k: i32, columns: Lines, j: i32, active: i32, smallest: f64, lu: Triangles): bool {
    const size = this.size;
    const rank = this.rank;
    if (rank === size) return false;
    const column = this.column;
    const lower = this.lower;
    zeroF64(column, 0, size);
    for (let p = active; p < columns.end[j]; p++) column[this.placeOfRow[columns.index[p]]] = columns.value[p];
    for (let t = 0; t < rank; t++) {
      if (Math.abs(column[t]) <= TINY) continue;
      subtractMultiple(column, column[t], lower, t * size, t + 1, size);
      this.work += DENSE_COST * ((size - t) as f64);
    }
    let best = rank;
    for (let t = rank + 1; t < size; t++) if (Math.abs(column[t]) > Math.abs(column[best])) best = t;
    const pivot = column[best];
    if (!(Math.abs(pivot) >= smallest)) return false;
    this.swapRows(rank, best);
    for (let t = rank + 1; t < size; t++) lower[rank * size + t] = column[t] / pivot;
    let count = size;
    for (let p = columns.start[j]; p < active; p++, count++) {
      this.rowAt[count] = columns.index[p];
      column[count] = columns.value[p];
    }
    lu.add(k, this.rowAt[rank], pivot, this.rowAt, column, 0, count);
    this.rank++;
    return true;
  }

  private swapRows(s: i32, t: i32): void {
    const lower = this.lower;
    for (let at = 0, end = this.rank * this.size; at < end; at += this.size) swap(lower, at + s, at + t);
    swap(this.column, s, t);
    const row = this.rowAt[s];
    this.rowAt[s] = this.rowAt[t];
    this.rowAt[t] = row;
    this.placeOfRow[this.rowAt[s]] = s;
    this.placeOfRow[row] = t;
  }
}
