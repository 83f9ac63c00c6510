import { generateColumns, type Summary } from "../../index";
import { roundUp } from "../common/options";
import type { Stages } from "../common/stages";
import { countRolls, keyOf, type Lot, type Pieces, type Stock, toColumn } from "./stock";

/** A dive may pass over the relaxation's favourite pattern this many times along one path. */
const DETOURS = 3;
/** The search ends after this many relaxations, since for a few orders no plan meets the bound. */
const MOST_RELAXATIONS = 600;

/** Rounds relaxations: cut what one suggests, price patterns for what is left, and back up when that goes wrong. */
export class Dive {
  best: Lot[];
  private relaxations = 0;
  private readonly known = new Map<string, Pieces>();

  constructor(
    private readonly order: Stock,
    private readonly stages: Stages,
  ) {
    this.best = order.firstFit();
    stages.improve(countRolls(this.best));
  }

  /** The linear relaxation of what is left. With `shown`, that is the whole order, and its bound shows as progress. */
  async relax(stock: Stock, shown = false): Promise<Summary & { lots: Lot[] }> {
    this.relaxations++;
    const patterns = [...this.known.values(), ...stock.firstFit().map(({ pieces }) => pieces)];
    const columns = patterns.map((pieces) => toColumn(stock.trim(pieces)));
    const { monitor } = this.stages;
    let proven = -Infinity;
    const price = (duals: Float64Array) => {
      const prices = stock.price(duals, () => monitor.interruption());
      proven = Math.max(proven, prices.bound);
      return prices;
    };
    const result = await this.stages.run(
      (options) => generateColumns({ rowMin: stock.demand, columns, price }, options),
      ({ bound }) => (shown ? { bound } : {}),
    );
    const lots = result.columns.flatMap(({ data, value }) => (data ? { pieces: data, rolls: value } : []));
    for (const { pieces } of lots) this.known.set(keyOf(pieces), pieces);
    lots.sort((a, b) => b.rolls - a.rolls);
    // The solver may have taken pricing that was cut short for the end of all columns.
    const status = monitor.interruption();
    // Its bound also overlooks patterns that improve by less than its tolerance, which adds up over a large order.
    return { ...result, ...(status && { status }), bound: Math.min(proven, result.objective), lots };
  }

  /** Limited discrepancy search, from the relaxation of the whole order. */
  async search(root: readonly Lot[], gap: number): Promise<void> {
    const { stages } = this;
    const goesOn = () => !stages.ended(gap) && this.relaxations < MOST_RELAXATIONS;
    for (let detours = 0; detours <= DETOURS; detours++) {
      const open = this.choices([], root, detours);
      for (let node = open.pop(); node && goesOn(); node = open.pop()) {
        const stock = this.order.after(node.cut);
        this.offer([...node.cut, ...stock.firstFit()]);
        const spare = stages.objective - 1 - countRolls(node.cut);
        if (stock.done || !stock.mayFit(spare) || !goesOn()) continue;
        const { bound, lots } = await this.relax(stock);
        if (roundUp(bound) <= spare) open.push(...this.choices(node.cut, lots, node.detours));
      }
    }
  }

  /** What to cut next, the most promising last: all the whole rolls of the relaxation, or one roll of one pattern. */
  private choices(cut: Lot[], relaxed: readonly Lot[], detours: number): { cut: Lot[]; detours: number }[] {
    const whole = relaxed
      .map(({ pieces, rolls }) => ({ pieces, rolls: -roundUp(-rolls) }))
      .filter((lot) => lot.rolls > 0);
    const steps = [whole, ...relaxed.map(({ pieces }) => [{ pieces, rolls: 1 }])].filter((lots) => lots.length > 0);
    return steps
      .slice(0, detours + 1)
      .map((lots, k) => ({ cut: [...cut, ...lots], detours: detours - k }))
      .reverse();
  }

  /** Keeps a plan if it is the best so far. */
  private offer(plan: readonly Lot[]): void {
    if (countRolls(plan) >= this.stages.objective) return;
    this.best = this.order.exactly(plan);
    this.stages.improve(countRolls(this.best));
  }
}
