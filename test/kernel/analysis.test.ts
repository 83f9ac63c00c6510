import { describe, expect, test } from "vitest";
import { putMatrix } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import { BACKENDS } from "../support/models";
import { gridMatrix, randomMatrix } from "./matrices";

const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);

describe.each(BACKENDS)("orderings on %s", (backend) => {
  const counts = (matrix, steps: number) =>
    withWorkspace(backend, (workspace) => {
      const plan = workspace.kernel.normalSparsePlan(putMatrix(workspace, matrix), matrix.rows, steps, 1);
      return [...workspace.i32(workspace.kernel.normalColumnCounts(plan))];
    });

  test("leave a path without fill", () => {
    expect(sum(counts(gridMatrix(5000, 1), 0))).toBe(2 * 5000 - 1);
  });

  test("keep a square grid within George's bound for nested dissection", () => {
    expect(sum(counts(gridMatrix(64, 2), 0))).toBeLessThan((31 / 4) * 64 * 64 * Math.log2(64));
  });

  test("do better on a cube when there is time to dissect it", () => {
    const work = (steps: number) => sum(counts(gridMatrix(18, 3), steps).map((count) => count * count));
    expect(work(Infinity)).toBeLessThan(0.9 * work(0));
  });
});

/** What a plan says it needs, and what building it and a first factorisation then take. */
function memoryOf(matrix, builds = true) {
  return withWorkspace("wasm", (workspace) => {
    const { kernel } = workspace;
    const plan = kernel.normalPlan(putMatrix(workspace, matrix));
    const predicted = kernel.normalBytes(plan);
    if (!builds) return { predicted };
    const d = workspace.putF64(new Float64Array(matrix.cols).fill(1));
    const y = kernel.newF64(matrix.rows);
    const before = kernel.allocatedBytes();
    const system = kernel.normalBuild(plan);
    const built = kernel.allocatedBytes();
    kernel.normalFactor(system, d, 1);
    kernel.normalSolve(system, y, 1);
    return { predicted, building: built - before, running: kernel.allocatedBytes() - built };
  });
}

describe("a plan's memory", () => {
  test.each([
    ["a grid", gridMatrix(16, 3)],
    ["a dense matrix", randomMatrix(200, 900, 200)],
    ["a wide matrix", randomMatrix(100, 20_000, 5)],
    ["a few long columns", randomMatrix(20_000, 8, 20_000)],
  ])("is predicted, and is all that is allocated: %s", (_, matrix) => {
    const { predicted, building, running } = memoryOf(matrix);
    expect(building / predicted).toBeGreaterThan(0.7);
    expect(building / predicted).toBeLessThan(1.3);
    expect(running).toBe(0);
  });

  test("is linear in a band's length, and in the length of a few dense columns", () => {
    const ratio = (make) => memoryOf(make(50_000), false).predicted / memoryOf(make(5000), false).predicted;
    expect(ratio((rows) => gridMatrix(rows, 1))).toBeLessThan(10.5);
    expect(ratio((rows) => randomMatrix(rows, 5, rows))).toBeLessThan(10.5);
  });

  test("is known for a pattern that is too large to form", () => {
    const rows = 50_000;
    const whole = withWorkspace("wasm", (workspace) => {
      const matrix = putMatrix(workspace, randomMatrix(rows, 2, rows));
      return workspace.kernel.normalBytes(workspace.kernel.normalSparsePlan(matrix, rows, 20, 1));
    });
    expect(whole / (4 * rows * rows)).toBeCloseTo(1, 1);
  });
});
