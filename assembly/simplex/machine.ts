// The operations that WebAssembly has an instruction for. Each has its twin in machine.scalar.ts.
import { F64, I32 } from "../platform";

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

/** target += Σ factor[i] · (row i of `entries`), for the four rows i that `list` names from `at` on. */
export function addFourMultiples(target: F64, factor: F64, list: I32, at: i32, entries: F64, width: i32): void {
  const f0 = f64x2.splat(factor[list[at]]);
  const f1 = f64x2.splat(factor[list[at + 1]]);
  const f2 = f64x2.splat(factor[list[at + 2]]);
  const f3 = f64x2.splat(factor[list[at + 3]]);
  const bytes = (<usize>width) << 3;
  const r0 = changetype<usize>(entries) + <usize>list[at] * bytes;
  const r1 = changetype<usize>(entries) + <usize>list[at + 1] * bytes;
  const r2 = changetype<usize>(entries) + <usize>list[at + 2] * bytes;
  const r3 = changetype<usize>(entries) + <usize>list[at + 3] * bytes;
  const t = changetype<usize>(target);
  for (let k: usize = 0; k + 16 <= bytes; k += 16) {
    const first = f64x2.add(f64x2.mul(f0, v128.load(r0 + k)), f64x2.mul(f1, v128.load(r1 + k)));
    const second = f64x2.add(f64x2.mul(f2, v128.load(r2 + k)), f64x2.mul(f3, v128.load(r3 + k)));
    v128.store(t + k, f64x2.add(v128.load(t + k), f64x2.add(first, second)));
  }
  if ((width & 1) === 0) return;
  for (let e = at; e < at + 4; e++) target[width - 1] += factor[list[e]] * entries[(list[e] + 1) * width - 1];
}
