// Rows: the shares of each demand's paths add up to 1. Each link with a limit or congestion has a row for its load.
// A congested link buys the capacity for its load as a mix of points on its cost curve, with a row for their shares.
// The oracle prices both kinds of column: paths by Dijkstra's algorithm, and points where the curve has the dual's slope.
import type { Column } from "../../index";
import { sum } from "../common/lists";
import type { Path, Routing } from "./routing";

export class Master {
  readonly rowMin: number[];
  readonly rowMax: number[];
  /** For each link, the row of its load or −1. That of its shares, if it is congested, is the next. */
  private readonly rows: number[];

  constructor(private readonly routing: Routing) {
    const { demands, costs, total } = routing;
    const rowMax = demands.map(() => 1);
    this.rows = costs.map(({ limit, congestion }) => {
      if (congestion) return rowMax.push(0, 1) - 2;
      return limit < total ? rowMax.push(limit) - 1 : -1;
    });
    this.rowMax = rowMax;
    this.rowMin = rowMax.map((_, row) => (row < demands.length ? 1 : -Infinity));
  }

  pathColumn(path: Path): Column<Path> {
    const { amount } = this.routing.demands[path.demand];
    const index = [path.demand, ...path.links.map((link) => this.rows[link]).filter((row) => row >= 0)];
    const cost = amount * sum(path.links, (link) => this.routing.costs[link].price);
    return { cost, coefficients: { index, value: index.map((_, k) => (k === 0 ? 1 : amount)) }, data: path };
  }

  /** The point of a link's cost curve at this flow, if there is one. */
  pointColumns(link: number, flow: number): Column<Path>[] {
    const cost = this.routing.costs[link].congestion?.cost(flow) ?? Infinity;
    const row = this.rows[link];
    return flow > 0 && cost < Infinity ? [{ cost, coefficients: { index: [row, row + 1], value: [-flow, 1] } }] : [];
  }

  /** What the duals add to the price of each link. */
  surcharges(duals: Float64Array): Float64Array {
    return Float64Array.from(this.rows, (row) => (row < 0 ? 0 : Math.max(0, -duals[row])));
  }

  /** The best columns at these surcharges, and the Lagrangian bound that they prove. */
  price(surcharges: Float64Array): { columns: Column<Path>[]; bound: number } {
    const { routing } = this;
    const { paths, paid } = routing.shortest(surcharges.map((extra, link) => extra + routing.costs[link].price));
    const columns = paths.map((path) => this.pathColumn(path));
    let bound = paid;
    routing.costs.forEach(({ limit, congestion }, link) => {
      const flow = Math.min(routing.total, congestion?.flowAt(surcharges[link]) ?? limit);
      bound += (congestion?.cost(flow) ?? 0) - surcharges[link] * flow;
      columns.push(...this.pointColumns(link, flow));
    });
    return { columns, bound };
  }
}
