import { MatrixBuilder } from "../../src/model/sparse";
import type { Random } from "./random";

export const BACKENDS = ["wasm", "js"] as const;

/** A sparse matrix from its rows. */
export function matrixOf(rows: readonly (readonly number[])[], cols = rows[0]?.length ?? 0) {
  const builder = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows.length; i++) builder.add(i, rows[i][j]);
    builder.endColumn();
  }
  return builder.build(rows.length);
}

/** Limits of every kind around a value: none, one side, a range or an equality. */
function limitsAround(random: Random, value: number, openness: number): [number, number] {
  if (random.chance(0.15)) return [value, value];
  return [
    random.chance(openness) ? -Infinity : value - random.integer(0, 4),
    random.chance(openness) ? Infinity : value + random.integer(0, 4),
  ];
}

/**
 * A small model with every kind of row and bound, empty ones too, and much degeneracy.
 * Most are built around a feasible point; the mix has optimal, infeasible and unbounded ones.
 */
export function randomModel(random: Random, size = 8) {
  const rows = random.integer(0, size);
  const cols = random.integer(1, size);
  const density = random.between(1.5, 5) / Math.max(rows, cols, 5);
  const point = Array.from({ length: cols }, () => random.integer(-3, 5));
  const dense = Array.from({ length: rows }, () =>
    point.map(() => (random.chance(density) ? random.integer(-5, 5) : 0)),
  );
  const shift = random.chance(0.25) ? 6 : 0;
  const openness = random.pick([0.1, 0.3, 0.5]);
  const bounds = point.map((value) => limitsAround(random, value, openness));
  const limits = dense.map((row) => {
    const activity = row.reduce((sum, entry, j) => sum + entry * point[j], 0);
    return limitsAround(random, activity + random.integer(-shift, shift), 0.4);
  });
  return {
    sense: random.pick(["min", "max"] as const),
    cost: point.map(() => (random.chance(0.2) ? 0 : random.integer(-9, 9))),
    offset: random.integer(-2, 2),
    matrix: matrixOf(dense, cols),
    rowMin: limits.map(([low]) => low),
    rowMax: limits.map(([, high]) => high),
    min: bounds.map(([low]) => low),
    max: bounds.map(([, high]) => high),
  };
}
