// Local search for orders. `lead[i][j]` is what i before j earns over j before i.

import { largest } from "../../numeric/numbers";
import { randomStream } from "../../numeric/random";
import type { SolveSeries } from "../common/solving/series";
import { range, sum } from "../common/structures/lists";

export type Leads = readonly Float64Array[];

/** Rounds of the iterated search for each item. It only gives branch and cut its first order. */
const KICKS_PER_ITEM = 6;
/** A kick moves this many items to places at random. */
const KICK_SIZE = 6;
/** A gain below this share of an item's largest lead may be rounding error, and taking it could loop for ever. */
const LEAST_GAIN = 1e-11;

function move(order: number[], from: number, to: number): void {
  order.splice(to, 0, ...order.splice(from, 1));
}

/** Moves one item at a time to its best place, until none has a better one. */
export function improveByInsertion(lead: Leads, order: number[]): number[] {
  const noise = lead.map((row) => LEAST_GAIN * largest(row));
  for (let from = 0, quiet = 0; quiet < order.length; from = (from + 1) % order.length, quiet++) {
    const row = lead[order[from]];
    let best = noise[order[from]];
    let place = from;
    for (const step of [-1, 1]) {
      for (let to = from + step, gain = 0; to >= 0 && to < order.length; to += step) {
        gain -= step * row[order[to]];
        if (gain > best) [best, place] = [gain, to];
      }
    }
    if (place === from) continue;
    move(order, from, place);
    quiet = 0;
  }
  return order;
}

function totalLead(lead: Leads, order: readonly number[]): number {
  return sum(order, (item, k) => {
    let total = 0;
    for (let later = k + 1; later < order.length; later++) total += lead[item][order[later]];
    return total;
  });
}

/** Iterated local search: kick the best order, repair it, and keep it unless it is worse. */
export async function searchOrders(lead: Leads, series: SolveSeries): Promise<number[]> {
  const size = lead.length;
  const random = randomStream(size);
  const place = () => Math.floor(random() * size);
  let best = improveByInsertion(lead, range(size));
  let most = totalLead(lead, best);
  for (let kick = 0; kick < KICKS_PER_ITEM * size && !(await series.pause()); kick++) {
    const order = [...best];
    for (let k = 0; k < KICK_SIZE; k++) move(order, place(), place());
    const total = totalLead(lead, improveByInsertion(lead, order));
    if (total >= most) [best, most] = [order, total];
  }
  return best;
}
