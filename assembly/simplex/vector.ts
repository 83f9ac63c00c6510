import { F64, I32, newF64, newI32, zeroF64 } from "../platform";

/** In a scaled model, a computed entry below this is what rounding left of a zero. */
export const TINY: f64 = 1e-14;
/** Stands for an entry that cancelled but is still listed. */
export const LISTED_ZERO: f64 = 1e-100;

export function swap(values: F64, s: i32, t: i32): void {
  const held = values[s];
  values[s] = values[t];
  values[t] = held;
}

/** A vector held in full, with a list of the places that may not be zero. */
export class Vector {
  value: F64;
  index: I32;
  count: i32 = 0;
  /** The recent share of nonzeros in the solutions that this vector has held. It picks the way to solve. */
  density: f64 = 0;

  constructor(length: i32) {
    this.value = newF64(length);
    this.index = newI32(length + 1);
  }

  clear(): void {
    const value = this.value;
    const index = this.index;
    const count = this.count;
    if (count > 16 && count > value.length >> 3) zeroF64(value, 0, value.length);
    else for (let e = 0; e < count; e++) value[index[e]] = 0;
    this.count = 0;
  }

  add(i: i32, amount: f64): void {
    const old = this.value[i];
    if (old === 0) this.index[this.count++] = i;
    const sum = old + amount;
    this.value[i] = sum === 0 ? LISTED_ZERO : sum;
  }

  squaredNorm(): f64 {
    const value = this.value;
    const index = this.index;
    let sum: f64 = 0;
    for (let e = 0, count = this.count; e < count; e++) sum += value[index[e]] * value[index[e]];
    return sum;
  }
}
