import { range, sum } from "../../applications/common/structures/lists";
import { edgesOf } from "../../applications/tour/distances";
import { readTour } from "../../applications/tour/read";
import { solveTour, type TourProblem } from "../../applications/tour/solve";
import type { CommandContext, Outcome } from "../command";
import { fitToPage, layOut } from "../report/layout";
import { html, type Markup, svg } from "../report/markup";
import { figure, table } from "../report/page";
import { fromOne } from "../text";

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

export default async function run({ args: [path], options, read }: CommandContext): Promise<Outcome> {
  const problem = read(path, readTour);
  const result = await solveTour(problem, options);
  const { tour } = result;
  const legs = edgesOf(tour).map(({ from, to }, k) => [
    k + 1,
    from + 1,
    to + 1,
    from === to ? 0 : problem.distance(from, to),
  ]);
  const caption = problem.points ? "" : " The file has no coordinates, so cities are placed by their distances.";
  return {
    result,
    details: { tour: fromOne(tour) },
    facts: { cities: problem.cities, "tour length": sum(legs, (leg) => leg[3]) },
    text: [fromOne(tour).join(" ")],
    page: () => ({
      title: problem.name,
      subtitle: "Shortest tour, by subtour elimination",
      sections: [
        figure("The tour", map(problem, tour), `It starts at the orange city.${caption}`),
        table("Legs", ["leg", "from", "to", "distance"], legs),
      ],
    }),
  };
}
