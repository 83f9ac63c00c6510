import { dot } from "../../model/sparse";
import type { SolveSeries } from "../common/solving/series";
import { range, sum } from "../common/structures/lists";
import { Load } from "./delays";
import { PathSet } from "./paths";
import type { FlowDemand } from "./problem";
import type { Routing } from "./routing";

/** While loading, a delay is taken at no more than this share of the link's limit, where a queue's is still finite. */
const NEARLY_FULL = 0.99;

export interface FlowRoute {
  readonly from: number;
  readonly to: number;
  /** Places in the problem's `links`, in the order travelled. */
  readonly links: readonly number[];
  readonly flow: number;
}

/** Near the minimum the objective is flat to its last digits, and the later of two such flows is the better. */
const FLAT = 1e-13;
/**
 * While loading, a full link costs this many times more. It must stay usable, so that every demand with a path gets
 * one.
 */
const OVERFULL = 10;

/** The best flows so far, and the paths that carry them. */
export class Assignment {
  flows: Float64Array = new Float64Array(0);
  /** What the master's duals add to the price of each link. */
  surcharges: Float64Array | undefined;
  readonly unreachable: FlowDemand[] = [];
  private paths = new PathSet();
  private knownExcess: number | undefined = Infinity;

  constructor(
    readonly routing: Routing,
    readonly series: SolveSeries,
    private readonly tolerance: number,
  ) {}

  /**
   * Loads one origin after another on the paths that are then shortest, and notes the demands that have none.
   * Nothing if it is interrupted.
   */
  async firstLoading(): Promise<PathSet | undefined> {
    const { routing } = this;
    const { demands, tree, costs } = routing;
    const paths = new PathSet();
    const flows = new Float64Array(costs.price.length);
    const lengths = routing.withoutClosed(costs.price).slice();
    const paid = await routing.search(lengths, this.series, (first, end) => {
      const loaded = paths.size;
      for (let demand = first; demand < end; demand++) {
        const { to, amount } = demands[demand];
        if (tree.distance[to] < Infinity) paths.trace(tree, to, demand, amount);
        else this.unreachable.push(demands[demand]);
      }
      const { links, start, flow } = paths;
      for (let path = loaded; path < paths.size; path++) {
        for (let p = start[path]; p < start[path + 1]; p++) {
          const link = links[p];
          const limit = costs.limit[link];
          flows[link] += flow[path];
          const time = costs.price[link] + costs.delay(link, Math.min(flows[link], NEARLY_FULL * limit));
          lengths[link] = flows[link] < limit ? time : OVERFULL * time;
        }
      }
    });
    return paid === undefined ? undefined : paths;
  }

  /** Keeps these paths if they are within the links' limits and the best so far. Returns a copy of the links' flows. */
  offer(paths: PathSet): Float64Array {
    const { routing, series, tolerance } = this;
    const { limit } = routing.costs;
    const flows = paths.linkFlows(limit.length);
    const unit = Math.min(1, routing.total);
    const fits = flows.every((flow, link) => flow <= limit[link] + tolerance * Math.max(unit, limit[link]));
    const objective = fits ? routing.objective(flows) : Infinity;
    if (objective < Infinity && objective <= (1 + FLAT) * series.objective) {
      [series.objective, this.paths, this.flows, this.knownExcess] = [objective, paths, flows, undefined];
    }
    return flows.slice();
  }

  /** Whether these are the best paths, which must then stay as they are. */
  holds(paths: PathSet): boolean {
    return paths === this.paths;
  }

  /** Takes note of the excess of some paths, to save finding it again. */
  measure(paths: PathSet, excess: number): void {
    if (this.holds(paths)) this.knownExcess = Math.max(0, excess);
  }

  times(): Float64Array {
    const { costs } = this.routing;
    const { times } = new Load(costs, this.flows);
    return times.map((time, link) => time + (costs.isCongested(link) ? 0 : (this.surcharges?.[link] ?? 0)));
  }

  excess(): number {
    if (this.knownExcess !== undefined) return this.knownExcess;
    const times = this.times();
    const spent = dot(this.flows, times);
    const lengths = this.routing.withoutClosed(times);
    const paid = sum(range(this.routing.origins), (origin) => this.routing.paidFrom(origin, lengths));
    return spent > 0 ? Math.max(0, 1 - paid / spent) : 0;
  }

  /** In the order of the problem's demands, and for each the busiest first. */
  routes(): FlowRoute[] {
    const { paths } = this;
    const { demands, places } = this.routing;
    const { demand, flow } = paths;
    return range(paths.size)
      .filter((path) => flow[path] > 0)
      .sort((a, b) => places[demand[a]] - places[demand[b]] || flow[b] - flow[a])
      .map((path) => {
        const { from, to } = demands[demand[path]];
        return { from, to, links: paths.linksOf(path), flow: flow[path] };
      });
  }
}
