import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { supplyNetwork } from "../../bench/generators/supply";
import type { Progress } from "../../src";
import { type Change, readStochastic, solveStochastic } from "../../src/applications";
import { expectClose } from "../decompose/models";
import { dataPath, needsData, readData, references } from "../support/data";
import { solveWithHighs } from "../support/highs";
import { BACKENDS, matrixOf } from "../support/models";
import { type Random, seeded } from "../support/random";

type Integers = "none" | "first" | "binary first, and second" | "general first, and second";

/** A problem with every kind of random number, and its extensive form, written out here on its own. */
function randomProblem(random: Random, integers: Integers) {
  const [early, late, rows] = [random.integer(1, 3), random.integer(2, 5), random.integer(1, 3)];
  const list = <T>(length: number, make: (k: number) => T) => Array.from({ length }, (_, k) => make(k));
  const entry = () => (random.chance(0.7) ? random.integer(-3, 4) : 0);
  const top = integers === "binary first, and second" ? 1 : 5;
  const open = integers === "none" ? 0.2 : 0;
  const core = {
    dense: list(rows, () => list(early + late, entry)),
    cost: list(early + late, () => random.integer(-4, 8)),
    rowMin: list(rows, () => random.integer(-4, 3)),
    max: list(early + late, (j) => (random.chance(open) ? Infinity : j < early ? top : 6)),
  };
  const count = random.pick([1, 3, 40]);
  const worlds = list(integers === "none" ? count : Math.min(count, 4), () => {
    const world = structuredClone(core);
    const [row, variable, any] = [
      random.integer(0, rows - 1),
      random.integer(early, early + late - 1),
      random.integer(0, early + late - 1),
    ];
    const changes: Change[] = [];
    const maybe = (chance: number, apply: () => Change) => random.chance(chance) && changes.push(apply());
    const set = (values: number[], at: number, value: number) => values.fill(value, at, at + 1)[at];
    maybe(0.9, () => ({ row, min: set(world.rowMin, row, random.integer(-4, 5)) }));
    maybe(0.4, () => ({ variable, cost: set(world.cost, variable, random.integer(0, 9)) }));
    maybe(0.2, () => ({ variable, max: set(world.max, variable, random.integer(2, 7)) }));
    maybe(0.3, () => ({ row, variable: any, coefficient: set(world.dense[row], any, entry()) }));
    return { ...world, changes };
  });
  const sense = random.pick(["min", "max"] as const);
  const budget = random.integer(1, 6);
  const flags = (length: number) =>
    list(length, (j) => (j < early ? integers !== "none" : integers.includes("second")));
  const written = (parts: (typeof core)[], weight: number) => {
    const cols = early + parts.length * late;
    const spread = (row: number[], s: number) =>
      list(cols, (j) => (j < early ? row[j] : j - s * late >= early ? (row[j - s * late] ?? 0) : 0));
    return {
      sense,
      matrix: matrixOf([
        ...parts.flatMap(({ dense }, s) => dense.map((row) => spread(row, s))),
        list(cols, (j) => +(j < early)),
      ]),
      cost: [...core.cost.slice(0, early), ...parts.flatMap(({ cost }) => cost.slice(early).map((c) => weight * c))],
      rowMin: [...parts.flatMap(({ rowMin }) => rowMin), -Infinity],
      rowMax: [...parts.flatMap(({ rowMin }) => rowMin.map(() => Infinity)), budget],
      max: [...core.max.slice(0, early), ...parts.flatMap(({ max }) => max.slice(early))],
      integer: flags(cols),
    };
  };
  const probability = 1 / worlds.length;
  const scenarios = worlds.map(({ changes }) => ({ probability, changes }));
  return {
    problem: { model: written([core], 1), firstStage: list(early, (j) => j), scenarios },
    whole: written(worlds, probability),
  };
}

test.each([
  ["none", 120],
  ["first", 60],
  ["binary first, and second", 60],
  ["general first, and second", 10],
] as const)("agrees with HiGHS on the extensive form (integers: %s)", async (integers, count) => {
  let decomposed = 0;
  for (let seed = 0; seed < count; seed++) {
    const { problem, whole } = randomProblem(seeded(seed), integers);
    const result = await solveStochastic(problem, {
      cuts: seed % 3 ? "multiple" : "single",
      backend: BACKENDS[seed % 2],
    });
    const truth = solveWithHighs(whole);
    expect(result.status, `seed ${seed}`).toBe(truth.status);
    expectClose(result.objective, truth.objective);
    decomposed += +(result.decomposed || result.status === "unbounded");
    if (result.status !== "optimal") continue;
    const first = result.x.reduce((sum, value, j) => sum + value * whole.cost[j], 0);
    expectClose(
      result.scenarioCosts.reduce((sum, cost, s) => sum + cost * result.probabilities[s], first),
      truth.objective,
    );
  }
  if (!integers.startsWith("general")) expect(decomposed).toBeGreaterThan(0.9 * count);
});

const NEWSVENDOR = {
  model: {
    sense: "max",
    objective: { order: -1, sold: 4 },
    constraints: { stock: { terms: { sold: 1, order: -1 }, max: 0 }, demand: { terms: { sold: 1 }, max: 50 } },
  },
  firstStage: ["order"],
} as const;

const demands = (...values: number[]) =>
  values.map((max) => ({ probability: 1 / values.length, changes: [{ row: "demand", max }] }));

test("samples a distribution by its seed, and says so", async () => {
  const problem = {
    ...NEWSVENDOR,
    factors: [{ draw: (random: () => number) => [{ row: "demand", max: 100 * random() }] }],
  };
  const [one, again, other] = await Promise.all([7, 7, 8].map((seed) => solveStochastic(problem, { seed })));
  expect(one).toMatchObject({ status: "optimal", sampled: true, scenarios: 1000, objective: again.objective });
  expect(one.warnings[0]).toMatch(/sample of 1000 scenarios from a continuous distribution, with seed 7/);
  expect(other.objective).not.toBe(one.objective);
  // The best order is the demand's quantile at 1 − cost / price.
  expect(Math.abs(one.values.order - 75)).toBeLessThan(5);
});

test("samples combinations that are too many to list", async () => {
  const { model, firstStage } = supplyNetwork({ plants: 2, markets: 20, scenarios: 1 });
  const factors = Array.from({ length: 20 }, (_, market) => ({
    scenarios: [20, 60].map((equal) => ({ probability: 0.5, changes: [{ row: 2 + market, equal }] })),
  }));
  const result = await solveStochastic({ model, firstStage, factors });
  expect(result).toMatchObject({ status: "optimal", sampled: true, warnings: [expect.stringMatching(/from 1048576/)] });
});

test.each([
  ["needs far more", 10, { row: "demand", equal: 500 }, 4 * 10.98 - 500],
  ["needs some where the others need none", 0, { row: "demand", equal: 500 }, 4 - 500],
  ["pays for far more", 10, { variable: "sold", cost: 5000 }, 3.992 * 10 + 10 * 50 - 50],
])("a rare scenario that %s is not lost among many", async (_, usual, change, objective) => {
  const scenarios = demands(...new Array(500).fill(usual)).with(5, {
    probability: 1 / 500,
    changes: [change as never],
  });
  expectClose((await solveStochastic({ ...NEWSVENDOR, scenarios })).objective, objective);
});

test("uses rounded probabilities as written, with a warning", async () => {
  const scenarios = demands(10, 10, 10).map((scenario) => ({ ...scenario, probability: 0.333 }));
  const result = await solveStochastic({ ...NEWSVENDOR, scenarios });
  expectClose(result.objective, 0.999 * 40 - 10);
  expect(result.warnings).toEqual(["the probabilities of the scenarios add up to 0.999; they are used as written"]);
});

test.each([
  [{ scenarios: demands(1, 2).slice(1) }, /add up to 0.5, not to 1/],
  [{}, /either scenarios or factors/],
  [
    { factors: [{ scenarios: demands(1) }, { scenarios: demands(2) }] },
    /factors\[0\] and factors\[1\] change the same/,
  ],
  [{ scenarios: [{ probability: 1, changes: [{ variable: "order", cost: 1 }] }] }, /first-stage cost or bound/],
  [{ scenarios: [{ probability: 1, changes: [{ row: "demand", mx: 1 }] }] }, /changes\[0\] has the unknown key "mx"/],
  [{ scenarios: [{ probability: 1, changes: [{ row: "demand" }] }] }, /gives no new value/],
  [{ scenarios: demands(Number.NaN) }, /scenarios\[0\].changes\[0\].max must be/],
  [{ scenarios: demands(1), firstStage: ["oder"] }, /Did you mean "order"/],
])("refuses bad problem %#", async (part, message) => {
  await expect(solveStochastic({ ...NEWSVENDOR, ...part } as never)).rejects.toThrow(message);
});

test("a stopped solve has the best plan so far and a true bound", async () => {
  const problem = supplyNetwork({ plants: 4, markets: 5, scenarios: 40 });
  const { objective } = await solveStochastic(problem);
  const stopped = await solveStochastic(problem, { onProgress: ({ oracleCalls }: Progress) => oracleCalls < 6 });
  expect(stopped.status).toBe("aborted");
  expect(stopped.bound).toBeLessThan(objective);
  expect(stopped.objective).toBeGreaterThan(objective);
  expect(stopped.x).toHaveLength(4);
});

test("solves the public SMPS models", async (context) => {
  needsData(context);
  for (const { file, value } of references("apps", "smps/").filter(({ quantity }) => quantity === "objective")) {
    const [core, time, stoch] = ["cor", "tim", "sto"]
      .map((end) => `apps/${file.replace(/\..*/, "")}.${end}`)
      .map((path) => readData(existsSync(dataPath(path)) ? path : `${path}.gz`));
    const result = await solveStochastic(readStochastic({ core, time, stoch }));
    expect(result, file).toMatchObject({ status: "optimal", decomposed: true, sampled: false });
    expectClose(result.objective, Number(value));
  }
});
