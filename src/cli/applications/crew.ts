import type { ChosenPairing } from "../../applications/crew/partition";
import type { CrewProblem } from "../../applications/crew/problem";
import { readCrew } from "../../applications/crew/read";
import { solveCrew } from "../../applications/crew/solve";
import type { CommandContext, Outcome } from "../command";
import { extent, linearAxis } from "../report/axes";
import { timeline } from "../report/charts";
import { color, html, type Markup, svg, WIDTH } from "../report/markup";
import { figure, table } from "../report/page";
import { counted, fromOne, tabulated } from "../text";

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

export default async function run({
  args: [path],
  flags: { crews },
  options,
  read,
  note,
}: CommandContext<{ crews?: number }>): Promise<Outcome> {
  const problem = { ...read(path, readCrew), crews };
  const listed = "pairings" in problem;
  if (!listed && crews === undefined) note("Using the fewest crews possible. --crews sets their number.");
  const result = await solveCrew(problem, options);
  const { relax } = options;
  const pairings = result.pairings.map((pairing) => ({ ...pairing, tasks: fromOne(pairing.tasks) }));
  const columns = ["crew", "cost", ...(relax ? ["share"] : []), "tasks"];
  const rows = pairings.map(({ cost, value, tasks }, k) => [k + 1, cost, ...(relax ? [value] : []), tasks.join(" ")]);
  const answer = () => [
    figure("The roster", roster(problem, result.pairings), "A row for each crew."),
    table("Pairings", columns, rows),
  ];
  return {
    result,
    details: { pairings },
    facts: { tasks: listed ? problem.tasks : problem.tasks.length, "pairings used": pairings.length },
    text:
      result.status === "infeasible"
        ? [
            `No ${crews === undefined ? "pairings" : `schedule of ${counted(crews, "pairing")}`} can cover every task exactly once.`,
          ]
        : tabulated(columns, rows),
    page: () => ({
      subtitle: `Crew scheduling, by pricing ${listed ? "the listed pairings" : "paths through the timetable"}`,
      sections: pairings.length > 0 ? answer() : [],
    }),
  };
}
