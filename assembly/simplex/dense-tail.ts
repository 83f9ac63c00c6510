import { padded } from "../dense/panel";
import { subtractMultiple } from "../dense/vectors";
import { copyF64, F64, I32, newF64, newI32, withRoom, zeroF64 } from "../platform";
import { ClosedPanels } from "./closed-panels";
import { Lines } from "./lines";
import { Triangles } from "./triangles";
import { swap, TINY } from "./vector";

/** The time of a dense multiply-add, and of one in the micro-kernel, against that of touching a sparse entry. */
const DENSE_COST: f64 = 0.15;
const PACKED_COST: f64 = 0.08;
/** Columns are loaded this many at a time. */
export const BATCH: i32 = 32;
/** Up to this size all of L stays in the cache, and is not packed. */
const SMALL: i32 = 192;

/** Left-looking elimination with partial pivoting, for the end of a nucleus that has filled in. */
export class DenseTail {
  work: f64 = 0;
  private size: i32 = 0;
  private rank: i32 = 0;
  /** `closed` is `panels` while they are in use. */
  private closed: ClosedPanels | null = null;
  private panels: ClosedPanels | null = null;
  /** The multipliers of the columns after the closed ones, by column. Rows with a pivot come first. */
  private lower: F64 = newF64(0);
  /** The loaded columns, in groups of four interleaved ones. */
  private batch: F64 = newF64(0);
  private stride: i32 = 0;
  /** The column in hand: its `size` dense entries, then those that it had in U already. */
  private column: F64;
  private rowAt: I32;
  private placeOfRow: I32;

  constructor(rows: i32) {
    this.column = newF64(rows);
    this.rowAt = newI32(rows);
    this.placeOfRow = newI32(rows);
  }

  get isFull(): bool {
    return this.rank === this.size;
  }

  reset(): void {
    this.size = 0;
    this.rank = 0;
    this.work = 0;
    this.closed = null;
  }

  addRow(i: i32): void {
    this.rowAt[this.size] = i;
    this.placeOfRow[i] = this.size++;
  }

  /** Once all rows are there: makes room for the next columns. */
  startBatch(): void {
    const size = this.size;
    if (size > SMALL && this.closed === null) {
      if (this.panels === null) this.panels = new ClosedPanels(this.rowAt.length);
      (this.panels as ClosedPanels).reset(size);
      this.closed = this.panels;
    }
    const closed = this.closed;
    this.stride = 4 * padded(size);
    this.lower = withRoom(this.lower, size * (closed !== null ? BATCH + 4 : size));
    this.batch = withRoom(this.batch, (BATCH >> 2) * this.stride);
    zeroF64(this.batch, 0, (BATCH >> 2) * this.stride);
    if (closed === null) return;
    const open = this.rank - closed.columns;
    const width = open & ~3;
    if (width === 0) return;
    closed.close(this.lower, width);
    copyF64(this.lower, width * size, this.lower, 0, (open - width) * size);
  }

  /** The entries of column j from `active` on are in the tail. */
  load(slot: i32, columns: Lines, j: i32, active: i32): void {
    const at = this.slotAt(slot);
    for (let p = active; p < columns.end[j]; p++)
      this.batch[at + 4 * this.placeOfRow[columns.index[p]]] = columns.value[p];
  }

  /** After the batch is loaded. */
  applyClosed(): void {
    const closed = this.closed;
    if (closed === null) return;
    const columns = closed.columns as f64;
    closed.forward(this.batch, BATCH >> 2, this.stride);
    this.work += PACKED_COST * (BATCH as f64) * columns * ((this.size as f64) - 0.5 * columns);
  }

  /** Gives variable k, loaded at `slot`, a pivot, unless it depends on those before. */
  eliminate(slot: i32, k: i32, columns: Lines, j: i32, active: i32, smallest: f64, lu: Triangles): bool {
    const size = this.size;
    const rank = this.rank;
    if (rank === size) return false;
    const closed = this.closed;
    const first = closed !== null ? closed.columns : 0;
    const column = this.column;
    const lower = this.lower;
    const batch = this.batch;
    for (let t = 0, at = this.slotAt(slot); t < size; t++, at += 4) column[t] = batch[at];
    for (let t = first; t < rank; t++) {
      if (Math.abs(column[t]) <= TINY) continue;
      subtractMultiple(column, column[t], lower, (t - first) * size, t + 1, size);
      this.work += DENSE_COST * ((size - t) as f64);
    }
    let best = rank;
    for (let t = rank + 1; t < size; t++) if (Math.abs(column[t]) > Math.abs(column[best])) best = t;
    const pivot = column[best];
    if (!(Math.abs(pivot) >= smallest)) return false;
    if (best !== rank) this.swapRows(rank, best, rank - first);
    for (let t = rank + 1; t < size; t++) lower[(rank - first) * size + t] = column[t] / pivot;
    let count = size;
    for (let p = columns.start[j]; p < active; p++, count++) {
      this.rowAt[count] = columns.index[p];
      column[count] = columns.value[p];
    }
    lu.add(k, this.rowAt[rank], pivot, this.rowAt, column, 0, count);
    this.rank++;
    return true;
  }

  private slotAt(slot: i32): i32 {
    return (slot >> 2) * this.stride + (slot & 3);
  }

  private swapRows(s: i32, t: i32, open: i32): void {
    const closed = this.closed;
    const lower = this.lower;
    if (closed !== null) closed.swapRows(s, t);
    for (let at = 0, end = open * this.size; at < end; at += this.size) swap(lower, at + s, at + t);
    for (let slot = 0; slot < BATCH; slot++) swap(this.batch, this.slotAt(slot) + 4 * s, this.slotAt(slot) + 4 * t);
    swap(this.column, s, t);
    const row = this.rowAt[s];
    this.rowAt[s] = this.rowAt[t];
    this.rowAt[t] = row;
    this.placeOfRow[this.rowAt[s]] = s;
    this.placeOfRow[row] = t;
  }
}
