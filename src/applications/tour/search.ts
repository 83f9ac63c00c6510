// The symmetric travelling salesman problem. Each edge has a 0-1 variable, and each city has two edges.
//
// 1. Find a good tour by chained Lin-Kernighan.
// 2. Solve the relaxation with subtour cuts on a few short edges, and add the edges that have negative reduced costs
//    until there are none.
// 3. Do the same with comb cuts too. Each relaxation's point guides further tours.
// 4. Drop the edges whose reduced costs show that no shorter tour uses them, and run branch and cut on the rest.
//
// Applegate, Bixby, Chvátal and Cook, "The Traveling Salesman Problem: A Computational Study" (2006).
import { generateRows, type Status, type Summary } from "../../index";
import { ORACLE_TOLERANCE } from "../../input/options";
import { dot } from "../../model/sparse";
import { clamp } from "../../numeric/numbers";
import { randomStream } from "../../numeric/random";
import { EXACT_GAP, type IntegerOptions, roundUp } from "../common/input/options";
import { type BinaryProblem, branchAndCut } from "../common/solving/branch-and-cut";
import type { SolveSeries } from "../common/solving/series";
import type { Edge } from "../common/structures/graph";
import { range } from "../common/structures/lists";
import { crossed } from "./crossover";
import { type Distances, edgesOf } from "./distances";
import { greedyTour } from "./greedy";
import { LinKernighan } from "./lin-kernighan";
import { Network } from "./network";
import { Prices } from "./pricing";
import type { Crossing } from "./separation";
import { Separator } from "./separator";

/** Kicks for each city before the relaxation, and for each tour that is built from its point. */
const FIRST_KICKS = 1;
const GUIDED_KICKS = 0.3;
/** A relaxation's point guides one tour for every so many cities, within these limits. */
const GUIDED_TOURS = { every: 25, least: 1, most: 30 };
/** All but the first of those add up to this much at random to x, so that they differ. */
const NOISE = 0.6;
/** Timers and signals get a turn after this many kicks. */
const KICKS_AT_ONCE = 100;
/** A tour that is built from a node's point gets this many kicks. */
const NODE_KICKS = 50;
/** The search for better tours follows this many of each city's edges. */
const PROMISING = 6;
/** Combs stop at the root when so many calls have closed less than this share of the gap. */
const TAILING = { calls: 8, share: 0.01 };
/** From centres, they stop after this many calls. */
const CENTRAL_COMB_CALLS = 150;
/** Edges that the relaxation lacks are not worth another round if they take only this share of the gap from the bound. */
const NEGLIGIBLE = 0.05;
/** Combs are sought on this many edges for each city: those with the least reduced costs under subtours alone. */
const PRICED_PER_CITY = 4;
/** The branching gets at most this many edges. More survive only when a proof is out of reach anyway. */
const MOST_EDGES = 100_000;
/** The first relaxation has the edges to this many of each city's nearest. Pricing finds the rest. */
const CORE_NEIGHBORS = 5;
/** With whole distances a shorter tour gains at least 1. This is a little less, for rounding error. */
const WHOLE_GAIN = 0.999;

export class TourSearch {
  private readonly separator: Separator;
  private readonly random = randomStream(1);

  constructor(
    private readonly distances: Distances,
    public tour: number[],
    private readonly series: SolveSeries,
    private readonly options: IntegerOptions,
  ) {
    this.separator = new Separator(() => series.monitor.interruption());
    series.scaleTo(distances.rows[0]);
    series.improve(distances.length(this.tour));
  }

  async run(): Promise<Summary> {
    const { distances, series, options } = this;
    if (distances.cities <= 3) {
      series.prove(series.objective);
      return series.summary("optimal");
    }
    this.prove(distances.simpleBound());
    const near = distances.neighbors.flatMap((others, from) =>
      others.slice(0, CORE_NEIGHBORS).map((to) => ({ from, to })),
    );
    near.sort((a, b) => distances.rows[a.from][a.to] - distances.rows[b.from][b.to]);
    await this.polish(greedyTour(distances, near), FIRST_KICKS * distances.cities);
    if (series.ended(0)) return series.conclude(0, "feasible");

    const { status, prices, crossings } = await this.priceAndCut(near);
    const gap = options.relax ? (options.tolerance ?? ORACLE_TOLERANCE) : (options.gap ?? EXACT_GAP);
    if (options.relax || status !== "optimal" || !prices || series.ended(gap)) return series.conclude(gap, status);
    return this.branch(prices, crossings);
  }

  private prove(bound: number): void {
    this.series.prove(this.distances.whole && !this.options.relax ? roundUp(bound) : bound);
  }

  /** Improves a tour, and takes into the best one whatever it does better. */
  private async polish(start: readonly number[], kicks: number, neighbors?: number[][]): Promise<void> {
    const { distances, series } = this;
    const search = new LinKernighan(distances, start, neighbors);
    let local = search.run(0, this.random, series.monitor);
    for (let left = kicks; left > 0 && !(await series.pause()); left -= KICKS_AT_ONCE) {
      local = search.run(Math.min(left, KICKS_AT_ONCE), this.random, series.monitor);
    }
    const tour = crossed(distances, this.tour, local);
    if (series.improve(distances.length(tour))) this.tour = tour;
  }

  /** Tours that follow a relaxation's point, along the edges that its duals favour. */
  private async roundOff(network: Network, x: Float64Array, prices: Prices, tours: number): Promise<void> {
    const { cities } = this.distances;
    const neighbors = this.promising(prices.cheapest(Infinity, PROMISING * cities).edges);
    for (let k = 0; k < tours && !this.series.ended(this.options.gap ?? EXACT_GAP); k++) {
      await this.polish(
        network.follow(x, () => Math.sign(k) * NOISE * this.random()),
        GUIDED_KICKS * cities,
        neighbors,
      );
      await this.series.report();
    }
  }

  /** The cuts of one relaxation. Combs are left out once they have stopped raising its objective. */
  private oracle(network: Network, withCombs: boolean) {
    const objectives: number[] = [];
    let wanted = withCombs;
    return (x: Float64Array) => {
      const objective = dot(network.cost, x);
      const rise = objective - (objectives.at(-TAILING.calls) ?? -Infinity);
      objectives.push(objective);
      // Centres come from above, and their objective says nothing of the bound.
      wanted &&=
        this.options.method === "interior"
          ? objectives.length < CENTRAL_COMB_CALLS
          : rise > TAILING.share * (this.series.objective - objective);
      return network.toCuts(this.separator.separate(network.support(x), wanted));
    };
  }

  /** Solves the relaxation on all edges, by adding those with negative reduced costs until there are none. */
  private async priceAndCut(core: Edge[]): Promise<{ status: Status; prices?: Prices; crossings: Crossing[] }> {
    const { distances, series } = this;
    const { cities } = distances;
    const { relax = false, method } = this.options;
    let crossings: Crossing[] = [];
    for (let [edges, withCombs] = [core, false]; ; ) {
      const network = new Network(distances, [...edges, ...edgesOf(this.tour)]);
      const problem = {
        model: { ...network.rows, cost: network.cost, max: 1 },
        cuts: network.toCuts(crossings),
        separate: this.oracle(network, withCombs),
      };
      const { status, objective, x, y, cuts } = await series.run((options) =>
        generateRows(problem, { ...options, method }),
      );
      if (y.length === 0) return { status, crossings };
      crossings = cuts.flatMap(({ data, weight }) => (data && weight !== 0 ? [data.crossing] : []));
      const prices = new Prices(distances, y, cuts);
      this.prove(prices.bound);
      if (status !== "optimal" || series.monitor.interruption()) return { status, crossings };
      const negative = prices.cheapest(-EXACT_GAP * Math.abs(objective / x.length), MOST_EDGES).edges;
      const missing = negative.filter((edge) => !network.has(edge));
      if (missing.length === 0 && relax) series.improve(objective);
      const isPriced =
        missing.length === 0 || (!relax && objective - prices.bound < NEGLIGIBLE * (series.objective - objective));
      if (isPriced && !relax) {
        const { every, least, most } = GUIDED_TOURS;
        await this.roundOff(network, x, prices, withCombs ? clamp(cities / every, least, most) : least);
      }
      if (isPriced && (relax || withCombs || series.ended(EXACT_GAP))) return { status, prices, crossings };
      const cheap = isPriced ? prices.cheapest(Infinity, PRICED_PER_CITY * cities).edges : missing.slice(0, cities);
      edges = isPriced ? [...network.edges.filter((_, e) => x[e] > 0), ...cheap] : [...network.edges, ...cheap];
      withCombs ||= isPriced;
    }
  }

  /** The edges that a shorter tour than the best could use. A tour with any other is at least `beyond` long. */
  private survivors(prices: Prices): { edges: Edge[]; beyond: number } {
    const { whole } = this.distances;
    const { edges, limit } = prices.cheapest(
      this.series.objective - prices.bound - (whole ? WHOLE_GAIN : 0),
      MOST_EDGES,
    );
    return { edges, beyond: edges.length < MOST_EDGES ? Infinity : prices.bound + Math.max(0, limit) };
  }

  /** Each city's first few neighbours along these edges, nearest first. Reduced costs pick better ones than distance. */
  private promising(edges: readonly Edge[]): number[][] {
    const { cities, rows } = this.distances;
    const lists = range(cities).map((): number[] => []);
    for (const { from, to } of edges) {
      if (lists[from].length < PROMISING) lists[from].push(to);
      if (lists[to].length < PROMISING) lists[to].push(from);
    }
    return lists.map((list, city) => list.sort((a, b) => rows[city][a] - rows[city][b]));
  }

  private async branch(prices: Prices, crossings: readonly Crossing[]): Promise<Summary> {
    const { distances, series, tour: start } = this;
    const { edges, beyond } = this.survivors(prices);
    const network = new Network(distances, [...edges, ...edgesOf(start)]);
    const neighbors = this.promising(edges);
    const problem: BinaryProblem<number[]> = {
      cost: network.cost,
      rows: network.rows,
      beyond,
      cuts: network.toCuts(crossings),
      separate: (x) => network.toCuts(this.separator.separate(network.support(x), true)),
      round: (x) => {
        const greedy = network.follow(x);
        const local = new LinKernighan(distances, greedy, neighbors).run(NODE_KICKS, this.random, series.monitor);
        for (const other of [local, greedy]) {
          const tour = crossed(distances, this.tour, other);
          if (edgesOf(tour).every((edge) => network.has(edge))) this.tour = tour;
        }
        return this.tour;
      },
      encode: (tour) => network.encode(tour),
    };
    const { summary, solution } = await branchAndCut(problem, start, series, this.options);
    this.tour = solution;
    return summary;
  }
}
