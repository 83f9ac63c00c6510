import { checkModel } from "../../src/check/model";
import type { Program } from "../../src/model/program";
import { objectiveOf, primalViolation } from "../../src/proof/measure";
import { matrixOf, randomModel } from "../support/models";
import type { Random } from "../support/random";

const times = <T>(length: number, make: (k: number) => T) => Array.from({ length }, (_, k) => make(k));
const dot = (row: number[], x: number[]) => row.reduce((sum, a, j) => sum + a * x[j], 0);

/** Rows around a point: each holds there, unless `shift` moves it. */
function rowsAround(random: Random, dense: number[][], point: number[], room: () => number, equalities: number) {
  const limits = dense.map((row) => {
    const activity = dot(row, point);
    if (random.chance(equalities)) return [activity, activity];
    if (random.chance(0.15)) return [activity - room(), activity + room()];
    return random.chance(0.5) ? [-Infinity, activity + room()] : [activity - room(), Infinity];
  });
  return {
    matrix: matrixOf(dense, point.length),
    rowMin: limits.map(([low]) => low),
    rowMax: limits.map(([, high]) => high),
  };
}

/** Pure integer models with at most a few thousand points in their box. */
export function boxedModel(random: Random) {
  const binary = random.chance(0.5);
  const cols = binary ? random.integer(4, 11) : random.integer(2, 5);
  const min = times(cols, () => (binary ? 0 : random.integer(-3, 1)));
  const max = min.map((low) => low + (binary ? 1 : random.integer(1, 5)));
  const point = min.map((low, j) => random.integer(low, max[j]));
  const size = random.pick([1, 9, 50, 1e6]);
  const unit = size < 1e6 ? random.pick([1, 1, 0.25, 0.1]) : 1;
  const entry = () => (random.chance(0.7) ? unit * random.integer(-size, size) : 0);
  const dense = times(random.integer(1, 6), () => times(cols, entry));
  const room = () => unit * random.integer(-Math.ceil(size / 8), size);
  const cost = times(cols, () => random.integer(-20, 20) * random.pick([1, 1, 1, 1, 1, 0.37]));
  return checkModel({ cost, min, max, integer: true, ...rowsAround(random, dense, point, room, 0.15) }).program;
}

/** Fixed charges: each flow needs its switch, through a coefficient of up to 1e6. */
export function fixedChargeModel(random: Random) {
  const flows = random.integer(2, 6);
  const capacity = times(flows, () => random.pick([random.integer(3, 12), random.integer(3, 12), 1e6]));
  const links = times(flows, (i) => times(2 * flows, (j) => (j === i ? 1 : j === flows + i ? -capacity[i] : 0)));
  const point = times(2 * flows, (j) => (j < flows ? random.integer(0, 12) / 4 : 1));
  const entry = (j: number) => (random.chance(j < flows ? 0.7 : 0.15) ? random.integer(-2, 4) : 0);
  const dense = times(random.integer(1, 4), () => times(2 * flows, entry));
  const { rowMin, rowMax } = rowsAround(random, dense, point, () => random.integer(0, 2), 0.5);
  return checkModel({
    cost: times(2 * flows, (j) => (j < flows ? random.integer(0, 5) : random.integer(1, 30))),
    matrix: matrixOf([...dense, ...links]),
    rowMin: [...rowMin, ...links.map(() => -Infinity)],
    rowMax: [...rowMax, ...links.map(() => 0)],
    max: times(2 * flows, (j) => (j < flows ? Infinity : 1)),
    integer: times(2 * flows, (j) => j >= flows),
  }).program;
}

/** Every kind of row and bound, with some integer variables: optimal, infeasible and unbounded ones. */
export function mixedModel(random: Random) {
  const model = randomModel(random);
  const integer = model.cost.map((_, j) => j === 0 || random.chance(0.7));
  return checkModel({ ...model, integer }).program;
}

/** A few general integers without upper bounds, with coefficients up to 1e6 and limits up to 1e9 and beyond. */
export function wideModel(random: Random) {
  const cols = random.integer(2, 6);
  const size = random.pick([100, 1e4, 1e6]);
  const point = times(cols, () => random.integer(0, Math.ceil(1e9 / size / cols)));
  const dense = times(random.integer(1, 3), () => times(cols, () => random.integer(1, size)));
  const rows = rowsAround(random, dense, point, () => random.integer(0, size), 0.3);
  rows.rowMax[0] = Math.min(rows.rowMax[0], dot(dense[0], point) + size);
  const cost = times(cols, () => random.integer(-100, 30));
  return { program: checkModel({ cost, integer: true, ...rows }).program, point: Float64Array.from(point) };
}

/** Every feasible point of a boxed pure integer program. */
export function feasiblePoints(program: Program) {
  const points: Float64Array[] = [];
  const x = program.min.slice();
  for (let j = 0; j < x.length; ) {
    if (primalViolation(program, x).error <= 1e-9) points.push(x.slice());
    for (j = 0; j < x.length && ++x[j] > program.max[j]; j++) x[j] = program.min[j];
  }
  return points;
}

export function bestOf(program: Program, points: Float64Array[]) {
  return points.reduce((best, x) => Math.min(best, objectiveOf(program, x)), Infinity);
}

/** Split each row's weights in half as nearly as can be. The relaxation's bound is 0, and branching is slow to lift it. */
export function marketSplit(random: Random, rows: number, binaries: number) {
  const weights = times(rows, () => times(binaries, () => random.integer(0, 99)));
  const half = weights.map((row) => Math.floor(row.reduce((sum, weight) => sum + weight) / 2));
  const misses = (i: number) => times(2 * rows, (k) => (k >> 1 === i ? 1 - 2 * (k & 1) : 0));
  return checkModel({
    cost: times(binaries + 2 * rows, (j) => (j < binaries ? 0 : 1)),
    matrix: matrixOf(weights.map((row, i) => [...row, ...misses(i)])),
    rowMin: half,
    rowMax: half,
    max: times(binaries + 2 * rows, (j) => (j < binaries ? 1 : Infinity)),
    integer: true,
  }).program;
}

/** Up to 30 variables around a point, with coefficients of 1 beside those of 1e7, and ranges as far apart. */
export function lopsidedModel(random: Random) {
  const cols = random.integer(3, 30);
  const share = random.pick([0.4, 0.7, 1]);
  const integer = times(cols, (j) => j === 0 || random.chance(share));
  const wide = random.pick([20, 200, 2e4, 2e7]);
  const max = times(cols, () => random.pick([1, 1, 5, 20, wide]));
  const point = max.map((high) => random.integer(0, high));
  const factor = (j: number) =>
    max[j] <= 200 && random.chance(0.5) ? random.pick([1e3, 1e6, random.integer(1, 5e4)]) : 1;
  const entry = (j: number) => (random.chance(4 / cols) ? random.integer(-20, 20) * factor(j) : 0);
  const dense = times(random.integer(1, 12), () => times(cols, entry));
  const rows = rowsAround(random, dense, point, () => random.integer(0, 30), 0.2);
  const cost = times(cols, () => random.integer(-30, 30));
  return checkModel({ cost, max, integer, ...rows }).program;
}
