import type { Summary } from "../../index";
import { InputError } from "../../index";
import { checkKeys, wholeNumber } from "../../input/values";
import { wholeScale } from "../../numeric/decimals";
import { checkEach, checkPositive } from "../common/input/checks";
import { checkIntegerOptions, EXACT_GAP, type IntegerOptions } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { CuttingOrder, keyOf, type Lot } from "./order";
import { Planner } from "./planner";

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

/** A pattern lists each of its pieces. */
const MOST_PIECES = 1_000_000;

function checkCuttingStock(problem: CuttingStockProblem): void {
  checkKeys("The problem", problem, ["name", "capacity", "items", "bestKnown"]);
  checkPositive("capacity", problem.capacity);
  checkEach("items", problem.items, ["size", "count"], ({ size, count = 1 }, place) => {
    checkPositive(`${place}.size`, size);
    if (Math.min(wholeNumber(`${place}.count`, count), problem.capacity / size) > MOST_PIECES) {
      throw new InputError(`${place} could give more than the limit of ${MOST_PIECES} pieces from one roll`);
    }
  });
}

async function plan(
  order: CuttingOrder,
  series: SolveSeries,
  options: IntegerOptions,
): Promise<[Summary, readonly Lot[]]> {
  const { relax = false, gap = EXACT_GAP } = options;
  if (order.sizes[0] > order.capacity) {
    series.prove(Infinity);
    return [series.summary("infeasible"), []];
  }
  const planner = new Planner(order, series, options);
  if (relax) return [series.summary(await planner.relax()), planner.best];
  await planner.search();
  return [series.conclude(gap, "feasible"), planner.best];
}

/** Cuts the pieces from as few rolls as possible, or packs the items in as few bins. */
export async function solveCuttingStock(
  problem: CuttingStockProblem,
  options: IntegerOptions = {},
): Promise<CuttingStockResult> {
  checkIntegerOptions(options);
  const series = new SolveSeries(options);
  checkCuttingStock(problem);
  const demand = new Map<number, number>();
  for (const { size, count = 1 } of problem.items) if (count > 0) demand.set(size, count + (demand.get(size) ?? 0));
  const sizes = [...demand.keys()].sort((a, b) => b - a);
  // In floating point, 36.6 + 26.8 + 36.6 might not fit in 100.
  const scale = wholeScale([problem.capacity, ...sizes]);
  const scaled = (size: number) => (scale === 0 ? size : Math.round(size * scale));
  const order = new CuttingOrder(
    scaled(problem.capacity),
    Float64Array.from(sizes, scaled),
    Float64Array.from(sizes, (size) => demand.get(size) ?? 0),
  );

  const [summary, lots] = await plan(order, series, options);
  const patterns = new Map<string, CuttingPattern>();
  for (const { pieces, rolls } of lots) {
    const { index, value } = pieces;
    patterns.set(keyOf(pieces), {
      sizes: index.flatMap((k, p) => new Array<number>(value[p]).fill(sizes[k])),
      rolls: rolls + (patterns.get(keyOf(pieces))?.rolls ?? 0),
      waste: index.reduce((room, k, p) => room - value[p] * order.sizes[k], order.capacity) / (scale || 1),
    });
  }
  return { ...summary, patterns: [...patterns.values()].sort((a, b) => b.rolls - a.rolls || a.waste - b.waste) };
}
