import { basename } from "node:path";
import { ShortestPaths } from "../../applications/common/graph";
import { largest, sum } from "../../applications/common/lists";
import type { FlowProblem } from "../../applications/flow/problem";
import { readNetwork, readTrips } from "../../applications/flow/read";
import { solveFlow } from "../../applications/flow/solve";
import { InputError } from "../../model/errors";
import type { Run } from "../command";
import { formatNumber } from "../format";
import { figure, renderReport, table } from "../report";
import { html, type Markup, svg } from "../report/markup";
import { fitToPage, layOut } from "./layout";
import { abridged, aligned } from "./text";

const SUBTITLES = {
  bpr: "Traffic equilibrium, by pricing shortest paths",
  kleinrock: "Routing for the least delay, by pricing shortest paths",
  linear: "Multicommodity flow, by pricing shortest paths",
};

function roads({ nodes, links }: FlowProblem, flows: Float64Array): Markup {
  const arcs = links.flatMap(({ from, to }) => [
    { from, to },
    { from: to, to: from },
  ]);
  const paths = new ShortestPaths(nodes, arcs);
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
      html`<circle class="c7" cx="${x}" cy="${y}" r="12"/><text class="inside" x="${x}" y="${y + 3.5}">${node + 1}</text>`,
  );
  return svg("The network", height, [lines, labels]);
}

const CAPTION =
  "Width shows flow. Green is below 70% of capacity, orange below capacity, and red at or above it. " +
  "Nodes are placed by their links, not by geography.";

const run: Run<Pick<FlowProblem, "delay">> = async ({
  args: [net, trips],
  flags: { delay = "bpr" },
  options,
  read,
}) => {
  const problem = { ...read(net, readNetwork), demands: read(trips, readTrips), delay };
  const stray = problem.demands.find(({ from, to }) => Math.max(from, to) >= problem.nodes);
  if (stray) {
    throw new InputError(
      `${trips} has trips from ${stray.from + 1} to ${stray.to + 1}, but ${net} has ${problem.nodes} nodes`,
    );
  }
  const result = await solveFlow(problem, options);
  const { flows, times, excess } = result;
  const links = Array.from(flows, (flow, k) => {
    const { from, to, capacity } = problem.links[k];
    return { from: from + 1, to: to + 1, flow, capacity, time: times[k] };
  });
  const unreachable = result.unreachable.map(({ from, to, amount }) => ({ from: from + 1, to: to + 1, amount }));
  const columns = ["from", "to", "flow", "capacity", "time"];
  const rows = links
    .toSorted((a, b) => b.flow - a.flow)
    .map((link) => Object.values(link).map((value) => Number(value.toPrecision(7))));
  const found = flows.length > 0;
  return {
    result,
    details: { links, unreachable },
    facts: found ? [["excess over shortest routes", excess.toExponential(1)]] : [],
    text: abridged(
      found
        ? aligned([columns, ...rows.map((row) => row.map(formatNumber))])
        : unreachable.map(({ from, to }) => `No route leads from ${from} to ${to}.`),
    ),
    report: (progress) =>
      renderReport({
        title: basename(net),
        subtitle: SUBTITLES[delay],
        summary: result,
        progress,
        facts: {
          nodes: problem.nodes,
          links: problem.links.length,
          trips: sum(problem.demands, ({ amount }) => amount),
          "routes in use": result.routes.length,
        },
        sections: found
          ? [figure("The flows", roads(problem, flows), CAPTION), table("Links, busiest first", columns, rows)]
          : [],
      }),
  };
};

export default run;
