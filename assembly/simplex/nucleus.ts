// Gaussian elimination of the "nucleus", which is what the singletons leave of a basis.
//
// 1. Search the shortest rows and columns for the entry with the least Markowitz count, (row length − 1)·(column length
//    − 1), among those that are not small beside the largest in their column.
// 2. Pivot on it, and update the columns that have an entry in its row.
// 3. Once what is left is dense enough, hand it to dense-tail.ts.
//
// There may be any number of columns: those that depend on others get no pivot. See Markowitz, "The elimination form of
// the inverse and its application to linear programming" (1957).
import { F64, greater, I32, newF64, newI32 } from "../platform";
import { isLate } from "../platform/deadline";
import { Buckets } from "../sparse/buckets";
import { Constraints } from "./constraints";
import { BATCH, DenseTail } from "./dense-tail";
import { Lines } from "./lines";
import { Singletons } from "./singletons";
import { Triangles } from "./triangles";
import { TINY } from "./vector";

/** Rows and columns to look at once a pivot is in hand. Looking further buys little sparsity (Zlatev). */
const SEARCHED_LINES = 4;
/** From this share of nonzeros on, dense elimination is faster and fills in little more. */
const DENSE_SHARE: f64 = 0.5;
/** Fewer rows than this do not repay setting it up. */
const LEAST_DENSE_ROWS = 12;
/** With this many rows it runs in the micro-kernel, and pays from PACKED_SHARE on. */
const MANY_ROWS = 500;
const PACKED_SHARE: f64 = 0.12;
/** Pivots between looks at the clock. */
const WATCH_INTERVAL = 64;
/** Entries of fill that each line can take before it has to move. */
const SPARE_ROOM = 4;

export class Nucleus {
  readonly capacity: i32;
  /** Entries touched by the last elimination. */
  work: f64 = 0;
  /** Each column has its entries of U first, and from `active` on those in rows without a pivot. */
  private columns: Lines;
  private active: I32;
  /** The largest active entry of each column, or −1 when it is not known. */
  private largest: F64;
  /** The pattern of the active entries. */
  private rows: Lines;
  private columnsByCount: Buckets;
  private rowsByCount: Buckets;
  private multiplier: F64;
  private seen: I32;
  private stamp: i32 = 0;
  private columnsLeft: i32 = 0;
  private rowsLeft: i32 = 0;
  private entries: i32 = 0;
  private pivotRow: i32 = 0;
  private pivotColumn: i32 = 0;
  private pivotFill: f64 = 0;
  private smallest: f64 = 0;
  private threshold: f64 = 0;
  private tail: DenseTail | null = null;
  private batch: I32 = newI32(BATCH);

  constructor(rows: i32, capacity: i32) {
    this.capacity = capacity;
    this.columns = new Lines(capacity, 0);
    this.active = newI32(capacity);
    this.largest = newF64(capacity);
    this.rows = new Lines(rows, 0);
    this.columnsByCount = new Buckets(capacity, capacity);
    this.rowsByCount = new Buckets(rows, capacity);
    this.multiplier = newF64(rows);
    this.seen = newI32(rows);
  }

  /** A pivot is at least `smallest`, and at least `threshold` times the largest entry left in its column. */
  eliminate(a: Constraints, singletons: Singletons, smallest: f64, threshold: f64, lu: Triangles): void {
    this.smallest = smallest;
    this.threshold = threshold;
    const before = lu.rank;
    this.load(a, singletons, lu.slotOfRow);
    // Once the time is up, the columns that are left count as dependent, which still gives a basis.
    for (
      let step = 1;
      this.columnsLeft > 0 && this.rowsLeft > 0 && !(step % WATCH_INTERVAL === 0 && isLate());
      step++
    ) {
      const area = (this.rowsLeft as f64) * (this.columnsLeft as f64);
      const share = this.rowsLeft >= MANY_ROWS ? PACKED_SHARE : DENSE_SHARE;
      if (this.rowsLeft >= LEAST_DENSE_ROWS && (this.entries as f64) > share * area) {
        this.finishDensely(a, singletons.left, before, lu);
        return;
      }
      if (!this.search()) continue;
      this.pivot(singletons.left[this.pivotColumn], lu);
      lu.extend(a, before);
    }
  }

  private load(a: Constraints, singletons: Singletons, slotOfRow: I32): void {
    const columns = this.columns;
    const rows = this.rows;
    this.columnsByCount.first.fill(-1);
    this.rowsByCount.first.fill(-1);
    this.seen.fill(0);
    this.stamp = 0;
    this.rowsLeft = 0;
    this.entries = 0;
    rows.used = 0;
    for (let i = 0; i < slotOfRow.length; i++) {
      const count = singletons.rowCount[i];
      if (count <= 0) continue;
      rows.reserve(count + SPARE_ROOM);
      rows.open(i, count + SPARE_ROOM);
      this.rowsByCount.insert(i, count);
      this.rowsLeft++;
      this.entries += count;
    }
    columns.used = 0;
    this.columnsLeft = singletons.leftCount;
    for (let j = 0; j < this.columnsLeft; j++) this.loadColumn(j, a, singletons.left[j], slotOfRow);
    this.work = columns.used as f64;
  }

  private loadColumn(j: i32, a: Constraints, k: i32, slotOfRow: I32): void {
    const columns = this.columns;
    const rows = this.rows;
    columns.reserve(a.start[k + 1] - a.start[k] + SPARE_ROOM);
    const index = columns.index;
    const value = columns.value;
    const front = columns.used;
    let back = front;
    for (let p = a.start[k], end = a.start[k + 1]; p < end; p++) {
      index[back] = a.index[p];
      value[back] = a.value[p];
      back -= slotOfRow[a.index[p]] >> 31;
    }
    for (let q = front; q < back; q++) rows.index[rows.end[index[q]]++] = j;
    columns.open(j, back - front + SPARE_ROOM);
    columns.end[j] = back;
    this.active[j] = front;
    this.largest[j] = -1;
    this.columnsByCount.insert(j, back - front);
  }

  private largestOf(j: i32): f64 {
    let largest = this.largest[j];
    if (largest >= 0) return largest;
    const value = this.columns.value;
    largest = 0;
    for (let p = this.active[j], end = this.columns.end[j]; p < end; p++) {
      largest = greater(Math.abs(value[p]), largest);
    }
    this.largest[j] = largest;
    return largest;
  }

  private find(i: i32, j: i32): i32 {
    const index = this.columns.index;
    let p = this.active[j];
    while (index[p] !== i) p++;
    return p;
  }

  /** Looks for a stable pivot with little fill. False if it discarded a dependent column instead. */
  private search(): bool {
    const columnLists = this.columnsByCount;
    const rowLists = this.rowsByCount;
    let searched = 0;
    this.pivotFill = Infinity;
    for (let count = 0; count <= this.capacity; count++) {
      const least = ((count - 1) as f64) * ((count - 1) as f64);
      for (let j = columnLists.first[count]; j >= 0; j = columnLists.next[j]) {
        if (this.largestOf(j) < this.smallest) {
          this.discard(j);
          return false;
        }
        this.searchColumn(j, count);
        if (++searched >= SEARCHED_LINES || this.pivotFill <= least) return true;
      }
      for (let i = count > 0 ? rowLists.first[count] : -1; i >= 0; ) {
        const next = rowLists.next[i];
        this.searchRow(i, count);
        if (this.pivotFill === Infinity) {
          // Nothing in this row is stable: leave it out of the search until it changes.
          rowLists.remove(i);
          rowLists.insert(i, 0);
        } else if (++searched >= SEARCHED_LINES || this.pivotFill <= least + ((count - 1) as f64)) return true;
        i = next;
      }
      if (this.pivotFill <= (count as f64) * (count as f64)) return true;
    }
    return true;
  }

  private searchColumn(j: i32, count: i32): void {
    const columns = this.columns;
    const rows = this.rows;
    const stable = greater(this.threshold * this.largest[j], this.smallest);
    for (let p = this.active[j], end = columns.end[j]; p < end; p++) {
      const i = columns.index[p];
      const fill = ((count - 1) as f64) * ((rows.end[i] - rows.start[i] - 1) as f64);
      if (fill < this.pivotFill && !(Math.abs(columns.value[p]) < stable)) this.propose(i, j, fill);
    }
  }

  private searchRow(i: i32, count: i32): void {
    const columns = this.columns;
    const rows = this.rows;
    for (let q = rows.start[i], end = rows.end[i]; q < end; q++) {
      const j = rows.index[q];
      const fill = ((count - 1) as f64) * ((columns.end[j] - this.active[j] - 1) as f64);
      if (fill >= this.pivotFill) continue;
      const stable = greater(this.threshold * this.largestOf(j), this.smallest);
      if (Math.abs(columns.value[this.find(i, j)]) >= stable) this.propose(i, j, fill);
    }
  }

  private propose(i: i32, j: i32, fill: f64): void {
    this.pivotRow = i;
    this.pivotColumn = j;
    this.pivotFill = fill;
  }

  private removeFromRow(i: i32, j: i32): void {
    const index = this.rows.index;
    let q = this.rows.start[i];
    while (index[q] !== j) q++;
    index[q] = index[--this.rows.end[i]];
    this.entries--;
  }

  /** Takes a column out of the active matrix. Its own entries stay readable. */
  private retire(j: i32): void {
    this.columnsByCount.remove(j);
    this.columnsLeft--;
    for (let p = this.active[j], end = this.columns.end[j]; p < end; p++) this.removeFromRow(this.columns.index[p], j);
  }

  /** Files the rows of a retired column under their new counts. */
  private recountRows(j: i32): void {
    for (let p = this.active[j], end = this.columns.end[j]; p < end; p++) {
      const i = this.columns.index[p];
      const count = this.rows.end[i] - this.rows.start[i];
      this.multiplier[i] = 0;
      this.rowsByCount.remove(i);
      if (count > 0) this.rowsByCount.insert(i, count);
      else this.rowsLeft--;
    }
  }

  private discard(j: i32): void {
    this.retire(j);
    this.recountRows(j);
  }

  private pivot(k: i32, lu: Triangles): void {
    const row = this.pivotRow;
    const column = this.pivotColumn;
    const columns = this.columns;
    const rows = this.rows;
    const lower = lu.lower;
    const from = lower.used;
    const pivot = columns.value[this.find(row, column)];
    lu.add(k, row, pivot, columns.index, columns.value, columns.start[column], columns.end[column]);
    this.retire(column);
    for (let p = from; p < lower.used; p++) this.multiplier[lower.index[p]] = lower.value[p];
    for (let q = rows.start[row], end = rows.end[row]; q < end; q++) {
      const j = rows.index[q];
      const u = this.moveToUpper(row, j);
      if (lower.used > from) {
        this.updateEntries(j, u);
        this.fillIn(j, u, lower, from);
      }
      this.largest[j] = -1;
      this.columnsByCount.remove(j);
      this.columnsByCount.insert(j, columns.end[j] - this.active[j]);
    }
    this.entries -= rows.end[row] - rows.start[row];
    rows.end[row] = rows.start[row];
    this.recountRows(column);
  }

  private moveToUpper(i: i32, j: i32): f64 {
    const index = this.columns.index;
    const value = this.columns.value;
    const p = this.find(i, j);
    const front = this.active[j]++;
    const u = value[p];
    index[p] = index[front];
    value[p] = value[front];
    index[front] = i;
    value[front] = u;
    return u;
  }

  /** aᵢⱼ −= lᵢ·u for the entries that column j has. */
  private updateEntries(j: i32, u: f64): void {
    const index = this.columns.index;
    const value = this.columns.value;
    const multiplier = this.multiplier;
    const seen = this.seen;
    const stamp = ++this.stamp;
    const front = this.active[j];
    let end = this.columns.end[j];
    for (let p = end - 1; p >= front; p--) {
      const i = index[p];
      const entry = value[p] - multiplier[i] * u;
      value[p] = entry;
      seen[i] = stamp;
      if (Math.abs(entry) > TINY || multiplier[i] === 0) continue;
      this.removeFromRow(i, j);
      index[p] = index[--end];
      value[p] = value[end];
    }
    this.columns.end[j] = end;
    this.work += (end - front + 8) as f64;
  }

  /** aᵢⱼ = −lᵢ·u for the entries that it lacks. */
  private fillIn(j: i32, u: f64, lower: Lines, from: i32): void {
    const columns = this.columns;
    const rows = this.rows;
    const to = lower.used;
    if (columns.end[j] + to - from > columns.limit[j]) {
      const upperEntries = this.active[j] - columns.start[j];
      columns.relocate(j, to - from);
      this.active[j] = columns.start[j] + upperEntries;
    }
    const lowerIndex = lower.index;
    const seen = this.seen;
    const stamp = this.stamp;
    let end = columns.end[j];
    for (let p = from; p < to; p++) {
      const i = lowerIndex[p];
      if (seen[i] === stamp) continue;
      columns.index[end] = i;
      columns.value[end++] = -lower.value[p] * u;
      if (rows.end[i] === rows.limit[i]) rows.relocate(i, 1);
      rows.index[rows.end[i]++] = j;
    }
    this.entries += end - columns.end[j];
    columns.end[j] = end;
    this.work += (to - from) as f64;
  }

  private finishDensely(a: Constraints, variables: I32, singletons: i32, lu: Triangles): void {
    const rows = lu.slotOfRow.length;
    let tail = this.tail;
    if (tail === null) tail = new DenseTail(rows);
    this.tail = tail;
    tail.reset();
    for (let count = 0; count <= this.capacity; count++) {
      for (let i = this.rowsByCount.first[count]; i >= 0; i = this.rowsByCount.next[i]) tail.addRow(i);
    }
    const batch = this.batch;
    let loaded = 0;
    for (let count = 1; count <= rows; count++) {
      for (let j = this.columnsByCount.first[count]; j >= 0; j = this.columnsByCount.next[j]) {
        batch[loaded++] = j;
        if (loaded < BATCH) continue;
        if (!isLate()) this.eliminateBatch(tail, loaded, a, variables, singletons, lu);
        loaded = 0;
      }
    }
    if (loaded > 0) this.eliminateBatch(tail, loaded, a, variables, singletons, lu);
    this.work += tail.work;
  }

  private eliminateBatch(
    tail: DenseTail,
    count: i32,
    a: Constraints,
    variables: I32,
    singletons: i32,
    lu: Triangles,
  ): void {
    const batch = this.batch;
    if (tail.isFull) return;
    tail.startBatch();
    for (let slot = 0; slot < count; slot++) tail.load(slot, this.columns, batch[slot], this.active[batch[slot]]);
    tail.applyClosed();
    for (let slot = 0; slot < count; slot++) {
      const j = batch[slot];
      if (tail.eliminate(slot, variables[j], this.columns, j, this.active[j], this.smallest, lu))
        lu.extend(a, singletons);
    }
  }
}
