// Places for things that come without any.
import { range } from "../../applications/common/structures/lists";
import { extent } from "./axes";
import { WIDTH } from "./markup";

type Place = readonly [x: number, y: number];

const MOST_RELAXED = 600;
const SWEEPS = 60;
const MARGIN = 16;
const TALLEST = 600;

/** Each axis is the line between two things that are far apart, as in Faloutsos and Lin's FastMap. */
function project(count: number, distancesFrom: (k: number) => ArrayLike<number>): number[][] {
  const places = range(count).map((): number[] => []);
  for (const axis of [0, 1]) {
    const squaresFrom = (k: number) =>
      Array.from(distancesFrom(k), (distance, j) => distance ** 2 - (axis && (places[k][0] - places[j][0]) ** 2));
    const farthest = (squares: number[]) => squares.indexOf(extent(squares)[1]);
    const fromA = squaresFrom(farthest(squaresFrom(0)));
    const b = farthest(fromA);
    const fromB = squaresFrom(b);
    const length = Math.sqrt(Math.max(0, fromA[b])) || 1;
    for (const [k, place] of places.entries()) place.push((fromA[k] - fromB[k]) / (2 * length));
  }
  return places;
}

/** Points in the plane whose distances are near the given ones. */
export function layOut(count: number, distancesFrom: (k: number) => ArrayLike<number>): Place[] {
  const places = project(count, distancesFrom);
  const wanted = count <= MOST_RELAXED ? range(count).map(distancesFrom) : [];
  // Stress majorisation: each point moves to where the others would have it, and near ones have the most say.
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    wanted.forEach((distances, i) => {
      let [x, y, say] = [0, 0, 0];
      for (let j = 0; j < count; j++) {
        if (!(distances[j] > 0)) continue;
        const [dx, dy] = [places[i][0] - places[j][0], places[i][1] - places[j][1] || 1e-9 * (i - j)];
        const stretch = distances[j] / (Math.sqrt(dx * dx + dy * dy) || 1);
        const weight = 1 / distances[j] ** 2;
        x += weight * (places[j][0] + stretch * dx);
        y += weight * (places[j][1] + stretch * dy);
        say += weight;
      }
      if (say > 0) places[i] = [x / say, y / say];
    });
  }
  return places.map(([x, y]) => [x, y]);
}

/** The places in a picture's units, centred, with y upwards and neither axis stretched. */
export function fitToPage(places: readonly Place[]): { places: Place[]; height: number } {
  const [[left, right], [bottom, top]] = [0, 1].map((axis) => extent(places.map((place) => place[axis])));
  const scale = 1 / (Math.max((right - left) / (WIDTH - 2 * MARGIN), (top - bottom) / TALLEST) || 1);
  return {
    places: places.map(([x, y]) => [WIDTH / 2 + scale * (x - (left + right) / 2), MARGIN + scale * (top - y)]),
    height: scale * (top - bottom) + 2 * MARGIN,
  };
}
