// The loop's face for column generation. The master's point is the multipliers y, and each column is a cut on them.

import { haltIf } from "../../coroutine/run";
import type { Halfspace, MasterColumn } from "../../cuts/cut";
import { accumulate } from "../../cuts/entries";
import { cuttingLoop, type Finding } from "../../cutting/loop";
import type { Point } from "../../model/answer";
import { ROUNDING } from "../../model/tolerance";
import type { ColumnLoop, Pricing } from "./pricing";
import { type ColumnMaster, openColumnMaster } from "./start";

/** With no columns, prices rise by this factor, so many times, until one is worth having. */
const OPENING_STRIDE = 10;
const OPENING_CALLS = 10;
/** Multipliers this many times beyond the first box suggest an infeasible program, which the simplex can prove. */
const RUNAWAY = 1e7;
/** So many failures to centre suggest an unbounded one. */
const MOST_FAILURES = 8;
/** The master's own gap, as a multiple of the gap allowed: w has no more to give; every bound counts; it may be over. */
const EXHAUSTED = 1e-2;
const NEEDS_BOUND = 10;
const CREDIBLE = 100;
/** Once the true gap is within this many times the master's own, it is w that holds it open, not a lack of columns. */
const GAP_RATIO = 1.5;
/** A dormant row enters the master when this share of its limit is used. */
const WAKING_SHARE = 0.7;
/** Prices are smoothed by this share once so many calls have held w up. Any other call leaves this much of that count. */
const SMOOTHING = 0.6;
const STALL = 5;
const STALL_MEMORY = 0.8;
/** A master is crowded from so many columns on, in all and for each row. Its last w then falls so often, by this factor. */
const CROWD = 300;
const CROWD_PER_ROW = 2;
const SHARPENINGS = 3;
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
    this.wakeRows(master, this.activity(master));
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
    const { length } = master.iterate.awake;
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
    const woken = this.wakeRows(master, activity);
    if (!woken && (isOver() || (remaining < EXHAUSTED && !master.box.isPressed()))) return undefined;
    haltIf(monitor.report(estimate, Math.min(estimate, pricing.bound)));

    const before = pricing.bound;
    const y = this.smoothed(pricing.signed(master.y));
    const improves = (cut: Halfspace<unknown>): boolean => cut.source !== undefined && cut.excludes(y, ROUNDING);
    const feasible = (): boolean => centred && !master.held.some(improves) && !pricing.pool.waiting.some(improves);
    const { cuts, bound } = yield* pricing.price({ y, farkas: false, needsBound: remaining < NEEDS_BOUND }, feasible);
    if (!woken && isOver()) {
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
   * Wentges' smoothing. While columns come too slowly for w to fall, each one pushes the centre about, and a point on the
   * way back to the best bound's multipliers gives better ones. Where w falls every few calls, or the calls give no
   * bounds, those multipliers are stale.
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

  /** Brings in the dormant rows that the master's point nearly fills, and says whether there were any. */
  private wakeRows(master: ColumnMaster<Column>, activity: Float64Array): boolean {
    const { min, max, target } = this.pricing;
    const { iterate, y, box } = master;
    const waking: number[] = [];
    for (let i = 0; i < target.length; i++) {
      if (iterate.isAwake(i) || min[i] === max[i]) continue;
      const sign = max[i] > 0 ? 1 : -1;
      const used = -sign * activity[i];
      if (used <= WAKING_SHARE * Math.abs(target[i])) continue;
      y[i] = sign * Math.min(iterate.level / used, box.radius[i] / 2);
      waking.push(i);
    }
    if (waking.length > 0) master.wake(waking);
    return waking.length > 0;
  }
}
