import type { ArrayModel, Cut, SparseVector } from "../../index";
import { type Edge, incidence, otherEnd } from "../common/structures/graph";
import { range } from "../common/structures/lists";
import { matrixOfOnes } from "../common/structures/matrices";
import { type Distances, edgesOf } from "./distances";
import { greedyTour } from "./greedy";
import type { Crossing } from "./separation";
import { Support } from "./support";

/** A cut as a row: the rows of the cities in `inner` have been subtracted from it, once for each set. */
export interface Written {
  readonly crossing: Crossing;
  readonly inner: readonly (readonly number[])[];
}

/** The tour problem on some of the edges, with a variable for each. */
export class Network {
  readonly cost: Float64Array;
  /** Two edges at each city, and the fixed edges in use. */
  readonly rows: Pick<ArrayModel, "matrix" | "rowMin" | "rowMax" | "min">;
  readonly edges: readonly Edge[];
  private readonly touching: number[][];
  private readonly within: Uint8Array;
  private readonly sums: Int32Array;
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
    const min = this.edges.map(({ from, to }) => Number(distances.isFixed(from, to)));
    this.rows = { matrix: matrixOfOnes(distances.cities, ends), rowMin: 2, rowMax: 2, min };
    this.within = new Uint8Array(distances.cities);
    this.sums = new Int32Array(this.edges.length);
  }

  has(edge: Edge): boolean {
    return this.variables.has(this.distances.key(edge));
  }

  /**
   * A set's border weighs twice its size less twice the edges inside it, and the same holds for the other cities. Each
   * set is written in the way that has the fewest entries.
   */
  private toCut(crossing: Crossing): Cut<Written> {
    const { within, sums } = this;
    const touched: number[] = [];
    const inner: (readonly number[])[] = [];
    let min = crossing.least;
    for (const given of crossing.sets) {
      for (const city of given) within[city] = 1;
      const set = 2 * given.length > within.length ? range(within.length).filter((city) => !within[city]) : given;
      const [inside, border]: number[][] = [[], []];
      for (const city of set) {
        for (const e of this.touching[city]) {
          const other = otherEnd(this.edges[e], city);
          if (within[other] !== within[city]) border.push(e);
          else if (other > city) inside.push(e);
        }
      }
      for (const city of given) within[city] = 0;
      const isInner = inside.length < border.length;
      for (const e of isInner ? inside : border) {
        touched.push(e);
        sums[e] += isInner ? -2 : 1;
      }
      if (!isInner) continue;
      inner.push(set);
      min -= 2 * set.length;
    }
    const index = [...new Set(touched)].filter((e) => sums[e] !== 0);
    const value = index.map((e) => sums[e]);
    for (const e of index) sums[e] = 0;
    return { coefficients: { index, value }, min, data: { crossing, inner } };
  }

  /** The cuts that have any entry here. One without holds whatever x is, since the network has a tour. */
  toCuts(crossings: readonly Crossing[]): Cut<Written>[] {
    return crossings
      .map((crossing) => this.toCut(crossing))
      .filter(({ coefficients }) => (coefficients as SparseVector).index.length > 0);
  }

  support(x: Float64Array): Support {
    return Support.of(this.distances.cities, this.edges, x);
  }

  /** A tour built from the edges that x favours. It may need edges that the network lacks. */
  follow(x: Float64Array, noise = () => 0): number[] {
    const favour = x.map((value) => (value > 0 ? value + noise() : 0));
    const favoured = range(x.length).sort((a, b) => favour[b] - favour[a] || this.cost[a] - this.cost[b]);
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
