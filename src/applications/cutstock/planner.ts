// Cutting stock. Each step runs only while the best plan has more rolls than the best bound.
//
// 1. First fit decreasing gives a plan, and the total size of the pieces gives a bound.
// 2. Local search (repack.ts) removes rolls one at a time.
// 3. If a plan at the bound could waste almost nothing, list the patterns that are full enough (tight.ts) and solve
//    over those.
// 4. Column generation, with a knapsack to price patterns, raises the bound and looks for a whole plan.
// 5. Local search again, for longer.
//
// Gilmore and Gomory, "A linear programming approach to the cutting-stock problem" (1961).
import { type Column, generateColumns, type Status } from "../../index";
import { dot } from "../../model/sparse";
import { EXACT_GAP, type IntegerOptions, roundUp } from "../common/input/options";
import type { SolveSeries } from "../common/solving/series";
import { CuttingOrder, countRolls, type Lot, type Pieces, toColumn } from "./order";
import { Repacker } from "./repack";
import { tightPatterns } from "./tight";

/**
 * The swaps that local search may weigh before pricing. They grow with the knapsack's table, which sets what pricing
 * would cost.
 */
const FIRST_SEARCH = { perCell: 4, least: 2e6, most: 1e8 };
/** If pricing then leaves a gap, it goes on to this many. */
const LAST_SEARCH = 2e8;
/** It is for orders of up to this many pieces. Larger ones repeat their patterns, which suits the relaxation. */
const MOST_REPACKED = 20_000;

const lotsOf = (columns: readonly (Column<Pieces> & { value: number })[]): Lot[] =>
  columns.flatMap(({ data, value }) => (data ? { pieces: data, rolls: value } : []));

export class Planner {
  best: Lot[];

  constructor(
    private readonly order: CuttingOrder,
    private readonly series: SolveSeries,
    private readonly options: IntegerOptions,
  ) {
    this.best = order.firstFit();
    series.improve(countRolls(this.best));
  }

  /** Solves the linear relaxation. */
  async relax(): Promise<Status> {
    const { series } = this;
    series.prove(this.order.volume);
    if (this.isDone && !this.isMethodGiven) return series.conclude(this.gap, "feasible").status;
    const { status, objective, columns } = await this.generate(false);
    if (series.improve(objective)) this.best = lotsOf(columns).sort((a, b) => b.rolls - a.rolls);
    // The solver may have taken pricing that was cut short for the end of all columns.
    return series.monitor.interruption() ?? status;
  }

  async search(): Promise<void> {
    const { order, series } = this;
    series.prove(roundUp(order.volume));
    const { perCell, least, most } = FIRST_SEARCH;
    if (!this.isMethodGiven) {
      await this.repack(Math.min(most, Math.max(least, perCell * order.sizes.length * order.capacity)));
      if (!this.isDone) await this.fillTightly();
      if (this.isDone) return;
    }
    this.offer(lotsOf((await this.generate(true)).columns));
    await this.repack(LAST_SEARCH);
  }

  private get gap(): number {
    return this.options.gap ?? EXACT_GAP;
  }

  private get isDone(): boolean {
    return this.series.ended(this.gap);
  }

  /** Whoever names a method wants it to run, and not to be forestalled by a heuristic. */
  private get isMethodGiven(): boolean {
    return (this.options.method ?? "auto") !== "auto" && this.order.sizes.length > 0;
  }

  private async repack(work: number): Promise<void> {
    const { order, series } = this;
    if (this.isDone || order.demand.reduce((pieces, count) => pieces + count, 0) > MOST_REPACKED) return;
    const repacker = new Repacker(order, this.best);
    while (!this.isDone) {
      const plan = repacker.next(work, () => series.monitor.interruption());
      if (!plan) return;
      this.offer(plan);
      await series.report();
    }
  }

  /** Looks for a plan that meets the bound by volume, among the few patterns that such a plan could use. */
  private async fillTightly(): Promise<void> {
    const { order, series } = this;
    const { capacity, sizes, demand } = order;
    const rolls = series.bound;
    const patterns = tightPatterns(order, rolls * capacity - dot(sizes, demand));
    if (!patterns) return;
    const problem = {
      rowMin: demand,
      rowMax: demand,
      columns: patterns.map(toColumn),
      price: () => [],
      integer: true,
      wholeCosts: true,
    };
    const { columns } = await series.run(
      (options) => generateColumns(problem, options),
      ({ bound }) => ({ stop: roundUp(bound) > rolls }),
    );
    this.offer(lotsOf(columns));
  }

  /** Gilmore and Gomory's column generation, from the best plan. */
  private generate(integer: boolean) {
    const { order, series, gap } = this;
    const { method } = this.options;
    const stop = () => series.monitor.interruption();
    let lastLeft = "";
    const price = (duals: Float64Array, remaining: Float64Array | undefined) => {
      if (!remaining) {
        // The solver's own bound overlooks patterns that improve by less than its tolerance, which adds up in a large order.
        const prices = order.price(duals, stop);
        series.prove(integer ? roundUp(prices.bound) : prices.bound);
        return prices;
      }
      // First fit gives a dive a way to finish at once.
      const rest = new CuttingOrder(order.capacity, order.sizes, remaining);
      const ways = lastLeft === remaining.join() ? [] : rest.firstFit().map(({ pieces }) => toColumn(pieces));
      lastLeft = remaining.join();
      return [...ways, ...rest.price(duals, stop).columns];
    };
    const columns = this.best.map(({ pieces, rolls }) => ({ ...toColumn(pieces), value: rolls }));
    const problem = { rowMin: order.demand, columns, price, integer, wholeCosts: true };
    return series.run(
      (options) => generateColumns(problem, { ...options, method, ...(integer && { gap }) }),
      () => ({ stop: integer && series.closed(gap) }),
    );
  }

  /** Keeps a plan if it is whole and the best so far. */
  private offer(plan: readonly Lot[]): void {
    if (countRolls(plan) >= this.series.objective || !this.order.after(plan).done) return;
    this.best = this.order.exactly(plan);
    this.series.improve(countRolls(this.best));
  }
}
