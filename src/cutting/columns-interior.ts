// The loop's face for column generation. The master's point is the multipliers y, and each column is a cut on them.
import { ROUNDING } from "../model/measure";
import { accumulate, Halfspace, type MasterColumn } from "./cut";
import { cuttingLoop, type Finding } from "./loop";
import { Master } from "./master";
import type { ColumnLoop, Pricing } from "./pricing";
import { haltIf } from "./run";
import { T } from "./tune";

/** With no columns, prices rise by this factor, so many times, until one is worth having. */
const OPENING_STRIDE = 10;
const OPENING_CALLS = 10;
/** The first box lets a multiplier change the cost of a column by this many times that cost. */
const FIRST_REACH = T.reach ?? 10;
/** Multipliers this many times beyond the first box suggest an infeasible program, which the simplex can prove. */
const RUNAWAY = 1e7;
/** So many failures to centre suggest an unbounded one. */
const MOST_FAILURES = 8;
/** Once the master's own gap is this share of the gap allowed, a lower w has nothing more to give. */
const EXHAUSTED = 1e-2;
/** From this many rows on, an inequality stays out of the master until this share of its limit is used. */
const DORMANT_ROWS = T.dormant ?? 100;
const WAKING_SHARE = T.wake ?? 0.7;

/** A row with two different limits has a cut of its own, which is no column. */
type Cut<Column> = Halfspace<Column | undefined>;

export class CentralColumns<Column extends MasterColumn> {
  private master: Master<Column | undefined> | undefined;
  private readonly rows: number;
  /** Each row's limit, the lower one if it has both. */
  private readonly target: Float64Array;
  private firstRadius: Float64Array = new Float64Array(0);
  private firstLevel = 0;
  private failures = 0;

  constructor(
    private readonly pricing: Pricing<Column>,
    private first: Halfspace<Column>[],
  ) {
    const { rowMin, rowMax } = pricing.program;
    this.rows = rowMin.length;
    this.target = rowMin.map((min, i) => (min > -Infinity ? min : rowMax[i] < Infinity ? rowMax[i] : 0));
  }

  /** Runs until the gap is closed, or until only the simplex can tell what is wrong. */
  *search(): ColumnLoop<void, Column> {
    for (let k = 0; k < OPENING_CALLS && this.first.length === 0; k++) {
      const price = k === 0 ? 0 : OPENING_STRIDE ** (k - 1);
      const y = this.pricing.signed(this.target.map((limit) => price * Math.sign(limit)));
      this.first = (yield* this.pricing.price({ y, farkas: false, needsBound: true }, () => true)).cuts;
    }
    if (this.first.length === 0) return;
    const master = this.openMaster();
    yield* cuttingLoop(master, (centred) => this.examine(master, centred));
  }

  /** Hands over the columns held, with the point that they are part of, and frees the master. */
  release(): { cuts: Halfspace<Column>[]; point?: { x: Float64Array; y: Float64Array } } {
    const { master } = this;
    if (master === undefined) return { cuts: this.first };
    const cuts = master.held.filter((cut): cut is Halfspace<Column> => cut.source !== undefined);
    const { x } = master.iterate;
    const point = { x: Float64Array.from(cuts, (cut) => x[cut.column]), y: this.pricing.signed(master.y) };
    master.iterate.release();
    return { cuts, point };
  }

  /** The most of a column that its rows' limits allow, as a measure of its scale. */
  private extent({ index, value }: Halfspace<unknown>): number {
    let extent = Infinity;
    for (let p = 0; p < index.length; p++) {
      const limit = Math.abs(this.target[index[p]] ?? 0);
      if (limit > 0 && this.isActive(index[p])) extent = Math.min(extent, limit / Math.abs(value[p]));
    }
    return extent < Infinity ? extent : 1;
  }

  /** Whether no columns at all would violate the row, or it is an equality. */
  private isActive(row: number): boolean {
    const { rowMin, rowMax } = this.pricing.program;
    return rowMin[row] > 0 || rowMax[row] < 0 || rowMin[row] === rowMax[row];
  }

  /** For a great many columns, the cheapest for each row; the others wait in the pool. */
  private shortlist(): Halfspace<Column>[] {
    const { first, rows } = this;
    if (first.length <= 4 * rows + 100) return first;
    const cheapest = new Array<Halfspace<Column>>(rows);
    const least = new Float64Array(rows).fill(Infinity);
    for (const cut of first) {
      const price = (cut.limit * this.extent(cut)) / cut.index.length;
      for (const i of cut.index) if (price < least[i]) [cheapest[i], least[i]] = [cut, price];
    }
    const chosen = new Set(cheapest.filter(Boolean));
    this.pricing.pool.store(first.filter((cut) => !chosen.has(cut)));
    return [...chosen];
  }

  private openMaster(): Master<Column | undefined> {
    const { pricing, rows, target } = this;
    const { rowMin, rowMax } = pricing.program;
    const cuts: Cut<Column>[] = this.shortlist();
    const spends = cuts.map((cut) => Math.abs(cut.limit) * this.extent(cut)).filter((spend) => spend > 0);
    const typical = spends.length > 0 ? spends.reduce((sum, spend) => sum + spend) / spends.length : 1;
    const level = (T.cw0 ?? 1) * typical;
    const size = target.map(Math.abs);
    for (const cut of cuts) {
      const extent = this.extent(cut);
      cut.index.forEach((i, p) => {
        size[i] = Math.max(size[i], extent * Math.abs(cut.value[p]));
      });
    }

    // A range's value is min·y + (max − min)·u with u ≤ min(0, y), so u is one more coordinate, with one cut.
    const ranges = Array.from(rowMin.keys()).filter((i) => rowMin[i] < rowMax[i] && rowMax[i] - rowMin[i] < Infinity);
    const extend = (values: Float64Array, rest: (row: number) => number): Float64Array =>
      Float64Array.from([...values, ...ranges.map(rest)]);
    ranges.forEach((i, k) => {
      const entries = { index: Int32Array.of(i, rows + k), value: Float64Array.of(-1, 1) };
      cuts.push(new Halfspace(entries, 1, 0, undefined));
      size[i] = Math.max(size[i], Math.abs(rowMax[i]));
    });
    const min = extend(pricing.min, () => -Infinity);
    const max = extend(pricing.max, () => 0);
    const unit = extend(size, (i) => size[i]).map((value) => typical / (value || 1));
    const dormant = (i: number): boolean => rows >= DORMANT_ROWS && i < rows && min[i] !== -max[i] && !this.isActive(i);
    const y = unit.map((value, i) =>
      dormant(i) ? 0 : (T.y0 ?? 0.1) * value * (Math.sign(min[i]) + Math.sign(max[i])),
    );
    const radius = unit.map((value) => FIRST_REACH * value);
    const objective = extend(target, (i) => rowMax[i] - rowMin[i]);
    this.firstLevel = level;
    this.firstRadius = radius.slice();
    const master = new Master<Column | undefined>(
      pricing.run,
      { objective, min, max, y, radius, level, dormant, lenient: true },
      pricing.pool,
    );
    this.master = master;
    master.start(cuts, (cut) => level / this.extent(cut));
    this.wakeRows(master, this.activity(master));
    if (T.embed ?? 1) master.iterate.embed();
    return master;
  }

  private activity(master: Master<Column | undefined>): Float64Array {
    const activity = new Float64Array(this.rows);
    const { x } = master.iterate;
    for (const cut of master.held) if (cut.source) accumulate(activity, x[cut.column], cut);
    return activity;
  }

  /** Brings in the dormant rows that the master's point nearly fills. Says whether it violates any. */
  private wakeRows(master: Master<Column | undefined>, activity: Float64Array): boolean {
    const { pricing, target } = this;
    const { iterate, y } = master;
    const waking: number[] = [];
    let violated = false;
    for (let i = 0; i < this.rows; i++) {
      if (iterate.isAwake(i) || pricing.min[i] === pricing.max[i]) continue;
      const sign = pricing.max[i] > 0 ? 1 : -1;
      const used = -sign * activity[i];
      const limit = Math.abs(target[i]);
      if (used <= WAKING_SHARE * limit) continue;
      violated ||= used > (T.viol ?? 1e9) * limit;
      y[i] = sign * Math.min(iterate.level / used, master.box.radius[i] / 2);
      waking.push(i);
    }
    if (waking.length > 0) master.wake(waking);
    return violated;
  }

  /** The cost of the master's point, with what it lacks of feasibility bought at the present prices. */
  private estimate(master: Master<Column | undefined>, activity: Float64Array): number {
    const { rowMin, rowMax, offset = 0 } = this.pricing.program;
    const { x } = master.iterate;
    let cost = offset;
    for (const cut of master.held) cost += x[cut.column] * cut.limit;
    activity.forEach((value, i) => {
      cost += Math.abs(master.y[i]) * Math.max(0, rowMin[i] - value, value - rowMax[i]) * 2;
    });
    return cost;
  }

  private *examine(
    master: Master<Column | undefined>,
    centred: boolean,
  ): ColumnLoop<Finding<Column | undefined> | undefined, Column> {
    const { pricing } = this;
    const { monitor, tolerance } = pricing.run;
    if (!centred && ++this.failures > MOST_FAILURES) return undefined;
    if (master.iterate.level > RUNAWAY ** 2 * this.firstLevel) return undefined;
    if (master.y.some((value, i) => !(Math.abs(value) < RUNAWAY * this.firstRadius[i]))) return undefined;
    const activity = this.activity(master);
    const estimate = this.estimate(master, activity);
    const y = pricing.signed(master.y);
    if (this.wakeRows(master, activity)) return { cuts: [], level: "keep" };
    const allowance = tolerance * Math.max(1, Math.abs(estimate));
    master.exact = master.gap < (T.ex2 ?? 3) * allowance;
    const isOver = (): boolean => pricing.closes(estimate) && master.gap < (T.over ?? 100) * allowance;
    if (isOver() || (master.gap < EXHAUSTED * allowance && master.box.pressed().length === 0)) return undefined;
    haltIf(monitor.report(estimate, Math.min(estimate, pricing.bound)));

    const before = pricing.bound;
    const feasible = (): boolean => centred && !master.held.some((cut) => cut.source && cut.excludes(y, ROUNDING));
    const query = { y, farkas: false, needsBound: master.gap < 10 * allowance };
    const { cuts, bound } = yield* pricing.price(query, feasible);
    if (T.log)
      console.log(
        monitor.oracleCalls,
        monitor.newtonSteps,
        estimate,
        bound,
        "w",
        master.iterate.level,
        "gap",
        master.gap,
        "ratio",
        (estimate - bound) / master.gap,
        "rows",
        master.iterate.awake.length,
        "held",
        master.held.length,
        "new",
        cuts.length,
        cuts.filter((c) => c.excess(y) > 0).length,
        "R",
        Math.max(...master.box.radius.map((r, i) => r / this.firstRadius[i])),
      );
    if (isOver()) {
      pricing.pool.store(cuts);
      return undefined;
    }
    const close = estimate - pricing.bound <= (T.close ?? 1.5) * master.gap;
    return { cuts, improved: bound > before, level: close ? "lower" : undefined };
  }
}
