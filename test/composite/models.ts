// Random models with a piecewise-linear function on top, each behind an oracle and also written out in full.
import { type ArrayModel, minimize, solve, verify } from "../../src";
import { dot, MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../support/random";

export type Kind = "plain" | "linear" | "diagonal" | "dense" | "integer" | "integer quadratic";

function matrixOf(rows: number[][], cols: number) {
  const matrix = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (const [i, row] of rows.entries()) matrix.add(i, row[j] ?? 0);
    matrix.endColumn();
  }
  return matrix.build(rows.length);
}

function generate(kind: Kind, seed: number) {
  const random = seeded(seed);
  const isInteger = kind.startsWith("integer");
  const n = isInteger ? random.integer(2, 14) : random.pick([random.integer(1, 11), random.integer(12, 40)]);
  const each = <T>(make: (j: number) => T) => Array.from({ length: n }, (_, j) => make(j));
  const written = (size: number) => Number((size * random.normal()).toPrecision(3));
  const spread = random.pick([0, 0, 1, 2.5]);
  const integer = each(() => isInteger && random.chance(0.6));
  const unit = each((j) => (integer[j] ? 1 : 10 ** Math.round(random.between(-spread, spread))));
  const size = random.pick([1, 1, 1e-2, 1e4]);
  const vector = (scale: number, density: number) =>
    each((j) => (random.chance(density) ? written(scale) / unit[j] : 0));
  const point = each((j) => (integer[j] ? random.integer(-2, 3) : written(2) * unit[j]));
  const limit = (j: number, sign: number) =>
    random.chance(0.4) && !integer[j] ? sign * Infinity : point[j] + sign * random.pick([0, 1, 1, 3, 3]) * unit[j];
  const rows = Array.from({ length: random.integer(0, Math.ceil(n / 2)) }, () => {
    const entries = vector(1, 0.5);
    const level = dot(entries, point) + (random.chance(0.02) ? 30 : 0);
    const isEquality = random.chance(isInteger ? 0.1 : 0.4);
    return { entries, min: isEquality ? level : level - random.between(0, 2), max: isEquality ? level : Infinity };
  }).filter(({ entries }) => entries.some(Boolean));
  // Each term is the largest of its pieces. The last ones, |x| for each variable, keep the sum bounded below.
  const pieces = (count: number) =>
    Array.from({ length: count }, () => ({ slope: vector(size, 0.7), at: written(size) }));
  const mixed = Array.from({ length: random.pick([1, 1, 3, n]) }, () => {
    const own = pieces(random.integer(1, n));
    return [...own, ...own.map(({ slope, at }) => ({ slope: slope.map((entry) => -entry), at }))];
  });
  const absolute = each((j) =>
    [1, -1].map((sign) => ({ slope: each((k) => (k === j ? (sign * size * 0.3) / unit[j] : 0)), at: 0 })),
  );
  const factors = kind === "dense" || kind === "integer quadratic" ? [vector(1, 1), vector(1, 1), vector(1, 0.5)] : [];
  const diagonal = each((j) =>
    kind === "plain" || kind === "linear" || kind === "integer" ? 0 : random.pick([0, 0.5, 0.5, 2]) / unit[j] ** 2,
  );
  const square = each((i) =>
    each((j) => size * factors.reduce((sum, f) => sum + f[i] * f[j], i === j ? diagonal[j] : 0)),
  );
  return {
    n,
    rows,
    square,
    integer,
    terms: [...mixed, ...absolute],
    split: random.chance(0.3),
    cost: each((j) => (kind === "plain" ? 0 : (Number(random.between(-0.25, 0.25).toFixed(2)) * size) / unit[j])),
    min: each((j) => limit(j, -1)),
    max: each((j) => limit(j, 1)),
  };
}

/** Solves one problem both ways, and lists what is wrong with the oracle's result. */
export async function trial(kind: Kind, seed: number) {
  const { n, rows, square, integer, terms, split, cost, min, max } = generate(kind, seed);
  const modelOf = (extra: number, cuts: typeof rows): ArrayModel => {
    const pad = <T>(values: T[], value: T) => [...values, ...new Array<T>(extra).fill(value)];
    const all = [...rows, ...cuts];
    return {
      cost: pad(cost, 1),
      min: pad(min, -Infinity),
      max: pad(max, Infinity),
      integer: pad(integer, false).map(Number),
      quadratic: matrixOf(pad(square, []), n + extra),
      matrix: matrixOf(
        all.map(({ entries }) => entries),
        n + extra,
      ),
      rowMin: all.map((row) => row.min),
      rowMax: all.map((row) => row.max),
    };
  };
  const epigraph = terms.flatMap((term, k) =>
    term.map(({ slope, at }) => ({
      entries: [...slope, ...terms.map((_, t) => -Number(t === k))],
      min: -Infinity,
      max: -at,
    })),
  );
  const truth = solve(modelOf(terms.length, epigraph), { gap: 0 });
  const model = modelOf(0, []);
  const faults = new Set<string>();
  function evaluate(x: Float64Array) {
    if (x.some((value, j) => value < min[j] || value > max[j])) faults.add("it was asked outside the limits");
    const misses = ({ entries, min, max }: (typeof rows)[0]) => Math.max(min - dot(entries, x), dot(entries, x) - max);
    if (rows.some((row) => misses(row) > 1e-6)) faults.add("it was asked outside the rows");
    const parts = terms.map((term) => {
      const values = term.map(({ slope, at }) => dot(slope, x) + at);
      const value = Math.max(...values);
      return { value, subgradient: term[values.indexOf(value)].slope };
    });
    if (split) return parts;
    const sum = (of: (part: (typeof parts)[0]) => number) => parts.reduce((total, part) => total + of(part), 0);
    return { value: sum(({ value }) => value), subgradient: x.map((_, j) => sum(({ subgradient }) => subgradient[j])) };
  }
  const cuts = rows.map(({ entries, min, max }) => ({ coefficients: entries, min, max }));
  const result = await (kind === "plain"
    ? minimize({ dimension: n, min, max, cuts, evaluate }, { maxCalls: 20_000 })
    : minimize({ model, evaluate }, { maxCalls: 20_000 }));
  const scale = Math.max(1, Math.abs(truth.objective));
  if (truth.status !== "optimal" && truth.status !== "infeasible") return { faults: [], result, truth };
  if (result.status !== truth.status) faults.add(`it is ${result.status}, not ${truth.status}`);
  if (truth.status === "optimal") {
    const allowed = (integer.includes(true) ? 1e-4 : 1e-6) + 1e-7;
    if (result.bound > truth.objective + 1e-7 * scale) faults.add(`WRONG: the bound is above ${truth.objective}`);
    if (result.objective < truth.objective - 1e-7 * scale)
      faults.add(`WRONG: the objective is below ${truth.objective}`);
    const isHigh = result.objective > truth.objective + allowed * scale;
    if (result.status === "optimal" && isHigh) faults.add(`WRONG: the objective is above ${truth.objective}`);
    const written = { ...model, cost: cost.map(() => 0), quadratic: undefined };
    const point = { status: "feasible", x: result.x, objective: 0, bound: -Infinity } as const;
    if (result.x.length > 0) for (const problem of verify(written, point).problems) faults.add(`WRONG: ${problem}`);
  }
  return { faults: [...faults], result, truth };
}
