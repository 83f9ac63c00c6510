import { finiteNumber } from "../../model/input";
import type { Edge } from "../common/graph";
import { range, sum } from "../common/lists";

/** The table for this many cities takes 800 MB. */
export const MOST_CITIES = 10_000;
const NEIGHBORS = 10;

/** The table of distances, and each city's nearest others. */
export class Distances {
  readonly rows: Float64Array[];
  /** Nearest first. */
  readonly neighbors: number[][];
  readonly whole: boolean;

  constructor(
    readonly cities: number,
    distance: (i: number, j: number) => number,
  ) {
    const rows = range(cities).map(() => new Float64Array(cities));
    for (let i = 0; i < cities; i++) {
      for (let j = i + 1; j < cities; j++) {
        const value = distance(i, j);
        rows[i][j] = rows[j][i] = Number.isFinite(value) ? value : finiteNumber(`distance(${i}, ${j})`, value);
      }
    }
    this.rows = rows;
    this.neighbors = rows.map(nearestTo);
    this.whole = rows.every((row) => row.every(Number.isInteger));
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
