import { F64, greater, I32, newF64, newI32 } from "../platform";
import { RowPool } from "./row-pool";
import { CANCELLED } from "./tolerances";

/** A vector that is summed densely and walked sparsely. A listed entry may have cancelled to zero. */
export class SparseSum {
  count: i32 = 0;
  index: I32;
  value: F64;
  /** Each entry's running size, which bounds its rounding error: see SUM_ERROR. Zero for one that is not listed. */
  size: F64;

  constructor(length: i32) {
    this.index = newI32(length);
    this.value = newF64(length);
    this.size = newF64(length);
  }

  add(j: i32, amount: f64): void {
    this.addSized(j, amount, Math.abs(amount));
  }

  /** For an amount that was itself computed, from terms of this size. */
  addSized(j: i32, amount: f64, size: f64): void {
    if (size === 0) return;
    const sum = this.value[j] + amount;
    if (this.size[j] === 0) this.index[this.count++] = j;
    else size += Math.abs(sum);
    this.size[j] += size;
    this.value[j] = sum;
  }

  /** Whether an entry is only what rounding left of terms that were meant to cancel. */
  hasCancelled(j: i32): bool {
    return Math.abs(this.value[j]) <= CANCELLED * this.size[j];
  }

  addRow(pool: RowPool, row: i32, weight: f64): void {
    this.addSizedRow(pool, row, weight, Math.abs(weight));
  }

  addSizedRow(pool: RowPool, row: i32, weight: f64, size: f64): void {
    const index = pool.index;
    const value = pool.value;
    for (let p = pool.start[row], end = pool.start[row + 1]; p < end; p++) {
      this.addSized(index[p], weight * value[p], size * Math.abs(value[p]));
    }
  }

  largest(): f64 {
    let largest: f64 = 0;
    for (let k = 0; k < this.count; k++) largest = greater(largest, Math.abs(this.value[this.index[k]]));
    return largest;
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) {
      const j = this.index[k];
      this.value[j] = 0;
      this.size[j] = 0;
    }
    this.count = 0;
  }
}
