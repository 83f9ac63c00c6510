// Tightening (Applegate, Bixby, Chvátal and Cook, 2006): a comb that a point nearly violates is often one that it does
// violate once a few cities have moved in or out of its sets.
//
// A city's edges weigh 2. If those to a set weigh w, taking it in changes the set's border by 2 − 2w, and leaving it
// out by 2w − 2. Moves that change nothing are made too, as they lead along paths of full edges to those that do.
import type { Crossing } from "./separation";
import type { Support } from "./support";

/** A city whose edges to the set weigh within this of 1 can move without changing the border. */
const NO_CHANGE = 1e-6;
/** A set grows by at most this many cities before it shrinks again. */
const MOST_GROWTH = 40;

export class Tightener {
  /** For each city, whether it is in the set at hand; in the handle; and the tooth that it is in, or 0. */
  private readonly inSet: Uint8Array;
  private readonly inHandle: Uint8Array;
  private readonly toothOf: Int32Array;

  /** The support has a node for each city. */
  constructor(private readonly support: Support) {
    this.inSet = new Uint8Array(support.size);
    this.inHandle = new Uint8Array(support.size);
    this.toothOf = new Int32Array(support.size);
  }

  /** Negative if the point violates the cut. */
  slack({ sets, least }: Crossing): number {
    const { inSet } = this;
    let total = -least;
    for (const set of sets) {
      for (const city of set) inSet[city] = 1;
      for (const city of set) total += 2 - this.pull(city);
      for (const city of set) inSet[city] = 0;
    }
    return total;
  }

  /** A comb whose slack is no greater. One whose teeth overlap stays as it is. */
  tighten(comb: Crossing): Crossing {
    const { inHandle, toothOf } = this;
    const sets = [...comb.sets];
    // For each tooth, its cities outside the handle and inside it. Neither may run out.
    const counts = sets.map(() => [0, 0]);
    let overlaps = false;
    for (const city of sets[0]) inHandle[city] = 1;
    for (let tooth = 1; tooth < sets.length; tooth++) {
      for (const city of sets[tooth]) {
        overlaps ||= toothOf[city] > 0;
        toothOf[city] = tooth;
        counts[tooth][inHandle[city]]++;
      }
    }
    const flipHandle = (city: number): boolean => {
      const count = counts[toothOf[city]];
      if (toothOf[city] > 0 && count[inHandle[city]] === 1) return false;
      count[inHandle[city]]--;
      inHandle[city] ^= 1;
      count[inHandle[city]]++;
      return true;
    };
    const flipTooth = (tooth: number) => (city: number) => {
      const isIn = toothOf[city] === tooth;
      if (isIn ? counts[tooth][inHandle[city]] === 1 : toothOf[city] > 0) return false;
      counts[tooth][inHandle[city]] += isIn ? -1 : 1;
      toothOf[city] = isIn ? 0 : tooth;
      return true;
    };
    if (!overlaps) {
      for (let tooth = 1; tooth < sets.length; tooth++) sets[tooth] = this.reshape(sets[tooth], flipTooth(tooth));
      sets[0] = this.reshape(sets[0], flipHandle);
    }
    for (const set of sets) for (const city of set) inHandle[city] = toothOf[city] = 0;
    return { sets, least: comb.least };
  }

  /** The weight of a city's edges to the set at hand. */
  private pull(city: number): number {
    const { start, heads, weights } = this.support;
    let total = 0;
    for (let p = start[city], end = start[city + 1]; p < end; p++) total += this.inSet[heads[p]] * weights[p];
    return total;
  }

  /** Grows a set and shrinks it again, never making its border heavier. `flip` makes a move unless it must refuse it. */
  private reshape(set: readonly number[], flip: (city: number) => boolean): number[] {
    const { inSet } = this;
    const { start, heads } = this.support;
    const cities = [...set];
    const shrink = (most: number) => {
      const waiting = [...cities];
      for (let city = waiting.pop(); city !== undefined; city = waiting.pop()) {
        if (!inSet[city] || this.pull(city) > most || !flip(city)) continue;
        inSet[city] = 0;
        for (let p = start[city]; p < start[city + 1]; p++) if (inSet[heads[p]]) waiting.push(heads[p]);
      }
    };
    for (const city of cities) inSet[city] = 1;
    shrink(1 - NO_CHANGE);
    for (let k = 0; k < cities.length && cities.length < set.length + MOST_GROWTH; k++) {
      for (let p = start[cities[k]]; p < start[cities[k] + 1]; p++) {
        const city = heads[p];
        if (inSet[city] || this.pull(city) < 1 - NO_CHANGE || !flip(city)) continue;
        inSet[city] = 1;
        cities.push(city);
      }
    }
    shrink(1 + NO_CHANGE);
    const kept: number[] = [];
    for (const city of cities) {
      if (inSet[city]) kept.push(city);
      inSet[city] = 0;
    }
    return kept;
  }
}
