import { basename } from "node:path";
import { range } from "../../applications/common/lists";
import { readTour } from "../../applications/tour/read";
import { solveTour, type TourProblem } from "../../applications/tour/solve";
import type { Run } from "../command";
import { formatNumber } from "../format";
import { figure, renderReport, table } from "../report";
import { html, type Markup, svg } from "../report/markup";
import { fitToPage, layOut } from "./layout";
import { fromOne } from "./text";

function map({ cities, distance, points }: TourProblem, tour: readonly number[]): Markup {
  const distancesFrom = (i: number) => range(cities).map((j) => (i === j ? 0 : distance(i, j)));
  const { places, height } = fitToPage(points ?? layOut(cities, distancesFrom));
  const route = tour.map((city, k) => html`${k === 0 ? "M" : "L"}${places[city][0]} ${places[city][1]}`);
  const dots = places.map(
    ([x, y], city) =>
      html`<circle class="${city === 0 ? "c1" : "c0"}" cx="${x}" cy="${y}" r="${cities > 400 ? 2 : 4}"><title>${city + 1}</title></circle>`,
  );
  return svg("The tour", height, html`<g class="c0"><path class="line" d="${route}Z"/></g>${dots}`);
}

const run: Run = async ({ args: [path], flags: { relax }, options, read }) => {
  const problem = read(path, readTour);
  const result = await solveTour(problem, { ...options, relax });
  const { tour, length } = result;
  const legs = () =>
    tour.map((city, k) => {
      const next = tour[(k + 1) % tour.length];
      return [k + 1, city + 1, next + 1, city === next ? 0 : problem.distance(city, next)];
    });
  const caption = problem.points ? "" : " The file has no coordinates, so cities are placed by their distances.";
  return {
    result,
    details: { tour: fromOne(tour) },
    facts: [["tour length", formatNumber(length)]],
    text: [fromOne(tour).join(" ")],
    report: (progress) =>
      renderReport({
        title: problem.name || basename(path),
        subtitle: "Shortest tour, by subtour elimination",
        summary: result,
        progress,
        facts: { cities: problem.cities, "tour length": length },
        sections: [
          figure("The tour", map(problem, tour), `It starts at the orange city.${caption}`),
          table("Legs", ["leg", "from", "to", "distance"], legs()),
        ],
      }),
  };
};

export default run;
