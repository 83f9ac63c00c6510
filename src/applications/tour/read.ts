import type { FileContent } from "../../index";
import { describe } from "../../input/values";
import { Cursor } from "../../io/text/cursor";
import { repeat } from "../common/files/reading";
import { degrees, METRICS } from "./metrics";
import type { TourProblem } from "./solve";

/** The columns that row i of n lists. In a symmetric matrix, an upper triangle by columns is a lower one by rows. */
const FORMATS = new Map<string, (i: number, n: number) => [from: number, to: number]>([
  ["FULL_MATRIX", (_, n) => [0, n]],
  ["UPPER_ROW", (i, n) => [i + 1, n]],
  ["LOWER_COL", (i, n) => [i + 1, n]],
  ["UPPER_DIAG_ROW", (i, n) => [i, n]],
  ["LOWER_DIAG_COL", (i, n) => [i, n]],
  ["LOWER_ROW", (i) => [0, i]],
  ["UPPER_COL", (i) => [0, i]],
  ["LOWER_DIAG_ROW", (i) => [0, i + 1]],
  ["UPPER_DIAG_COL", (i) => [0, i + 1]],
]);

const SURPLUS = "there is more data than DIMENSION allows";
const IGNORED = ["COMMENT", "DISPLAY_DATA_TYPE", "NODE_COORD_TYPE"];

function choose<T>(file: Cursor, keyword: string, value: string | undefined, choices: Map<string, T>): T {
  const known = [...choices.keys()].join(", ");
  const found = value === undefined ? "missing" : describe(value);
  return choices.get(value ?? "") ?? file.fail(`${keyword} must be one of ${known}, but is ${found}`);
}

function readPoints(file: Cursor, cities: number, dimensions: number): number[][] {
  const points = new Map<number, number[]>();
  while (points.size < cities) {
    const city = file.integer(`the number of city ${points.size + 1} of ${cities}`, 1, cities);
    if (points.has(city)) file.fail(`city ${city} is listed twice`);
    const fields = file.rest();
    if (fields.length !== dimensions) file.fail(`city ${city} must have ${dimensions} coordinates`);
    const point = fields.map((field) => file.toNumber(field, `a coordinate of city ${city}`));
    points.set(city, point);
  }
  return [...points].sort(([a], [b]) => a - b).map(([, point]) => point);
}

function readMatrix(file: Cursor, cities: number, format: string | undefined): TourProblem["distance"] {
  const span = choose(file, "EDGE_WEIGHT_FORMAT", format, FORMATS);
  const rows: { from: number; values: number[] }[] = [];
  const listed = (i: number, j: number): number | undefined => rows[i].values[j - rows[i].from];
  for (let i = 0; i < cities; i++) {
    const [from, to] = span(i, cities);
    const values = repeat(to - from, (k) => {
      const j = from + k;
      const value = file.number(`the distance between cities ${i + 1} and ${j + 1}`);
      if (j < i && (listed(j, i) ?? value) !== value) {
        file.fail(`the distance from city ${i + 1} to ${j + 1} differs from the way back: it must be symmetric`);
      }
      return value;
    });
    rows.push({ from, values });
  }
  return (i, j) => listed(i, j) ?? listed(j, i) ?? 0;
}

/** Pairs of cities, up to a −1. */
function readEdges(file: Cursor, cities: number): [number, number][] {
  const edges: [number, number][] = [];
  const what = "a city of a fixed edge";
  for (let word = file.word(`${what}, or -1,`); word !== "-1"; word = file.word(`${what}, or -1,`)) {
    const [from, to] = [file.toInteger(word, what, 1, cities), file.integer(what, 1, cities)];
    if (from === to) file.fail(`a fixed edge joins city ${from} to itself`);
    edges.push([from - 1, to - 1]);
  }
  return edges;
}

/** Reads a symmetric problem in TSPLIB's format. */
export function readTour(content: FileContent): TourProblem {
  const file = new Cursor(content, { comment: /^\s*(#|%|\/\/).*/ });
  let name: string | undefined;
  let type: string | undefined;
  let format: string | undefined;
  let size: number | undefined;
  let coordinates: number[][] | undefined;
  let display: number[][] | undefined;
  let matrix: TourProblem["distance"] | undefined;
  let fixed: Pick<TourProblem, "fixedEdges"> = {};
  const cities = () => size ?? file.fail("DIMENSION must come before the data");

  for (let line = file.nextLine(); line !== undefined; line = file.nextLine()) {
    const [, word, value] = /^\s*([^\s:]*)\s*:?\s*(.*)/.exec(line) as RegExpExecArray;
    const keyword = word.toUpperCase();
    const choice = value.split(/\s/)[0].toUpperCase();
    file.rest();
    if (keyword === "EOF") break;
    if (keyword === "NAME") name = value;
    else if (keyword === "TYPE") choose(file, "TYPE", choice, new Map([["TSP", true]]));
    else if (keyword === "DIMENSION") size = file.toInteger(value, "DIMENSION", 1);
    else if (keyword === "EDGE_WEIGHT_TYPE") type = choice;
    else if (keyword === "EDGE_WEIGHT_FORMAT") format = choice;
    else if (keyword === "NODE_COORD_SECTION") coordinates = readPoints(file, cities(), type?.endsWith("3D") ? 3 : 2);
    else if (keyword === "DISPLAY_DATA_SECTION") display = readPoints(file, cities(), 2);
    else if (keyword === "EDGE_WEIGHT_SECTION") matrix = readMatrix(file, cities(), format);
    else if (/^FIXED_EDGES(_SECTION)?$/.test(keyword)) fixed = { fixedEdges: readEdges(file, cities()) };
    else if (/^[-+.\d]/.test(keyword)) file.fail(coordinates || matrix ? SURPLUS : "a TSPLIB keyword must come here");
    else if (!IGNORED.includes(keyword)) file.fail(`the keyword ${describe(word)} is not supported`);
    if (file.rest().length > 0) file.fail(SURPLUS);
  }

  if (size === undefined) return file.fail("the file has no DIMENSION");
  const points = (display ?? coordinates)?.map(([a, b]): [number, number] =>
    type === "GEO" && !display ? [degrees(b), degrees(a)] : [a, b],
  );
  if (type === "EXPLICIT") {
    return {
      name,
      cities: size,
      distance: matrix ?? file.fail("the file has no EDGE_WEIGHT_SECTION"),
      points,
      ...fixed,
    };
  }
  const metric = choose(file, "EDGE_WEIGHT_TYPE, unless EXPLICIT,", type, METRICS);
  const places = coordinates ?? file.fail("the file has no NODE_COORD_SECTION");
  return { name, cities: size, distance: (i, j) => metric(places[i], places[j]), points, ...fixed };
}
