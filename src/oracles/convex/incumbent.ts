// The best feasible point of a convex problem, and the bounds that prove how good it is.
//
// Finitely many cuts seldom bound a function over all of space, so a bound is proven over a region about the best
// point. Its size is measured in units, one for each variable, which `offer` chooses.
import type { Entries } from "../../cuts/entries";
import type { Region } from "../../cuts/region";
import { INFINITE_LIMIT } from "../../input/values";
import type { Status } from "../../model/answer";
import type { Interruption, Monitor } from "../../monitor/monitor";
import { largest } from "../../numeric/numbers";
import { LowerBound } from "./lower-bound";
import type { Aggregate } from "./minorant";

/** The bound that is reported holds for this many units either way. */
const WIDE_REACH = 1000;
/** An inexact oracle whose error has not fallen in this many calls is taken to be as good as it gets. */
const STEADY_CALLS = 10;

/** The best feasible point of a convex problem, and how far from the minimum it can be. */
export class Incumbent<Source> {
  x: Float64Array | undefined;
  objective = Infinity;
  /** The bound to report. */
  readonly wide: LowerBound<Source>;
  /** A bound over a single unit, for when rounding errors keep the wide one from closing the gap. */
  readonly near: LowerBound<Source>;
  /** For each variable, the largest slope seen. */
  private readonly steepest: Float64Array;
  private readonly unit: Float64Array;
  /** Whether some point was outside the function's domain. */
  hasLeftDomain = false;
  private readonly relativeGap: number;
  /** The gap is relative to the objective once that exceeds this. */
  private readonly leastSize: number;
  private settlesForNear = false;
  /** The oracle's error at the best point, its least at any point, and the calls since that fell. */
  private error = 0;
  private leastError = Infinity;
  private steadyCalls = 0;

  constructor(
    limits: Region,
    private readonly tolerance: number,
    /** A gap that is relative however small the objective is, in place of the tolerance. */
    gap?: number,
  ) {
    this.relativeGap = gap ?? tolerance;
    this.leastSize = gap === undefined ? 1 : 0;
    this.wide = new LowerBound(limits, WIDE_REACH);
    this.near = new LowerBound(limits, 1);
    this.steepest = new Float64Array(limits.min.length);
    this.unit = new Float64Array(limits.min.length);
  }

  /** The absolute gap that counts as closed. */
  get allowedGap(): number {
    return this.relativeGap * this.size;
  }

  private get size(): number {
    return this.x ? Math.max(this.leastSize, Math.abs(this.objective)) : 1;
  }

  /** The part of the gap that no further call will close: the oracle's error, in the best value and in the cuts. */
  get noise(): number {
    return this.steadyCalls >= STEADY_CALLS ? 2 * this.error : 0;
  }

  get proven(): LowerBound<Source> {
    return this.settlesForNear ? this.near : this.wide;
  }

  /** The verdict, once there is one. */
  get status(): Status | undefined {
    if (this.closes(this.wide)) return "optimal";
    if (this.noise > this.allowedGap && this.closes(this.wide, this.noise)) return "feasible";
    // The best point has left the numbers that count as finite, and the objective fell all the way there.
    return this.x && largest(this.x) >= INFINITE_LIMIT ? "unbounded" : undefined;
  }

  /** The verdict when a search can make no more progress. `isLastResort` says that no other search will follow. */
  settle(isLastResort = false): Status {
    this.settlesForNear = this.closes(this.near);
    if (this.settlesForNear) return "optimal";
    if (this.error > 0 && this.closes(this.near, 2 * this.error)) return "feasible";
    // No cut marks the edge of the domain, so a minimum there has no proof. Nor has a relative gap at a minimum of
    // zero.
    const hasNoProof = this.hasLeftDomain || this.objective - this.wide.value <= this.tolerance;
    return isLastResort && this.x && hasNoProof ? "feasible" : "numerical-trouble";
  }

  report(monitor: Monitor): Interruption | undefined {
    return monitor.report(this.objective, Math.min(this.wide.value, this.objective));
  }

  closes(bound: LowerBound<Source>, excused = 0): boolean {
    return this.x !== undefined && this.objective - bound.value <= this.allowedGap + excused;
  }

  noteSlope({ index, value }: Entries): void {
    const { steepest } = this;
    for (let p = 0; p < index.length; p++) steepest[index[p]] = Math.max(steepest[index[p]], Math.abs(value[p]));
  }

  /** Takes a feasible point if it is the best so far. Its true objective lies between `value` and `value + error`. */
  offer(x: Float64Array, value: number, error: number): boolean {
    this.steadyCalls = error < this.leastError ? 0 : this.steadyCalls + 1;
    this.leastError = Math.min(this.leastError, error);
    if (!(value + error < this.objective)) return false;
    this.x = x;
    this.objective = value + error;
    this.error = error;
    // A variable's unit is its size, or the distance over which it could change the objective by the objective's size.
    const { size } = this;
    for (let i = 0; i < x.length; i++) {
      this.unit[i] = Math.max(1, Math.abs(x[i]), this.steepest[i] > 0 ? size / this.steepest[i] : 0);
    }
    this.wide.moveTo(x, this.unit);
    this.near.moveTo(x, this.unit);
    return true;
  }

  consider(aggregate: Aggregate<Source>): void {
    if (this.x === undefined) return;
    this.wide.consider(aggregate);
    this.near.consider(aggregate);
  }
}
