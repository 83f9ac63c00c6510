// Partition crossover (Whitley, Hains and Howe, 2009). The edges that two tours do not share fall into connected
// parts, and each part can often be taken from whichever tour does it better.
import { range } from "../common/structures/lists";
import type { Distances } from "./distances";

/** The two neighbours of city c are at 2c and 2c + 1. */
function linksOf(tour: readonly number[]): Int32Array {
  const links = new Int32Array(2 * tour.length);
  tour.forEach((city, k) => {
    links[2 * city] = tour[(k || tour.length) - 1];
    links[2 * city + 1] = tour[(k + 1) % tour.length];
  });
  return links;
}

/** The cycle through city 0. */
function walk(links: Int32Array): number[] {
  const tour = [0];
  for (let [before, city] = [0, links[0]]; city !== 0; ) {
    tour.push(city);
    [before, city] = [city, links[2 * city + Number(links[2 * city] === before)]];
  }
  return tour;
}

/** The cities of each connected part of the edges that only one of the tours has. */
function differences(a: Int32Array, b: Int32Array): number[][] {
  const seen = new Uint8Array(a.length / 2);
  const unshared = (city: number) => {
    const ends = [a[2 * city], a[2 * city + 1], b[2 * city], b[2 * city + 1]];
    return ends.filter((end) => ends.indexOf(end) === ends.lastIndexOf(end));
  };
  return range(seen.length).flatMap((root) => {
    if (seen[root]) return [];
    seen[root] = 1;
    const part = [root];
    for (const city of part) {
      for (const next of unshared(city)) {
        if (!seen[next]) part.push(next);
        seen[next] = 1;
      }
    }
    return part.length > 1 ? [part] : [];
  });
}

/** A tour that is no longer than either of these, and has only their edges. */
export function crossed(distances: Distances, first: readonly number[], second: readonly number[]): number[] {
  const { rows, cities } = distances;
  const parts = differences(linksOf(first), linksOf(second));
  const improved = (base: readonly number[], donor: readonly number[]): number[] => {
    const [own, other] = [linksOf(base), linksOf(donor)];
    const lengthAt = (links: Int32Array, city: number) => rows[city][links[2 * city]] + rows[city][links[2 * city + 1]];
    const gains = parts.map((part) =>
      part.reduce((gain, city) => gain + lengthAt(own, city) - lengthAt(other, city), 0),
    );
    let links = own;
    for (const k of range(parts.length)
      .filter((part) => gains[part] > 0)
      .sort((a, b) => gains[b] - gains[a])) {
      const trial = links.slice();
      for (const city of parts[k]) trial.set(other.subarray(2 * city, 2 * city + 2), 2 * city);
      if (walk(trial).length === cities) links = trial;
    }
    return walk(links);
  };
  const [a, b] = [improved(first, second), improved(second, first)];
  return distances.length(a) <= distances.length(b) ? a : b;
}
