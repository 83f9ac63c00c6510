// The JavaScript twin of strips.ts. `| 0` spares an index its overflow check.
import { F64, I32 } from "../platform";

/** Half tiles, two steps at a time: sixteen sums would not fit in the registers. */
export function subtractProducts(
  a: F64,
  aAt: i32,
  b: F64,
  bAt: i32,
  stride: i32,
  depth: i32,
  list: I32,
  from: i32,
  to: i32,
  target: F64,
  r0: i32,
  r1: i32,
  r2: i32,
  r3: i32,
): void {
  const aEnd = aAt + 4 * (depth & ~1);
  for (let t = from & ~1; t < to; t += 2) {
    let c00 = 0;
    let c10 = 0;
    let c20 = 0;
    let c30 = 0;
    let c01 = 0;
    let c11 = 0;
    let c21 = 0;
    let c31 = 0;
    let q = bAt + ((t >> 2) - (from >> 2)) * stride + (t & 2);
    for (let p = aAt; p < aEnd; p = (p + 8) | 0, q = (q + 8) | 0) {
      let a0 = a[p];
      let a1 = a[(p + 1) | 0];
      let a2 = a[(p + 2) | 0];
      let a3 = a[(p + 3) | 0];
      let b0 = b[q];
      c00 += a0 * b0;
      c10 += a1 * b0;
      c20 += a2 * b0;
      c30 += a3 * b0;
      let b1 = b[(q + 1) | 0];
      c01 += a0 * b1;
      c11 += a1 * b1;
      c21 += a2 * b1;
      c31 += a3 * b1;
      a0 = a[(p + 4) | 0];
      a1 = a[(p + 5) | 0];
      a2 = a[(p + 6) | 0];
      a3 = a[(p + 7) | 0];
      b0 = b[(q + 4) | 0];
      c00 += a0 * b0;
      c10 += a1 * b0;
      c20 += a2 * b0;
      c30 += a3 * b0;
      b1 = b[(q + 5) | 0];
      c01 += a0 * b1;
      c11 += a1 * b1;
      c21 += a2 * b1;
      c31 += a3 * b1;
    }
    if (depth & 1) {
      c00 += a[aEnd] * b[q];
      c10 += a[aEnd + 1] * b[q];
      c20 += a[aEnd + 2] * b[q];
      c30 += a[aEnd + 3] * b[q];
      c01 += a[aEnd] * b[q + 1];
      c11 += a[aEnd + 1] * b[q + 1];
      c21 += a[aEnd + 2] * b[q + 1];
      c31 += a[aEnd + 3] * b[q + 1];
    }
    if (t >= from) {
      const k = list[t] << 2;
      target[r0 + k] -= c00;
      target[r1 + k] -= c10;
      target[r2 + k] -= c20;
      target[r3 + k] -= c30;
    }
    if (t + 1 < to) {
      const k = list[t + 1] << 2;
      target[r0 + k] -= c01;
      target[r1 + k] -= c11;
      target[r2 + k] -= c21;
      target[r3 + k] -= c31;
    }
  }
}

export function solveTile(x: F64, xAt: i32, l: F64, lAt: i32, width: i32): void {
  for (let k = 0; k < width; k++) {
    const at = xAt + 4 * k;
    let x0 = x[at];
    let x1 = x[at + 1];
    let x2 = x[at + 2];
    let x3 = x[at + 3];
    let q = lAt + k;
    for (let p = xAt; p < at; p += 4, q += 4) {
      const factor = l[q];
      x0 -= x[p] * factor;
      x1 -= x[p + 1] * factor;
      x2 -= x[p + 2] * factor;
      x3 -= x[p + 3] * factor;
    }
    const reciprocal = l[q];
    x[at] = x0 * reciprocal;
    x[at + 1] = x1 * reciprocal;
    x[at + 2] = x2 * reciprocal;
    x[at + 3] = x3 * reciprocal;
  }
}

export function subtractTimesVector(
  a: F64,
  aAt: i32,
  stride: i32,
  depth: i32,
  list: I32,
  from: i32,
  to: i32,
  x: F64,
  xAt: i32,
  y: F64,
  yAt: i32,
): void {
  const xEnd = xAt + depth;
  for (let t = from; t < to; t += 4, aAt += stride) {
    let y0 = 0;
    let y1 = 0;
    let y2 = 0;
    let y3 = 0;
    for (let p = aAt, q = xAt; q < xEnd; p = (p + 4) | 0, q++) {
      const factor = x[q];
      y0 += a[p] * factor;
      y1 += a[(p + 1) | 0] * factor;
      y2 += a[(p + 2) | 0] * factor;
      y3 += a[(p + 3) | 0] * factor;
    }
    y[yAt + list[t]] -= y0;
    y[yAt + list[t + 1]] -= y1;
    y[yAt + list[t + 2]] -= y2;
    y[yAt + list[t + 3]] -= y3;
  }
}

export function subtractTransposedTimesVector(
  a: F64,
  aAt: i32,
  stride: i32,
  depth: i32,
  list: I32,
  from: i32,
  to: i32,
  x: F64,
  xAt: i32,
  y: F64,
  yAt: i32,
): void {
  const xEnd = xAt + depth;
  for (let t = from; t < to; t += 4, aAt += stride) {
    const y0 = y[yAt + list[t]];
    const y1 = y[yAt + list[t + 1]];
    const y2 = y[yAt + list[t + 2]];
    const y3 = y[yAt + list[t + 3]];
    for (let p = aAt, q = xAt; q < xEnd; p = (p + 4) | 0, q++) {
      x[q] -= a[p] * y0 + a[(p + 2) | 0] * y2 + (a[(p + 1) | 0] * y1 + a[(p + 3) | 0] * y3);
    }
  }
}

export function scaleStrip(a: F64, aAt: i32, depth: i32, scale: F64, scaleAt: i32, b: F64, bAt: i32): void {
  for (let k = 0, p = aAt, q = bAt; k < depth; k++, p += 4, q += 4) {
    const factor = scale[scaleAt + k];
    b[q] = a[p] * factor;
    b[q + 1] = a[p + 1] * factor;
    b[q + 2] = a[p + 2] * factor;
    b[q + 3] = a[p + 3] * factor;
  }
}
