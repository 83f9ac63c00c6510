import { refuse } from "../../input/values";
import { checkIndex } from "../common/input/checks";
import { type Edge, incidence, otherEnd } from "../common/structures/graph";
import { range } from "../common/structures/lists";

/** The edges, each once. */
export function checkFixedEdges(cities: number, pairs: readonly (readonly [number, number])[]): Edge[] {
  if (!Array.isArray(pairs)) refuse("fixedEdges", "an array of pairs of cities", pairs);
  const edges = new Map<number, Edge>();
  for (const [k, pair] of pairs.entries()) {
    if (!Array.isArray(pair) || pair.length !== 2 || pair[0] === pair[1])
      refuse(`fixedEdges[${k}]`, "two different cities", pair);
    for (const end of [0, 1]) checkIndex(`fixedEdges[${k}][${end}]`, pair[end], cities);
    const [from, to] = [Math.min(...pair), Math.max(...pair)];
    edges.set(from * cities + to, { from, to });
  }
  return [...edges.values()];
}

/** Some tour that uses all these edges, unless three meet at a city or they close a cycle too soon. */
export function tourThrough(cities: number, edges: readonly Edge[]): number[] | undefined {
  const touching = incidence(cities, edges);
  if (touching.some(({ length }) => length > 2)) return undefined;
  const tour = new Set<number>();
  const ends = range(cities).filter((city) => touching[city].length < 2);
  for (const end of ends.length > 0 ? ends : [0]) {
    for (let city: number | undefined = end; city !== undefined && !tour.has(city); ) {
      const here: number = city;
      tour.add(here);
      city = touching[here].map((e) => otherEnd(edges[e], here)).find((next) => !tour.has(next));
    }
  }
  return tour.size === cities ? [...tour] : undefined;
}
