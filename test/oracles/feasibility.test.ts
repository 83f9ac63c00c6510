import { describe, expect, test } from "vitest";
import { separateBall } from "../../bench/generators/oracles";
import { type Cut, createCenter, findPoint, type WeightedCut } from "../../src";
import { dot } from "../../src/model/sparse";
import { type Random, seeded } from "../support/random";
import { dense, expectClose } from "./support";

const pointIn = (random: Random, dimension: number) =>
  Array.from({ length: dimension }, () => random.between(-0.8, 0.8));

/** The radius that weighted cuts leave in [−1, 1]ⁿ, by the rule in docs/oracles.md. */
function provenRadius(cuts: WeightedCut[], dimension: number) {
  const left = new Float64Array(dimension);
  let room = 0;
  let total = 0;
  for (const { coefficients, weight, min = 0, max } of cuts) {
    expect(weight).toBeGreaterThanOrEqual(0);
    const entries = dense(coefficients, dimension);
    const signed = max === undefined ? -weight : weight;
    for (const [i, entry] of entries.entries()) left[i] += signed * entry;
    room += signed * (max ?? min);
    total += weight * Math.hypot(...entries);
  }
  const faces = left.reduce((sum, entry) => sum + Math.abs(entry), 0);
  return (room + faces) / (total + faces);
}

/** A few balls and badly scaled halfspaces that share a ball of radius 1e-3. */
function randomSet(random: Random, dimension: number) {
  const center = pointIn(random, dimension);
  const parts = Array.from({ length: random.integer(2, 3 * dimension) }, () => {
    const away = center.map(() => random.normal());
    const distance = Math.hypot(...away);
    if (random.chance(0.5))
      return separateBall(
        center.map((value, i) => value + away[i]),
        distance + 1e-3,
      );
    const scale = 10 ** random.between(-6, 6);
    const cut = {
      coefficients: away.map((entry) => scale * entry),
      max: scale * (dot(away, center) + 1e-3 * distance),
    };
    return (x: Float64Array): Cut[] => (dot(cut.coefficients, x) > cut.max ? [cut] : []);
  });
  return (x: Float64Array) => parts.flatMap((part) => part(x));
}

describe("findPoint", () => {
  test.for(["wasm", "js"] as const)(
    "Theorems 1 and 2 hold on random sets in %s, and deep cuts save calls",
    async (backend) => {
      const calls = { central: 0, deep: 0 };
      for (let seed = 0; seed < 30; seed++) {
        const random = seeded(seed);
        const dimension = random.integer(1, 12);
        const problem = { dimension, radius: 1e-3, separate: randomSet(random, dimension) };
        const central = await findPoint(problem, { central: true, backend });
        const deep = await findPoint(problem, { backend });
        for (const { status, x } of [central, deep]) expect([status, problem.separate(x)]).toEqual(["feasible", []]);
        expect(central.trace).toHaveLength(central.oracleCalls - 1);
        for (const { proximity, barrier, newtonSteps } of central.trace ?? []) {
          // The new pair starts at x·s = β² = ¼, which alone makes δ at least ¾.
          expect(proximity).toBeGreaterThanOrEqual(0.75 - 1e-9);
          expect(proximity).toBeLessThanOrEqual(1.601);
          expect(barrier).toBeLessThanOrEqual(8.672);
          expect(newtonSteps).toBeLessThanOrEqual(2);
        }
        calls.central += central.oracleCalls;
        calls.deep += deep.oracleCalls;
      }
      expect(calls.deep).toBeLessThan(calls.central / 2);
    },
  );

  test.for([false, true])("a ball of radius 1e-3 in 100 dimensions, central: %s", async (central) => {
    const separate = separateBall(pointIn(seeded(1), 100), 1e-3);
    const result = await findPoint({ dimension: 100, radius: 1e-3, separate }, { central });
    expect([result.status, separate(result.x)]).toEqual(["feasible", []]);
    expect(result.newtonSteps).toBeLessThanOrEqual(2 * result.oracleCalls);
  });

  test.for([false, true])("an empty intersection comes with its proof, central: %s", async (central) => {
    const balls = [0.1, -0.1].map((at) => separateBall(new Array<number>(20).fill(at), 0.44));
    const separate = (x: Float64Array) => balls.flatMap((ball) => ball(x));
    const result = await findPoint({ dimension: 20, radius: 1e-3, separate }, { central });
    expect(result.status).toBe("infeasible");
    expect(result.radius).toBeLessThan(1e-3);
    expectClose(provenRadius(result.cuts, 20), result.radius, 1e-9);
    const again = await findPoint({ dimension: 20, radius: 2e-3, separate, cuts: result.cuts });
    expect(again).toMatchObject({ status: "infeasible", oracleCalls: 0 });
  });

  test("a cut that misses the box, and an equality, leave no ball", async () => {
    for (const limits of [{ min: 1e9 }, { min: 0.3, max: 0.3 }]) {
      const result = await findPoint({ dimension: 2, separate: () => [{ coefficients: [1, 1], ...limits }] });
      expect(result).toMatchObject({ status: "infeasible", oracleCalls: 1 });
    }
  });

  test("cuts that the point satisfies accept it, in a box of any size", async () => {
    const separate = () => [{ coefficients: [1, 0], min: 9e5 }];
    const { status, x } = await findPoint({ dimension: 2, min: 0, max: [1e6, 1e-3], separate });
    expect(status).toBe("feasible");
    expect(x[0]).toBeGreaterThan(9e5);
  });
});

describe("createCenter", () => {
  test("its point minimises the barrier, and its ellipsoid is the barrier's Hessian", () => {
    const center = createCenter({ dimension: 2 });
    expect(center.add([{ coefficients: [1, 0], min: 0.5 }])).toBe(true);
    // (1 − x)(1 + x)(x − ½) is greatest where 3x² − x − 1 = 0.
    const x = (1 + Math.sqrt(13)) / 6;
    const expected = [x, 0, (1 - x) ** -2 + (1 + x) ** -2 + (x - 0.5) ** -2, 0, 0, 2];
    for (const [k, value] of [...center.x, ...center.ellipsoid()].entries()) expectClose(value, expected[k], 2e-3);
    center.remove(() => true);
    expectClose(center.x[0], 0, 2e-3);
  });

  test("it follows thousands of samples with few cuts, and refuses an outlier", () => {
    const random = seeded(1);
    const truth = pointIn(random, 3);
    const center = createCenter<number>({ dimension: 3, capacity: 60 });
    const sample = (data: number, error: number) => {
      const coefficients = truth.map(() => random.normal());
      const seen = dot(coefficients, truth) + error;
      return { coefficients, min: seen - 0.1, max: seen + 0.1, data };
    };
    for (let k = 0; k < 3000; k++) expect(center.add([sample(k, random.between(-0.1, 0.1))])).toBe(true);
    expect(center.newtonSteps).toBeLessThan(2 * 3000);
    expect(center.add([sample(-1, 0.2)])).toBe(false);
    for (const [i, value] of center.x.entries()) expectClose(value, truth[i], 1e-3);
    const held = new Set<number | undefined>();
    center.remove(({ data }) => Boolean(held.add(data)));
    expect(held.size).toBeLessThanOrEqual(62);
    expect(held).not.toContain(-1);
  });

  test("cuts that leave a flat set are refused", () => {
    const center = createCenter({ dimension: 2 });
    center.add([{ coefficients: [1, 1], max: 0.5 }]);
    const before = center.x;
    expect(center.add([{ coefficients: [1, 1], min: 0.5 }])).toBe(false);
    for (const [i, value] of center.x.entries()) expectClose(value, before[i], 2e-3);
  });
});
