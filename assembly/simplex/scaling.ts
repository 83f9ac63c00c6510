// Scaling for the simplex method, by powers of two, which round nothing. A variable is scale[k] times its scaled value.
import { Matrix } from "../model/matrix";
import { F64, greater, lesser, newF64 } from "../platform";

/** A matrix whose entries are all within this factor of 1 is left as it is. */
const WELL_SCALED: f64 = 4;
/** Geometric passes go on while one moves some row by more than this factor. Going further costs pivots. */
const SETTLED: f64 = 256;
/** The limit on those passes. */
const MOST_PASSES = 5;
/** Tolerances apply to the scaled model, so a factor beyond this would make them meaningless. */
const LARGEST_FACTOR: f64 = 1048576;

/** The nearest power of two, by Rump's way of finding a number's leading bit. */
export function nearestPower(x: f64): f64 {
  const q = lesser(greater(x, 1 / LARGEST_FACTOR), LARGEST_FACTOR) * Math.SQRT2 * 4503599627370497.0;
  return q - 0.9999999999999999 * q;
}

function isWellScaled(a: Matrix): bool {
  const value = a.value;
  for (let p = 0, end = a.nonzeros; p < end; p++) {
    if (Math.abs(value[p]) > WELL_SCALED || Math.abs(value[p]) < 1 / WELL_SCALED) return false;
  }
  return true;
}

/** Centres each column's entries on 1, then finds the range of each row's. */
function balanceColumns(a: Matrix, rowFactor: F64, least: F64, most: F64): void {
  const start = a.start;
  const index = a.index;
  const value = a.value;
  for (let j = 0; j < a.cols; j++) {
    let low: f64 = Infinity;
    let high: f64 = 0;
    const end = start[j + 1];
    for (let p = start[j]; p < end; p++) {
      const size = Math.abs(value[p]) * rowFactor[index[p]];
      low = lesser(size, low);
      high = greater(size, high);
    }
    const factor = 1 / Math.sqrt(low * high);
    for (let p = start[j]; p < end; p++) {
      const size = Math.abs(value[p]) * factor;
      least[index[p]] = lesser(size, least[index[p]]);
      most[index[p]] = greater(size, most[index[p]]);
    }
  }
}

/** The squared length of each row, once each column has a largest entry of 1. */
function measureRows(a: Matrix, rowFactor: F64, squares: F64): void {
  const start = a.start;
  const index = a.index;
  const value = a.value;
  squares.fill(0);
  for (let j = 0; j < a.cols; j++) {
    let high: f64 = 0;
    const end = start[j + 1];
    for (let p = start[j]; p < end; p++) high = greater(Math.abs(value[p]) * rowFactor[index[p]], high);
    const factor = 1 / high;
    for (let p = start[j]; p < end; p++) squares[index[p]] += value[p] * factor * (value[p] * factor);
  }
}

/** The scale that gives column j a length near 1. The scale of its row i is scale[offset + i]. */
export function equilibrate(a: Matrix, j: i32, scale: F64, offset: i32): f64 {
  let squares: f64 = 0;
  for (let p = a.start[j], end = a.start[j + 1]; p < end; p++) {
    const entry = a.value[p] / scale[offset + a.index[p]];
    squares += entry * entry;
  }
  return squares > 0 ? nearestPower(1 / Math.sqrt(squares)) : 1;
}

/** Geometric means first, then lengths near 1 for the rows and for the columns, which suits steepest-edge pricing. */
export function chooseScale(a: Matrix, scale: F64): void {
  scale.fill(1);
  if (isWellScaled(a)) return;
  const rowFactor = newF64(a.rows);
  const least = newF64(a.rows);
  const most = newF64(a.rows);
  rowFactor.fill(1);
  let settled = false;
  for (let pass = 0; pass < MOST_PASSES && !settled; pass++) {
    least.fill(Infinity);
    most.fill(0);
    balanceColumns(a, rowFactor, least, most);
    settled = true;
    for (let i = 0; i < a.rows; i++) {
      if (most[i] === 0) continue;
      const mean = Math.sqrt(least[i] * most[i]);
      if (mean * rowFactor[i] > SETTLED || mean * rowFactor[i] < 1 / SETTLED) settled = false;
      rowFactor[i] = 1 / mean;
    }
  }
  measureRows(a, rowFactor, most);
  for (let i = 0; i < a.rows; i++) if (most[i] > 0) scale[a.cols + i] = nearestPower(Math.sqrt(most[i]));
  for (let j = 0; j < a.cols; j++) scale[j] = equilibrate(a, j, scale, a.cols);
}
