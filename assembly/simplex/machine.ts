// The operations that WebAssembly has an instruction for. Each has its twin in machine.scalar.ts.
import { F64 } from "../platform";

export function lowestBit(word: i32): i32 {
  return ctz<i32>(word);
}

export function highestBit(word: i32): i32 {
  return 31 - clz<i32>(word);
}

/** target[from, to) −= factor · source[offset + from, offset + to) */
export function subtractMultiple(target: F64, factor: f64, source: F64, offset: i32, from: i32, to: i32): void {
  const factors = f64x2.splat(factor);
  let t = changetype<usize>(target) + ((<usize>from) << 3);
  let s = changetype<usize>(source) + ((<usize>(offset + from)) << 3);
  let k = from;
  for (; k + 4 <= to; k += 4, t += 32, s += 32) {
    v128.store(t, f64x2.sub(v128.load(t), f64x2.mul(factors, v128.load(s))));
    v128.store(t, f64x2.sub(v128.load(t, 16), f64x2.mul(factors, v128.load(s, 16))), 16);
  }
  for (; k < to; k++) target[k] -= factor * source[offset + k];
}
