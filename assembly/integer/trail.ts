import { Lp } from "../model/lp";
import { copyF64, F64, I32, newF64, newI32, newU8, resizedF64, resizedI32, U8 } from "../platform";

/** The reason for a change that nothing implies. A reason ≥ 0 is a side, and one below this is a nogood. */
export const DECIDED: i32 = -1;
/**
 * Flags in `integer`. An implied integer is whole once the declared ones are, or can be made so: it is branched on
 * last.
 */
export const DECLARED: u8 = 1;
export const IMPLIED: u8 = 2;

/**
 * The variables' bounds at the present node, and the trail of changes that led there, each with its reason.
 *
 * Bound 2j is the min of column j and bound 2j + 1 its max. To treat both alike, bound b is also read as the lower
 * bound of z_b, where z_2j = xⱼ and z_2j+1 = −xⱼ. A literal (b, v) is the statement z_b ≥ v.
 */
export class Trail {
  cols: i32;
  integer: U8;
  bounds: F64;
  /** The bounds at the last `commit`, which hold in the whole tree. */
  global: F64;
  /** The same two as lower bounds of z. */
  low: F64;
  globalLow: F64;
  infeasible: bool = false;
  /** While infeasible: the side or the nogood that cannot hold, or DECIDED. */
  culprit: i32 = DECIDED;
  /** The length of the trail. */
  mark: i32 = 0;
  /**
   * For each entry: its literal, its reason, the number of decisions up to it, and the entry that it replaced or −1.
   */
  trailBound: I32 = newI32(0);
  trailValue: F64 = newF64(0);
  trailReason: I32 = newI32(0);
  trailLevel: I32 = newI32(0);
  trailPrevious: I32 = newI32(0);
  /** Each bound's last entry, or −1. */
  latest: I32;
  /** Integer columns whose bounds the relaxation has not seen yet. */
  stale: I32;
  staleCount: i32 = 0;
  isStale: U8;
  /** Entries visited. */
  work: f64 = 0;

  constructor(lp: Lp, integer: U8) {
    this.cols = lp.cols;
    this.integer = integer;
    this.bounds = newF64(2 * lp.cols);
    this.global = newF64(2 * lp.cols);
    this.low = newF64(2 * lp.cols);
    this.globalLow = newF64(2 * lp.cols);
    this.latest = newI32(2 * lp.cols);
    this.stale = newI32(lp.cols);
    this.isStale = newU8(lp.cols);
    for (let j = 0; j < lp.cols; j++) {
      this.bounds[2 * j] = lp.min[j];
      this.bounds[2 * j + 1] = lp.max[j];
      this.low[2 * j] = lp.min[j];
      this.low[2 * j + 1] = -lp.max[j];
      if (lp.min[j] > lp.max[j]) this.infeasible = true;
    }
    this.clear();
  }

  /** The number of decisions on the trail. */
  get level(): i32 {
    return this.mark > 0 ? this.trailLevel[this.mark - 1] : 0;
  }

  isFixed(j: i32): bool {
    return this.bounds[2 * j] === this.bounds[2 * j + 1];
  }

  isBinary(j: i32): bool {
    return this.integer[j] !== 0 && this.global[2 * j] === 0 && this.global[2 * j + 1] === 1;
  }

  /** Makes a literal true. */
  raise(boundIndex: i32, value: f64, reason: i32): void {
    if (this.infeasible || !(value > this.low[boundIndex])) return;
    if (value > -this.low[boundIndex ^ 1]) {
      this.fail(DECIDED);
      return;
    }
    const t = this.mark;
    if (t === this.trailBound.length) this.grow(2 * t + 64);
    this.trailBound[t] = boundIndex;
    this.trailValue[t] = value;
    this.trailReason[t] = reason;
    this.trailLevel[t] = this.level + (reason === DECIDED ? 1 : 0);
    this.trailPrevious[t] = this.latest[boundIndex];
    this.latest[boundIndex] = t;
    this.mark++;
    this.store(boundIndex, value);
  }

  fail(culprit: i32): void {
    if (!this.infeasible) this.culprit = culprit;
    this.infeasible = true;
  }

  /** The last entry for a bound among those before this one, or −1. */
  entryBefore(boundIndex: i32, end: i32): i32 {
    let t = this.latest[boundIndex];
    while (t >= end) t = this.trailPrevious[t];
    return t;
  }

  /** The value that an entry gave to this bound, or for −1 the global one. */
  valueAt(boundIndex: i32, t: i32): f64 {
    return t < 0 ? this.globalLow[boundIndex] : this.trailValue[t];
  }

  protected pop(): void {
    const boundIndex = this.trailBound[--this.mark];
    const previous = this.trailPrevious[this.mark];
    this.latest[boundIndex] = previous;
    this.store(boundIndex, this.valueAt(boundIndex, previous));
  }

  /** Empties the trail and keeps the bounds. */
  protected clear(): void {
    this.mark = 0;
    copyF64(this.bounds, 0, this.global, 0, 2 * this.cols);
    copyF64(this.low, 0, this.globalLow, 0, 2 * this.cols);
    for (let boundIndex = 0; boundIndex < 2 * this.cols; boundIndex++) this.latest[boundIndex] = -1;
  }

  private store(boundIndex: i32, value: f64): void {
    const j = boundIndex >> 1;
    this.low[boundIndex] = value;
    this.bounds[boundIndex] = (boundIndex & 1) !== 0 ? 0 - value : value + 0;
    if (this.isStale[j] !== 0 || this.integer[j] === 0) return;
    this.isStale[j] = 1;
    this.stale[this.staleCount++] = j;
  }

  private grow(length: i32): void {
    this.trailBound = resizedI32(this.trailBound, length);
    this.trailValue = resizedF64(this.trailValue, length);
    this.trailReason = resizedI32(this.trailReason, length);
    this.trailLevel = resizedI32(this.trailLevel, length);
    this.trailPrevious = resizedI32(this.trailPrevious, length);
  }
}
