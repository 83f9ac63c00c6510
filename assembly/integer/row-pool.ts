import { Lp } from "../model/lp";
import { F64, I32, newF64, newI32, newU8, resizedF64, resizedI32, resizedU8, U8 } from "../platform";

/** The model's rows and, after them, every cut that is still remembered, whether or not the relaxation holds it. */
export class RowPool {
  count: i32 = 0;
  modelRows: i32;
  start: I32 = newI32(1);
  index: I32;
  value: F64;
  min: F64 = newF64(0);
  max: F64 = newF64(0);
  /** The rounds of selection since the cut last mattered: was tight if it is active, or violated if it is not. */
  age: I32 = newI32(0);
  /** Whether the relaxation holds the row. */
  active: U8 = newU8(0);
  /** Whether the row's activity is an integer at every integer point. */
  integral: U8 = newU8(0);
  /** A number that stays with the row when others are forgotten. These rise along the pool. */
  serial: I32 = newI32(0);
  private closed: i32 = 0;
  private integer: U8;
  private end: i32 = 0;

  constructor(lp: Lp, integer: U8) {
    const byRow = lp.matrix.transposed();
    this.index = byRow.index;
    this.value = byRow.value;
    this.integer = integer;
    this.modelRows = lp.rows;
    for (let i = 0; i < lp.rows; i++) {
      this.end = byRow.start[i + 1];
      this.close(lp.rowMin[i], lp.rowMax[i]);
      this.active[i] = 1;
    }
  }

  /** Adds an entry to the row that `close` will end. */
  push(column: i32, coefficient: f64): void {
    if (this.end === this.index.length) {
      this.index = resizedI32(this.index, 2 * this.end + 64);
      this.value = resizedF64(this.value, 2 * this.end + 64);
    }
    this.index[this.end] = column;
    this.value[this.end++] = coefficient;
  }

  close(min: f64, max: f64): void {
    const row = this.count++;
    if (row === this.min.length) this.grow(2 * row + 16);
    let integral = true;
    for (let p = this.start[row]; integral && p < this.end; p++) {
      integral = this.integer[this.index[p]] !== 0 && this.value[p] === Math.floor(this.value[p]);
    }
    this.start[row + 1] = this.end;
    this.min[row] = min;
    this.max[row] = max;
    this.serial[row] = this.closed++;
    this.age[row] = 0;
    this.active[row] = 0;
    this.integral[row] = integral ? 1 : 0;
  }

  /** The row with this serial, or −1. */
  find(serial: i32): i32 {
    if (serial < this.modelRows) return serial;
    let low = this.modelRows;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.serial[middle] < serial) low = middle + 1;
      else high = middle;
    }
    return low < this.count && this.serial[low] === serial ? low : -1;
  }

  length(row: i32): i32 {
    return this.start[row + 1] - this.start[row];
  }

  dot(row: i32, x: F64): f64 {
    const index = this.index;
    const value = this.value;
    let sum: f64 = 0;
    for (let p = this.start[row], end = this.start[row + 1]; p < end; p++) sum += value[p] * x[index[p]];
    return sum;
  }

  /** Forgets the inactive cuts that are older than this, and writes each remaining row's new number to `moved`. */
  forget(oldest: i32, moved: I32): void {
    const count = this.count;
    const closed = this.closed;
    this.count = this.modelRows;
    this.end = this.start[this.modelRows];
    let from = this.end;
    for (let row = this.modelRows; row < count; row++) {
      const to = this.start[row + 1];
      const age = this.age[row];
      const active = this.active[row];
      if (active !== 0 || age <= oldest) {
        moved[row] = this.count;
        this.closed = this.serial[row];
        for (let p = from; p < to; p++) this.push(this.index[p], this.value[p]);
        this.close(this.min[row], this.max[row]);
        this.age[moved[row]] = age;
        this.active[moved[row]] = active;
      }
      from = to;
    }
    this.closed = closed;
  }

  private grow(capacity: i32): void {
    this.start = resizedI32(this.start, capacity + 1);
    this.min = resizedF64(this.min, capacity);
    this.max = resizedF64(this.max, capacity);
    this.age = resizedI32(this.age, capacity);
    this.serial = resizedI32(this.serial, capacity);
    this.active = resizedU8(this.active, capacity);
    this.integral = resizedU8(this.integral, capacity);
  }
}
