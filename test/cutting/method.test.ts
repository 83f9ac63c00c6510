// `result.method` names the method that reached the answer, by the rule in docs/oracles.md.
import { describe, expect, test } from "vitest";
import { cuttingStock, maxOfQuadratics, separateBall } from "../../bench/generators/oracles";
import { generateColumns, generateRows, minimize } from "../../src";
import { NONSMOOTH } from "../oracles/nonsmooth";
import { hiddenRows, matrixWith } from "../oracles/support";

function freeModel(cost: number[]) {
  const columns = cost.map(() => []);
  return { cost, matrix: matrixWith(0, columns), min: -Infinity };
}

describe("minimize", () => {
  test("names centres that close the gap, or that a limit stops", async () => {
    const problem = { dimension: 5, evaluate: maxOfQuadratics(5, 3) };
    expect(await minimize(problem)).toMatchObject({ status: "optimal", method: "interior" });
    expect(await minimize(problem, { maxCalls: 5 })).toMatchObject({ status: "iteration-limit", method: "interior" });
  });

  test("names the simplex once the centres have given up", async () => {
    // From so far away, the normal equations cannot resolve the cuts of a Hilbert matrix.
    const { start, evaluate } = NONSMOOTH[NONSMOOTH.length - 1];
    const problem = { dimension: start.length, start: start.map((_, i) => (i % 2 ? 300 : -300)), evaluate };
    const result = await minimize(problem);
    expect(result).toMatchObject({ status: "optimal", method: "simplex" });
    expect(result.newtonSteps).toBeGreaterThan(0);
    expect(result.pivots).toBeGreaterThan(0);
  });
});

describe("generateRows", () => {
  const ball = { model: freeModel([1, 2, 3]), separate: separateBall([0, 0, 0], 1) };

  test.for(["interior", "simplex"] as const)("names the %s method when it does the search", async (method) => {
    expect(await generateRows(ball, { method })).toMatchObject({ status: "optimal", method });
    expect(await generateRows(ball, { method, maxCalls: 5 })).toMatchObject({ status: "iteration-limit", method });
  });

  test("names the simplex when it finds what the centres did not", async () => {
    // A few of these badly scaled programs are too much for the centres.
    const named = { interior: 0, simplex: 0 };
    for (let seed = 0; seed < 60; seed++) {
      const { cost, min, max, separate } = hiddenRows(seed);
      const result = await generateRows({ model: { ...freeModel(cost), min, max }, separate }, { method: "interior" });
      if (result.status === "optimal" && result.newtonSteps > 0) named[result.method]++;
    }
    expect(named.simplex).toBeGreaterThan(0);
    expect(named.interior).toBeGreaterThan(5 * named.simplex);
  });
});

describe("generateColumns", () => {
  const { demand, columns, price } = cuttingStock(20, 200);
  const rolls = { rowMin: demand, columns, price };

  test.for(["interior", "simplex"] as const)("names the %s method when it does the search", async (method) => {
    expect(await generateColumns(rolls, { method })).toMatchObject({ status: "optimal", method });
    expect(await generateColumns(rolls, { method, maxCalls: 5 })).toMatchObject({ status: "iteration-limit", method });
  });

  test("names the simplex when it proves what the centres could only suspect", async () => {
    const result = await generateColumns({
      rowMin: [2, -Infinity],
      rowMax: [Infinity, 1],
      columns: [{ cost: 1, coefficients: [1, 1] }],
      price: () => [],
    });
    expect(result).toMatchObject({ status: "infeasible", method: "simplex" });
    expect(result.newtonSteps).toBeGreaterThan(0);
  });

  test("names the simplex when the centres had no column to start from", async () => {
    const dear = { cost: 1e12, coefficients: [1] };
    const result = await generateColumns({ rowMin: [1], price: ([dual]) => (dual > dear.cost ? [dear] : []) });
    expect(result).toMatchObject({ status: "optimal", objective: 1e12, method: "simplex", newtonSteps: 0 });
  });
});
