import { Lp } from "../model/lp";
import { Matrix } from "../model/matrix";
import { copyF64, F64, greater, I32, newF64, newI32, newU8, resizedF64, resizedI32, U8 } from "../platform";
import { RowPool } from "./row-pool";
import { FEASIBILITY, ROUNDOFF } from "./tolerances";

/** A wide range must shrink by this share for the change to be recorded, or propagation could creep for ever. */
const LEAST_SHRINK: f64 = 0.1;
/** An integer range up to this wide takes every change. */
const NARROW: f64 = 100;
/** A continuous term's bound was itself computed, so it counts this many times towards a sum's rounding error. */
const INEXACT: f64 = 100;
/** A deduced bound beyond this would only spoil the sums that it enters. */
const LARGEST_BOUND: f64 = 1e10;

/**
 * The variables' bounds at the present node, a trail that undoes them, and their propagation through the model's rows.
 *
 * Bound 2j is the min of column j and bound 2j + 1 its max. Side 2i of row i is Σ ax ≤ rowMax, and side 2i + 1 is
 * Σ −ax ≤ −rowMin. Running sums only decide which sides to look at: each deduction sums its row afresh.
 */
export class Domain {
  cols: i32;
  integer: U8;
  bounds: F64;
  /** The bounds at the last `commit`, which hold in the whole tree. */
  global: F64;
  infeasible: bool = false;
  /** The length of the trail. */
  mark: i32 = 0;
  trailBound: I32 = newI32(0);
  /** Integer columns whose bounds the relaxation has not seen yet. */
  stale: I32;
  staleCount: i32 = 0;
  isStale: U8;
  /** Entries visited. */
  work: f64 = 0;
  matrix: Matrix;
  private trailValue: F64 = newF64(0);
  private pool: RowPool;
  /** For each side: its limit less its least finite activity, how many terms have no least, and its widest term. */
  private slack: F64;
  private open: I32;
  private reach: F64;
  private queue: I32;
  private queued: U8;
  private head: i32 = 0;
  private waiting: i32 = 0;

  constructor(lp: Lp, integer: U8, pool: RowPool) {
    const sides = 2 * lp.rows;
    this.cols = lp.cols;
    this.integer = integer;
    this.matrix = lp.matrix;
    this.pool = pool;
    this.bounds = newF64(2 * lp.cols);
    this.global = newF64(2 * lp.cols);
    this.stale = newI32(lp.cols);
    this.isStale = newU8(lp.cols);
    this.slack = newF64(sides);
    this.open = newI32(sides);
    this.reach = newF64(sides);
    this.queue = newI32(sides);
    this.queued = newU8(sides);
    for (let j = 0; j < lp.cols; j++) {
      this.bounds[2 * j] = lp.min[j];
      this.bounds[2 * j + 1] = lp.max[j];
      if (lp.min[j] > lp.max[j]) this.infeasible = true;
    }
    this.commit();
    for (let side = 0; side < sides; side++) this.enqueue(side);
  }

  isFixed(j: i32): bool {
    return this.bounds[2 * j] === this.bounds[2 * j + 1];
  }

  isBinary(j: i32): bool {
    return this.integer[j] !== 0 && this.global[2 * j] === 0 && this.global[2 * j + 1] === 1;
  }

  /** Makes the present bounds final. */
  commit(): void {
    this.mark = 0;
    copyF64(this.bounds, 0, this.global, 0, 2 * this.cols);
    for (let side = 0; side < this.slack.length; side++) this.measure(side);
  }

  /** Moves a bound, unless that would loosen it. */
  tighten(bound: i32, value: f64): void {
    const old = this.bounds[bound];
    const sign: f64 = (bound & 1) !== 0 ? 1 : -1;
    if (this.infeasible || sign * value >= sign * old) return;
    if (sign * value < sign * this.bounds[bound ^ 1]) {
      this.infeasible = true;
      return;
    }
    if (this.mark === this.trailBound.length) {
      this.trailBound = resizedI32(this.trailBound, 2 * this.mark + 64);
      this.trailValue = resizedF64(this.trailValue, 2 * this.mark + 64);
    }
    this.trailBound[this.mark] = bound;
    this.trailValue[this.mark++] = old;
    this.move(bound, value, true);
  }

  /** Draws the consequences of all changes so far. False if no point is left. */
  propagate(): bool {
    const longestTrail = this.mark + 4 * this.cols + 200;
    while (this.waiting > 0) {
      const side = this.queue[this.head];
      this.head = this.head + 1 === this.queue.length ? 0 : this.head + 1;
      this.waiting--;
      if (!this.infeasible && this.mark < longestTrail) this.deduce(side);
      this.queued[side] = 0;
    }
    return !this.infeasible;
  }

  /** Returns to an earlier, feasible, length of the trail. */
  undo(mark: i32): void {
    while (this.mark > mark) {
      this.mark--;
      this.move(this.trailBound[this.mark], this.trailValue[this.mark], false);
    }
    this.infeasible = false;
  }

  private enqueue(side: i32): void {
    const at = this.head + this.waiting++;
    this.queue[at < this.queue.length ? at : at - this.queue.length] = side;
    this.queued[side] = 1;
  }

  private move(bound: i32, value: f64, tightening: bool): void {
    const j = bound >> 1;
    const old = this.bounds[bound];
    this.bounds[bound] = value;
    if (this.integer[j] !== 0 && this.isStale[j] === 0) {
      this.isStale[j] = 1;
      this.stale[this.staleCount++] = j;
    }
    const wasOpen = Math.abs(old) === Infinity;
    const isOpen = Math.abs(value) === Infinity;
    const opened = (isOpen ? 1 : 0) - (wasOpen ? 1 : 0);
    const upper = bound & 1;
    const step = ((isOpen ? 0 : value) - (wasOpen ? 0 : old)) * (upper !== 0 ? -1 : 1);
    const index = this.matrix.index;
    const entry = this.matrix.value;
    const slack = this.slack;
    const open = this.open;
    const reach = this.reach;
    const first = this.matrix.start[j];
    const end = this.matrix.start[j + 1];
    for (let p = first; p < end; p++) {
      const side = 2 * index[p] + (entry[p] > 0 ? upper : 1 - upper);
      slack[side] -= Math.abs(entry[p]) * step;
      open[side] += opened;
      if (tightening && slack[side] < reach[side] && open[side] <= 1 && this.queued[side] === 0) this.enqueue(side);
    }
    this.work += (end - first + 4) as f64;
  }

  /** Sums a side afresh, and returns the size of its terms. */
  private measure(side: i32): f64 {
    const pool = this.pool;
    const index = pool.index;
    const value = pool.value;
    const bounds = this.bounds;
    const global = this.global;
    const integer = this.integer;
    const row = side >> 1;
    const sign: f64 = (side & 1) !== 0 ? -1 : 1;
    let slack = sign > 0 ? pool.max[row] : -pool.min[row];
    let size = Math.abs(slack);
    let open = 0;
    let reach: f64 = 0;
    if (slack < Infinity) {
      for (let p = pool.start[row], end = pool.start[row + 1]; p < end; p++) {
        const a = sign * value[p];
        const at = 2 * index[p];
        const term = a * bounds[a > 0 ? at : at + 1];
        reach = greater(reach, Math.abs(a) * (global[at + 1] - global[at]));
        if (term === -Infinity) open++;
        else {
          slack -= term;
          size += Math.abs(term) * (integer[index[p]] !== 0 ? 1 : INEXACT);
        }
      }
      this.work += pool.length(row) as f64;
    }
    this.slack[side] = slack;
    this.open[side] = open;
    this.reach[side] = reach;
    return size;
  }

  /** No term may exceed its least value by more than the side's slack. */
  private deduce(side: i32): void {
    const error = ROUNDOFF * this.measure(side);
    const slack = this.slack[side] + error;
    const open = this.open[side];
    if (open > 1 || slack === Infinity) return;
    if (open === 0 && slack < -FEASIBILITY) {
      this.infeasible = true;
      return;
    }
    const index = this.pool.index;
    const value = this.pool.value;
    const bounds = this.bounds;
    const room = open === 0 ? greater(slack, 0) : slack;
    for (let p = this.pool.start[side >> 1], end = this.pool.start[(side >> 1) + 1]; p < end; p++) {
      const a = (side & 1) !== 0 ? -value[p] : value[p];
      const bound = 2 * index[p] + (a > 0 ? 1 : 0);
      const base = bounds[bound ^ 1];
      if (open === 0) {
        if (a * (bounds[bound] - base) > room) this.offer(bound, base + room / a, Math.abs(a));
      } else if (Math.abs(base) === Infinity) this.offer(bound, room / a, Math.abs(a));
    }
  }

  /** Takes a deduced bound if it is worth having. */
  private offer(bound: i32, deduced: f64, weight: f64): void {
    const sign: f64 = (bound & 1) !== 0 ? 1 : -1;
    const integer = this.integer[bound >> 1] !== 0;
    const value = integer ? Math.floor(sign * deduced + FEASIBILITY / weight + 1e-9) : sign * deduced;
    const old = sign * this.bounds[bound];
    const range = old - sign * this.bounds[bound ^ 1];
    if (Math.abs(value) > LARGEST_BOUND) return;
    const scale = range < Infinity ? range : Math.abs(value);
    const least = integer && range <= NARROW ? 0 : greater(LEAST_SHRINK * scale, 1e3 * FEASIBILITY);
    if (old - value > least) this.tighten(bound, sign * value + 0);
  }
}
