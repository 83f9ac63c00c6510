import { range, sum } from "../../applications/common/structures/lists";
import { readIsing } from "../../applications/ising/read";
import { type IsingProblem, solveIsing } from "../../applications/ising/solve";
import type { CommandContext, Outcome } from "../command";
import { html, type Markup, svg, WIDTH } from "../report/markup";
import { figure } from "../report/page";

/** A lattice numbered row by row shows its width as a common difference between neighbours. */
function rowLength({ nodes, edges }: IsingProblem): number {
  const counts = new Int32Array(nodes);
  for (const { from, to } of edges) counts[Math.abs(from - to)]++;
  const square = Math.ceil(Math.sqrt(nodes));
  return range(nodes).findLast((step) => step > 1 && nodes % step === 0 && 2 * counts[step] >= nodes) ?? square;
}

function lattice(problem: IsingProblem, spins: readonly number[], frustrated: IsingProblem["edges"]): Markup {
  const across = rowLength(problem);
  const down = Math.ceil(problem.nodes / across);
  const cell = Math.min(44, WIDTH / across, 560 / down);
  const left = (WIDTH - cell * across) / 2;
  const places = spins.map((_, k) => [left + cell * ((k % across) + 0.5), cell * (Math.floor(k / across) + 0.5)]);
  const bonds = frustrated
    .map(({ from, to }) => [...places[from], ...places[to]])
    .filter(([x, y, u, v]) => Math.hypot(x - u, y - v) < 1.5 * cell)
    .map(([x, y, u, v]) => html`M${x} ${y}L${u} ${v}`);
  const dots = places.map(
    ([x, y], k) => html`<circle class="${spins[k] > 0 ? "c0" : "c1"}" cx="${x}" cy="${y}" r="${0.3 * cell}"/>`,
  );
  return svg("The spins", cell * down, html`<path class="c7 stroke" stroke-width="${cell / 6}" d="${bonds}"/>${dots}`);
}

const CAPTION =
  "Blue spins are up and orange ones down, in the order of their numbers. " +
  "Grey marks the bonds between neighbours in the picture that do not get their way.";

export default async function run({ args: [path], options, read }: CommandContext): Promise<Outcome> {
  const problem = read(path, readIsing);
  const result = await solveIsing(problem, options);
  const { spins, energy } = result;
  const frustrated = problem.edges.filter(({ from, to, weight }) => weight * spins[from] * spins[to] > 0);
  return {
    result,
    details: { spins },
    facts: {
      cut: sum(problem.edges, ({ from, to, weight }) => (spins[from] === spins[to] ? 0 : weight)),
      energy,
      "frustrated bonds": `${frustrated.length} of ${problem.edges.length}`,
    },
    text: [spins.map((spin) => (spin > 0 ? "+" : "-")).join("")],
    page: () => ({
      subtitle: "Ising ground state (maximum cut), by cycle inequalities",
      sections: [figure("The spins", lattice(problem, spins, frustrated), CAPTION)],
    }),
  };
}
