import type { ArrayModel } from "../../src";
import { MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../../test/support/random";

const FACTORS = 5;

export interface Market {
  readonly covariance: number[][];
  readonly returns: number[];
}

/** Yearly figures from a few common factors and each asset's own risk. Every entry of the covariance is nonzero. */
export function market(assets: number, seed = 1): Market {
  const random = seeded(seed);
  const loadings = Array.from({ length: assets }, () =>
    Array.from({ length: FACTORS }, (_, k) => 0.06 * random.normal() + (k === 0 ? 0.12 : 0)),
  );
  const own = loadings.map(() => random.between(0.1, 0.3) ** 2);
  return {
    covariance: loadings.map((a, i) =>
      loadings.map((b, j) => a.reduce((sum, load, k) => sum + load * b[k], i === j ? own[i] : 0)),
    ),
    returns: loadings.map((load) => 0.3 * load[0] + random.between(0, 0.02)),
  };
}

/** Minimise xᵀΣx − returns·x over Σx = 1 and x ≥ 0. With `most`, binaries follow that allow only so many assets. */
export function portfolio({ covariance, returns }: Market, most?: number): ArrayModel {
  const n = returns.length;
  const gated = most === undefined ? [] : [...returns.keys()];
  const [quadratic, matrix] = [new MatrixBuilder(), new MatrixBuilder()];
  const column = (builder: MatrixBuilder, entries: Iterable<readonly number[]>): void => {
    for (const [row, value] of entries) builder.add(row, value);
    builder.endColumn();
  };
  for (let j = 0; j < n; j++) {
    column(quadratic, covariance[j].entries());
    column(
      matrix,
      most === undefined
        ? [[0, 1]]
        : [
            [0, 1],
            [2 + j, 1],
          ],
    );
  }
  for (const j of gated) {
    column(quadratic, []);
    column(matrix, [
      [1, 1],
      [2 + j, -1],
    ]);
  }
  const rowMax = most === undefined ? [1] : [1, most, ...gated.map(() => 0)];
  return {
    cost: [...returns.map((gain) => -gain), ...gated.map(() => 0)],
    quadratic: quadratic.build(n + gated.length),
    matrix: matrix.build(rowMax.length),
    rowMin: rowMax.map((_, i) => (i === 0 ? 1 : -Infinity)),
    rowMax,
    max: [...returns.map(() => Infinity), ...gated.map(() => 1)],
    integer: [...returns.map(() => 0), ...gated.map(() => 1)],
  };
}

/** The same without binaries, as the arguments of `solveQP`. They are made afresh, since that package overwrites them. */
export function forQuadprog({ covariance, returns }: Market): [number[][], number[], number[][], number[], number] {
  return [
    [[], ...covariance.map((row) => [0, ...row.map((entry) => 2 * entry)])],
    [0, ...returns],
    [[], ...returns.map((_, i) => [0, 1, ...returns.map((_, j) => (i === j ? 1 : 0))])],
    [0, 1, ...returns.map(() => 0)],
    1,
  ];
}
