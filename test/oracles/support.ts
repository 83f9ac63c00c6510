// Random linear programs, each written out for a peer and hidden behind an oracle with bad scaling.
import { expect } from "vitest";
import type { Coefficients, Column, Cut, MinimizeResult } from "../../src";
import { dot, MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../support/random";

export function expectClose(found: number, expected: number, tolerance = 1e-6) {
  if (!Number.isFinite(expected)) expect(found).toBe(expected);
  else expect(Math.abs(found - expected)).toBeLessThanOrEqual(tolerance * Math.max(1, Math.abs(expected)));
}

export function dense(coefficients: Coefficients, length: number) {
  if (!("index" in coefficients)) return Array.from(coefficients);
  const entries = new Array<number>(length).fill(0);
  for (let p = 0; p < coefficients.index.length; p++) entries[coefficients.index[p]] = coefficients.value[p];
  return entries;
}

/** The bound that a result's weighted cuts prove over its region, by the rule in docs/oracles.md. */
export function provenBound({ cuts, region }: MinimizeResult) {
  const slope = new Float64Array(region.min.length);
  let bound = 0;
  for (const { coefficients, weight, min = 0, max } of cuts) {
    expect(weight).toBeGreaterThanOrEqual(0);
    const signed = max === undefined ? -weight : weight;
    dense(coefficients, slope.length).forEach((entry, i) => {
      slope[i] += signed * entry;
    });
    bound -= signed * (max ?? min);
  }
  return slope.reduce((sum, entry, i) => sum + entry * (entry > 0 ? region.min[i] : region.max[i]), bound);
}

export function matrixWith(rows: number, columns: number[][]) {
  const matrix = new MatrixBuilder();
  for (const column of columns) {
    for (const [i, entry] of column.entries()) matrix.add(i, entry);
    matrix.endColumn();
  }
  return matrix.build(rows);
}

function disguised(seed: number) {
  const random = seeded(seed);
  const spread = random.chance(0.5) ? 3 : 0;
  const scale = () => 10 ** random.between(-spread, spread);
  const most = random.pick([1, Infinity]);
  return {
    random,
    scale,
    scales: Array.from({ length: random.integer(1, 10) }, scale),
    /** Moves a limit, in the programs that may be infeasible. */
    noise: random.chance(0.25) ? () => random.integer(-4, 4) : () => 0,
    /** The most violated item, or all of them. */
    violated: <T>(items: T[], excess: (item: T) => number) =>
      items
        .filter((item) => excess(item) > 1e-8)
        .sort((a, b) => excess(b) - excess(a))
        .slice(0, most),
  };
}

export function hiddenRows(seed: number) {
  const { random, scale, scales, noise, violated } = disguised(seed);
  const point = scales.map(() => random.integer(-5, 5) * random.pick([1, 1, 100]));
  const rows = Array.from({ length: random.integer(1, 50) }, () => {
    const entries = scales.map(() => (random.chance(0.6) ? random.integer(-4, 4) : 0));
    entries[random.integer(0, scales.length - 1)] ||= 1;
    const level = dot(entries, point) + noise();
    const equal = random.chance(0.03);
    return { entries, min: equal ? level : -Infinity, max: level + (equal ? 0 : random.integer(0, 9)), by: scale() };
  });
  const whole = {
    cost: scales.map(() => random.integer(-3, 3)),
    min: point.map((value) => (random.chance(0.3) ? value - random.integer(0, 9) : -Infinity)),
    max: point.map((value) => (random.chance(0.3) ? value + random.integer(0, 9) : Infinity)),
    matrix: matrixWith(
      rows.length,
      scales.map((_, j) => rows.map(({ entries }) => entries[j])),
    ),
    rowMin: rows.map(({ min }) => min),
    rowMax: rows.map(({ max }) => max),
  };
  const separate = (x: Float64Array): Cut[] => {
    const plain = x.map((value, j) => value * scales[j]);
    const excess = ({ entries, min, max }: (typeof rows)[0]) =>
      Math.max(dot(entries, plain) - max, min - dot(entries, plain));
    return violated(rows, excess).map(({ entries, min, max, by }) => ({
      coefficients: entries.map((entry, j) => entry * scales[j] * by),
      min: min * by,
      max: max * by,
    }));
  };
  const unscaled = (limits: number[]) => limits.map((limit, j) => limit / scales[j]);
  const cost = whole.cost.map((entry, j) => entry * scales[j]);
  return { whole, cost, min: unscaled(whole.min), max: unscaled(whole.max), separate };
}

export function hiddenColumns(seed: number) {
  const { random, scale, scales, noise, violated } = disguised(seed);
  const least = random.pick([0, -3]);
  const plain = Array.from({ length: random.integer(1, 50) }, () => ({
    entries: scales.map(() => (random.chance(0.5) ? random.integer(least, 4) : 0)),
    cost: random.integer(random.chance(0.05) ? -2 : 0, 9),
    value: random.chance(0.3) ? random.integer(0, 4) : 0,
  }));
  const rowMax = scales.map((_, i) => plain.reduce((sum, { entries, value }) => sum + entries[i] * value, noise()));
  const rowMin = rowMax.map((limit) => limit - random.pick([0, 0, 2, Infinity]));
  for (const [i, limit] of rowMin.entries()) if (limit > -Infinity && random.chance(0.3)) rowMax[i] = Infinity;
  const matrix = matrixWith(
    scales.length,
    plain.map(({ entries }) => entries),
  );
  const all = plain.map(({ entries, cost }, data) => {
    const by = scale();
    return { cost: cost * by, coefficients: entries.map((entry, i) => entry * by * scales[i]), data };
  });
  const scaled = (limits: number[]) => limits.map((limit, i) => limit * scales[i]);
  return {
    whole: { cost: plain.map(({ cost }) => cost), matrix, rowMin, rowMax },
    all,
    problem: {
      rowMin: scaled(rowMin),
      rowMax: scaled(rowMax),
      columns: all.slice(0, random.pick([0, 0, 3, all.length])),
      price: (duals: Float64Array): Column<number>[] =>
        violated(all, ({ cost, coefficients }) => 1e6 * (dot(coefficients, duals) - cost)),
    },
  };
}
