import { F64, greater, I32, newF64, newI32, newU8, U8 } from "../platform";
import { RowPool } from "./row-pool";

/** A vector that is summed densely and walked sparsely. A listed entry may have cancelled to zero. */
export class SparseSum {
  count: i32 = 0;
  index: I32;
  value: F64;
  private listed: U8;

  constructor(length: i32) {
    this.index = newI32(length);
    this.value = newF64(length);
    this.listed = newU8(length);
  }

  add(j: i32, amount: f64): void {
    if (this.listed[j] === 0) {
      this.listed[j] = 1;
      this.index[this.count++] = j;
    }
    this.value[j] += amount;
  }

  addRow(pool: RowPool, row: i32, weight: f64): void {
    const index = pool.index;
    const value = pool.value;
    for (let p = pool.start[row], end = pool.start[row + 1]; p < end; p++) this.add(index[p], weight * value[p]);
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
      this.listed[j] = 0;
    }
    this.count = 0;
  }
}
