import type { ArrayModel, Cut } from "../../index";
import { type Edge, incidence, otherEnd } from "../common/graph";
import { range } from "../common/lists";
import { matrixOfOnes } from "../common/matrices";
import { type Distances, edgesOf } from "./distances";
import { greedyTour } from "./lin-kernighan";
import { type Crossing, combs, subtours } from "./separation";
import { Support } from "./support";

/** The tour problem on some of the edges, with a variable for each. */
export class Network {
  readonly cost: Float64Array;
  /** Two edges at each city. */
  readonly rows: Pick<ArrayModel, "matrix" | "rowMin" | "rowMax">;
  readonly edges: readonly Edge[];
  private readonly touching: number[][];
  private readonly variables: Map<number, number>;

  constructor(
    private readonly distances: Distances,
    edges: readonly Edge[],
  ) {
    this.edges = distances.distinct(edges);
    this.cost = Float64Array.from(this.edges, ({ from, to }) => distances.rows[from][to]);
    this.touching = incidence(distances.cities, this.edges);
    this.variables = new Map(this.edges.map((edge, e) => [distances.key(edge), e]));
    const ends = this.edges.map(({ from, to }) => [Math.min(from, to), Math.max(from, to)]);
    this.rows = { matrix: matrixOfOnes(distances.cities, ends), rowMin: 2, rowMax: 2 };
  }

  has(edge: Edge): boolean {
    return this.variables.has(this.distances.key(edge));
  }

  toCut(crossing: Crossing): Cut<Crossing> {
    const counts = new Map<number, number>();
    for (const set of crossing.sets) {
      const within = new Set(set);
      for (const city of set) {
        for (const e of this.touching[city]) {
          if (!within.has(otherEnd(this.edges[e], city))) counts.set(e, (counts.get(e) ?? 0) + 1);
        }
      }
    }
    const coefficients = { index: [...counts.keys()], value: [...counts.values()] };
    return { coefficients, min: crossing.least, data: crossing };
  }

  separate(x: Float64Array, withCombs: boolean): Cut<Crossing>[] {
    const support = () => Support.of(this.distances.cities, this.edges, x);
    const found = subtours(support());
    return (found.length === 0 && withCombs ? combs(support()) : found).map((crossing) => this.toCut(crossing));
  }

  /** A tour built from the edges that x favours. It may need edges that the network lacks. */
  follow(x: Float64Array): number[] {
    const favoured = range(x.length).sort((a, b) => x[b] - x[a] || this.cost[a] - this.cost[b]);
    const edges = favoured.map((e) => this.edges[e]);
    return greedyTour(this.distances, edges);
  }

  /** The vector of a tour that keeps to the network. */
  encode(tour: readonly number[]): Float64Array {
    const x = new Float64Array(this.edges.length);
    for (const edge of edgesOf(tour)) x[this.variables.get(this.distances.key(edge)) as number] = 1;
    return x;
  }
}
