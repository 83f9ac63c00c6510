// Chained Lin-Kernighan, a local search for tours.
//
// 1. A "chain" removes an edge, and then again and again joins the loose end to a near city and frees one of that
//    city's edges. It goes on while the gain so far is positive, and keeps the best tour on the way.
// 2. When no chain improves the tour, a "kick" swaps two short stretches of it, and chains start from the changed
//    cities. The result is kept unless it is longer.
//
// Lin and Kernighan, "An effective heuristic algorithm for the traveling-salesman problem" (1973). The kicks are those
// of Martin, Otto and Felten, "Large-step Markov chains for the traveling salesman problem" (1991).
import type { Monitor } from "../../monitor/monitor";
import { sum } from "../common/structures/lists";
import type { Distances } from "./distances";

/** How many continuations a chain tries at each of its first steps. After these it tries one. */
const BREADTH = [4, 2];
/** The most steps in a chain. Each reverses a part of the tour, and must be undone if the chain fails. */
const DEPTH = 12;
/** The most cities in each stretch of a kick, which keeps the kick and its repair local. */
const LONGEST_STRETCH = 50;
/** A gain below this share of the mean edge may be rounding error. */
const LEAST_GAIN = 1e-10;

export class LinKernighan {
  private readonly order: Int32Array;
  private readonly place: Int32Array;
  /** The exchanges since the last tour that was accepted, three cities each. */
  private readonly journal: number[] = [];
  /** Cities next to a change, from which a chain is worth starting. */
  private readonly awake = new Set<number>();
  /** For each city, whether the present chain has joined it to another. Such a city is not tried again. */
  private readonly joined: Uint8Array;
  private readonly noise: number;

  constructor(
    private readonly distances: Distances,
    tour: readonly number[],
    private readonly neighbors = distances.neighbors,
  ) {
    this.order = Int32Array.from(tour);
    this.place = new Int32Array(tour.length);
    this.joined = new Uint8Array(tour.length);
    for (const [k, city] of tour.entries()) {
      this.place[city] = k;
      this.awake.add(city);
    }
    const size = sum(tour, (city, k) => Math.abs(distances.rows[city][tour[(k + 1) % tour.length]]));
    this.noise = (LEAST_GAIN * size) / tour.length;
  }

  /** The tour after local search and so many kicks. It is never longer than the one given. */
  run(kicks: number, random: () => number, monitor: Monitor): number[] {
    this.descend(() => monitor.interruption());
    for (let kick = 0; kick < kicks && this.order.length >= 8 && !monitor.interruption(); kick++) {
      this.journal.length = 0;
      if (this.kick(random) + this.descend() < 0) this.undo(0);
    }
    return [...this.order];
  }

  private beside(city: number, step: number): number {
    const k = this.place[city] + step;
    const size = this.order.length;
    return this.order[k < 0 ? k + size : k >= size ? k - size : k];
  }

  /** Reverses the path from b to c, where a is b's neighbour outside it, so that a is then next to c. */
  private reverse(a: number, b: number, c: number): void {
    const { order, place } = this;
    const size = order.length;
    const forward = this.beside(a, 1) === b;
    let i = place[forward ? b : c];
    let j = place[forward ? c : b];
    let length = j - i + (j < i ? size + 1 : 1);
    // Reversing the rest of the tour gives the same cycle.
    if (2 * length > size) [i, j, length] = [(j + 1) % size, (i + size - 1) % size, size - length];
    for (; length > 1; length -= 2) {
      const city = order[i];
      order[i] = order[j];
      order[j] = city;
      place[order[i]] = i;
      place[city] = j;
      i = i + 1 === size ? 0 : i + 1;
      j = j === 0 ? size - 1 : j - 1;
    }
  }

  private exchange(a: number, b: number, c: number): void {
    this.reverse(a, b, c);
    this.journal.push(a, b, c);
  }

  private undo(mark: number): void {
    const { journal } = this;
    for (let k = journal.length - 3; k >= mark; k -= 3) this.reverse(journal[k], journal[k + 2], journal[k + 1]);
    journal.length = mark;
  }

  /**
   * With the edge from `base` to `loose` taken out and `gain` in hand, joins `loose` to a near city and frees one of
   * that city's edges. Returns the gain of the best tour further along if it beats `best`, leaving that tour in place.
   */
  private extend(base: number, loose: number, gain: number, best: number, depth: number): number {
    const { rows } = this.distances;
    const tried: number[] = [];
    while (tried.length < (BREADTH[depth] ?? 1) && depth < DEPTH) {
      const step = this.beside(loose, 1) === base ? 1 : -1;
      let near = -1;
      let most = -Infinity;
      for (const city of this.neighbors[loose]) {
        if (gain - rows[loose][city] <= best) break;
        const freed = this.beside(city, step);
        const change = rows[city][freed] - rows[loose][city];
        if (change <= most || city === base || freed === loose || this.joined[city] || tried.includes(city)) continue;
        if (this.distances.isFixed(city, freed)) continue;
        near = city;
        most = change;
      }
      if (near < 0) break;
      tried.push(near);
      const freed = this.beside(near, step);
      const mark = this.journal.length;
      this.exchange(base, loose, freed);
      const closed = gain + most - rows[freed][base];
      this.joined[near] = 1;
      const reached = this.extend(base, freed, gain + most, Math.max(best, closed), depth + 1);
      this.joined[near] = 0;
      if (reached > best) {
        this.awake.add(loose).add(near).add(freed);
        return reached;
      }
      this.undo(mark);
    }
    return best;
  }

  /** Runs chains until none improves the tour or it is told to stop, and returns what they gained. */
  private descend(stop?: () => unknown): number {
    let total = 0;
    for (const base of this.awake) {
      if (stop?.()) break;
      this.awake.delete(base);
      for (const step of [1, -1]) {
        const loose = this.beside(base, step);
        if (this.distances.isFixed(base, loose)) continue;
        const gain = this.extend(base, loose, this.distances.rows[base][loose], this.noise, 0);
        if (gain <= this.noise) continue;
        total += gain;
        this.awake.add(base);
      }
    }
    return total;
  }

  /** a b…c d…e f becomes a d…e b…c f, which no short chain undoes. Returns the gain, which is mostly negative. */
  private kick(random: () => number): number {
    const { rows, cities } = this.distances;
    const stretch = () => 1 + Math.floor(random() * Math.min(LONGEST_STRETCH, cities / 3 - 1));
    const a = Math.floor(random() * cities);
    const [first, second] = [stretch(), stretch()];
    const [b, c, d, e, f] = [1, first, first + 1, first + second, first + second + 1].map((k) => this.beside(a, k));
    if (this.distances.isFixed(a, b) || this.distances.isFixed(c, d) || this.distances.isFixed(e, f)) return 0;
    this.exchange(a, b, e);
    this.exchange(a, e, d);
    this.exchange(e, c, b);
    for (const city of [a, b, c, d, e, f]) this.awake.add(city);
    return rows[a][b] + rows[c][d] + rows[e][f] - rows[a][d] - rows[e][b] - rows[c][f];
  }
}
