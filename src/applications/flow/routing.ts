import { ShortestPaths } from "../common/graph";
import { sum } from "../common/lists";
import { type LinkCost, linkCosts } from "./delays";
import type { FlowDemand, FlowProblem } from "./problem";

/** A way through the network for one demand. */
export interface Path {
  /** Its place among the demands that need routing. */
  readonly demand: number;
  readonly links: readonly number[];
}

export interface LoadedPath extends Path {
  flow: number;
}

/** A network with its costs, and the demands that have somewhere to go. */
export class Routing {
  readonly costs: readonly LinkCost[];
  readonly demands: readonly FlowDemand[];
  /** No link can carry more. */
  readonly total: number;
  private readonly paths: ShortestPaths;
  private readonly byOrigin = new Map<number, number[]>();

  constructor(private readonly problem: FlowProblem) {
    this.costs = linkCosts(problem);
    this.demands = problem.demands.filter(({ from, to, amount }) => from !== to && amount > 0);
    this.total = sum(this.demands, ({ amount }) => amount);
    this.paths = new ShortestPaths(problem.nodes, problem.links);
    for (const [k, { from }] of this.demands.entries()) {
      const served = this.byOrigin.get(from) ?? [];
      served.push(k);
      this.byOrigin.set(from, served);
    }
  }

  /** The shortest path of each demand that has any, and what all the demands would pay on them. */
  shortest(lengths: Float64Array): { paths: LoadedPath[]; paid: number } {
    const paths: LoadedPath[] = [];
    let paid = 0;
    for (const [origin, served] of this.byOrigin) {
      this.paths.search(origin, lengths, { firstThrough: this.problem.firstThroughNode });
      for (const demand of served) {
        const { to, amount } = this.demands[demand];
        paid += amount * this.paths.distance[to];
        if (this.paths.distance[to] < Infinity) paths.push({ demand, links: this.paths.pathTo(to), flow: amount });
      }
    }
    return { paths, paid };
  }

  load(paths: readonly LoadedPath[]): Float64Array {
    const flows = new Float64Array(this.costs.length);
    for (const { links, flow } of paths) for (const link of links) flows[link] += flow;
    return flows;
  }

  /** What one more unit pays on a link with this flow. */
  marginal(link: number, flow: number): number {
    const { price, congestion } = this.costs[link];
    return price + (congestion?.delay(Math.max(0, flow)) ?? 0);
  }

  objective(flows: Float64Array): number {
    return sum(this.costs, ({ price, congestion }, link) => price * flows[link] + (congestion?.cost(flows[link]) ?? 0));
  }
}
