import { describe, expect, test } from "vitest";
import { banded } from "../../bench/generators/banded";
import { basisPursuit, minimaxFit } from "../../bench/generators/dense";
import { solve, verify } from "../../src";
import { solveWithHighs } from "../support/highs";

describe.each(["interior", "simplex"])("the %s method stops", (method) => {
  const model = banded(8000);
  const optimum = solveWithHighs(model).objective;

  test.each([
    ["time-limit", { timeLimit: 0 }],
    ["aborted", { signal: AbortSignal.abort() }],
    ["aborted", { onProgress: () => false }],
  ])("with %s, and claims nothing false", (status, options) => {
    const result = solve(model, { method, ...options });
    expect(result.status).toBe(status);
    expect(verify(model, result).problems).toEqual([]);
    expect(result.bound).toBeLessThanOrEqual(optimum);
    expect(result.objective).toBeGreaterThanOrEqual(optimum);
  });
});

test("progress converges on the answer, in the user's sense", () => {
  const model = { ...basisPursuit(20, 100), sense: "max", cost: new Float64Array(100).fill(-1) };
  const seen = [];
  const result = solve(model, { method: "interior", onProgress: (progress) => seen.push(progress) });
  expect(seen.map(({ newtonSteps }) => newtonSteps).slice(0, 3)).toEqual([0, 1, 2]);
  const last = seen.findLast(({ pivots }) => pivots === 0);
  expect(result.objective).toBeLessThan(0);
  expect(last.objective / result.objective).toBeCloseTo(1, 2);
});

test("an error from onProgress passes through, and the next solve works", () => {
  const model = basisPursuit(20, 100);
  const onProgress = () => {
    throw new RangeError("mine");
  };
  expect(() => solve(model, { method: "interior", onProgress })).toThrow(RangeError);
  expect(solve(model, { method: "interior" }).status).toBe("optimal");
});

test.each([
  ["mirrored columns", basisPursuit(40, 200)],
  ["a large, full model, which skips presolve", basisPursuit(100, 600)],
  ["a tall model, which goes through its dual", minimaxFit(300, 12)],
])("the interior method alone solves %s", (_, model) => {
  const result = solve(model, { method: "interior", crossover: false });
  expect(result).toMatchObject({ status: "optimal", method: "interior", pivots: 0 });
  expect(result.objective).toBeCloseTo(solveWithHighs(model).objective, 6);
});

test("a large result is still plain data, whatever happens to its vectors", () => {
  const objective = Object.fromEntries(Array.from({ length: 3000 }, (_, j) => [`v${j}`, j + 1]));
  const result = solve({ objective, constraints: { some: { terms: { v7: 1 }, min: 2 } } });
  result.x.fill(-1);
  expect(result.values.v7).toBe(2);
  expect(Object.keys(result.values)).toHaveLength(3000);
  expect(structuredClone(result)).toStrictEqual({ ...result });
  expect(JSON.parse(JSON.stringify(result)).values.v7).toBe(2);
});
