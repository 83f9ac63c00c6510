// TSPLIB's distances, each with the library's own rounding: the published optima depend on it.
import { clamp } from "../../numeric/numbers";

type Point = readonly number[];
type Metric = (a: Point, b: Point) => number;

const EARTH_RADIUS = 6378.388;
// biome-ignore lint/suspicious/noApproximativeNumericConstant: TSPLIB defines its distances with this value
const TSPLIB_PI = 3.141592;

const apart = (a: Point, b: Point, k: number) => (k < a.length ? Math.abs(a[k] - b[k]) : 0);
const squared: Metric = (a, b) => apart(a, b, 0) ** 2 + apart(a, b, 1) ** 2 + apart(a, b, 2) ** 2;
const euclidean: Metric = (a, b) => Math.round(Math.sqrt(squared(a, b)));
const manhattan: Metric = (a, b) => Math.round(apart(a, b, 0) + apart(a, b, 1) + apart(a, b, 2));
const maximum: Metric = (a, b) => Math.round(Math.max(apart(a, b, 0), apart(a, b, 1), apart(a, b, 2)));

/** 38.24 means 38 degrees and 24 minutes. */
export function degrees(coordinate: number): number {
  const whole = Math.trunc(coordinate);
  return whole + (5 * (coordinate - whole)) / 3;
}

const radians = (coordinate: number) => (TSPLIB_PI * degrees(coordinate)) / 180;

/** A point is a latitude and a longitude. */
function geographic(a: Point, b: Point): number {
  const [first, second] = [radians(a[0]), radians(b[0])];
  const across = Math.cos(radians(a[1]) - radians(b[1]));
  const cosine = (1 + across) * Math.cos(first - second) - (1 - across) * Math.cos(first + second);
  return Math.trunc(EARTH_RADIUS * Math.acos(clamp(cosine / 2, -1, 1)) + 1);
}

export const METRICS = new Map<string, Metric>([
  ["EUC_2D", euclidean],
  ["EUC_3D", euclidean],
  ["CEIL_2D", (a, b) => Math.ceil(Math.sqrt(squared(a, b)))],
  ["MAN_2D", manhattan],
  ["MAN_3D", manhattan],
  ["MAX_2D", maximum],
  ["MAX_3D", maximum],
  ["ATT", (a, b) => Math.ceil(Math.sqrt(squared(a, b) / 10))],
  ["GEO", geographic],
]);
