import { randomStream, weightOf } from "../../numeric/random";
import { sum } from "../common/structures/lists";
import { blossoms, COMB_VIOLATION, type Crossing, mergedAtRandom, shrunken, subtours } from "./separation";
import type { Support } from "./support";
import { Tightener } from "./tighten";

/** A known comb is worth tightening if its slack is below this. */
const NEAR = 0.5;
/**
 * After a known comb is tried, it is skipped for up to this many calls, and as many more for each unit of its slack.
 */
const REST = 6;
/** The combs that are remembered, for each city. */
const KNOWN_PER_CITY = 3;
/** The most combs that one call gives, for each city, but at least LEAST_GIVEN. */
const GIVEN_PER_CITY = 0.1;
const LEAST_GIVEN = 20;
/** While combs are few, the search is repeated with each of these shares of the full edges merged at random. */
const MERGE_SHARES = [0.1, 0.2, 0.3, 0.4];

/** The same number for equal combs. A clash would only forget one. */
function keyOf({ sets }: Crossing): number {
  return sum(sets, (set) => sum(set, (city) => Math.floor(2 ** 20 * weightOf(city))) ** 2 % 2 ** 40);
}

/** Finds violated cuts, and remembers combs so that it can try them again. */
export class Separator {
  private readonly known = new Map<number, { comb: Crossing; due: number }>();
  private calls = 0;
  private readonly random = randomStream(1);

  constructor(private readonly stop: () => unknown) {}

  separate(support: Support, withCombs: boolean): Crossing[] {
    const found = subtours(support, this.stop);
    // A point that falls into many pieces will have changed beyond recognition once those are cut off.
    const most = Math.max(LEAST_GIVEN, GIVEN_PER_CITY * support.size);
    return withCombs && found.length < most / 4 ? [...found, ...this.combs(support, most)] : found;
  }

  private combs(support: Support, most: number): Crossing[] {
    const { known, stop } = this;
    const tightener = new Tightener(support);
    const violated = new Map<string, { comb: Crossing; size: number; depth: number }>();
    const consider = (rough: Crossing) => {
      const comb = tightener.tighten(rough);
      const slack = tightener.slack(comb);
      if (slack > -COMB_VIOLATION) return;
      // Combs that agree in all this mostly mend the same fault, and the smallest makes the sparsest row.
      const lowestCity = comb.sets
        .slice(1)
        .flat()
        .reduce((a, b) => Math.min(a, b));
      const kind = `${slack.toFixed(6)} ${comb.least} ${lowestCity}`;
      const size = sum(comb.sets, ({ length }) => length);
      if (size < (violated.get(kind)?.size ?? Infinity))
        violated.set(kind, { comb, size, depth: -slack / Math.sqrt(comb.least) });
    };
    const small = shrunken(support);
    for (const graph of [support, small]) blossoms(graph, stop).forEach(consider);
    if (stop()) return [];
    this.calls++;
    for (const entry of known.values()) {
      if (entry.due > this.calls) continue;
      const slack = tightener.slack(entry.comb);
      if (slack < NEAR) consider(entry.comb);
      entry.due = this.calls + REST * (1 + Math.max(0, slack)) * this.random();
    }
    for (const share of MERGE_SHARES)
      if (violated.size < most / 2) blossoms(mergedAtRandom(small, share, this.random), stop).forEach(consider);

    const combs = [...violated.values()]
      .sort((a, b) => b.depth - a.depth || a.size - b.size)
      .slice(0, most)
      .map(({ comb }) => comb);
    for (const comb of combs) {
      const key = keyOf(comb);
      known.delete(key);
      known.set(key, { comb, due: 0 });
    }
    for (const key of known.keys()) if (known.size > KNOWN_PER_CITY * support.size) known.delete(key);
    return combs;
  }
}
