// The JavaScript twin of vectors.ts.
import { F64, greater, I32 } from "../platform";

export function dot(a: F64, b: F64, length: i32): f64 {
  // Two sums, so that each addition need not wait for the one before.
  let even: f64 = length & 1 ? a[length - 1] * b[length - 1] : 0;
  let odd: f64 = 0;
  for (let k = 1; k < length; k += 2) {
    even += a[k - 1] * b[k - 1];
    odd += a[k] * b[k];
  }
  return even + odd;
}

export function largest(a: F64, length: i32): f64 {
  let size: f64 = 0;
  for (let k = 0; k < length; k++) size = greater(Math.abs(a[k]), size);
  return size;
}

export function scale(a: F64, factor: f64, length: i32): void {
  for (let k = 0; k < length; k++) a[k] *= factor;
}

export function addMultiple(a: F64, alpha: f64, b: F64, length: i32): void {
  for (let k = 0; k < length; k++) a[k] += alpha * b[k];
}

export function subtractMultiple(target: F64, factor: f64, source: F64, offset: i32, from: i32, to: i32): void {
  for (let k = from; k < to; k++) target[k] -= factor * source[offset + k];
}

export function addFourMultiples(target: F64, factor: F64, list: I32, at: i32, entries: F64, width: i32): void {
  const f0 = factor[list[at]];
  const f1 = factor[list[at + 1]];
  const f2 = factor[list[at + 2]];
  const f3 = factor[list[at + 3]];
  const r0 = list[at] * width;
  const r1 = list[at + 1] * width;
  const r2 = list[at + 2] * width;
  const r3 = list[at + 3] * width;
  for (let k = 0; k < width; k++) {
    target[k] += f0 * entries[r0 + k] + f1 * entries[r1 + k] + (f2 * entries[r2 + k] + f3 * entries[r3 + k]);
  }
}
