// Models whose matrices have no zeros to speak of.
import type { ArrayModel } from "../../src/model/model";
import { MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../../test/support/random";

/**
 * Basis pursuit: min ‖x‖₁ over Ax = b, for a Gaussian A and a b that a sparse signal explains.
 * The signal has cols / 2 entries, each the difference of two nonnegative columns.
 */
export function basisPursuit(rows: number, cols: number, seed = 1): ArrayModel {
  const random = seeded(seed);
  const builder = new MatrixBuilder();
  const measured = new Float64Array(rows);
  const atoms = Array.from({ length: cols / 2 }, () => Array.from({ length: rows }, random.normal));
  for (const atom of atoms.slice(0, Math.ceil(rows / 6))) {
    const weight = random.normal();
    for (let i = 0; i < rows; i++) measured[i] += weight * atom[i];
  }
  for (const sign of [1, -1]) {
    for (const atom of atoms) {
      for (let i = 0; i < rows; i++) builder.add(i, sign * atom[i]);
      builder.endColumn();
    }
  }
  return { cost: new Float64Array(cols).fill(1), matrix: builder.build(rows), rowMin: measured, rowMax: measured };
}

/** The Chebyshev series closest to noisy samples in the largest error: min t over −t ≤ Σ cₖTₖ(uᵢ) − fᵢ ≤ t. */
export function minimaxFit(points: number, terms: number, curve = noisyCurve()): ArrayModel {
  const places = Array.from({ length: points }, (_, i) => (2 * i + 1) / points - 1);
  const samples = places.map(curve);
  const builder = new MatrixBuilder();
  for (let k = 0; k < terms; k++) {
    for (let i = 0; i < 2 * points; i++) builder.add(i, Math.cos(k * Math.acos(places[i % points])));
    builder.endColumn();
  }
  for (let i = 0; i < 2 * points; i++) builder.add(i, i < points ? 1 : -1);
  builder.endColumn();
  return {
    cost: Array.from({ length: terms + 1 }, (_, k) => (k === terms ? 1 : 0)),
    matrix: builder.build(2 * points),
    rowMin: [...samples, ...samples.map(() => -Infinity)],
    rowMax: [...samples.map(() => Infinity), ...samples],
    min: -Infinity,
  };
}

function noisyCurve(): (u: number) => number {
  const random = seeded(1);
  return (u) => Math.abs(u) + Math.sin(9 * u) + 0.01 * random.normal();
}
