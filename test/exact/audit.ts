// A result against the exact judge, by the rule that docs/api.md states. Nothing here uses the solver's own measures.
import { type Result, verify } from "../../src";
import { toModel } from "./draft";
import type { Dense, Truth } from "./judge";
import { dot, Rational } from "./rational";

const ABSOLUTE = 1e-7;
/** What doubles can lose of a term, and the ceiling on that beside a row's own numbers. */
const ROUNDING = 1e-15;
const CEILING = 2e-6;

const sizeOf = (a: readonly number[], x: ArrayLike<number>) => a.reduce((sum, own, j) => sum + Math.abs(own * x[j]), 0);

/** How far each row is outside its limits. */
function misses({ rows, rowMin, rowMax }: Dense, x: Rational[], read: (value: number) => Rational) {
  return rows.map((row, i) => {
    const activity = dot(row.map(read), x);
    const beyond = (limit: number, sign: number) =>
      Number.isFinite(limit) ? sign * activity.minus(read(limit)).toNumber() : 0;
    return Math.max(beyond(rowMin[i], -1), beyond(rowMax[i], 1));
  });
}

function isWithinBounds({ min, max, integer }: Dense, x: ArrayLike<number>) {
  return min.every((low, j) => x[j] >= low && x[j] <= max[j] && (!integer[j] || Number.isInteger(x[j])));
}

/** The best point known to be exactly feasible: the judge's, or else the planted one. */
export function bestKnown(model: Dense & { planted?: number[] }, truth: Truth) {
  const planted = model.planted && isWithinBounds(model, model.planted) && model.planted.map(Rational.written);
  const points = [
    planted && misses(model, planted, Rational.written).every((miss) => miss <= 0) && planted,
    "x" in truth && truth.x,
  ];
  const cost = model.cost.map(Rational.written);
  return points
    .flatMap((x) => (x ? { x: x.map((value) => value.toNumber()), objective: dot(cost, x).toNumber() } : []))
    .sort((a, b) => a.objective - b.objective)[0];
}

function pointFault(model: Dense, { x, objective, status }: Result) {
  if (!isWithinBounds(model, x)) return "the point is outside its bounds, or not whole";
  const exact = Array.from(x, Rational.binary);
  const row = misses(model, exact, Rational.binary).findIndex((miss, i) => {
    const own = [1, ...model.rows[i], model.rowMin[i], model.rowMax[i]].filter(Number.isFinite).map(Math.abs);
    return miss > ABSOLUTE + Math.min(2 * ROUNDING * sizeOf(model.rows[i], x), CEILING * Math.max(...own));
  });
  if (row >= 0) return `the point misses row ${row}`;
  const value = dot(model.cost.map(Rational.binary), exact).toNumber();
  const isOff = status !== "unbounded" && Math.abs(value - objective) > ROUNDING * sizeOf(model.cost, x);
  return isOff ? `the objective is given as ${objective}, but the point has ${value}` : undefined;
}

/** How far a bound may exceed a known objective: the tolerance, and what reading the decimals as doubles can move it by. */
export function objectiveNoise({ cost, rowMin, rowMax, min }: Dense, known: { x: number[]; objective: number }) {
  const decimals = [...rowMin, ...rowMax].filter((limit) => Number.isFinite(limit) && !Number.isInteger(limit));
  const farthest = Math.max(...[...known.x, ...decimals].map(Math.abs));
  const unit = Math.min(1, Math.max(...cost.map(Math.abs)));
  const costs = cost.reduce((sum, c, j) => sum + (known.x[j] === 0 && min[j] === 0 ? 0 : Math.abs(c)), 0);
  return ABSOLUTE * Math.max(unit, Math.abs(known.objective)) + ROUNDING * farthest * costs;
}

/** The first false claim of the result, as a sentence. */
export function falseClaim(model: Dense, truth: Truth, result: Result) {
  const { status, objective, bound } = result;
  const [problem] = verify(toModel(model), result).problems;
  if (problem) return `verify says that ${problem}`;
  const fault = objective < Infinity && pointFault(model, result);
  if (fault) return fault;
  if (status === "unbounded" && truth.status === "optimal") return "unbounded, but there is an optimum";
  if (truth.status === "unbounded" && bound > -Infinity)
    return `${status} with the bound ${bound}, but it is unbounded`;
  const known = bestKnown(model, truth);
  if (!known) return undefined;
  if (bound > known.objective + objectiveNoise(model, known))
    return `${status} with the bound ${bound}, but a point has ${known.objective}`;
  return undefined;
}
