import { expect, test } from "vitest";
import { cuttingStock } from "../../bench/generators/oracles";
import { priceOnHighs } from "../../bench/peers/highs-oracles";
import { generateColumns, verify } from "../../src";
import { dot } from "../../src/model/sparse";
import { solveWithHighs } from "../support/highs";
import { seeded } from "../support/random";
import { dense, expectClose, hiddenColumns, matrixWith } from "./support";

test.for([
  ["interior", "wasm", 100],
  ["interior", "js", 30],
  ["simplex", "wasm", 50],
] as const)("random programs by the %s method in %s agree with HiGHS, and verify", async ([method, backend, count]) => {
  const statuses = new Set<string>();
  for (let seed = 0; seed < count; seed++) {
    const { whole, all, problem } = hiddenColumns(seed);
    const { rowMin, rowMax } = problem;
    const price = (duals: Float64Array) => {
      expect(duals.every((y, i) => y === 0 || Number.isFinite(y > 0 ? rowMin[i] : rowMax[i]))).toBe(true);
      return problem.price(duals);
    };
    const result = await generateColumns({ ...problem, price }, { method, backend });
    const truth = solveWithHighs(whole);
    expect(result.status, `seed ${seed}`).toBe(truth.status);
    expectClose(result.objective, truth.objective);
    statuses.add(result.status);

    const x = new Float64Array(all.length);
    const ray = new Float64Array(all.length);
    result.columns.forEach(({ data = -1, value }, k) => {
      x[data] = value;
      ray[data] = result.certificate?.[k] ?? 0;
    });
    const matrix = matrixWith(
      rowMin.length,
      all.map(({ coefficients }) => coefficients),
    );
    const claims = { ...result, x, certificate: result.status === "unbounded" ? ray : result.certificate };
    const model = { cost: all.map(({ cost }) => cost), matrix, rowMin, rowMax };
    expect(verify(model, claims, { tolerance: 1e-6 }).problems, `seed ${seed}`).toEqual([]);
  }
  expect(statuses.size).toBe(3);
});

test("cutting stock takes fewer calls than on a warm simplex, and ends at a vertex", async () => {
  const { demand, columns, price } = cuttingStock(60, 1000);
  const truth = priceOnHighs(demand, columns, price, 1e-9, 1);
  const result = await generateColumns({ rowMin: demand, columns, price });
  expectClose(result.objective, truth.objective);
  expect(result.bound).toBeLessThanOrEqual(truth.objective + 1e-8);
  expect(result.oracleCalls).toBeLessThan(truth.oracleCalls);
  expect(result.columns.length).toBeLessThanOrEqual(demand.length);
  demand.forEach((wanted, i) => {
    const made = result.columns.reduce((sum, { coefficients, value }) => sum + value * dense(coefficients, 60)[i], 0);
    expect(made).toBeGreaterThan(wanted - 1e-8);
  });

  const bare = await generateColumns({ rowMin: demand, price: (duals) => price(duals).columns });
  expectClose(bare.objective, truth.objective);
  const again = await generateColumns({ rowMin: demand, columns: result.columns, price });
  expectClose(again.objective, truth.objective);
  expect(again.oracleCalls).toBeLessThan(result.oracleCalls);
});

test("a stopped run gives a feasible solution and a valid bound", async () => {
  const { demand, columns, price } = cuttingStock(30, 500);
  const { objective } = await generateColumns({ rowMin: demand, columns, price });
  const part = await generateColumns({ rowMin: demand, columns, price }, { maxCalls: 15 });
  expect(part).toMatchObject({ status: "iteration-limit", oracleCalls: 15 });
  expect(part.bound).toBeGreaterThan(0);
  expect(part.bound).toBeLessThan(objective);
  expect(part.objective).toBeGreaterThan(objective);
  expectClose(
    part.objective,
    part.columns.reduce((sum, { value }) => sum + value, 0),
  );
});

test("thousands of listed columns, on rows that are mostly slack", async () => {
  const random = seeded(1);
  const rowMin = Array.from({ length: 150 }, (_, i) => (i < 20 ? 1 : -Infinity));
  const rowMax = rowMin.map((_, i) => (i < 20 ? 1 : random.pick([0.2, 50, 50])));
  const columns = Array.from({ length: 4000 }, (_, j) => ({
    cost: random.between(1, 9),
    coefficients: rowMin.map((_, i) => (i < 20 ? Number(i === j % 20) : Number(random.chance(0.05)))),
  }));
  const matrix = matrixWith(
    150,
    columns.map(({ coefficients }) => coefficients),
  );
  const truth = solveWithHighs({ cost: columns.map(({ cost }) => cost), matrix, rowMin, rowMax });
  const result = await generateColumns({ rowMin, rowMax, columns, price: () => [] });
  expectClose(result.objective, truth.objective);
  expect(columns.every(({ cost, coefficients }) => cost - dot(coefficients, result.y) > -1e-7)).toBe(true);
});

test("a pricer that repeats itself does not make the loop spin", async () => {
  const columns = [
    { cost: 1, coefficients: [1, 0] },
    { cost: 1, coefficients: { index: [1, 1], value: [1, 1] } },
  ];
  const result = await generateColumns({ rowMin: [3, 4], price: () => columns });
  expect(result).toMatchObject({ status: "optimal", objective: 5, bound: 5, columnsGenerated: 2 });
  expect(result.oracleCalls).toBeLessThan(30);
});

test.for([1e9, 1e12, 1e19])("a cost of %d does not pass for infeasibility", async (cost) => {
  const price = ([dual]: Float64Array) => (cost < dual ? [{ cost, coefficients: [1] }] : []);
  expect(await generateColumns({ rowMin: [1], rowMax: [1], price })).toMatchObject({
    status: "optimal",
    objective: cost,
  });
});

test("whole numbers of rolls", async () => {
  const { demand, price } = cuttingStock(10, 100);
  const relaxed = await generateColumns({ rowMin: demand, price, integer: true }, { relax: true });
  const whole = await generateColumns({ rowMin: demand, price, integer: true });
  expect(whole.objective).toBe(Math.ceil(relaxed.objective - 1e-6));
  expect(whole.columns.every(({ value }) => Number.isInteger(value))).toBe(true);
});
