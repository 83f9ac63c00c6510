// Flows by column generation, which can hold links to their limits and can prove that no flow fits.
//
// Rows: the shares of each demand's paths add up to 1. Each link with a limit or congestion has a row for its load.
// A congested link buys the capacity for its load as a mix of points on its cost curve, with a row for their shares.
// The oracle prices both kinds of column: paths by Dijkstra's algorithm, and points where the curve has the dual's slope.

import { Halt } from "../../coroutine/run";
import type { Method } from "../../index";
import { type Column, generateColumns, type Status } from "../../index";
import type { SolveSeries } from "../common/solving/series";
import { range, sum } from "../common/structures/lists";
import type { Assignment } from "./assignment";
import { Load } from "./delays";
import { PathSet } from "./paths";
import type { Routing } from "./routing";
import { Swaps } from "./swaps";

/** A way through the network for one of the routing's demands. */
interface Path {
  readonly demand: number;
  readonly links: readonly number[];
}

/** The first points on each cost curve, as multiples of the flow that the first paths give. */
const FIRST_POINTS = [0.5, 1, 1.5];

class Master {
  readonly rowMin: number[];
  readonly rowMax: number[];
  /** For each link, the row of its load or −1. That of its shares, if it is congested, is the next. */
  private readonly rows: number[];

  constructor(private readonly routing: Routing) {
    const { demands, costs, total } = routing;
    const rowMax = demands.map(() => 1);
    this.rows = Array.from(costs.limit, (limit, link) => {
      if (costs.isCongested(link)) return rowMax.push(0, 1) - 2;
      return limit < total ? rowMax.push(limit) - 1 : -1;
    });
    this.rowMax = rowMax;
    this.rowMin = rowMax.map((_, row) => (row < demands.length ? 1 : -Infinity));
  }

  pathColumn(path: Path): Column<Path> {
    const { amount } = this.routing.demands[path.demand];
    const index = [path.demand, ...path.links.map((link) => this.rows[link]).filter((row) => row >= 0)];
    const cost = amount * sum(path.links, (link) => this.routing.costs.price[link]);
    return { cost, coefficients: { index, value: index.map((_, k) => (k === 0 ? 1 : amount)) }, data: path };
  }

  /** The point of a link's cost curve at this flow, if there is one. */
  pointColumns(link: number, flow: number): Column<Path>[] {
    const { costs } = this.routing;
    const cost = costs.isCongested(link) ? costs.cost(link, flow) : Infinity;
    const row = this.rows[link];
    return flow > 0 && cost < Infinity ? [{ cost, coefficients: { index: [row, row + 1], value: [-flow, 1] } }] : [];
  }

  /** What the duals add to the price of each link. */
  surcharges(duals: Float64Array): Float64Array {
    return Float64Array.from(this.rows, (row) => (row < 0 ? 0 : Math.max(0, -duals[row])));
  }

  /** The best columns at these duals, and the Lagrangian bound that they prove. */
  async price(duals: Float64Array, series: SolveSeries): Promise<{ columns: Column<Path>[]; bound: number }> {
    const { routing } = this;
    const { demands, tree, costs } = routing;
    const surcharges = this.surcharges(duals);
    const lengths = surcharges.map((extra, link) => extra + costs.price[link]);
    const columns: Column<Path>[] = [];
    const paid = await routing.search(routing.withoutClosed(lengths), series, (first, end) => {
      for (let demand = first; demand < end; demand++) {
        columns.push(this.pathColumn({ demand, links: tree.pathTo(demands[demand].to) }));
      }
    });
    if (paid === undefined) throw new Halt(series.monitor.interruption() ?? "aborted");
    for (const [link, extra] of surcharges.entries())
      columns.push(...this.pointColumns(link, routing.supply(link, extra)));
    return { columns, bound: routing.bound(lengths, paid) };
  }

  /** The master's shares as flows that meet each demand exactly. */
  pathsOf(columns: readonly (Column<Path> & { value: number })[]): PathSet {
    const { demands } = this.routing;
    const used = columns.flatMap(({ data, value }) => (data && value > 0 ? { ...data, value } : []));
    const shares = new Float64Array(demands.length);
    for (const { demand, value } of used) shares[demand] += value;
    const paths = new PathSet();
    for (const { demand, links, value } of used.sort((a, b) => a.demand - b.demand)) {
      paths.add(links, demand, (demands[demand].amount * value) / shares[demand]);
    }
    return paths;
  }
}

/** Solves the master, starting from these paths, and offers the assignment what it finds. */
export async function generatePaths(assignment: Assignment, start: PathSet, method?: Method): Promise<Status> {
  const { routing, series } = assignment;
  const { costs } = routing;
  const master = new Master(routing);
  const { rowMin, rowMax } = master;
  const links = range(costs.price.length);
  const flows = start.linkFlows(links.length);
  const columns = [
    ...range(start.size).map((path) => master.pathColumn({ demand: start.demand[path], links: start.linksOf(path) })),
    ...links.flatMap((link) => FIRST_POINTS.flatMap((multiple) => master.pointColumns(link, multiple * flows[link]))),
  ];
  const interruption = await series.pause();
  if (interruption) return interruption;
  const price = (duals: Float64Array) => master.price(duals, series);
  const result = await series.run(
    (common) => generateColumns({ rowMin, rowMax, columns, price }, { ...common, method }),
    (progress) => progress,
  );
  series.prove(result.bound);
  if (result.y.length > 0) assignment.surcharges = master.surcharges(result.y);
  if (!Number.isFinite(result.objective)) return result.status;
  const load = new Load(costs, assignment.offer(master.pathsOf(result.columns)));
  if (links.some((link) => costs.isCongested(link))) {
    // The objective is flat at its minimum, so a gap of 1e-6 settles the flows to about 1e-3 only.
    const balanced = master.pathsOf(result.columns);
    await new Swaps(links.length).balance(balanced, load, 0, series);
    assignment.offer(balanced);
  }
  return result.status;
}
