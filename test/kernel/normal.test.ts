import { describe, expect, test } from "vitest";
import { putMatrix } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import { MatrixBuilder } from "../../src/model/sparse";
import { BACKENDS } from "../support/models";
import { seeded } from "../support/random";
import { distance, dot, normalTimes, randomColumns, SHAPES, times, vector } from "./reference";

const ANY_LENGTH = 2 ** 30;
const METHODS = {
  chosen: (kernel, matrix) => kernel.normalPlan(matrix),
  dense: (kernel, matrix) => kernel.normalDensePlan(matrix),
  simplicial: (kernel, matrix) => kernel.normalSparsePlan(matrix, ANY_LENGTH, 0, Infinity),
  supernodal: (kernel, matrix) => kernel.normalSparsePlan(matrix, ANY_LENGTH, 0, 0),
  "every ordering": (kernel, matrix) => kernel.normalSparsePlan(matrix, ANY_LENGTH, Infinity, 1),
  "product form": (kernel, matrix) => kernel.normalSparsePlan(matrix, 12, 0, 1),
};

function putColumns(workspace, columns, rows) {
  const builder = new MatrixBuilder();
  for (const column of columns) {
    for (let i = rows - 1; i >= 0; i--) builder.add(i, column[i]);
    builder.endColumn();
  }
  return putMatrix(workspace, builder.build(rows));
}

/** Calls a kernel function that fills an array, which starts as rubbish. */
function filled(workspace, length, fill) {
  const out = workspace.putF64(vector(length, () => Number.NaN));
  fill(out);
  return [...workspace.f64(out)];
}

function solved(workspace, system, vectors) {
  const array = workspace.putF64(vectors.flat());
  workspace.kernel.normalSolve(system, array, vectors.length);
  return vectors.map(({ length }, r) => [...workspace.f64(array).subarray(r * length, (r + 1) * length)]);
}

function expectProducts(workspace, system, columns, rows, random) {
  const { kernel } = workspace;
  const x = vector(columns.length, random.normal);
  const y = vector(rows, random.normal);
  const ax = filled(workspace, rows, (out) => kernel.normalMultiply(system, workspace.putF64(x), out));
  const aty = filled(workspace, x.length, (out) => kernel.normalMultiplyTransposed(system, workspace.putF64(y), out));
  expect(distance(ax, times(columns, rows, x))).toBeLessThan(1e-13);
  expect(
    distance(
      aty,
      columns.map((column) => dot(column, y)),
    ),
  ).toBeLessThan(1e-13);
}

/** Factors, then solves systems that have a solution. Returns the number of pivots skipped. */
function expectSolves(workspace, system, columns, rows, random, ridge, count = 1) {
  const d = vector(columns.length, () => 10 ** random.between(-2, 2));
  const skipped = workspace.kernel.normalFactor(system, workspace.putF64(d), ridge);
  const sides = vector(count, () => normalTimes(columns, d, ridge, vector(rows, random.normal)));
  for (const [r, y] of solved(workspace, system, sides).entries()) {
    expect(distance(normalTimes(columns, d, ridge, y), sides[r])).toBeLessThan(1e-9);
  }
  return skipped;
}

describe.each(BACKENDS)("normal equations on %s", (backend) => {
  describe.each(Object.entries(METHODS))("%s", (_, plan) => {
    const build = (workspace, columns, rows) =>
      workspace.kernel.normalBuild(plan(workspace.kernel, putColumns(workspace, columns, rows)));

    test.each(Object.entries(SHAPES))("agree with the dense reference: %s", (_, shape) => {
      const random = seeded(1);
      for (const rows of [0, 1, 2, 3, 6, 17, 67, 150]) {
        const columns = randomColumns(random, shape, rows, rows === 3 ? 0 : 2 * rows + 1);
        withWorkspace(backend, (workspace) => {
          const system = build(workspace, columns, rows);
          expectProducts(workspace, system, columns, rows, random);
          // A failed factorisation must leave nothing behind.
          workspace.kernel.normalFactor(system, workspace.putF64(columns.map(() => Number.NaN)), 0);
          expect(expectSolves(workspace, system, columns, rows, random, 0.01, 5)).toBe(0);
        });
      }
    });

    test("skip empty and repeated rows, whatever the scale of the others", () => {
      const random = seeded(2);
      const columns = randomColumns(random, SHAPES["long columns"], 40, 200).map((column) => [
        ...column.map((entry, i) => (i === 5 ? 1e-12 * entry : entry)),
        0,
        2 * column[7],
      ]);
      withWorkspace(backend, (workspace) => {
        expect(expectSolves(workspace, build(workspace, columns, 42), columns, 42, random, 0)).toBe(2);
      });
    });

    test("solve when only the long columns give full rank", () => {
      const random = seeded(3);
      const path = vector(57, (j) => vector(60, (i) => (i === j ? 1 : i === j + 1 ? -1 : 0)));
      const columns = [...path, ...randomColumns(random, SHAPES.dense, 60, 5)];
      withWorkspace(backend, (workspace) => {
        expect(expectSolves(workspace, build(workspace, columns, 60), columns, 60, random, 0)).toBe(0);
      });
    });
  });

  test.each(Object.entries(SHAPES))("follow a master through its changes: %s", (_, shape) => {
    const random = seeded(4);
    for (let rows of [2, 9, 120]) {
      withWorkspace(backend, (workspace) => {
        const { kernel } = workspace;
        const system = kernel.growingCreate(rows);
        let columns: number[][] = [];
        for (let round = 0; round < 16; round++) {
          expectSolves(workspace, system, columns, rows, random, 0.01, 2);
          if (round === 9) {
            const added = randomColumns(random, SHAPES.scattered, columns.length, 2);
            kernel.growingAppendRows(system, putColumns(workspace, added, columns.length));
            columns = columns.map((column, j) => [...column, added[0][j], added[1][j]]);
            rows += 2;
          }
          if (round % 3 === 2) {
            const keep = columns.map(() => Number(random.chance(0.85)));
            kernel.growingRemoveColumns(system, workspace.putU8(keep));
            columns = columns.filter((_, j) => keep[j]);
          }
          const cuts = randomColumns(
            random,
            round === 13 ? SHAPES.mixed : shape,
            rows,
            round ? [1, 7, 2, 1][round % 4] : 3 * rows,
          );
          const batch = putColumns(workspace, cuts, rows);
          kernel.growingAppendColumns(system, batch);
          columns.push(...cuts);
          const norms = filled(workspace, cuts.length, (out) => kernel.growingInverseNorms(system, batch, out));
          const expected = solved(workspace, system, cuts).map((y, j) => dot(y, cuts[j]));
          expect(distance(norms, expected)).toBeLessThan(1e-9);
          expectProducts(workspace, system, columns, rows, random);
        }
      });
    }
  });
});
