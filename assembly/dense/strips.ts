// The f64x2 micro-kernels. Dense matrices are stored packed, in strips of four rows: entry (i, k) of the strip at
// `at` is element at + 4k + i, and the next strip is `stride` elements on. A list names the rows of the strips, four
// to each, so position t of the list is row t % 4 of its strip.
import { F64, I32 } from "../platform";

function address(array: F64, at: i32): usize {
  return changetype<usize>(array) + ((<usize>at) << 3);
}

/** sum + a·b, written in the order that src/kernel/compile.ts fuses where the engine can. */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), sum);
}

function subtractPair(at: usize, pair: v128): void {
  v128.store(at, f64x2.sub(v128.load(at), pair));
}

function subtractLanes(first: usize, second: usize, pair: v128): void {
  store<f64>(first, load<f64>(first) - f64x2.extract_lane(pair, 0));
  store<f64>(second, load<f64>(second) - f64x2.extract_lane(pair, 1));
}

/**
 * One strip of A times several strips of B, transposed, a 4 × 4 tile at a time in eight registers. For from ≤ t < to:
 * target[rᵢ + 4·list[t]] −= Σₖ A(i, k)·B(t, k). The strip at `bAt` is the one that holds position `from`.
 */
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
  const aStart = address(a, aAt);
  const aEnd = aStart + ((<usize>depth) << 5);
  const paired = r1 === r0 + 1 && r3 === r2 + 1;
  const row0 = address(target, r0);
  const row1 = address(target, r1);
  const row2 = address(target, r2);
  const row3 = address(target, r3);
  for (let t = from & ~3; t < to; t += 4, bAt += stride) {
    let low0 = f64x2.splat(0);
    let low1 = low0;
    let low2 = low0;
    let low3 = low0;
    let high0 = low0;
    let high1 = low0;
    let high2 = low0;
    let high3 = low0;
    let p = aStart;
    let q = address(b, bAt);
    do {
      const low = v128.load(p);
      const high = v128.load(p, 16);
      let factor = v128.load64_splat(q);
      low0 = addProduct(low0, low, factor);
      high0 = addProduct(high0, high, factor);
      factor = v128.load64_splat(q, 8);
      low1 = addProduct(low1, low, factor);
      high1 = addProduct(high1, high, factor);
      factor = v128.load64_splat(q, 16);
      low2 = addProduct(low2, low, factor);
      high2 = addProduct(high2, high, factor);
      factor = v128.load64_splat(q, 24);
      low3 = addProduct(low3, low, factor);
      high3 = addProduct(high3, high, factor);
      p += 32;
      q += 32;
    } while (p !== aEnd);
    if (t >= from) subtractColumn(row0, row1, row2, row3, paired, list[t], low0, high0);
    if (t + 1 >= from && t + 1 < to) subtractColumn(row0, row1, row2, row3, paired, list[t + 1], low1, high1);
    if (t + 2 >= from && t + 2 < to) subtractColumn(row0, row1, row2, row3, paired, list[t + 2], low2, high2);
    if (t + 3 < to) subtractColumn(row0, row1, row2, row3, paired, list[t + 3], low3, high3);
  }
}

/** Subtracts column k of a tile from four rows of the target, two at a time where they are neighbours. */
function subtractColumn(r0: usize, r1: usize, r2: usize, r3: usize, paired: bool, k: i32, low: v128, high: v128): void {
  const offset = (<usize>k) << 5;
  if (paired) {
    subtractPair(r0 + offset, low);
    subtractPair(r2 + offset, high);
  } else {
    subtractLanes(r0 + offset, r1 + offset, low);
    subtractLanes(r2 + offset, r3 + offset, high);
  }
}

/** X ← X·L⁻ᵀ for a tile of `width` ≤ 4 columns. The diagonal of L holds reciprocals. */
export function solveTile(x: F64, xAt: i32, l: F64, lAt: i32, width: i32): void {
  const p = address(x, xAt);
  const q = address(l, lAt);
  let factor = v128.load64_splat(q);
  const low0 = f64x2.mul(v128.load(p), factor);
  const high0 = f64x2.mul(v128.load(p, 16), factor);
  v128.store(p, low0);
  v128.store(p, high0, 16);
  if (width === 1) return;
  const l10 = v128.load64_splat(q, 8);
  factor = v128.load64_splat(q, 40);
  const low1 = f64x2.mul(lessProduct(v128.load(p, 32), low0, l10), factor);
  const high1 = f64x2.mul(lessProduct(v128.load(p, 48), high0, l10), factor);
  v128.store(p, low1, 32);
  v128.store(p, high1, 48);
  if (width === 2) return;
  const l20 = v128.load64_splat(q, 16);
  const l21 = v128.load64_splat(q, 48);
  factor = v128.load64_splat(q, 80);
  const low2 = f64x2.mul(lessProduct(lessProduct(v128.load(p, 64), low0, l20), low1, l21), factor);
  const high2 = f64x2.mul(lessProduct(lessProduct(v128.load(p, 80), high0, l20), high1, l21), factor);
  v128.store(p, low2, 64);
  v128.store(p, high2, 80);
  if (width === 3) return;
  const l30 = v128.load64_splat(q, 24);
  const l31 = v128.load64_splat(q, 56);
  const l32 = v128.load64_splat(q, 88);
  factor = v128.load64_splat(q, 120);
  const low3 = lessProduct(lessProduct(lessProduct(v128.load(p, 96), low0, l30), low1, l31), low2, l32);
  const high3 = lessProduct(lessProduct(lessProduct(v128.load(p, 112), high0, l30), high1, l31), high2, l32);
  v128.store(p, f64x2.mul(low3, factor), 96);
  v128.store(p, f64x2.mul(high3, factor), 112);
}

/** sum − a·b */
function lessProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** y[yAt + list[t]] −= Σₖ A(t, k)·x[xAt + k], for the whole strips from position `from` up to `to`. */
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
  const xStart = address(x, xAt);
  const xPairs = xStart + ((<usize>(depth & ~1)) << 3);
  for (let t = from; t < to; t += 4, aAt += stride) {
    let low0 = f64x2.splat(0);
    let high0 = low0;
    let low1 = low0;
    let high1 = low0;
    let p = address(a, aAt);
    for (let q = xStart; q !== xPairs; p += 64, q += 16) {
      const x0 = v128.load64_splat(q);
      const x1 = v128.load64_splat(q, 8);
      low0 = addProduct(low0, v128.load(p), x0);
      high0 = addProduct(high0, v128.load(p, 16), x0);
      low1 = addProduct(low1, v128.load(p, 32), x1);
      high1 = addProduct(high1, v128.load(p, 48), x1);
    }
    if (depth & 1) {
      const last = v128.load64_splat(xPairs);
      low0 = addProduct(low0, v128.load(p), last);
      high0 = addProduct(high0, v128.load(p, 16), last);
    }
    subtractLanes(address(y, yAt + list[t]), address(y, yAt + list[t + 1]), f64x2.add(low0, low1));
    subtractLanes(address(y, yAt + list[t + 2]), address(y, yAt + list[t + 3]), f64x2.add(high0, high1));
  }
}

/** x[xAt + k] −= Σₜ A(t, k)·y[yAt + list[t]], for the whole strips from position `from` up to `to`. */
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
  const xStart = address(x, xAt);
  const xPairs = xStart + ((<usize>(depth & ~1)) << 3);
  for (let t = from; t < to; t += 4, aAt += stride) {
    const low = f64x2(y[yAt + list[t]], y[yAt + list[t + 1]]);
    const high = f64x2(y[yAt + list[t + 2]], y[yAt + list[t + 3]]);
    let p = address(a, aAt);
    for (let q = xStart; q !== xPairs; p += 64, q += 16) {
      const even = addProduct(f64x2.mul(v128.load(p), low), v128.load(p, 16), high);
      const odd = addProduct(f64x2.mul(v128.load(p, 32), low), v128.load(p, 48), high);
      subtractPair(q, f64x2.add(v128.shuffle<f64>(even, odd, 0, 2), v128.shuffle<f64>(even, odd, 1, 3)));
    }
    if (depth & 1) {
      const last = addProduct(f64x2.mul(v128.load(p), low), v128.load(p, 16), high);
      store<f64>(xPairs, load<f64>(xPairs) - (f64x2.extract_lane(last, 0) + f64x2.extract_lane(last, 1)));
    }
  }
}

/** B(i, k) = A(i, k)·scale[scaleAt + k], for one strip. */
export function scaleStrip(a: F64, aAt: i32, depth: i32, scale: F64, scaleAt: i32, b: F64, bAt: i32): void {
  let p = address(a, aAt);
  let q = address(b, bAt);
  for (let k = 0; k < depth; k++, p += 32, q += 32) {
    const factor = v128.load64_splat(address(scale, scaleAt + k));
    v128.store(q, f64x2.mul(v128.load(p), factor));
    v128.store(q, f64x2.mul(v128.load(p, 16), factor), 16);
  }
}
