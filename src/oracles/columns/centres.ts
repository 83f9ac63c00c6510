// Column generation at centres. The master of src/cutting/ is the dual program: its point y is the rows' multipliers, a
// column a with the cost c is the cut aᵀy ≤ c, and the cuts' weights are the columns' values. At each centre:
//
// 1. Estimate the optimum from those values, and stop if the best bound is within the tolerance of it.
// 2. Activate the inequalities that were left out and are now nearly full.
// 3. Price, at a smoothed y if progress has stalled, and hand the columns to the loop.
//
// The smoothing is from Wentges, "Weighted Dantzig-Wolfe decomposition for linear mixed-integer programming" (1997).

import { haltIf } from "../../coroutine/run";
import type { Halfspace, MasterColumn } from "../../cuts/cut";
import { accumulate } from "../../cuts/entries";
import { cuttingLoop, type Finding } from "../../cutting/loop";
import type { Point } from "../../model/answer";
import { ROUNDING } from "../../model/tolerance";
import type { ColumnLoop, Pricing } from "./pricing";
import { type ColumnMaster, openColumnMaster } from "./start";

/** While there is no column at all, the prices rise by this factor a call, until one is worth having. */
const OPENING_STRIDE = 10;
/** After so many such calls the simplex takes over, with Farkas pricing. */
const OPENING_CALLS = 10;
/** Multipliers this many times beyond the first box suggest an infeasible program, which the simplex can prove. */
const RUNAWAY = 1e7;
/** So many failures to centre suggest an unbounded program, which the simplex can prove too. */
const MOST_FAILURES = 8;
/**
 * Once the master's own gap is below this multiple of the gap allowed, a lower w gains nothing, and the search ends.
 */
const EXHAUSTED = 1e-2;
/** Below this multiple the end is near, and the pricer is asked for a bound in every call. */
const NEEDS_BOUND = 10;
/** Only below this multiple is the estimate of the optimum good enough to end the search. */
const CREDIBLE = 100;
/** Once the true gap is within this many times the master's own, it is w that holds it open, not a lack of columns. */
const GAP_RATIO = 1.5;
/** A row that was left out enters the master when this share of its limit is used, before it can be violated. */
const ACTIVATION_SHARE = 0.7;
/** Smoothing prices at this share of the way from the centre back to the multipliers of the best bound. */
const SMOOTHING = 0.8;
/** It starts once more than this many calls have kept w from falling. */
const STALL = 5;
/** Any other call multiplies that count by this, so that old stalls fade. */
const STALL_MEMORY = 0.8;
/** A master with at least this many columns gets further centres before the crossover: see `sharpen`. */
const CROWD = 300;
/** It must also have this many columns for each row. */
const CROWD_PER_ROW = 2;
/** The number of those further centres. */
const SHARPENINGS = 3;
/** w falls by this factor for each, which is the most that one Newton step can follow. */
const SHARPENING_BETA = 0.1;

export class CentralColumns<Column extends MasterColumn> {
  /** Whether the search ended because its gap had closed. */
  closed = false;
  private master: ColumnMaster<Column> | undefined;
  private failures = 0;
  /** A fading count of the calls whose columns have held w up. */
  private stalled = 0;

  constructor(
    private readonly pricing: Pricing<Column>,
    private first: Halfspace<Column>[],
  ) {}

  /** Runs until the gap is closed, or until only the simplex can tell what is wrong. */
  *search(): ColumnLoop<void, Column> {
    const { pricing } = this;
    for (let k = 0; k < OPENING_CALLS && this.first.length === 0; k++) {
      const price = k === 0 ? 0 : OPENING_STRIDE ** (k - 1);
      const y = pricing.signed(pricing.target.map((limit) => price * Math.sign(limit)));
      this.first = (yield* pricing.price({ y, farkas: false, needsBound: true }, () => true)).cuts;
    }
    if (this.first.length === 0) return;
    // Each of these takes seconds for a master with millions of entries.
    haltIf(pricing.run.monitor.interruption());
    const master = openColumnMaster(pricing, this.first);
    this.master = master;
    haltIf(pricing.run.monitor.interruption());
    this.activateRows(master, this.activity(master));
    const farthest = master.box.radius.map((radius) => RUNAWAY * radius);
    yield* cuttingLoop(master, (centred) => this.examine(master, centred, farthest));
    this.closed = pricing.closes(this.estimate(master, this.activity(master)));
    if (this.closed) this.sharpen(master);
  }

  /**
   * A centre that only just closes the gap leaves the crossover unsure of many columns, and each costs it a pivot. In a
   * crowded master, a few more centres without the oracle cost less.
   */
  private sharpen(master: ColumnMaster<Column>): void {
    const { length } = master.iterate.active;
    if (master.held.length < Math.max(CROWD, CROWD_PER_ROW * length)) return;
    for (let k = 0; k < SHARPENINGS; k++) {
      master.lower(SHARPENING_BETA);
      if (!master.centre()) return;
    }
  }

  /** Hands over the columns held, with the point that they are part of, and frees the master. */
  release(): { cuts: Halfspace<Column>[]; point?: Point } {
    const { master } = this;
    if (master === undefined) return { cuts: this.first };
    const cuts = master.held.filter((cut): cut is Halfspace<Column> => cut.source !== undefined);
    const { x } = master.iterate;
    const point = { x: Float64Array.from(cuts, (cut) => x[cut.column]), y: this.pricing.signed(master.y) };
    master.iterate.release();
    return { cuts, point };
  }

  private *examine(
    master: ColumnMaster<Column>,
    centred: boolean,
    farthest: Float64Array,
  ): ColumnLoop<Finding<Column | undefined> | undefined, Column> {
    const { pricing } = this;
    const { monitor, tolerance } = pricing.run;
    if (!centred && ++this.failures > MOST_FAILURES) return undefined;
    for (let i = 0; i < farthest.length; i++) if (!(Math.abs(master.y[i]) < farthest[i])) return undefined;
    const activity = this.activity(master);
    const estimate = this.estimate(master, activity);
    const remaining = master.gap / (tolerance * Math.max(1, Math.abs(estimate)));
    const isOver = (): boolean => remaining < CREDIBLE && pricing.closes(estimate);
    const hasActivated = this.activateRows(master, activity);
    if (!hasActivated && (isOver() || (remaining < EXHAUSTED && !master.box.isPressed()))) return undefined;
    haltIf(monitor.report(estimate, Math.min(estimate, pricing.bound)));

    const before = pricing.bound;
    const y = this.smoothed(pricing.signed(master.y));
    const improves = (cut: Halfspace<unknown>): boolean => cut.source !== undefined && cut.excludes(y, ROUNDING);
    const feasible = (): boolean => centred && !master.held.some(improves) && !pricing.pool.waiting.some(improves);
    const { cuts, bound } = yield* pricing.price({ y, farkas: false, needsBound: remaining < NEEDS_BOUND }, feasible);
    if (!hasActivated && isOver()) {
      pricing.pool.store(cuts);
      return undefined;
    }
    master.nearEnd(remaining);
    const level = estimate - pricing.bound <= GAP_RATIO * master.gap ? "lower" : undefined;
    const stalls = bound > -Infinity && level === undefined && cuts.some((cut) => cut.excess(master.y) > 0);
    this.stalled = stalls ? this.stalled + 1 : STALL_MEMORY * this.stalled;
    return { cuts, improved: bound > before, level };
  }

  /**
   * Wentges' smoothing. While columns come too slowly for w to fall, each one pushes the centre about, and a point on
   * the way back to the best bound's multipliers gives better columns. It is not used while w falls every few calls, or
   * the calls give no bounds, since those multipliers are then out of date.
   */
  private smoothed(centre: Float64Array): Float64Array {
    const best = this.pricing.y;
    if (best === undefined || this.stalled <= STALL) return centre;
    for (let i = 0; i < centre.length; i++) centre[i] += SMOOTHING * (best[i] - centre[i]);
    return centre;
  }

  private activity(master: ColumnMaster<Column>): Float64Array {
    const activity = new Float64Array(this.pricing.target.length);
    const { x } = master.iterate;
    for (const cut of master.held) if (cut.source) accumulate(activity, x[cut.column], cut);
    return activity;
  }

  /** The cost of the master's point, with what it lacks of feasibility bought at twice the present prices. */
  private estimate(master: ColumnMaster<Column>, activity: Float64Array): number {
    const { rowMin, rowMax, offset = 0 } = this.pricing.program;
    const { x, y } = master.iterate;
    let cost = offset;
    for (const cut of master.held) cost += x[cut.column] * cut.limit;
    for (let i = 0; i < activity.length; i++) {
      cost += 2 * Math.abs(y[i]) * Math.max(0, rowMin[i] - activity[i], activity[i] - rowMax[i]);
    }
    return cost;
  }

  /** Brings in the inactive rows that the master's point nearly fills, and says whether there were any. */
  private activateRows(master: ColumnMaster<Column>, activity: Float64Array): boolean {
    const { min, max, target } = this.pricing;
    const { iterate, y, box } = master;
    const entering: number[] = [];
    for (let i = 0; i < target.length; i++) {
      if (iterate.isActive(i) || min[i] === max[i]) continue;
      const sign = max[i] > 0 ? 1 : -1;
      const used = -sign * activity[i];
      if (used <= ACTIVATION_SHARE * Math.abs(target[i])) continue;
      y[i] = sign * Math.min(iterate.level / used, box.radius[i] / 2);
      entering.push(i);
    }
    if (entering.length > 0) master.activate(entering);
    return entering.length > 0;
  }
}
