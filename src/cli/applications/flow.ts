import { checkNonnegative } from "../../applications/common/input/checks";
import { type Edge, ShortestPaths } from "../../applications/common/structures/graph";
import { sum } from "../../applications/common/structures/lists";
import type { FlowProblem } from "../../applications/flow/problem";
import { type CostFactors, openFlow } from "../../applications/flow/read";
import { solveFlow } from "../../applications/flow/solve";
import type { Status } from "../../model/answer";
import { largest } from "../../numeric/numbers";
import type { CommandContext, Outcome } from "../command";
import { cleanBeside, cleanGap } from "../noise";
import { fitToPage, layOut } from "../report/layout";
import { html, type Markup, svg } from "../report/markup";
import { figure, table } from "../report/page";
import { abridged, fromOne, tabulated } from "../text";

const SUBTITLES = {
  bpr: "Traffic equilibrium, by pricing shortest paths",
  kleinrock: "Routing for the least delay, by pricing shortest paths",
  linear: "Multicommodity flow, by pricing shortest paths",
};

/** What the files call a node. */
const numberOf = ({ nodeNumbers }: FlowProblem, node: number) => nodeNumbers?.[node] ?? node + 1;

function roads(problem: FlowProblem, flows: Float64Array): Markup {
  const { nodes, links } = problem;
  const arcs = links.flatMap(({ from, to }) => [
    { from, to },
    { from: to, to: from },
  ]);
  const paths = ShortestPaths.over(nodes, arcs);
  const hops = new Float64Array(arcs.length).fill(1);
  const { places, height } = fitToPage(
    layOut(nodes, (node) => {
      paths.search(node, hops, {});
      return paths.distance.map((distance) => (distance < Infinity ? distance : Math.sqrt(nodes)));
    }),
  );
  const widest = Math.min(12, 110 / Math.sqrt(nodes));
  const most = largest(flows) || 1;
  const lines = links.map(({ from, to, capacity }, link) => {
    const [[x, y], [u, v]] = [places[from], places[to]];
    const width = 0.5 + (widest * flows[link]) / most;
    // Each direction keeps to its right.
    const aside = (width / 2 + 0.3) / (Math.hypot(u - x, v - y) || 1);
    const load = flows[link] / capacity;
    const hue = flows[link] === 0 ? "c7" : load > 0.999 ? "c4" : load > 0.7 ? "c1" : "c2";
    return html`<path class="${hue} stroke" stroke-width="${width}" d="M${x + aside * (y - v)} ${y + aside * (u - x)}l${u - x} ${v - y}"/>`;
  });
  const labels = (nodes <= 80 ? places : []).map(
    ([x, y], node) =>
      html`<circle class="c7" cx="${x}" cy="${y}" r="12"/><text class="inside" x="${x}" y="${y + 3.5}">${numberOf(problem, node)}</text>`,
  );
  return svg("The network", height, [lines, labels]);
}

const CAPTION =
  "Width shows flow. Green is below 70% of capacity, orange below capacity, and red at or above it. " +
  "Nodes are placed by their links, not by geography.";

function whyNot(status: Status, unreachable: readonly Edge[]): readonly string[] {
  if (unreachable.length > 0)
    return abridged(unreachable.map(({ from, to }) => `No route leads from ${from} to ${to}.`));
  return status === "infeasible" ? ["The links' capacities cannot carry all the trips."] : [];
}

export default async function run({
  args: [network, trips],
  flags: { delay = "bpr", distanceFactor, tollFactor },
  options,
  read,
}: CommandContext<Pick<FlowProblem, "delay"> & CostFactors>): Promise<Outcome> {
  checkNonnegative("--distance-factor", distanceFactor ?? 0);
  checkNonnegative("--toll-factor", tollFactor ?? 0);
  const factors = { distanceFactor, tollFactor };
  const problem = { ...openFlow((file, parse) => read({ network, trips }[file], parse), factors), delay };
  const withEndsAsWritten = <T extends Edge>(edge: T): T => ({
    ...edge,
    from: numberOf(problem, edge.from),
    to: numberOf(problem, edge.to),
  });
  const result = await solveFlow(problem, options);
  const { flows, times, excess } = result;
  const links = Array.from(flows, (flow, k) => {
    const { from, to, capacity } = problem.links[k];
    return withEndsAsWritten({ from, to, flow, capacity, time: times[k] });
  });
  const routes = result.routes.map((route) => ({ ...withEndsAsWritten(route), links: fromOne(route.links) }));
  const unreachable = result.unreachable.map(withEndsAsWritten);
  const columns = ["from", "to", "flow", "capacity", "time"];
  const busiest = largest(flows);
  const rows = links
    .map((link) => ({ ...link, flow: cleanBeside(link.flow, busiest) }))
    .toSorted((a, b) => b.flow - a.flow)
    .map(({ from, to, ...figures }) => [
      from,
      to,
      ...Object.values(figures).map((value) => Number(value.toPrecision(7))),
    ]);
  const found = flows.length > 0;
  const answer = () => [
    figure("The flows", roads(problem, flows), CAPTION),
    table("Links, busiest first", columns, rows),
  ];
  return {
    result,
    details: { excess, links, routes, unreachable },
    facts: {
      trips: sum(problem.demands, ({ amount }) => amount),
      ...(found && { "routes in use": routes.length, "excess time": cleanGap(excess) && excess.toExponential(1) }),
    },
    text: found ? tabulated(columns, rows) : whyNot(result.status, unreachable),
    page: () => ({ subtitle: SUBTITLES[delay], sections: found ? answer() : [] }),
  };
}
