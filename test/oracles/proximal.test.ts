import { describe, expect, test } from "vitest";
import * as convex from "../../bench/generators/convex";
import { separateBall } from "../../bench/generators/oracles";
import { lbfgsCalls } from "../../bench/peers/lbfgs";
import { generateRows, minimize, solve, verify } from "../../src";
import { dot } from "../../src/model/sparse";
import { seeded } from "../support/random";
import { dense, expectClose, matrixWith, provenBound } from "./support";

const each = <T>(length: number, make: (j: number) => T) => Array.from({ length }, (_, j) => make(j));
const sum = (x: Float64Array, term: (value: number, j: number) => number) =>
  x.reduce((total, value, j) => total + term(value, j), 0);
const separable = (dimension: number, value: (x: number, j: number) => number, slope: typeof value) => ({
  dimension,
  evaluate: (x: Float64Array) => ({ value: sum(x, value), subgradient: x.map(slope) }),
});

test.for(["wasm", "js"] as const)("the dual of set covering equals its linear program, in %s", async (backend) => {
  const { columns, ...dual } = convex.coveringDual(150);
  const matrix = matrixWith(
    150,
    columns.map(({ rows }) => dense({ index: rows, value: rows.map(() => 1) }, 150)),
  );
  const truth = solve({ cost: columns.map(({ cost }) => cost), matrix, rowMin: 1, max: 1 });
  const result = await minimize(dual, { backend });
  expect(result.status).toBe("optimal");
  expectClose(-result.objective, truth.objective);
  expectClose(provenBound(result), result.bound, 1e-8);
  expect(result.oracleCalls).toBeLessThan(150);
});

test("cuts that were merged still carry their data, which gives back the primal point", async () => {
  const { dimension, evaluate } = convex.hingeLoss(80);
  const result = await minimize({ dimension, evaluate: (x) => ({ ...evaluate(x), data: x }) });
  expect(result.oracleCalls).toBeGreaterThan(120);
  for (const { coefficients, data } of result.cuts) expect(coefficients).toEqual([...evaluate(data).subgradient]);
  expectClose(provenBound(result), result.objective, 1.01e-6);
});

test("a smooth function takes about the calls of L-BFGS", async () => {
  const problem = convex.ridgeLogistic(200);
  const values: number[] = [];
  const evaluate = (x: Float64Array) => {
    values.push(problem.evaluate(x).value);
    return problem.evaluate(x);
  };
  const result = await minimize({ ...problem, evaluate });
  expect(result.status).toBe("optimal");
  expectClose(provenBound(result), result.objective, 1.01e-6);
  const target = result.objective + 1e-6;
  expect(values.findIndex((value) => value <= target)).toBeLessThan(2 * lbfgsCalls(problem, target, 100, 10));
});

test("variables in unlike units cost few more calls", async () => {
  const plain = await minimize(convex.hingeLoss(40));
  const scaled = await minimize(convex.inOtherUnits(convex.hingeLoss(40), 2));
  expectClose(scaled.objective, plain.objective);
  expect(scaled.oracleCalls).toBeLessThan(3 * plain.oracleCalls);
});

describe("equalities", () => {
  test.for([8, 60])("hold at every point asked, in a minimum variance problem of %i assets", async (n) => {
    const random = seeded(n);
    const returns = each(2 * n, () => each(n, () => 0.2 * random.normal()));
    const covariance = each(n, (i) =>
      each(
        n,
        (j) =>
          dot(
            returns.map((r) => r[i]),
            returns.map((r) => r[j]),
          ) / n,
      ),
    );
    const ones = each(n, () => 1);
    const evaluate = (x: Float64Array) => {
      expectClose(dot(ones, x), 1, 1e-9);
      const image = covariance.map((row) => dot(row, x));
      return { value: dot(image, x), subgradient: image.map((entry) => 2 * entry) };
    };
    const result = await minimize({ dimension: n, min: 0, cuts: [{ coefficients: ones, min: 1, max: 1 }], evaluate });
    const matrix = matrixWith(
      1,
      each(n, () => [1]),
    );
    const truth = solve({ cost: each(n, () => 0), quadratic: matrixWith(n, covariance), matrix, rowMin: 1, rowMax: 1 });
    expect(result).toMatchObject({ status: "optimal", method: "interior" });
    expectClose(result.objective, truth.objective);
    expectClose(provenBound(result), result.bound, 1e-8);
    expect(result.oracleCalls).toBeLessThan(100);
  });

  test.for([5, 30])("may come from the oracle, and may contradict each other, in %i variables", async (n) => {
    const squares = separable(
      n,
      (x) => x * x,
      (x) => 2 * x,
    );
    const equal = (level: number) => ({ coefficients: each(n, () => 0.1), min: level, max: level });
    const separate = (x: Float64Array) => (Math.abs(sum(x, (value) => 0.1 * value) - n) > 1e-7 ? [equal(n)] : []);
    expectClose((await minimize({ ...squares, separate })).objective, 100 * n);
    expect((await minimize({ ...squares, cuts: [equal(1), equal(1.001)] })).status).toBe("infeasible");
  });
});

describe("generateRows", () => {
  const free = (cost: number[], rows: number[][], level: number) => ({
    cost,
    min: -Infinity,
    matrix: matrixWith(
      rows.length,
      cost.map((_, j) => rows.map((row) => row[j])),
    ),
    rowMin: level,
    rowMax: level,
  });

  test.for([
    [300, 0],
    [100, 1],
    [2000, 1],
  ])("solves a ball of %i variables with %i equalities in few calls", async ([n, equalities]) => {
    const cost = each(n, (j) => Math.sin(j * j + 1));
    const model = free(
      cost,
      each(equalities, () => each(n, () => 1)),
      1,
    );
    const result = await generateRows({
      model,
      separate: separateBall(
        each(n, () => 0),
        1,
      ),
    });
    // On the plane Σx = 1 the ball has its centre at 1/n and the radius √(1 − 1/n), and the cost loses its mean.
    const mean = (equalities * cost.reduce((a, b) => a + b)) / n;
    expect(result.status).toBe("optimal");
    expectClose(result.objective, mean - Math.sqrt(1 - equalities / n) * Math.hypot(...cost.map((c) => c - mean)));
    expect(result.oracleCalls).toBeLessThan(100);
    const rows = [...each(equalities, () => each(n, () => 1)), ...result.cuts.map((cut) => dense(cut.coefficients, n))];
    const written = {
      ...free(cost, rows, 1),
      rowMin: [...each(equalities, () => 1), ...result.cuts.map(() => -Infinity)],
      rowMax: [...each(equalities, () => 1), ...result.cuts.map((cut) => cut.max)],
    };
    const { status, objective, bound, x } = result;
    const y = [...result.y, ...result.cuts.map((cut) => cut.weight)];
    expect(verify(written, { status, objective, bound, x, y }, { tolerance: 1e-6 }).problems).toEqual([]);
  });

  test("agrees with vertices on a robust program", async () => {
    const { cost, separate } = convex.robustProgram(120, 6);
    const model = { ...free([...cost], [], 0), min: 0, max: 1 };
    const central = await generateRows({ model, separate }, { method: "interior" });
    const vertex = await generateRows({ model, separate }, { method: "simplex" });
    expect([central.status, vertex.status]).toEqual(["optimal", "optimal"]);
    expectClose(central.objective, vertex.objective, 2e-6);
  });
});

describe.for([3, 30])("a real oracle in %i variables", (n) => {
  const pieces = convex.quadraticPieces(Math.max(n, 5));

  test("that overflows is stepped back from", async () => {
    const steep = separable(
      n,
      (x, j) => Math.exp(5000 * x) - 6000 * (j + 1) * x,
      (x, j) => 5000 * Math.exp(5000 * x) - 6000 * (j + 1),
    );
    const result = await minimize({ ...steep, start: each(n, () => -1) });
    expect(result.status).toBe("optimal");
    expectClose(result.objective, steep.evaluate(result.x.map((_, j) => Math.log(1.2 * (j + 1)) / 5000)).value);
  });

  test("may say Infinity outside its domain, at the start too", async () => {
    const logs = separable(
      n,
      (x, j) => (x > 0 ? 100 * (j + 1) * x - Math.log(x) : Infinity),
      (x, j) => 100 * (j + 1) - 1 / x,
    );
    const minimum = sum(new Float64Array(n), (_, j) => 1 + Math.log(100 * (j + 1)));
    expectClose((await minimize({ ...logs, start: each(n, () => 1) })).objective, minimum);
    expectClose((await minimize({ ...logs, min: 0 })).objective, minimum);
    await expect(minimize({ dimension: n, evaluate: () => ({ value: Infinity }) })).rejects.toThrow("give a start");
  });

  test("is never asked on a limit that the start is not on", async () => {
    const entropy = separable(
      n,
      (x, j) => x * Math.log(x) + j * x,
      (x, j) => Math.log(x) + 1 + j,
    );
    const result = await minimize({ ...entropy, min: 0, start: each(n, () => 1) });
    expectClose(result.objective, -sum(result.x, (_, j) => Math.exp(-1 - j)));
  });

  test("that is inexact says so, and gets a bound that holds", async () => {
    const { objective: minimum } = await minimize(pieces, { tolerance: 1e-8 });
    const noisy = (stated: boolean) => {
      const random = seeded(1);
      return (x: Float64Array) => {
        const { value, subgradient } = pieces.evaluate(x);
        return { value: value - 1e-3 * random.next(), subgradient, ...(stated && { error: 1e-3 }) };
      };
    };
    await expect(minimize({ ...pieces, evaluate: noisy(false) })).rejects.toThrow(/not convex.*"error"/);
    const { status, x, objective, bound } = await minimize({ ...pieces, evaluate: noisy(true) });
    expect(status).toBe("feasible");
    expect(bound).toBeLessThanOrEqual(minimum);
    expect(objective).toBeGreaterThanOrEqual(pieces.evaluate(x).value);
    expect(objective - bound).toBeLessThan(2.01e-3);
  });

  test("with tiny values gets a relative gap", async () => {
    const evaluate = (x: Float64Array) => {
      const { value, subgradient } = pieces.evaluate(x);
      return { value: 1e-7 * value, subgradient: subgradient.map((entry) => 1e-7 * entry) };
    };
    const tiny = await minimize({ ...pieces, evaluate }, { gap: 1e-6 });
    expect(tiny.status).toBe("optimal");
    expectClose(1e7 * tiny.objective, (await minimize(pieces)).objective);
  });

  test("resumes from JSON at about the cost of not stopping", async () => {
    const whole = await minimize(pieces);
    const saved = JSON.parse(JSON.stringify(await minimize(pieces, { maxCalls: whole.oracleCalls >> 1 })));
    const rest = await minimize({ ...pieces, start: saved.x, cuts: saved.cuts });
    expectClose(rest.objective, whole.objective);
    expect(saved.oracleCalls + rest.oracleCalls).toBeLessThan(1.4 * whole.oracleCalls);
  });

  test("is asked about several points at once, in fewer rounds", async () => {
    const shared = new Float64Array(pieces.dimension);
    let [open, most, rounds, calls] = [0, 0, 0, 0];
    const evaluate = async (x: Float64Array) => {
      if (open++ === 0) rounds++;
      most = Math.max(most, open);
      calls++;
      await new Promise((resolve) => setImmediate(resolve));
      open--;
      const { value, subgradient } = pieces.evaluate(x);
      shared.set(subgradient);
      return { value, subgradient: shared };
    };
    const alone = await minimize(pieces);
    const together = await minimize({ ...pieces, evaluate }, { concurrency: 4 });
    expect({ status: together.status, most, open, calls }).toEqual({
      status: "optimal",
      most: 4,
      open: 0,
      calls: together.oracleCalls,
    });
    expectClose(together.objective, alone.objective);
    expect(rounds).toBeLessThan(0.9 * alone.oracleCalls);
    calls = 0;
    await minimize({ ...pieces, evaluate }, { concurrency: 4, maxCalls: 10 });
    expect(calls).toBe(10);
  });
});
