import { F64, I32, newF64, newI32 } from "../platform";
import { Lines } from "./grid";
import { CLOSE, finite, isExact, NEGLIGIBLE, ROUNDING, sumOrZero } from "./tolerances";

/**
 * The range of each line's sum Σ aᵥzᵥ over min ≤ z ≤ max: of a row over x, or of a column over y.
 * A line is measured afresh rather than updated, so that no error builds up. Bounds that have only tightened since
 * leave every conclusion valid.
 */
export class Activity {
  lines: Lines;
  min: F64;
  max: F64;
  /** The finite terms of the least and the greatest sum. */
  private low: F64;
  private high: F64;
  /** How many terms of each are infinite. */
  private lowOpen: I32;
  private highOpen: I32;
  /** Σ |finite terms|, for the line measured last. */
  lowSize: f64 = 0;
  highSize: f64 = 0;

  constructor(lines: Lines, min: F64, max: F64) {
    this.lines = lines;
    this.min = min;
    this.max = max;
    this.low = newF64(lines.count);
    this.high = newF64(lines.count);
    this.lowOpen = newI32(lines.count);
    this.highOpen = newI32(lines.count);
  }

  measure(k: i32): void {
    const index = this.lines.index;
    const value = this.lines.value;
    const min = this.min;
    const max = this.max;
    let low: f64 = 0;
    let high: f64 = 0;
    let lowSize: f64 = 0;
    let highSize: f64 = 0;
    let lowOpen = 0;
    let highOpen = 0;
    for (let p = this.lines.start[k], end = this.lines.end(k); p < end; p++) {
      const a = value[p];
      const atMin = a * min[index[p]];
      const atMax = a * max[index[p]];
      const least = a > 0 ? atMin : atMax;
      const most = a > 0 ? atMax : atMin;
      if (least === -Infinity) lowOpen++;
      else {
        low += least;
        lowSize += Math.abs(least);
      }
      if (most === Infinity) highOpen++;
      else {
        high += most;
        highSize += Math.abs(most);
      }
    }
    this.low[k] = low - this.errorOf(k, lowSize, 1);
    this.high[k] = high + this.errorOf(k, highSize, -1);
    this.lowOpen[k] = lowOpen;
    this.highOpen[k] = highOpen;
    this.lowSize = lowSize;
    this.highSize = highSize;
  }

  /** A bound on the rounding error of the least (sign 1) or the greatest sum, or 0 if it is too small to matter. */
  private errorOf(k: i32, size: f64, sign: f64): f64 {
    if (ROUNDING * size <= NEGLIGIBLE) return 0;
    const lines = this.lines;
    let exact = isExact(Math.ceil(size));
    for (let p = lines.start[k], end = lines.end(k); p < end && exact; p++) {
      const at = sign * lines.value[p] > 0 ? this.min[lines.index[p]] : this.max[lines.index[p]];
      exact = at === 0 || !finite(at) || (isExact(at) && isExact(lines.value[p]));
    }
    return exact ? 0 : ROUNDING * size * (lines.length[k] as f64);
  }

  least(k: i32): f64 {
    return this.lowOpen[k] > 0 ? -Infinity : this.low[k];
  }

  most(k: i32): f64 {
    return this.highOpen[k] > 0 ? Infinity : this.high[k];
  }

  /** Whether a lower limit on line k can bound any of its variables. */
  minCanImply(k: i32, limit: f64): bool {
    return limit > -Infinity && this.highOpen[k] <= 1;
  }

  maxCanImply(k: i32, limit: f64): bool {
    return limit < Infinity && this.lowOpen[k] <= 1;
  }

  /** The bound that line k ≥ limit puts on its variable v: a min if the coefficient a is positive, else a max. */
  overMin(k: i32, v: i32, a: f64, limit: f64): f64 {
    const own = a * (a > 0 ? this.max[v] : this.min[v]);
    if (this.highOpen[k] > (own === Infinity ? 1 : 0)) return -Infinity * a;
    return sumOrZero(limit, own === Infinity ? -this.high[k] : own - this.high[k], CLOSE) / a;
  }

  /** The bound that line k ≤ limit puts on it: a max if a is positive, else a min. */
  underMax(k: i32, v: i32, a: f64, limit: f64): f64 {
    const own = a * (a > 0 ? this.min[v] : this.max[v]);
    if (this.lowOpen[k] > (own === -Infinity ? 1 : 0)) return Infinity * a;
    return sumOrZero(limit, own === -Infinity ? -this.low[k] : own - this.low[k], CLOSE) / a;
  }
}
