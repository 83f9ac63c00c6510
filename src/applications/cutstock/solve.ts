import { generateColumns, type Summary } from "../../index";
import { checkKeys, wholeNumber } from "../../model/input";
import { checkEach, checkPositive } from "../common/input";
import { checkIntegerOptions, EXACT_GAP, type IntegerOptions, roundUp } from "../common/options";
import { Stages } from "../common/stages";
import { countRolls, type Lot, type Pieces, Stock, toColumn } from "./stock";

export interface CuttingStockProblem {
  readonly name?: string;
  /** The length of a roll, or the size of a bin. */
  readonly capacity: number;
  /** `count` is 1 unless given. A size may be listed more than once. */
  readonly items: readonly { readonly size: number; readonly count?: number }[];
  /** What a benchmark file says is the best count. The solver does not use it. */
  readonly bestKnown?: number;
}

export interface CuttingPattern {
  /** The pieces that one roll gives, from the largest down. */
  readonly sizes: number[];
  /** How many rolls to cut so: a fraction only with `relax`. */
  readonly rolls: number;
  readonly waste: number;
}

export interface CuttingStockResult extends Summary {
  /** Without `relax`, they give exactly the pieces asked for. */
  readonly patterns: CuttingPattern[];
}

/** A dive may pass over the relaxation's favourite pattern this many times along one path. */
const DETOURS = 3;
/** The search ends after this many relaxations, since for a few orders no plan meets the bound. */
const MOST_RELAXATIONS = 600;

function checkCuttingStock(problem: CuttingStockProblem): void {
  checkKeys("the problem", problem, ["name", "capacity", "items", "bestKnown"]);
  checkPositive("capacity", problem.capacity);
  checkEach("items", problem.items, ["size", "count"], ({ size, count = 1 }, place) => {
    checkPositive(`${place}.size`, size);
    wholeNumber(`${place}.count`, count);
  });
}

/** The power of ten that makes all these whole, or 1. In floating point, 36.6 + 26.8 + 36.6 might not fit in 100. */
function decimalScale(values: readonly number[]): number {
  const isWhole = (scale: number) => values.every((value) => Math.round(value * scale) / scale === value);
  return [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6].find(isWhole) ?? 1;
}

/** Rounds relaxations: cut what one suggests, price patterns for what is left, and back up when that goes wrong. */
class Dive {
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

  async relax(stock: Stock, shown = false): Promise<Summary & { lots: Lot[] }> {
    this.relaxations++;
    const patterns = [...this.known.values(), ...stock.firstFit().map(({ pieces }) => pieces)];
    const columns = patterns.map((pieces) => toColumn(stock.trim(pieces)));
    const problem = { rowMin: stock.demand, columns, price: (duals: Float64Array) => stock.price(duals) };
    const result = await this.stages.run(
      (options) => generateColumns(problem, options),
      ({ bound }) => (shown ? { bound } : {}),
    );
    const lots = result.columns.flatMap(({ data, value }) => (data ? { pieces: data, rolls: value } : []));
    for (const { pieces } of lots) this.known.set(pieces.join(), pieces);
    return { ...result, lots: lots.sort((a, b) => b.rolls - a.rolls) };
  }

  /** Limited discrepancy search, from the relaxation of the whole order. */
  async search(root: readonly Lot[], gap: number): Promise<void> {
    const { stages } = this;
    const goesOn = () => !stages.closed(gap) && this.relaxations < MOST_RELAXATIONS && !stages.monitor.interruption();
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

  /** Keeps a plan if it is the best so far, without the pieces that it cuts beyond the order. */
  private offer(plan: readonly Lot[]): void {
    if (countRolls(plan) >= this.stages.objective) return;
    const exact: Lot[] = [];
    let stock = this.order;
    for (let { pieces, rolls } of plan) {
      for (pieces = stock.trim(pieces); rolls > 0 && pieces.some(Boolean); pieces = stock.trim(pieces)) {
        const lot = { pieces, rolls: Math.min(rolls, stock.repeat(pieces).rolls) };
        exact.push(lot);
        stock = stock.after([lot]);
        rolls -= lot.rolls;
      }
    }
    this.best = exact;
    this.stages.improve(countRolls(exact));
  }
}

async function plan(order: Stock, stages: Stages, options: IntegerOptions): Promise<[Summary, readonly Lot[]]> {
  const { relax = false, gap = EXACT_GAP } = options;
  if (order.sizes[0] > order.capacity) {
    stages.prove(Infinity);
    return [stages.summary("infeasible"), []];
  }
  const dive = new Dive(order, stages);
  const prove = (bound: number) => stages.prove(relax ? bound : roundUp(bound));
  prove(order.volume);
  if (stages.closed(gap)) return [stages.summary("optimal"), dive.best];

  const root = await dive.relax(order, true);
  prove(root.bound);
  if (relax) {
    const lots = stages.improve(root.objective) ? root.lots : dive.best;
    return [stages.summary(root.status), lots];
  }
  await dive.search(root.lots, gap);
  return [stages.conclude(gap, "feasible"), dive.best];
}

/** Cuts the pieces from as few rolls as possible, or packs the items in as few bins. */
export async function solveCuttingStock(
  problem: CuttingStockProblem,
  options: IntegerOptions = {},
): Promise<CuttingStockResult> {
  checkCuttingStock(problem);
  checkIntegerOptions(options);
  const demand = new Map<number, number>();
  for (const { size, count = 1 } of problem.items) if (count > 0) demand.set(size, count + (demand.get(size) ?? 0));
  const sizes = [...demand.keys()].sort((a, b) => b - a);
  const scale = decimalScale([problem.capacity, ...sizes]);
  const scaled = (size: number) => (scale === 1 ? size : Math.round(size * scale));
  const order = new Stock(
    scaled(problem.capacity),
    Float64Array.from(sizes, scaled),
    Float64Array.from(sizes, (size) => demand.get(size) ?? 0),
  );

  const [summary, lots] = await plan(order, new Stages(options), options);
  const patterns = new Map<string, CuttingPattern>();
  for (const { pieces, rolls } of lots) {
    patterns.set(pieces.join(), {
      sizes: sizes.flatMap((size, k) => new Array<number>(pieces[k]).fill(size)),
      rolls: rolls + (patterns.get(pieces.join())?.rolls ?? 0),
      waste: pieces.reduce((room, count, k) => room - count * order.sizes[k], order.capacity) / scale,
    });
  }
  return { ...summary, patterns: [...patterns.values()].sort((a, b) => b.rolls - a.rolls || a.waste - b.waste) };
}
