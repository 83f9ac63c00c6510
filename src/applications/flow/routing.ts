import type { SolveSeries } from "../common/solving/series";
import { ShortestPaths } from "../common/structures/graph";
import { sum } from "../common/structures/lists";
import { type LinkCosts, linkCosts } from "./delays";
import type { FlowDemand, FlowProblem } from "./problem";

/**
 * Links searched between checks of the time limit, which take a few milliseconds. Even a run without any time gets so
 * many.
 */
const LINKS_BETWEEN_LOOKS = 500_000;

/** A network with its costs, and the demands that have somewhere to go. */
export class Routing {
  readonly costs: LinkCosts;
  /** Those of one origin are next to each other. */
  readonly demands: readonly FlowDemand[];
  /** The place of each in the problem's list. */
  readonly places: number[] = [];
  /** No link can carry more. */
  readonly total: number;
  /** The shortest paths from the origin at hand. */
  readonly tree: ShortestPaths;
  /** Where each origin's demands begin, and then their number. */
  private readonly firsts = [0];
  private readonly hasQueues: boolean;
  private readonly firstThrough: number;

  constructor(problem: FlowProblem) {
    this.costs = linkCosts(problem);
    const byOrigin = new Map<number, number[]>();
    problem.demands.forEach(({ from, to, amount }, place) => {
      if (from !== to && amount > 0 && !byOrigin.get(from)?.push(place)) byOrigin.set(from, [place]);
    });
    for (const served of byOrigin.values()) {
      for (const place of served) this.places.push(place);
      this.firsts.push(this.places.length);
    }
    // A copy, since a result reads it later.
    this.demands = this.places.map((place) => ({ ...problem.demands[place] }));
    this.hasQueues = problem.delay === "kleinrock";
    this.total = sum(this.demands, ({ amount }) => amount);
    this.tree = ShortestPaths.over(problem.nodes, problem.links);
    this.firstThrough = problem.firstThroughNode ?? 0;
  }

  get origins(): number {
    return this.firsts.length - 1;
  }

  /**
   * Grows `tree` from each origin in turn, and hands `visit` the range of that origin's demands. Returns what all the
   * demands would pay on their shortest paths, or nothing if the solve is interrupted.
   */
  async search(
    lengths: Float64Array,
    series: SolveSeries,
    visit?: (first: number, end: number) => void,
  ): Promise<number | undefined> {
    const { firsts } = this;
    const stride = Math.ceil(LINKS_BETWEEN_LOOKS / (lengths.length + 1));
    let paid = 0;
    for (let origin = 0; origin < this.origins; origin++) {
      if ((origin + 1) % stride === 0 && (await series.pause())) return undefined;
      paid += this.paidFrom(origin, lengths);
      visit?.(firsts[origin], firsts[origin + 1]);
    }
    return paid;
  }

  /** Grows `tree` from one origin, and returns what its demands would pay. */
  paidFrom(origin: number, lengths: Float64Array): number {
    const { demands, firsts, tree, firstThrough } = this;
    tree.search(demands[firsts[origin]].from, lengths, { firstThrough });
    let paid = 0;
    for (let k = firsts[origin]; k < firsts[origin + 1]; k++) paid += demands[k].amount * tree.distance[demands[k].to];
    return paid;
  }

  /** The lengths, with Infinity for each queue that has no capacity. No curve of costs would keep flow off it. */
  withoutClosed(lengths: Float64Array): Float64Array {
    return this.hasQueues ? lengths.map((length, link) => (this.costs.limit[link] > 0 ? length : Infinity)) : lengths;
  }

  objective(flows: Float64Array): number {
    const { costs } = this;
    return sum(flows, (flow, link) => costs.price[link] * flow + costs.cost(link, flow));
  }

  /** The flow that a link would choose to carry if each unit paid it this much beyond its price. */
  supply(link: number, surcharge: number): number {
    const { costs } = this;
    return Math.min(this.total, costs.isCongested(link) ? costs.flowAt(link, surcharge) : costs.limit[link]);
  }

  /** The Lagrangian bound at any lengths that are not below the prices, given what `search` says is paid at them. */
  bound(lengths: Float64Array, paid: number): number {
    const { costs } = this;
    return (
      paid +
      sum(lengths, (length, link) => {
        const surcharge = length - costs.price[link];
        const flow = this.supply(link, surcharge);
        return costs.cost(link, flow) - surcharge * flow;
      })
    );
  }
}
