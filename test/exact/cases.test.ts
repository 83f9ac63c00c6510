// Models and claims that once went wrong, with the answers of exact arithmetic.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { createSolver, readModel, solve, verify } from "../../src";
import { BACKENDS } from "../support/models";

const read = (file: string) => readFileSync(new URL(`cases/${file}`, import.meta.url));

const ANSWERS = {
  "barely-infeasible.lp": "infeasible",
  "basis-rejected.lp": -21e15 - 52.875,
  "chain-contradiction.lp": "infeasible",
  "column-first-in-bounds.mps": 6,
  "credit-lines.lp": 29,
  "decimal-equation.lp": 0,
  "disks-small.lp": 18,
  "disks.lp": 47,
  "far-bound-integer.lp": -8.6,
  "far-bound-objective.lp": 71.25,
  "far-bound-row.lp": (0.0027 * (52 - 1e15)) / 9,
  "huge-penalty.lp": -0.016768402777778,
  "invoices.lp": 0,
  "parity-behind-continuous.lp": "infeasible",
  "reduced-cost-rejected.lp": 4e11 + 790 / 7,
  "thin-margin.lp": "unbounded",
  "tiny-limits.lp": 0.088416666666667,
  "whole-big-m.lp": 675,
};
/** For these a point is known, but not the optimum. */
const POINTS = { "planner.lp": 52525360.16, "prices.lp": 624, "wide-integer-bounds.lp": 11.29 };
const METHODS = [{}, { method: "interior" }, { method: "interior", crossover: false }] as const;

describe.for(BACKENDS)("on %s", (backend) => {
  test.for(Object.entries(ANSWERS))("%s", ([file, answer]) => {
    const model = readModel(read(file));
    for (const options of model.integer ? [{}] : METHODS) {
      const result = solve(model, { ...options, backend, timeLimit: 20 });
      expect(result.status).toBe(typeof answer === "string" ? answer : "optimal");
      if (typeof answer === "number") {
        expect(Math.abs(result.objective - answer)).toBeLessThanOrEqual(1e-8 * Math.abs(answer));
      }
      expect(verify(model, result).problems).toEqual([]);
    }
  });

  test.for(Object.entries(POINTS))("%s", ([file, value]) => {
    const model = readModel(read(file));
    const result = solve(model, { backend, timeLimit: 20 });
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeLessThanOrEqual(value);
    expect(verify(model, result).problems).toEqual([]);
  });
});

test("integers beyond 2⁵² end without a false claim", () => {
  const model = readModel(read("huge-integers.lp"));
  const result = solve(model, { timeLimit: 0.5 });
  expect(["optimal", "numerical-trouble", "time-limit"]).toContain(result.status);
  expect(verify(model, result).problems).toEqual([]);
});

test.for(JSON.parse(read("false-claims.json").toString()))("verify rejects: $name", ({ model, claims }) => {
  expect(verify(model, claims).ok).toBe(false);
});

describe("verify gives nothing for", () => {
  const twice = (limits) => ({
    p: { terms: { a: 1, b: -1 }, ...limits[0] },
    q: { terms: { a: 1, b: -1 }, ...limits[1] },
  });

  test.for([1e9, 1e12, 1e16])("a point as far out as %d", (far) => {
    const model = { constraints: twice([{ min: 1e-3 }, { max: 0 }]) };
    expect(verify(model, { status: "feasible", objective: 0, x: [far + 0.5, far + 0.5] }).ok).toBe(false);
  });

  test.for([1e13, 1e17])("multipliers of %d that cancel", (y) => {
    const constraints = twice([{ equal: 0 }, { equal: 0 }]);
    const claims = { status: "optimal", objective: 0, bound: 0, x: [0, 0], y: [y, -y] } as const;
    expect(verify({ objective: { a: -1 }, constraints }, claims).ok).toBe(false);
    const feasible = { constraints: { ...constraints, far: { terms: { a: 1 }, min: 1e10 } } };
    expect(verify(feasible, { status: "infeasible", objective: Infinity, certificate: [y, -y, 1] }).ok).toBe(false);
  });

  test("a large cost elsewhere", () => {
    const model = { objective: { a: -5e-7, penalty: 1e12 }, constraints: { r: { terms: { a: 1 }, max: 1e9 } } };
    expect(verify(model, { status: "optimal", objective: 0, bound: 0, x: [0, 0], y: [0] }).ok).toBe(false);
  });

  test("limits that are all tiny", () => {
    const model = { objective: { a: 1 }, constraints: { r: { terms: { a: 1 }, min: 3e-9 } } };
    expect(verify(model, { status: "optimal", objective: 0, bound: 0, x: [0], y: [0] }).ok).toBe(false);
    expect(verify(model, { status: "feasible", objective: 0, x: [0] }).ok).toBe(false);
  });

  test("a row whose limits cross", () => {
    const model = { constraints: { r: { terms: { a: 1 }, min: 1e-12, max: -1 } } };
    expect(verify(model, { status: "feasible", objective: 0, x: [0] }).ok).toBe(false);
  });
});

test("divisibility is found behind continuous variables, among too many integers for a reduced basis", () => {
  const others = Array.from({ length: 150 }, (_, k) => [`n${k}`, 3 * (7 + ((k * 13) % 40))]);
  const whole = { min: -Infinity, integer: true };
  const model = {
    constraints: {
      // 2u = a + b and 2v = a − b, so 12u + 18v = 15a − 3b, and all of "between" is a multiple of 3.
      sum: { terms: { u: 1, v: 1, a: -1 }, equal: 0 },
      difference: { terms: { u: 1, v: -1, b: -1 }, equal: 0 },
      between: { terms: { u: 12, v: 18, ...Object.fromEntries(others) }, min: 0.5, max: 2.5 },
    },
    variables: Object.fromEntries(["a", "b", ...others.map(([name]) => name)].map((name) => [name, whole])),
  };
  expect(solve(model, { timeLimit: 10 }).status).toBe("infeasible");
});

test("an optimum within a wide gap records that option, and passes", () => {
  const model = readModel(read("prices.lp"));
  const result = solve(model, { gap: 0.9, start: [37, 26, 17, 45, 28, 32, 0] });
  expect(result).toMatchObject({ status: "optimal", gapLimit: 0.9 });
  expect(result.gap).toBeGreaterThan(0.01);
  expect(verify(model, result).ok).toBe(true);
  expect(verify(model, { ...result, gapLimit: undefined }).ok).toBe(false);
});

test("a model that doubles cannot settle says which numbers are responsible", () => {
  const result = solve({
    constraints: { growth: { terms: { later: 1, now: -1.05 }, equal: 0 } },
    variables: { now: { min: 1e15 + 1, max: 1e15 + 1 } },
  });
  expect(result.status).toBe("numerical-trouble");
  expect(result.reason).toMatch(/misses row "growth" by .* is 1\.[01]e\+15, where doubles lie 1\.3e-1 apart/);
});

test("a huge penalty does not charge for the last bit of a decimal", () => {
  const { objective } = solve({
    objective: { made: 0.228, short: 1e11 },
    constraints: { need: { terms: { made: 0.3, short: 1 }, min: 2.49 }, plan: { terms: { made: 7.1 }, equal: 58.93 } },
  });
  expect(objective).toBeCloseTo(0.228 * 8.3, 9);
});

test("a warm solve does not rest a variable on a far bound", () => {
  const solver = createSolver({
    objective: { a: 1 },
    constraints: { r: { terms: { a: 1, b: 0.3 }, min: 0.7 } },
    variables: { b: { min: -1e15, max: 1e15 }, spare: { min: -1e15, max: 1e15 } },
  });
  solver.solve();
  solver.setCosts("a", 2);
  expect(Math.max(...solver.solve().x.map(Math.abs))).toBeLessThan(10);
});
