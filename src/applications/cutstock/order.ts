import { packKnapsack } from "../../decompose/knapsack";
import type { Column } from "../../index";
import { dot } from "../../model/sparse";
import { range, sum } from "../common/structures/lists";

/** What one roll gives: `value[p]` pieces of the size numbered `index[p]`, from the largest size down. */
export interface Pieces {
  readonly index: readonly number[];
  readonly value: readonly number[];
}

export interface Lot {
  readonly pieces: Pieces;
  readonly rolls: number;
}

/** Pricing offers up to this many patterns with no size in common. */
const PATTERNS_PER_CALL = 8;

/** An order: so many pieces of each size, from the largest size down. */
export class CuttingOrder {
  constructor(
    readonly capacity: number,
    readonly sizes: Float64Array,
    readonly demand: Float64Array,
  ) {}

  get done(): boolean {
    return this.demand.every((count) => count === 0);
  }

  /** The rolls needed if nothing were wasted. */
  get volume(): number {
    return dot(this.sizes, this.demand) / this.capacity;
  }

  /** What is left to cut after these lots. */
  after(lots: readonly Lot[]): CuttingOrder {
    const rest = new CuttingOrder(this.capacity, this.sizes, this.demand.slice());
    for (const lot of lots) rest.cut(lot);
    return rest;
  }

  private cut({ pieces: { index, value }, rolls }: Lot): void {
    for (const [p, k] of index.entries()) this.demand[k] = Math.max(0, this.demand[k] - rolls * value[p]);
  }

  /** The pattern without the pieces that nobody wants. */
  trim({ index, value }: Pieces): Pieces {
    const wanted = index.map((k, p) => Math.min(value[p], this.demand[k]));
    return { index: index.filter((_, p) => wanted[p] > 0), value: wanted.filter(Boolean) };
  }

  /** How many rolls of the pattern can be cut without a piece too many. */
  private mostRolls({ index, value }: Pieces): number {
    return Math.floor(index.reduce((most, k, p) => Math.min(most, this.demand[k] / value[p]), Infinity));
  }

  /** The plan without the pieces that it cuts beyond the order. */
  exactly(plan: readonly Lot[]): Lot[] {
    const rest = this.after([]);
    const lots: Lot[] = [];
    for (let { pieces, rolls } of plan) {
      for (pieces = rest.trim(pieces); rolls > 0 && pieces.index.length > 0; pieces = rest.trim(pieces)) {
        const lot = { pieces, rolls: Math.min(rolls, rest.mostRolls(pieces)) };
        lots.push(lot);
        rest.cut(lot);
        rolls -= lot.rolls;
      }
    }
    return lots;
  }

  /** First fit decreasing, a pattern at a time. */
  firstFit(): Lot[] {
    const rest = this.after([]);
    const { sizes, demand } = rest;
    // Sizes that are used up point onwards, so that a large order does not walk over them for every roll.
    const onward = Int32Array.from(sizes, (_, k) => k + 1);
    const wanted = (from: number): number => {
      let k = from;
      while (demand[k] === 0) k = onward[k];
      for (let at = from; at < k; ) [onward[at], at] = [k, onward[at]];
      return k;
    };
    const lots: Lot[] = [];
    for (;;) {
      const [index, value]: number[][] = [[], []];
      for (
        let room = this.capacity, k = wanted(this.firstFitting(0, room));
        k < sizes.length;
        k = wanted(this.firstFitting(k + 1, room))
      ) {
        const taken = Math.min(demand[k], Math.floor(room / sizes[k]));
        index.push(k);
        value.push(taken);
        room -= taken * sizes[k];
      }
      if (index.length === 0) return lots;
      const lot = { pieces: { index, value }, rolls: rest.mostRolls({ index, value }) };
      lots.push(lot);
      rest.cut(lot);
    }
  }

  /** The first size from this one on that is no larger than the room, or the number of sizes. */
  firstFitting(from: number, room: number): number {
    let [low, high] = [from, this.sizes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.sizes[middle] > room) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /**
   * Prices patterns by knapsacks. No pattern is worth more than the first, so the duals divided by its worth are
   * feasible, which gives the bound.
   */
  price(duals: Float64Array, stop: () => unknown): { columns: Column<Pieces>[]; bound: number } {
    const columns: Column<Pieces>[] = [];
    const profit = duals.slice();
    let most = 1;
    do {
      const counts = packKnapsack(profit, this.sizes, this.demand, this.capacity, stop);
      // A knapsack that was cut short proves nothing.
      if (columns.length === 0 && stop()) return { columns, bound: -Infinity };
      const worth = dot(counts, duals);
      if (worth <= 1) break;
      if (columns.length === 0) most = worth;
      const index = range(counts.length).filter((k) => counts[k] > 0);
      columns.push(toColumn({ index, value: index.map((k) => counts[k]) }));
      for (const k of index) profit[k] = 0;
    } while (columns.length < PATTERNS_PER_CALL && !stop());
    return { columns, bound: dot(duals, this.demand) / most };
  }
}

/** The pattern with these pieces, each given as the number of its size. */
export function piecesOf(list: readonly number[]): Pieces {
  const index = [...new Set(list)].sort((a, b) => a - b);
  return { index, value: index.map((k) => sum(list, (other) => Number(other === k))) };
}

export function toColumn(pieces: Pieces): Column<Pieces> {
  return { cost: 1, coefficients: pieces, data: pieces };
}

/** The same text for equal patterns, and only for those. */
export function keyOf({ index, value }: Pieces): string {
  return `${index}×${value}`;
}

export function countRolls(lots: readonly Lot[]): number {
  return sum(lots, ({ rolls }) => rolls);
}
