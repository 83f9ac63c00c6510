// Loops over dense vectors, two entries at a time. Each has its twin in vectors.scalar.ts.
import { F64, greater, I32 } from "../platform";

export function dot(a: F64, b: F64, length: i32): f64 {
  const p = changetype<usize>(a);
  const q = changetype<usize>(b);
  // Two sums, so that each addition need not wait for the one before.
  let low = f64x2.splat(0);
  let high = low;
  for (let at: usize = 0, end = (<usize>(length & ~3)) << 3; at < end; at += 32) {
    low = f64x2.add(low, f64x2.mul(v128.load(p + at), v128.load(q + at)));
    high = f64x2.add(high, f64x2.mul(v128.load(p + at, 16), v128.load(q + at, 16)));
  }
  low = f64x2.add(low, high);
  let sum = f64x2.extract_lane(low, 0) + f64x2.extract_lane(low, 1);
  for (let k = length & ~3; k < length; k++) sum += a[k] * b[k];
  return sum;
}

/** ‖a‖∞, passing over NaN. */
export function largest(a: F64, length: i32): f64 {
  const p = changetype<usize>(a);
  let sizes = f64x2.splat(0);
  for (let at: usize = 0, end = (<usize>(length & ~1)) << 3; at < end; at += 16) {
    sizes = f64x2.pmax(sizes, f64x2.abs(v128.load(p + at)));
  }
  const size = greater(f64x2.extract_lane(sizes, 0), f64x2.extract_lane(sizes, 1));
  return length & 1 ? greater(Math.abs(a[length - 1]), size) : size;
}

export function scale(a: F64, factor: f64, length: i32): void {
  const p = changetype<usize>(a);
  const factors = f64x2.splat(factor);
  for (let at: usize = 0, end = (<usize>(length & ~1)) << 3; at < end; at += 16) {
    v128.store(p + at, f64x2.mul(factors, v128.load(p + at)));
  }
  if (length & 1) a[length - 1] *= factor;
}

/** a += α b */
export function addMultiple(a: F64, alpha: f64, b: F64, length: i32): void {
  subtractMultiple(a, -alpha, b, 0, 0, length);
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
