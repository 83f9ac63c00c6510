// Bound propagation through linear rows. Each finite limit of a row is a side, Σ wₖ·z_bₖ ≤ limit with every w > 0, in
// the variables z of trail.ts. Its slack is the limit less its least activity, and no term may rise by more than that.
//
// Running sums decide which sides to look at. A deduction rests on them only where whole numbers make them exact.
// Any other side is summed afresh first, and its slack is widened by a bound on the rounding error.
import { Matrix, newMatrix } from "../model/matrix";
import { copyF64, copyI32, F64, greater, I32, newF64, newI32, newU8, resizedF64, U8 } from "../platform";
import { Ranking } from "./ranking";
import { FEASIBILITY, INEXACT, ROUNDOFF } from "./tolerances";
import { Trail } from "./trail";

/** The first side is the objective, with the cutoff as its limit. */
export const OBJECTIVE: i32 = 0;
/** A wide range must shrink by this share for the change to be recorded, or propagation could creep for ever. */
const LEAST_SHRINK: f64 = 0.1;
/** An integer range up to this wide takes every change. */
const NARROW: f64 = 1e4;
/** A deduced bound beyond this would only spoil the sums that it enters. */
const LARGEST_BOUND: f64 = 1e10;
/** Whole terms of this size in all are added without rounding. */
const LARGEST_EXACT: f64 = 1e15;
/** A continuous bound, or that of a wide integer range, must also move by this much. */
const LEAST_CHANGE: f64 = 1e3 * FEASIBILITY;

export class Sides {
  /** A column for each side, with its bounds as the indices and its weights as the values, widest term first. */
  terms: Matrix;
  limit: F64;
  /** The sides from this one on are ignored. */
  enabled: i32;
  /** The entries of the trail that the running sums include. */
  applied: i32 = 0;
  private trail: Trail;
  /** The sides in which each bound counts. */
  private uses: Matrix;
  /** For each term, no less than its weight times its variable's range. */
  private span: F64;
  /** For each side: its slack without the terms that have no least value. */
  private slack: F64;
  /** The number of those terms. */
  private open: I32;
  /** The most by which one term can rise. A side with more slack than that implies nothing. */
  private widestTerm: F64;
  private isExact: U8;
  private queue: I32;
  private queued: U8;
  private head: i32 = 0;
  private waiting: i32 = 0;

  /** Takes over `terms`. The trail must be empty. */
  constructor(trail: Trail, terms: Matrix, limit: F64) {
    const count = terms.cols;
    this.trail = trail;
    this.terms = terms;
    this.limit = limit;
    this.enabled = count;
    this.uses = terms.transposed();
    this.span = newF64(terms.start[count]);
    this.slack = newF64(count);
    this.open = newI32(count);
    this.widestTerm = newF64(count);
    this.isExact = newU8(count);
    this.queue = newI32(count);
    this.queued = newU8(count);
    this.sortTerms();
    this.reset();
    for (let side = 0; side < count; side++) this.enqueue(side);
  }

  /** Call when the trail has been emptied. */
  reset(): void {
    this.applied = 0;
    for (let side = 0; side < this.limit.length; side++) this.survey(side);
  }

  /** Lowers the objective's limit. */
  setCutoff(limit: f64): void {
    if (!(limit < this.limit[OBJECTIVE])) return;
    this.catchUp();
    this.limit[OBJECTIVE] = limit;
    this.survey(OBJECTIVE);
    this.enqueue(OBJECTIVE);
  }

  enqueue(side: i32): void {
    if (this.queued[side] !== 0) return;
    const at = this.head + this.waiting++;
    this.queue[at < this.queue.length ? at : at - this.queue.length] = side;
    this.queued[side] = 1;
  }

  /** Brings the running sums up to the end of the trail. */
  catchUp(): void {
    while (this.applied < this.trail.mark) this.shift(this.applied++, 1);
  }

  /** Takes them back to an earlier length of it. */
  rewind(mark: i32): void {
    while (this.applied > mark) this.shift(--this.applied, -1);
  }

  /** Looks at one waiting side, and if `deduces` is false only for a contradiction. False if none was waiting. */
  step(deduces: bool): bool {
    if (!this.trail.infeasible) this.catchUp();
    if (this.waiting === 0) return false;
    const side = this.queue[this.head];
    this.head = this.head + 1 === this.queue.length ? 0 : this.head + 1;
    this.waiting--;
    this.queued[side] = 0;
    if (this.trail.infeasible || side >= this.enabled || this.open[side] > 1) return true;
    const isBroken = this.slack[side] < 0 && this.open[side] === 0;
    const isExact = this.isExact[side] !== 0;
    if (!isBroken && !(deduces && (isExact || this.scan(side, this.slack[side], false)))) return true;
    const error = isExact ? 0 : ROUNDOFF * this.measure(side);
    const slack = this.slack[side] + error;
    if (this.open[side] === 0 && slack < -FEASIBILITY) this.trail.fail(side);
    else if (deduces && this.open[side] <= 1) this.scan(side, slack, true);
    return true;
  }

  /** Adds an entry of the trail to the running sums, or for a direction of −1 takes it out. */
  private shift(t: i32, direction: i32): void {
    const trail = this.trail;
    const boundIndex = trail.trailBound[t];
    const old = trail.valueAt(boundIndex, trail.trailPrevious[t]);
    const rise = (direction as f64) * (trail.trailValue[t] - (old === -Infinity ? 0 : old));
    const sides = this.uses.index;
    const weight = this.uses.value;
    const slack = this.slack;
    const widestTerm = this.widestTerm;
    const first = this.uses.start[boundIndex];
    const end = this.uses.start[boundIndex + 1];
    if (old === -Infinity) for (let p = first; p < end; p++) this.open[sides[p]] -= direction;
    for (let p = first; p < end; p++) {
      const side = sides[p];
      const left = slack[side] - weight[p] * rise;
      slack[side] = left;
      if (direction > 0 && left < widestTerm[side] && this.open[side] <= 1) this.enqueue(side);
    }
    trail.work += (end - first + 6) as f64;
  }

  /** Finds the bounds that this slack implies. Unless it `records` them, it only says whether there is one. */
  private scan(side: i32, slack: f64, records: bool): bool {
    const trail = this.trail;
    const low = trail.low;
    const span = this.span;
    const bounds = this.terms.index;
    const weight = this.terms.value;
    const isOpen = this.open[side] > 0;
    const room = isOpen ? slack : greater(slack, 0);
    const first = this.terms.start[side];
    let found = false;
    let p = first;
    for (const end = this.terms.start[side + 1]; p < end && span[p] > room && !found; p++) {
      const base = low[bounds[p]];
      const other = bounds[p] ^ 1;
      if (isOpen ? base !== -Infinity : weight[p] * (-low[other] - base) <= room) continue;
      const most = (isOpen ? 0 : base) + room / weight[p];
      const isInteger = trail.integer[other >> 1] !== 0;
      const margin: f64 = this.isExact[side] !== 0 ? 0 : FEASIBILITY / weight[p] + 1e-9;
      const value = -(isInteger ? Math.floor(most + margin) : most);
      const range = -low[other] - base;
      const scale = range < Infinity ? range : Math.abs(value);
      const least: f64 = isInteger && range <= NARROW ? 0 : greater(LEAST_SHRINK * scale, LEAST_CHANGE);
      if (!(value - low[other] > least) || Math.abs(value) > LARGEST_BOUND) continue;
      if (records) trail.raise(other, value, side);
      else found = true;
    }
    trail.work += (p - first + 4) as f64;
    return found;
  }

  /** Sums a side afresh, and returns the size of its terms. */
  private measure(side: i32): f64 {
    const trail = this.trail;
    const terms = this.terms;
    let slack = this.limit[side];
    let size = Math.abs(slack);
    let open = 0;
    for (let p = terms.start[side], end = terms.start[side + 1]; p < end; p++) {
      const term = terms.value[p] * trail.low[terms.index[p]];
      if (term === -Infinity) open++;
      else {
        slack -= term;
        size += Math.abs(term) * (trail.integer[terms.index[p] >> 1] !== 0 ? 1 : INEXACT);
      }
    }
    trail.work += (terms.start[side + 1] - terms.start[side]) as f64;
    this.slack[side] = slack;
    this.open[side] = open;
    return size;
  }

  /** Works out all that is kept about a side. The limit of a whole sum is rounded down. */
  private survey(side: i32): void {
    const terms = this.terms;
    const low = this.trail.globalLow;
    let widestTerm: f64 = 0;
    let size = Math.abs(this.limit[side]);
    for (let p = terms.start[side], end = terms.start[side + 1]; p < end; p++) {
      const boundIndex = terms.index[p];
      const w = terms.value[p];
      widestTerm = greater(widestTerm, -w * (low[boundIndex] + low[boundIndex ^ 1]));
      size += w * (Math.abs(low[boundIndex]) + Math.abs(low[boundIndex ^ 1]));
      if (this.trail.integer[boundIndex >> 1] === 0 || w !== Math.floor(w)) size = Infinity;
    }
    const limit = this.limit[side];
    const isExact = size < LARGEST_EXACT && (limit === Math.floor(limit) || ROUNDOFF * size < 0.1);
    if (isExact && limit !== Math.floor(limit)) this.limit[side] = Math.floor(limit + FEASIBILITY + ROUNDOFF * size);
    this.isExact[side] = isExact ? 1 : 0;
    this.widestTerm[side] = widestTerm;
    this.measure(side);
  }

  private sortTerms(): void {
    const terms = this.terms;
    const low = this.trail.globalLow;
    const ranking = new Ranking();
    const weightOf = newF64(terms.rows);
    for (let side = 0; side < terms.cols; side++) {
      const first = terms.start[side];
      ranking.count = 0;
      for (let p = first; p < terms.start[side + 1]; p++) {
        const boundIndex = terms.index[p];
        weightOf[boundIndex] = terms.value[p];
        ranking.add(boundIndex, -terms.value[p] * (low[boundIndex] + low[boundIndex ^ 1]));
      }
      ranking.sort();
      for (let k = 0; k < ranking.count; k++) {
        terms.index[first + k] = ranking.item[k];
        terms.value[first + k] = weightOf[ranking.item[k]];
        this.span[first + k] = ranking.score[k];
      }
    }
  }
}

/** The `earlier` sides, and then those of the rows that are the columns of `byRow`. */
export function withSides(trail: Trail, earlier: Matrix, earlierLimit: F64, byRow: Matrix, min: F64, max: F64): Sides {
  let count = earlier.cols;
  let entries = earlier.start[count];
  for (let side = 0; side < 2 * byRow.cols; side++) {
    if (((side & 1) !== 0 ? -min[side >> 1] : max[side >> 1]) === Infinity) continue;
    count++;
    entries += byRow.start[(side >> 1) + 1] - byRow.start[side >> 1];
  }
  const terms = newMatrix(2 * trail.cols, count, entries);
  const limit = resizedF64(earlierLimit, count);
  let q = earlier.start[earlier.cols];
  copyI32(earlier.start, 0, terms.start, 0, earlier.cols + 1);
  copyI32(earlier.index, 0, terms.index, 0, q);
  copyF64(earlier.value, 0, terms.value, 0, q);
  for (let side = 0, next = earlier.cols; side < 2 * byRow.cols; side++) {
    const row = side >> 1;
    const own = (side & 1) !== 0 ? -min[row] : max[row];
    if (own === Infinity) continue;
    for (let p = byRow.start[row]; p < byRow.start[row + 1]; p++) {
      if (byRow.value[p] === 0) continue;
      terms.index[q] = (2 * byRow.index[p] + (byRow.value[p] > 0 ? 0 : 1)) ^ (side & 1);
      terms.value[q++] = Math.abs(byRow.value[p]);
    }
    limit[next++] = own;
    terms.start[next] = q;
  }
  return new Sides(trail, terms, limit);
}

/** The terms of the objective's side. */
export function objectiveTerms(cost: F64): Matrix {
  const terms = newMatrix(2 * cost.length, 1, cost.length);
  for (let j = 0; j < cost.length; j++) {
    if (cost[j] === 0) continue;
    terms.index[terms.start[1]] = 2 * j + (cost[j] > 0 ? 0 : 1);
    terms.value[terms.start[1]++] = Math.abs(cost[j]);
  }
  return terms;
}
