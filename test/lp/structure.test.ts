// Shapes of model for which the linear algebra or the crossover takes a path of its own.
import { describe, expect, test } from "vitest";
import { basisPursuit, minimaxFit } from "../../bench/generators/dense";
import { solve, verify } from "../../src";
import { checkModel } from "../../src/check/model";
import { MatrixBuilder } from "../../src/model/sparse";
import { disguised } from "../support/disguise";
import { solveWithHighs } from "../support/highs";
import { BACKENDS, matrixOf } from "../support/models";
import { type Random, seeded } from "../support/random";

const times = <T>(length: number, make: (k: number) => T) => Array.from({ length }, (_, k) => make(k));

/** Limits of every kind that hold at this value. */
function limitsAt(random: Random, value: number, equalities: number) {
  if (random.chance(equalities)) return [value, value];
  const [below, above] = [value - random.integer(0, 3), value + random.integer(0, 3)];
  return random.pick([
    [below, above],
    [below, Infinity],
    [-Infinity, above],
  ]);
}

/** A full matrix around a feasible point. */
function fullModel(random: Random, rows: number, cols: number) {
  const point = times(cols, () => random.integer(-2, 2));
  const entries = times(rows, () => times(cols, () => random.integer(-4, 4)));
  const activity = entries.map((row) => row.reduce((sum, entry, j) => sum + entry * point[j], 0));
  const limits = activity.map((value) => limitsAt(random, value, 0.02));
  const bounds = point.map((value) => (random.chance(0.2) ? [-Infinity, Infinity] : limitsAt(random, value, 0.05)));
  return {
    cost: times(cols, () => random.integer(-5, 5)),
    matrix: matrixOf(entries),
    rowMin: limits.map(([min]) => min),
    rowMax: limits.map(([, max]) => max),
    min: bounds.map(([min]) => min),
    max: bounds.map(([, max]) => max),
  };
}

/** A full matrix, with costs that press nearly every row and variable against a limit at the origin. */
function degenerateModel(random: Random, rows: number, cols: number) {
  const entries = times(rows, () => times(cols, random.normal));
  const [y, d] = [rows, cols].map((length) => times(length, () => (random.chance(0.05) ? 0 : random.normal())));
  const limit = (side: number) => (price: number) => (side * price < 0 ? 0 : side * random.pick([1, Infinity]));
  return {
    cost: d.map((reduced, j) => entries.reduce((sum, row, i) => sum + y[i] * row[j], reduced)),
    matrix: matrixOf(entries),
    rowMin: y.map(limit(-1)),
    rowMax: y.map(limit(1)),
    min: d.map(limit(-1)),
    max: d.map(limit(1)),
  };
}

/** Sparse equalities, of which the last third are sums of three others. `shift` makes the very last one wrong. */
function dependentModel(random: Random, rows: number, shift = 0) {
  const independent = (2 * rows) / 3;
  const sums = times(rows - independent, () => random.permutation(independent).slice(0, 3));
  const matrix = new MatrixBuilder();
  const limit = new Float64Array(rows);
  for (let j = 0; j < 2 * rows; j++) {
    const column = new Float64Array(rows);
    for (let k = 0; k < 5; k++) column[random.integer(0, independent - 1)] = random.integer(1, 4);
    for (const [k, parts] of sums.entries()) for (const i of parts) column[independent + k] += column[i];
    for (const [i, entry] of column.entries()) {
      matrix.add(i, entry);
      limit[i] += entry * (j % 3);
    }
    matrix.endColumn();
  }
  limit[rows - 1] += shift;
  return {
    cost: times(2 * rows, () => random.between(1, 9)),
    matrix: matrix.build(rows),
    rowMin: limit,
    rowMax: limit,
  };
}

describe.each(BACKENDS)("the interior method on %s", (backend) => {
  function expectAgreement(model, label = "") {
    const truth = solveWithHighs(model);
    const result = solve(model, { backend, method: "interior" });
    expect(result, label).toMatchObject({ status: truth.status, method: "interior" });
    expect(verify(model, result).problems, label).toEqual([]);
    if (truth.status !== "optimal") return result;
    expect(result.basis, label).toBeDefined();
    expect(Math.abs(result.objective - truth.objective), label).toBeLessThan(1e-7 * (1 + Math.abs(truth.objective)));
    return result;
  }

  test("gives a tall model, with every kind of limit, a basis through its dual", () => {
    for (let seed = 0; seed < 60; seed++) {
      expectAgreement(fullModel(seeded(seed), 90, 12), `seed ${seed}`);
    }
  });

  test("folds the two sides of a largest error without needing more steps", () => {
    const { program } = checkModel(minimaxFit(300, 20));
    const unfoldable = expectAgreement(disguised(program, seeded(1)));
    expect(expectAgreement(program).newtonSteps).toBeLessThan(unfoldable.newtonSteps + 5);
  });

  test("pushes the duals of a full, degenerate model in about a pivot each", () => {
    for (let seed = 0; seed < 20; seed++) {
      expect(expectAgreement(basisPursuit(41 + seed, 300, seed), `seed ${seed}`).pivots).toBeLessThan(41 + seed + 5);
      expect(expectAgreement(degenerateModel(seeded(seed), 50, 90), `seed ${seed}`).pivots).toBeLessThan(55);
    }
  });

  test("goes on pushing after it has factored such a basis again", () => {
    const model = basisPursuit(400, 1200);
    const result = solve(model, { backend, method: "interior" });
    expect(verify(model, result)).toMatchObject({ ok: true, unchecked: [] });
    expect(result.pivots).toBeGreaterThan(256);
    expect(result.pivots).toBeLessThan(400);
  });

  test("solves a model with many dependent rows, and notices when one of them is wrong", () => {
    expect(expectAgreement(dependentModel(seeded(1), 600)).status).toBe("optimal");
    expect(expectAgreement(dependentModel(seeded(1), 600, 1)).status).toBe("infeasible");
  });
});

describe("a model with many columns for each row", () => {
  /** Covers 60 rows with 6,000 random sets. A few variables cannot rest at zero. */
  function covering(seed: number) {
    const random = seeded(seed);
    const matrix = new MatrixBuilder();
    const each = (value: (j: number) => number) => Array.from({ length: 6000 }, (_, j) => value(j));
    const cost = each(() => {
      const rows = random.permutation(60).slice(0, random.integer(2, 6));
      for (const i of rows) matrix.add(i, random.integer(5, 15) / 10);
      matrix.endColumn();
      return rows.length * random.between(1, 3) - random.next();
    });
    return { cost, matrix: matrix.build(60), rowMin: 3, min: each((j) => (j % 1000 === 0 ? 0.25 : 0)), max: 2 };
  }

  test.each([1, 2, 3])("is sifted to the optimum, with a basis (seed %i)", (seed) => {
    const model = covering(seed);
    const bounds = [];
    const result = solve(model, { statistics: true, onProgress: ({ bound }) => void bounds.push(bound) });
    expect(verify(model, result)).toMatchObject({ ok: true, unchecked: [] });
    expect(result.objective).toBeCloseTo(solveWithHighs(model).objective, 6);
    expect([result.statistics.sifting.successes, result.basis.columns.length]).toEqual([1, 6000]);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(result.objective + 1e-6);
  });

  test("is called infeasible only with a proof for all of its columns", () => {
    const model = { ...covering(1), rowMin: 1e4 };
    const result = solve(model);
    expect([result.status, verify(model, result).ok]).toEqual(["infeasible", true]);
  });

  test("is solved by the other methods when its cheapest columns cannot meet the rows", () => {
    const model = { ...covering(1), rowMin: 100 };
    const result = solve(model, { statistics: true });
    expect([result.status, verify(model, result).ok, result.statistics.sifting.successes]).toEqual([
      "optimal",
      true,
      0,
    ]);
  });
});
