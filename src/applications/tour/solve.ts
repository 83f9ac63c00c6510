import type { Summary } from "../../index";
import { checkFunction, checkKeys, checkLength, finiteVector } from "../../input/values";
import { checkSize } from "../common/input/checks";
import { checkIntegerOptions, type IntegerOptions } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { sum } from "../common/structures/lists";
import { Distances, edgesOf, MOST_CITIES } from "./distances";
import { checkFixedEdges, tourThrough } from "./fixed";
import { TourSearch } from "./search";

export interface TourProblem {
  readonly name?: string;
  readonly cities: number;
  /** Called once for each pair i < j, counting from 0. The way back is as long. */
  readonly distance: (i: number, j: number) => number;
  /** Pairs of cities that must be next to each other in the tour. */
  readonly fixedEdges?: readonly (readonly [number, number])[];
  /** Where to draw each city. The solver does not use it. */
  readonly points?: readonly (readonly [x: number, y: number])[];
}

export interface TourResult extends Summary {
  /** The cities in the order visited, from city 0. None if no tour has all the fixed edges. */
  readonly tour: number[];
}

function checkTour(problem: TourProblem): void {
  checkKeys("The problem", problem, ["name", "cities", "distance", "fixedEdges", "points"]);
  const { cities, distance, points } = problem;
  checkSize("The number of cities", cities, 1, MOST_CITIES);
  checkFunction("distance", distance);
  if (points === undefined) return;
  checkLength("points", points, cities);
  for (const [k, point] of points.entries()) finiteVector(`points[${k}]`, point, 2);
}

/** From city 0, towards the lower of its two neighbours. */
function fromCityZero(tour: readonly number[]): number[] {
  const first = tour.indexOf(0);
  const others = [...tour.slice(first + 1), ...tour.slice(0, first)];
  return [0, ...(others[0] > others[others.length - 1] ? others.reverse() : others)];
}

/** The symmetric travelling salesman problem: the shortest round trip through all cities. */
export async function solveTour(problem: TourProblem, options: IntegerOptions = {}): Promise<TourResult> {
  checkTour(problem);
  checkIntegerOptions(options);
  const series = new SolveSeries(options);
  const { cities, distance } = problem;
  const fixed = checkFixedEdges(cities, problem.fixedEdges ?? []);
  const start = tourThrough(cities, fixed);
  if (!start) {
    series.prove(Infinity);
    return { ...series.summary("infeasible"), tour: [] };
  }
  const distances = await Distances.tabulate(cities, distance, fixed, series);
  if (!distances) {
    series.improve(sum(edgesOf(start), ({ from, to }) => distance(Math.min(from, to), Math.max(from, to))));
    return { ...series.conclude(0, "feasible"), tour: fromCityZero(start) };
  }
  const search = new TourSearch(distances, start, series, options);
  const summary = await search.run();
  return { ...summary, tour: fromCityZero(search.tour) };
}
