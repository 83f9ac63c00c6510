// Naive dense linear algebra, and matrices of many shapes, for the conformance suite.
import type { Random } from "../support/random";

/** A matrix as its columns. */
export type Columns = number[][];

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, v, k) => sum + v * b[k], 0);

export const times = (columns: Columns, rows: number, x: ArrayLike<number>) =>
  Array.from({ length: rows }, (_, i) => columns.reduce((sum, column, j) => sum + column[i] * x[j], 0));

/** (A·diag(d)·Aᵀ + ridge·I) y */
export function normalTimes(columns: Columns, d: number[], ridge: number, y: number[]) {
  const x = columns.map((column, j) => d[j] * dot(column, y));
  return times(columns, y.length, x).map((value, i) => value + ridge * y[i]);
}

/** The largest difference, relative to the largest entry expected. NaN if there is one. */
export function distance(actual: ArrayLike<number>, expected: number[]) {
  const size = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-300);
  return expected.reduce((most, value, k) => Math.max(most, Math.abs(actual[k] - value)), 0) / size;
}

export const vector = (length: number, entry: (k: number) => number) => Array.from({ length }, (_, k) => entry(k));

type Pattern = (random: Random, rows: number, j: number) => (i: number) => boolean;

/** Whether column j has an entry in row i. */
export const SHAPES = {
  scattered: (random, rows) => () => random.chance(2.5 / rows),
  dense: () => () => true,
  mixed: (random, rows) => {
    const density = random.pick([1 / rows, 0.1, 0.7]);
    return () => random.chance(density);
  },
  banded: (random, rows, j) => (i) => i >= j % rows && i < (j % rows) + 30 && random.chance(0.3),
  grid: (_, rows, j) => (i) => i === j % rows || i === (j % rows) + (j < rows ? 1 : Math.floor(Math.sqrt(rows))),
  "long columns": (random, rows, j) => () => random.chance(j % 50 === 0 ? 0.8 : 1.2 / rows),
  "long rows": (random, rows) => (i) => random.chance(i % 97 === 0 ? 0.9 : 1.5 / rows),
  "convexity rows": (random, rows) => {
    const coupling = rows >> 2;
    const own = random.integer(coupling, rows);
    const density = random.pick([0.1, 0.9]);
    return (i) => i === own || (i < coupling && random.chance(density));
  },
} satisfies Record<string, Pattern>;

export function randomColumns(random: Random, pattern: Pattern, rows: number, cols: number): Columns {
  return Array.from({ length: cols }, (_, j) => {
    const has = pattern(random, rows, j);
    return vector(rows, (i) => (has(i) ? random.normal() : 0));
  });
}
