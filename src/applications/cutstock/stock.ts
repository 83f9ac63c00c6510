import { packKnapsack } from "../../decompose/knapsack";
import type { Column } from "../../index";
import { dot } from "../../model/sparse";
import { range, sum } from "../common/lists";
import { roundUp } from "../common/options";

/** How many pieces of each size one roll gives. */
export type Pieces = Float64Array;

export interface Lot {
  readonly pieces: Pieces;
  readonly rolls: number;
}

/** Pricing offers up to this many patterns with no size in common. */
const PATTERNS_PER_CALL = 8;

/** An order: so many pieces of each size, from the largest size down. */
export class Stock {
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
  after(lots: readonly Lot[]): Stock {
    const left = this.demand.map((count, k) => Math.max(0, count - sum(lots, (lot) => lot.rolls * lot.pieces[k])));
    return new Stock(this.capacity, this.sizes, left);
  }

  /** The pattern without the pieces that nobody wants. */
  trim(pieces: Pieces): Pieces {
    return pieces.map((count, k) => Math.min(count, this.demand[k]));
  }

  /** As many rolls of the pattern as can be cut without a piece too many. */
  repeat(pieces: Pieces): Lot {
    const rolls = pieces.reduce(
      (most, count, k) => (count > 0 ? Math.min(most, this.demand[k] / count) : most),
      Infinity,
    );
    return { pieces, rolls: Math.floor(rolls) };
  }

  /** First fit decreasing, a pattern at a time. */
  firstFit(): Lot[] {
    const lots: Lot[] = [];
    for (let stock: Stock = this; !stock.done; stock = stock.after(lots.slice(-1))) {
      let room = this.capacity;
      const pieces = stock.demand.map((count, k) => {
        const taken = Math.min(count, Math.floor(room / this.sizes[k]));
        room -= taken * this.sizes[k];
        return taken;
      });
      lots.push(stock.repeat(pieces));
    }
    return lots;
  }

  /** Gilmore and Gomory's pricing. No pattern is worth more than the first, so the duals over its worth are feasible. */
  price(duals: Float64Array): { columns: Column<Pieces>[]; bound: number } {
    const patterns: Pieces[] = [];
    for (let profit = duals; patterns.length < PATTERNS_PER_CALL; ) {
      const pieces = packKnapsack(profit, this.sizes, this.demand, this.capacity);
      if (dot(pieces, duals) <= 1) break;
      patterns.push(pieces);
      profit = profit.map((worth, k) => (pieces[k] > 0 ? 0 : worth));
    }
    const bound = dot(duals, this.demand) / (patterns.length > 0 ? dot(patterns[0], duals) : 1);
    return { columns: patterns.map(toColumn), bound };
  }

  /** Whether so many rolls could be enough, by volume. */
  mayFit(rolls: number): boolean {
    return roundUp(this.volume) <= rolls;
  }
}

export function toColumn(pieces: Pieces): Column<Pieces> {
  const index = range(pieces.length).filter((k) => pieces[k] > 0);
  return { cost: 1, coefficients: { index, value: index.map((k) => pieces[k]) }, data: pieces };
}

export function countRolls(lots: readonly Lot[]): number {
  return sum(lots, ({ rolls }) => rolls);
}
