import { describe, expect, test } from "vitest";
import { solve, verify } from "../../src";
import { checkModel } from "../../src/check/model";
import { disguised } from "../support/disguise";
import { solveWithHighs } from "../support/highs";
import { BACKENDS, matrixOf, randomModel } from "../support/models";
import { seeded } from "../support/random";

const furniture = {
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 70 },
  },
  variables: { stools: { max: 4 } },
};

const WAYS = [{ method: "simplex" }, { method: "interior" }, { method: "interior", crossover: false }, {}];

function expectAgreement(model, truth, options, seed) {
  const result = solve(model, options);
  const label = `seed ${seed} with ${JSON.stringify(options)}`;
  expect(result.status, label).toBe(truth.status);
  expect(verify(model, result).problems, label).toEqual([]);
  if (truth.status !== "optimal") return;
  expect(Math.abs(result.objective - truth.objective), label).toBeLessThan(1e-7 * (1 + Math.abs(truth.objective)));
}

describe.each(BACKENDS)("on the %s backend", (backend) => {
  test.each(WAYS)("a named model gets values and duals by name with %j", (way) => {
    const result = solve(furniture, { ...way, backend });
    expect(result).toMatchObject({ status: "optimal", backend });
    expect(result.objective).toBeCloseTo(14400, 3);
    expect(result.values.tables).toBeCloseTo(8, 5);
    expect(result.duals.wood).toBeCloseTo(20, 4);
    expect(result.duals.labor).toBeCloseTo(120, 4);
    expect(Object.keys(result.values)).toEqual(["tables", "dressers", "stools"]);
    expect(structuredClone(result)).toStrictEqual(result);
  });

  test("larger models, disguised by shuffling and scaling, agree with HiGHS by every method", () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = seeded(seed);
      const model = checkModel(randomModel(random, 60)).program;
      const truth = solveWithHighs(model);
      for (const way of WAYS) expectAgreement(disguised(model, random), truth, { ...way, backend }, seed);
    }
  });
});

test("5,000 small models with every kind of row and bound agree with HiGHS", () => {
  const seen = new Set();
  for (let seed = 0; seed < 5000; seed++) {
    const model = randomModel(seeded(seed));
    const truth = solveWithHighs(model);
    seen.add(truth.status);
    for (const way of WAYS.slice(1)) expectAgreement(model, truth, way, seed);
  }
  expect(seen).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});

describe.each(WAYS)("with %j", (way) => {
  test("an empty model has its offset as objective", () => {
    expect(solve({ offset: 3 }, way)).toMatchObject({ status: "optimal", objective: 3, bound: 3, gap: 0 });
  });

  test("crossed bounds and rows without terms are infeasible", () => {
    for (const model of [{ variables: { a: { min: 2, max: 1 } } }, { constraints: { r: { terms: {}, min: 1 } } }]) {
      const result = solve(model, way);
      expect(result.status).toBe("infeasible");
      expect(verify(model, result).ok).toBe(true);
    }
  });

  test("a model with an improving ray but no point is infeasible, not unbounded", () => {
    const rows = [
      [1, -1, 2],
      [-1, 1, -2],
    ];
    expect(solve({ cost: [-1, -1, 0], matrix: matrixOf(rows), rowMin: [1, 1] }, way).status).toBe("infeasible");
  });

  test("the model's own arrays are left as they were", () => {
    const model = randomModel(seeded(5), 80);
    const before = structuredClone(model);
    solve(model, way);
    expect(model).toEqual(before);
  });
});

test("names that objects treat specially are only names", () => {
  const model = JSON.parse(`{"objective": {"__proto__": 1, "constructor": 2},
    "constraints": {"__proto__": {"terms": {"__proto__": 1, "constructor": 1}, "min": 3}}}`);
  const result = solve(model);
  expect(JSON.stringify([result.values, result.duals])).toBe('[{"__proto__":3,"constructor":0},{"__proto__":1}]');
  expect(Object.getPrototypeOf(result.values)).toBe(Object.prototype);
});

test.each(WAYS)("limits that disagree only in their last digits are met, and no others, with %j", (way) => {
  const sandwich = (min, max) => ({
    objective: { a: 1 },
    constraints: { low: { terms: { a: 1, b: 1 }, min }, high: { terms: { a: 1, b: 1 }, max } },
  });
  expect(solve(sandwich(0.1 + 0.2, 0.3), way).status).toBe("optimal");
  expect(solve(sandwich(1714.007000003, 1714.007), way).status).toBe("optimal");
  expect(solve(sandwich(1e9 + 1, 1e9), way).status).toBe("infeasible");
  expect(solve(sandwich(1.00001, 1), way).status).toBe("infeasible");
});

test.each([
  ["costs", 1e9, 1],
  ["costs", 1e-6, 1],
  ["limits", 1, 1e9],
  ["limits", 1, 1e-5],
])("multiplying the %s (%d, %d) only multiplies the objective", (_, costFactor, limitFactor) => {
  const factor = costFactor * limitFactor;
  for (let seed = 0; seed < 300; seed++) {
    const model = randomModel(seeded(seed), 25);
    const truth = solve(model);
    const scaled = { ...model, offset: model.offset * factor, cost: model.cost.map((entry) => entry * costFactor) };
    for (const key of ["min", "max", "rowMin", "rowMax"]) scaled[key] = model[key].map((limit) => limit * limitFactor);
    for (const method of ["interior", "simplex"]) {
      const { status, objective } = solve(scaled, { method });
      expect(status, `seed ${seed}`).toBe(truth.status);
      if (status === "optimal") expect(objective / factor, `seed ${seed}`).toBeCloseTo(truth.objective, 6);
    }
  }
});
