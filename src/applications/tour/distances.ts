import { finiteNumber } from "../../input/values";
import type { SolveSeries } from "../common/solving/series";
import type { Edge } from "../common/structures/graph";
import { range, sum } from "../common/structures/lists";

/** The table for this many cities takes 800 MB. */
export const MOST_CITIES = 10_000;
/** The nearest cities that are listed for each. Local search tries only edges to those. */
const NEIGHBORS = 10;
/** The table is filled so many rows at a time, which are mirrored together to stay in the cache. */
const BAND = 64;

/** The table of distances, and each city's nearest others. */
export class Distances {
  readonly cities: number;
  /** Nearest first. */
  readonly neighbors: number[][] = [];
  whole = true;

  /** For each city, the two that fixed edges join it to, or −1. */
  private readonly partners: Int32Array;

  private constructor(
    readonly rows: readonly Float64Array[],
    /** The edges that every tour must use. They form paths, or one whole tour. */
    readonly fixed: readonly Edge[],
  ) {
    this.cities = rows.length;
    this.partners = new Int32Array(2 * rows.length).fill(-1);
    const join = (city: number, other: number) => {
      this.partners[2 * city + Number(this.partners[2 * city] >= 0)] = other;
    };
    for (const { from, to } of fixed) {
      join(from, to);
      join(to, from);
    }
  }

  /** Nothing if the solve is interrupted first. */
  static async tabulate(
    cities: number,
    distance: (i: number, j: number) => number,
    fixed: readonly Edge[],
    series: SolveSeries,
  ): Promise<Distances | undefined> {
    const table = new Distances(
      range(cities).map(() => new Float64Array(cities)),
      fixed,
    );
    for (let from = 0; from < cities; from += BAND) {
      if (from > 0 && (await series.pause())) return undefined;
      table.fill(from, Math.min(cities, from + BAND), distance);
    }
    return table;
  }

  private fill(from: number, to: number, distance: (i: number, j: number) => number): void {
    const { rows, cities } = this;
    for (let i = from; i < to; i++) {
      const row = rows[i];
      for (let j = i + 1; j < cities; j++) {
        const value = distance(i, j);
        row[j] = Number.isFinite(value) ? value : finiteNumber(`distance(${i}, ${j})`, value);
        if (!Number.isInteger(value)) this.whole = false;
      }
    }
    for (let j = from + 1; j < cities; j++) for (let i = from; i < Math.min(j, to); i++) rows[j][i] = rows[i][j];
    for (let i = from; i < to; i++) this.neighbors.push(nearestTo(rows[i], i));
  }

  isFixed(a: number, b: number): boolean {
    return this.partners[2 * a] === b || this.partners[2 * a + 1] === b;
  }

  length(tour: readonly number[]): number {
    return sum(edgesOf(tour), ({ from, to }) => this.rows[from][to]);
  }

  /** A tour enters and leaves each city, at best by its two shortest edges. */
  simpleBound(): number {
    return sum(this.neighbors, ([first, second], city) => this.rows[city][first] + this.rows[city][second]) / 2;
  }

  /** The same number for an edge in either direction, and another for every other edge. */
  key({ from, to }: Edge): number {
    return Math.min(from, to) * this.cities + Math.max(from, to);
  }

  distinct(edges: readonly Edge[]): Edge[] {
    return [...new Map(edges.map((edge) => [this.key(edge), edge])).values()];
  }
}

function nearestTo(row: Float64Array, city: number): number[] {
  const nearest: number[] = [];
  for (let other = 0; other < row.length; other++) {
    let place = nearest.length;
    while (place > 0 && row[other] < row[nearest[place - 1]]) place--;
    if (other === city || place === NEIGHBORS) continue;
    nearest.splice(place, 0, other);
    if (nearest.length > NEIGHBORS) nearest.pop();
  }
  return nearest;
}

export function edgesOf(tour: readonly number[]): Edge[] {
  return tour.map((from, k) => ({ from, to: tour[(k + 1) % tour.length] }));
}
