// The JavaScript twin of machine.ts.
import { F64, I32 } from "../platform";

export function lowestBit(word: i32): i32 {
  return 31 - Math.clz32(word & -word);
}

export function highestBit(word: i32): i32 {
  return 31 - Math.clz32(word);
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
