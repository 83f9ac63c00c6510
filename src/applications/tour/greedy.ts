import type { Edge } from "../common/structures/graph";
import { range } from "../common/structures/lists";
import type { Distances } from "./distances";

/** Joins the fixed edges and then these, in order, into paths, and then each path to the one whose end is nearest. */
export function greedyTour({ cities, rows, fixed }: Distances, edges: readonly Edge[]): number[] {
  const links = range(cities).map((): number[] => []);
  const farEnd = range(cities);
  for (const { from, to } of [...fixed, ...edges]) {
    if (links[from].length === 2 || links[to].length === 2 || farEnd[from] === to) continue;
    links[from].push(to);
    links[to].push(from);
    const [a, b] = [farEnd[from], farEnd[to]];
    farEnd[a] = b;
    farEnd[b] = a;
  }
  const ends = new Set(range(cities).filter((city) => links[city].length < 2));
  const tour: number[] = [];
  while (ends.size > 0) {
    const row = rows[tour.at(-1) ?? 0];
    let first = -1;
    for (const end of ends) if (first < 0 || row[end] < row[first]) first = end;
    ends.delete(first);
    ends.delete(farEnd[first]);
    for (let city: number | undefined = first; city !== undefined; ) {
      const previous = tour.at(-1);
      tour.push(city);
      city = links[city].find((next) => next !== previous);
    }
  }
  return tour;
}
