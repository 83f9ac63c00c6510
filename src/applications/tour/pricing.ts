import type { WeightedCut } from "../../index";
import { ROUNDING } from "../../model/tolerance";
import type { Edge } from "../common/structures/graph";
import { range, Shortlist, sum } from "../common/structures/lists";
import type { Distances } from "./distances";
import type { Written } from "./network";

/**
 * What the duals of a relaxation on some edges say about all edges. Whatever the duals are, a tour is at least
 * `bound` long, and longer by the reduced cost of any edge that it uses, where that is positive and the edge is not fixed.
 */
export class Prices {
  readonly bound: number;
  /** For each city, its dual plus the weights of the sets that hold it. */
  private readonly potential: Float64Array;
  private readonly holding: { set: readonly number[]; weight: number }[][];

  constructor(
    private readonly distances: Distances,
    y: Float64Array,
    cuts: readonly WeightedCut<Written>[],
  ) {
    this.potential = y.slice();
    this.holding = range(y.length).map(() => []);
    let bound = 2 * sum(y, (dual) => dual);
    let size = 2 * sum(y, Math.abs);
    for (const { data, weight } of cuts) {
      if (!data || !(weight > 0)) continue;
      const { sets, least } = data.crossing;
      bound += weight * least;
      size += weight * least;
      for (const set of data.inner) {
        for (const city of set) this.potential[city] -= weight;
        bound -= 2 * weight * set.length;
        size += 2 * weight * set.length;
      }
      for (const set of sets) {
        for (const city of set) {
          this.potential[city] += weight;
          this.holding[city].push({ set, weight });
        }
      }
    }
    this.scan({
      limit: 0,
      offer(_, reducedCost) {
        bound += reducedCost;
      },
    });
    // The scan has counted a fixed edge only if its reduced cost is negative.
    for (const { from, to } of distances.fixed) {
      const shared = sum(this.holding[from], ({ set, weight }) => (set.includes(to) ? 2 * weight : 0));
      bound += Math.max(0, distances.rows[from][to] - this.potential[from] - this.potential[to] + shared);
    }
    // Edges are ruled out by this bound, so it must not gain from rounding.
    this.bound = bound - ROUNDING * size;
  }

  /** The edges whose reduced cost is below the limit, cheapest first. The limit falls if they would be too many. */
  cheapest(limit: number, most: number): { edges: Edge[]; limit: number } {
    const list = new Shortlist<Edge>(most, limit);
    this.scan(list);
    return { edges: list.best(), limit: list.limit };
  }

  /** Offers each edge whose reduced cost is below the list's limit. */
  private scan(list: Pick<Shortlist<Edge>, "limit" | "offer">): void {
    const { cities, rows } = this.distances;
    const { potential } = this;
    // An edge with both ends in a set does not cross its border, so it gets back the weight that both ends took.
    const shared = new Float64Array(cities);
    for (let from = 0; from < cities; from++) {
      shared.fill(0);
      for (const { set, weight } of this.holding[from]) for (const city of set) shared[city] += 2 * weight;
      for (let to = from + 1; to < cities; to++) {
        const reducedCost = rows[from][to] - potential[from] - potential[to] + shared[to];
        if (reducedCost < list.limit) list.offer({ from, to }, reducedCost);
      }
    }
  }
}
