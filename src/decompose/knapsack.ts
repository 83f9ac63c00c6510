// The bounded knapsack problem, by dynamic programming over undominated packings.
//
// 1. Split each item into lots of 1, 2, 4, … copies, and sort them by profit for each unit of weight.
// 2. For each lot, merge the packings with it and without it. Drop those that a lighter one is as profitable as, and
//    those that could not beat the best even if the rest of the room earned the next lot's rate.
//
// Nemhauser and Ullmann, "Discrete dynamic programming and capital allocation" (1969).

/** Some copies of one item, taken together or not at all. */
interface Lot {
  readonly item: number;
  readonly copies: number;
  readonly weight: number;
  readonly profit: number;
}

/** A set of lots, as a list that shares its tail with other packings. */
interface Packing {
  readonly weight: number;
  readonly profit: number;
  readonly lot: Lot | undefined;
  readonly rest: Packing | undefined;
}

/** Merging no more packings than this takes less time than a look at the clock is worth. */
const FEW_PACKINGS = 100;

const EMPTY: Packing = { weight: 0, profit: 0, lot: undefined, rest: undefined };

function extended(rest: Packing, lot: Lot): Packing {
  return { weight: rest.weight + lot.weight, profit: rest.profit + lot.profit, lot, rest };
}

/**
 * The packings with and without the lot, by rising weight and profit. Those that cannot beat `target` even if the
 * room that is left earns `rate` for each unit are dropped.
 */
function merge(packings: readonly Packing[], lot: Lot, capacity: number, rate: number, target: number): Packing[] {
  const merged: Packing[] = [];
  let richest = -1;
  for (let without = 0, beside = 0; ; ) {
    const grown = beside < packings.length ? packings[beside].weight + lot.weight : Infinity;
    const takes = without === packings.length || grown < packings[without].weight;
    const weight = takes ? grown : packings[without].weight;
    if (weight > capacity) return merged;
    const base = packings[takes ? beside++ : without++];
    const profit = takes ? base.profit + lot.profit : base.profit;
    if (profit <= richest) continue;
    richest = profit;
    if (profit + (capacity - weight) * rate > target) merged.push(takes ? extended(base, lot) : base);
  }
}

/**
 * The whole numbers 0 ≤ x ≤ limit with weight·x ≤ capacity that maximise profit·x. Weights are positive and the
 * capacity is finite. With whole weights, the work for each item is at most proportional to the capacity. Once
 * `stop` says so, the best packing so far comes back.
 */
export function packKnapsack(
  profit: ArrayLike<number>,
  weight: ArrayLike<number>,
  limit: ArrayLike<number>,
  capacity: number,
  stop?: () => unknown,
): Float64Array {
  const lots: Lot[] = [];
  for (let item = 0; item < profit.length; item++) {
    let left = profit[item] > 0 ? Math.min(limit[item], Math.floor(capacity / weight[item])) : 0;
    // Lots of 1, 2, 4, … copies and a remainder add up to every count.
    for (let copies = 1; left > 0; left -= copies, copies = Math.min(2 * copies, left)) {
      lots.push({ item, copies, weight: copies * weight[item], profit: copies * profit[item] });
    }
  }
  lots.sort((a, b) => b.profit / b.weight - a.profit / a.weight);

  let best = EMPTY;
  for (const lot of lots) if (best.weight + lot.weight <= capacity) best = extended(best, lot);
  let packings = [EMPTY];
  for (let k = 0; k < lots.length && packings.length > 0; k++) {
    if (packings.length > FEW_PACKINGS && stop?.()) break;
    const rate = k + 1 < lots.length ? lots[k + 1].profit / lots[k + 1].weight : 0;
    packings = merge(packings, lots[k], capacity, rate, best.profit);
    const richest = packings.at(-1);
    if (richest && richest.profit > best.profit) best = richest;
  }

  const x = new Float64Array(profit.length);
  for (let part: Packing | undefined = best; part?.lot; part = part.rest) x[part.lot.item] += part.lot.copies;
  return x;
}
