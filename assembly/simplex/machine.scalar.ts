// The JavaScript twin of machine.ts.
import { F64 } from "../platform";

export function lowestBit(word: i32): i32 {
  return 31 - Math.clz32(word & -word);
}

export function highestBit(word: i32): i32 {
  return 31 - Math.clz32(word);
}

export function subtractMultiple(target: F64, factor: f64, source: F64, offset: i32, from: i32, to: i32): void {
  for (let k = from; k < to; k++) target[k] -= factor * source[offset + k];
}
