import type { Summary } from "../../index";
import { checkFunction, checkKeys, checkLength, finiteVector } from "../../model/input";
import { checkSize } from "../common/checks";
import { range, sum } from "../common/lists";
import { checkIntegerOptions, type IntegerOptions } from "../common/options";
import { Stages } from "../common/stages";
import { Distances, MOST_CITIES } from "./distances";
import { TourSearch } from "./search";

export interface TourProblem {
  readonly name?: string;
  readonly cities: number;
  /** Called once for each pair i < j, counting from 0. The way back is as long. */
  readonly distance: (i: number, j: number) => number;
  /** Where to draw each city. The solver does not use it. */
  readonly points?: readonly (readonly [x: number, y: number])[];
}

export interface TourResult extends Summary {
  /** The cities in the order visited, from city 0. */
  readonly tour: number[];
}

function checkTour(problem: TourProblem): void {
  checkKeys("The problem", problem, ["name", "cities", "distance", "points"]);
  const { cities, distance, points } = problem;
  checkSize("The number of cities", cities, 1, MOST_CITIES);
  checkFunction("distance", distance);
  if (points === undefined) return;
  checkLength("points", points, cities);
  for (const [k, point] of points.entries()) finiteVector(`points[${k}]`, point, 2);
}

/** The symmetric travelling salesman problem: the shortest round trip through all cities. */
export async function solveTour(problem: TourProblem, options: IntegerOptions = {}): Promise<TourResult> {
  checkTour(problem);
  checkIntegerOptions(options);
  const stages = new Stages(options);
  const { cities, distance } = problem;
  const distances = Distances.tabulate(cities, distance, stages.monitor);
  if (!distances) {
    const tour = range(cities);
    stages.improve(sum(tour, (city) => (city === 0 ? distance(0, cities - 1) : distance(city - 1, city))));
    return { ...stages.conclude(0, "feasible"), tour };
  }
  const search = new TourSearch(distances, stages, options);
  const summary = await search.run();
  const first = search.tour.indexOf(0);
  const tour = [...search.tour.slice(first), ...search.tour.slice(0, first)];
  return { ...summary, tour };
}
