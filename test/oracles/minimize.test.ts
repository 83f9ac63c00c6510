import { describe, expect, test } from "vitest";
import { maxOfQuadratics, separateBall } from "../../bench/generators/oracles";
import { minimize } from "../../src";
import { dot } from "../../src/model/sparse";
import { needsData, readData } from "../support/data";
import { solveWithHighs } from "../support/highs";
import { seeded } from "../support/random";
import { NONSMOOTH, type TestFunction, tr48 } from "./nonsmooth";
import { expectClose, hiddenRows, provenBound } from "./support";

const filled = (length: number, value: number) => new Array<number>(length).fill(value);
const squaredLength = (x: Float64Array) => ({ value: dot(x, x), subgradient: x.map((value) => 2 * value) });

async function expectMinimum({ start, evaluate, minimum }: TestFunction, backend?: "js") {
  const result = await minimize({ dimension: start.length, start, evaluate }, { backend });
  expect(result.status).toBe("optimal");
  expectClose(result.objective, minimum);
  expect(evaluate(result.x).value).toBe(result.objective);
  expectClose(provenBound(result), result.bound, 1e-7);
  expect(result.gap).toBeLessThanOrEqual(1e-6);
  return result;
}

describe("published minima", () => {
  test.for(NONSMOOTH)("$name", async (fn) => void (await expectMinimum(fn)));

  test.for(NONSMOOTH.slice(0, 8))("$name in JavaScript", async (fn) => void (await expectMinimum(fn, "js")));

  test("TR48", async (context) => {
    needsData(context);
    await expectMinimum(tr48(JSON.parse(readData("apps/tr48.json").toString())));
  });

  test.for(NONSMOOTH.slice(0, 9))("$name with its variables scaled by 1e-4 to 1e4", async (fn) => {
    const random = seeded(1);
    const scale = fn.start.map(() => 10 ** random.between(-4, 4));
    const scaled = await expectMinimum({
      ...fn,
      start: fn.start.map((value, i) => value / scale[i]),
      evaluate(x) {
        const { value, subgradient } = fn.evaluate(x.map((entry, i) => entry * scale[i]));
        return { value, subgradient: subgradient.map((entry, i) => entry * scale[i]) };
      },
    });
    expect(scaled.oracleCalls).toBeLessThan(2 * (await expectMinimum(fn)).oracleCalls);
  });

  test.for(NONSMOOTH.slice(-2))("$name from far away, which the normal equations cannot resolve", async (fn) => {
    await expectMinimum({ ...fn, start: fn.start.map((_, i) => (i % 2 ? 300 : -300)) });
  });
});

test.for([
  [30, 10],
  [50, 20],
])("the maximum of quadratics in %i variables takes at most 4 calls for each", async ([dimension, count]) => {
  const result = await minimize({ dimension, evaluate: maxOfQuadratics(dimension, count) });
  expect(result.status).toBe("optimal");
  expect(result.oracleCalls).toBeLessThanOrEqual(4 * dimension);
  expect(result.newtonSteps).toBeLessThanOrEqual(1.6 * result.oracleCalls);
});

describe("free variables", () => {
  test.for([1, 1e-9])("a distant minimum is found at a slope of %d", async (slope) => {
    const { status, objective } = await minimize({
      dimension: 1,
      evaluate: ([x]) => ({ value: slope * Math.abs(x - 1e8), subgradient: [slope * Math.sign(x - 1e8)] }),
    });
    expect(status).toBe("optimal");
    expectClose(objective, 0);
  });

  test("a function that falls along a valley is unbounded", async () => {
    const result = await minimize({
      dimension: 2,
      evaluate: ([x, y]) => ({
        value: 2 * Math.abs(x - y) - x,
        subgradient: [2 * Math.sign(x - y) - 1, -2 * Math.sign(x - y)],
      }),
    });
    expect(result).toMatchObject({ status: "unbounded", objective: -Infinity });
    const [x, y] = result.certificate ?? [];
    expect(2 * Math.abs(x - y) - x).toBeLessThan(0);
  });

  test("a function that only levels off is not", async () => {
    const result = await minimize({
      dimension: 1,
      evaluate: ([x]) => ({ value: Math.exp(-x), subgradient: [-Math.exp(-x)] }),
    });
    expect(result.status).toBe("optimal");
    expectClose(result.objective, 0);
  });
});

describe("constraints", () => {
  test("the oracle is asked only within the limits, and the bound holds over all of them", async () => {
    const [min, max] = [Float64Array.of(1, -5, 2), Float64Array.of(9, 5, 2)];
    const result = await minimize({
      dimension: 3,
      min,
      max,
      evaluate(x) {
        expect(x.every((value, i) => min[i] <= value && value <= max[i])).toBe(true);
        return squaredLength(x);
      },
    });
    expectClose(result.objective, 5);
    expect(result.region).toEqual({ min, max });
  });

  test("the function is evaluated only inside a small, distant set", async () => {
    const separate = separateBall(filled(4, 500), 1);
    const evaluate = (x: Float64Array) => {
      expect(separate(x)).toEqual([]);
      return squaredLength(x);
    };
    const result = await minimize({ dimension: 4, separate, evaluate });
    expectClose(result.objective, 999 ** 2);
    expectClose(provenBound(result), result.bound);
  });

  test("an equality", async () => {
    const cuts = [{ coefficients: filled(10, 1), min: 30, max: 30 }];
    expectClose((await minimize({ dimension: 10, cuts, evaluate: squaredLength })).objective, 90);
  });

  test("two balls that do not meet are infeasible", async () => {
    const balls = [50, 48].map((at) => separateBall(filled(3, at), 1));
    const separate = (x: Float64Array) => balls.flatMap((ball) => ball(x));
    const result = await minimize({ dimension: 3, separate, evaluate: squaredLength });
    expect(result).toMatchObject({ status: "infeasible", objective: Infinity, bound: Infinity });
    const region = { min: Float64Array.from(filled(3, -1e6)), max: Float64Array.from(filled(3, 1e6)) };
    expect(provenBound({ ...result, region })).toBeGreaterThan(0);
  });

  test("badly scaled linear programs, with and without an interior, agree with HiGHS", async () => {
    for (let seed = 0; seed < 60; seed++) {
      const { whole, cost, min, max, separate } = hiddenRows(seed);
      const evaluate = (x: Float64Array) => ({ value: dot(cost, x), subgradient: cost });
      const result = await minimize({ dimension: cost.length, min, max, separate, evaluate });
      const truth = solveWithHighs(whole);
      expect(result.status, `seed ${seed}`).toBe(truth.status);
      expectClose(result.objective, truth.objective);
    }
  });
});

test("a sum gets a cut for each term, whose weights add up to 1", async () => {
  const targets = Array.from({ length: 201 }, (_, k) => k * k);
  const { status, x, cuts, oracleCalls } = await minimize({
    dimension: 1,
    evaluate: ([at]) =>
      targets.map((target) => ({ value: Math.abs(at - target), subgradient: [at < target ? -1 : 1], data: target })),
  });
  expect(status).toBe("optimal");
  expect(Math.abs(x[0] - targets[100])).toBeLessThan(3);
  expect(oracleCalls).toBeLessThan(40);
  const totals = targets.map(() => 0);
  for (const { term = -1, weight, data } of cuts) {
    expect(data).toBe(targets[term]);
    totals[term] += weight;
  }
  for (const total of totals) expectClose(total, 1, 1e-12);
});

test("a result's cuts start another run", async () => {
  const problem = { dimension: 20, evaluate: maxOfQuadratics(20, 8) };
  const whole = await minimize(problem);
  const part = structuredClone(await minimize(problem, { maxCalls: Math.floor(0.8 * whole.oracleCalls) }));
  const rest = await minimize({ ...problem, start: part.x, cuts: part.cuts });
  expectClose(rest.objective, whole.objective);
  expect(rest.oracleCalls).toBeLessThan(0.5 * whole.oracleCalls);
});

test("a long run holds a bounded number of cuts", async () => {
  const result = await minimize({ dimension: 11, evaluate: maxOfQuadratics(11, 3) }, { tolerance: 1e-11 });
  expect(result.status).toBe("optimal");
  expect(result.cuts.length).toBeLessThan(0.6 * result.oracleCalls);
});
