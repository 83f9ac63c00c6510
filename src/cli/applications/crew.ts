import { basename } from "node:path";
import type { ChosenPairing } from "../../applications/crew/partition";
import type { CrewProblem } from "../../applications/crew/problem";
import { readCrew } from "../../applications/crew/read";
import { solveCrew } from "../../applications/crew/solve";
import type { Run } from "../command";
import { formatNumber } from "../format";
import { figure, renderReport, table } from "../report";
import { extent, linearAxis } from "../report/axes";
import { timeline } from "../report/charts";
import { color, html, type Markup, svg, WIDTH } from "../report/markup";
import { abridged, aligned, fromOne } from "./text";

/** A row for each crew. Listed tasks have no times, so each is drawn at its number. */
function roster(problem: CrewProblem, pairings: readonly ChosenPairing[]): Markup {
  const span = (task: number) =>
    "pairings" in problem ? { start: task + 0.6, finish: task + 1.4 } : problem.tasks[task];
  const spans = pairings.map(({ tasks }) => tasks.map(span));
  const axis = linearAxis(extent(spans.flat().flatMap(({ start, finish }) => [start, finish])), 24, WIDTH - 24);
  const row = Math.max(5, Math.min(22, 640 / pairings.length));
  const crews = pairings.map(({ tasks, value }, k) => {
    const ends = spans[k].map(({ start, finish }) => [axis.place(start), axis.place(finish)]);
    const [first, last] = extent(ends.flat());
    const middle = row * (k + 0.5);
    const bars = ends.map(([from, to], place) => {
      const label =
        row >= 14 &&
        to - from >= 18 &&
        html`<text class="inside" x="${(from + to) / 2}" y="${middle + 3.5}">${tasks[place] + 1}</text>`;
      return html`<rect x="${from}" y="${middle - 0.4 * row}" width="${Math.max(1.5, to - from)}" height="${0.8 * row}" rx="2"/>${label}`;
    });
    return html`<g class="${color(k)}" opacity="${Math.max(0.3, value)}"><path class="stroke" opacity="0.5" d="M${first} ${middle}H${last}"/>${bars}</g>`;
  });
  const bottom = row * pairings.length + 4;
  return svg("The crews' tasks", bottom + 46, [
    timeline(axis, "pairings" in problem ? "task" : "time", 0, bottom),
    crews,
  ]);
}

const run: Run<{ crews?: number }> = async ({ args: [path], flags: { crews, relax }, options, read, note }) => {
  const problem = { ...read(path, readCrew), crews };
  const listed = "pairings" in problem;
  if (!listed && crews === undefined) note("Using the fewest crews possible. --crews sets their number.");
  const result = await solveCrew(problem, { ...options, relax });
  const pairings = result.pairings.map((pairing) => ({ ...pairing, tasks: fromOne(pairing.tasks) }));
  const columns = ["crew", "cost", ...(relax ? ["share"] : []), "tasks"];
  const rows = pairings.map(({ cost, value, tasks }, k) => [k + 1, cost, ...(relax ? [value] : []), tasks.join(" ")]);
  const cells = rows.map((row) => row.map((cell) => (typeof cell === "number" ? formatNumber(cell) : cell)));
  const found = pairings.length > 0;
  return {
    result,
    details: { pairings },
    facts: [["pairings", String(pairings.length)]],
    text: found ? abridged(aligned([columns, ...cells])) : [],
    report: (progress) =>
      renderReport({
        title: basename(path),
        subtitle: `Crew scheduling, by pricing ${listed ? "the listed pairings" : "paths through the timetable"}`,
        summary: result,
        progress,
        facts: { tasks: listed ? problem.tasks : problem.tasks.length, "pairings used": pairings.length },
        sections: found
          ? [
              figure("The roster", roster(problem, result.pairings), "A row for each crew."),
              table("Pairings", columns, rows),
            ]
          : [],
      }),
  };
};

export default run;
