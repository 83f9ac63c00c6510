import { expect, test } from "vitest";
import { separateBall } from "../../bench/generators/oracles";
import { type Cut, generateRows, verify } from "../../src";
import { dot } from "../../src/model/sparse";
import { solveWithHighs } from "../support/highs";
import { seeded } from "../support/random";
import { dense, expectClose, hiddenRows, matrixWith } from "./support";

const METHODS = ["interior", "simplex"] as const;
const withoutRows = (cost: number[]) => ({
  cost,
  matrix: matrixWith(
    0,
    cost.map(() => []),
  ),
  min: -Infinity,
});

test.for(METHODS)("random programs by the %s method agree with HiGHS, and their cuts verify", async (method) => {
  const statuses = new Set<string>();
  for (let seed = 0; seed < 80; seed++) {
    const { whole, cost, min, max, separate } = hiddenRows(seed);
    const result = await generateRows({ model: { ...withoutRows(cost), min, max }, separate }, { method });
    const truth = solveWithHighs(whole);
    expect(result.status, `seed ${seed}`).toBe(truth.status);
    expectClose(result.objective, truth.objective);
    statuses.add(result.status);

    const rows = result.cuts.map(({ coefficients }) => dense(coefficients, cost.length));
    const matrix = matrixWith(
      rows.length,
      cost.map((_, j) => rows.map((row) => row[j])),
    );
    const rowMin = result.cuts.map((cut) => cut.min ?? -Infinity);
    const rowMax = result.cuts.map((cut) => cut.max ?? Infinity);
    const y = Float64Array.from(result.cuts, ({ weight }) => weight);
    const claims = { ...result, y, certificate: result.status === "infeasible" ? y : result.certificate };
    const check = verify({ cost, min, max, matrix, rowMin, rowMax }, claims, { tolerance: 1e-6 });
    expect(check.problems, `seed ${seed}`).toEqual([]);
  }
  expect(statuses.size).toBe(3);
});

test.for(METHODS)("a named model is answered in its own sense by the %s method", async (method) => {
  const model = {
    sense: "max",
    objective: { a: 3, b: 2 },
    constraints: { total: { terms: { a: 1, b: 1 }, max: 10 } },
  } as const;
  const separate = ([a]: Float64Array) => (a > 4 ? [{ coefficients: [1, 0], max: 4, data: "a" }] : []);
  const result = await generateRows({ model, separate }, { method });
  expect(result).toMatchObject({ status: "optimal", objective: 24, values: { a: 4, b: 6 }, duals: { total: 2 } });
  expect(result.cuts).toEqual([{ coefficients: [1, 0], max: 4, data: "a", weight: 1 }]);
  const again = await generateRows({ model, separate, cuts: result.cuts }, { method: "simplex" });
  expect(again).toMatchObject({ objective: 24, oracleCalls: 1 });
});

test("a curved set takes fewer calls from centres than from vertices, and the point is inside it", async () => {
  const center = new Array<number>(20).fill(3);
  const model = withoutRows(center.map(() => 1));
  const inside = await generateRows({ model, separate: separateBall(center, 1) });
  expectClose(inside.objective, 60 - Math.sqrt(20));
  expect(separateBall(center, 1)(inside.x)).toEqual([]);
  const vertices = await generateRows({ model, separate: separateBall(center, 1) }, { method: "simplex" });
  expectClose(vertices.objective, inside.objective);
  expect(inside.oracleCalls).toBeLessThan(vertices.oracleCalls / 2);
});

test("a curved set with an equality passes from vertices to centres", async () => {
  const zeros = new Array<number>(20).fill(0);
  const matrix = matrixWith(
    1,
    zeros.map(() => [1]),
  );
  const model = { cost: zeros.with(0, -1), matrix, rowMin: 0, rowMax: 0, min: -Infinity };
  const result = await generateRows({ model, separate: separateBall(zeros, 1) }, { maxCalls: 600 });
  expect(result.status).toBe("optimal");
  expectClose(result.objective, -Math.sqrt(19 / 20));
});

test.for(METHODS)("the %s method finds Chebyshev's error for x¹⁰", async (method) => {
  const powers = Array.from({ length: 10 }, (_, k) => k);
  const grid = Array.from({ length: 1001 }, (_, k) => Math.cos((Math.PI * k) / 1000));
  const separate = (x: Float64Array): Cut[] => {
    const errors = grid.map((t) => powers.reduce((error, k) => error - x[k] * t ** k, t ** 10));
    const worst = errors.reduce((best, error, k) => (Math.abs(error) > Math.abs(errors[best]) ? k : best), 0);
    const [t, sign] = [grid[worst], errors[worst] < 0 ? -1 : 1];
    return [{ coefficients: [...powers.map((k) => sign * t ** k), 1], min: sign * t ** 10 }];
  };
  const model = withoutRows([...powers.map(() => 0), 1]);
  const { objective } = await generateRows({ model, separate }, { method, tolerance: 1e-9 });
  expectClose(objective / 2 ** -9, 1);
});

test("a set that known cuts outline is tried at vertices, which finish a minimax fit and give up on a ball", async () => {
  const degrees = Array.from({ length: 10 }, (_, k) => k);
  const rows = Array.from({ length: 801 }, (_, k) => (Math.PI * k) / 800).flatMap((angle) =>
    [1, -1].map((sign) => ({
      coefficients: [...degrees.map((k) => sign * Math.cos(k * angle)), 1],
      min: sign * Math.abs(Math.cos(angle)),
    })),
  );
  const fit = {
    model: withoutRows([...degrees.map(() => 0), 1]),
    cuts: rows.filter((_, k) => k % 50 < 2),
    separate: (x: Float64Array) => rows.filter(({ coefficients, min }) => dot(coefficients, x) < min - 1e-9),
  };
  const [auto, centres] = [await generateRows(fit), await generateRows(fit, { method: "interior" })];
  expectClose(auto.objective, centres.objective);
  expect(auto.oracleCalls).toBeLessThan(centres.oracleCalls / 2);

  const random = seeded(1);
  const separate = separateBall(new Array<number>(10).fill(0), 1);
  const cuts = Array.from({ length: 50 }, () => separate(Float64Array.from(degrees, () => 9 * random.normal()))).flat();
  const ball = await generateRows({ model: withoutRows(degrees.map(() => 1)), cuts, separate });
  expect(ball).toMatchObject({ status: "optimal", method: "interior" });
  expectClose(ball.objective, -Math.sqrt(10));
});

test("integer variables are branched on, unless relaxed", async () => {
  const variable = { integer: true, max: 20 };
  const model = { sense: "max", objective: { a: 2, b: 3 }, variables: { a: variable, b: variable } } as const;
  const problem = { model, separate: separateBall([0, 0], 9.5), heuristic: (x: Float64Array) => x.map(Math.floor) };
  expect(await generateRows(problem)).toMatchObject({ status: "optimal", values: { a: 5, b: 8 } });
  expectClose((await generateRows(problem, { relax: true })).objective, 9.5 * Math.sqrt(13));
});
