import { describe, expect, test } from "vitest";
import { verify } from "../../src";

// Solved by hand: both rows bind at (8, 3), where 30·20 + 5·120 = 1200 and 20·20 + 10·120 = 1600.
const furniture = {
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 70 },
  },
};
const optimum = {
  status: "optimal",
  objective: 14400,
  bound: 14400,
  gap: 0,
  x: [8, 3],
  y: [20, 120],
  reducedCosts: [0, 0],
  values: { tables: 8, dressers: 3 },
  duals: { wood: 20, labor: 120 },
  basis: { columns: ["basic", "basic"], rows: ["max", "max"] },
};
const problems = (model, claims) => verify(model, claims).problems.join("\n");

describe("an optimum", () => {
  test("passes", () => {
    expect(verify(furniture, optimum)).toEqual({ ok: true, problems: [], unchecked: [] });
  });

  test.each([
    [{ x: [7.99, 3.01] }, /violates the limits of row "labor"/],
    [{ x: [-1, 3] }, /violates the limits of variable "tables"/],
    [{ x: [8, Number.NaN] }, /violates/],
    [{ x: [8] }, /x has 1 entries/],
    [{ objective: 14401, bound: 14401 }, /x has 14400/],
    [{ objective: Number.NaN }, /objective is given as NaN/],
    [{ x: [0, 0], objective: 0, bound: 0 }, /y proves only 14400/],
    [{ x: [0, 0], objective: 0 }, /is not optimal/],
    [{ y: [0, 120] }, /not dual feasible at variable "tables"/],
    [{ y: [-20, -120] }, /not dual feasible/],
    [{ y: [20, Number.NaN] }, /not dual feasible at row "labor"/],
    [{ reducedCosts: [0, 5] }, /reduced cost of variable "dressers"/],
    [{ values: { tables: 8, dressers: 4 } }, /values disagrees.*dressers/],
    [{ duals: { wood: 20 } }, /duals disagrees.*labor/],
    [{ gap: 0.5 }, /gap is given as 0.5/],
    [{ basis: { columns: ["basic", "basic"], rows: ["basic", "max"] } }, /3 basic entries/],
    [{ basis: { columns: ["min", "basic"], rows: ["basic", "max"] } }, /not where the basis puts it/],
  ])("fails with %j", (change, message) => {
    expect(problems(furniture, { ...optimum, ...change })).toMatch(message);
  });

  test("at a limit is held to the point and the bound that it does give", () => {
    const stopped = { status: "time-limit", objective: 0, bound: Infinity, x: [0, 0] };
    expect(verify(furniture, stopped).ok).toBe(true);
    expect(problems(furniture, { ...stopped, bound: 14000, y: [20, 120] })).toMatch(/proves only/);
  });
});

describe("scale hides nothing", () => {
  test("a huge point does not excuse a violated row", () => {
    const model = { constraints: { apart: { terms: { a: 1, b: -1 }, min: 1 } } };
    expect(verify(model, { status: "feasible", objective: 0, x: [1e10, 1e10] }).ok).toBe(false);
  });

  test("a large coefficient on an integer does not", () => {
    const model = { constraints: { row: { terms: { n: 1e6, z: 1 }, max: 1e9 } }, variables: { n: { integer: true } } };
    expect(verify(model, { status: "feasible", objective: 0, x: [1000, 0] }).ok).toBe(true);
    expect(verify(model, { status: "feasible", objective: 0, x: [1000, 0.5] }).ok).toBe(false);
    expect(problems(model, { status: "feasible", objective: 0, x: [1e-7, 0] })).toMatch(/not an integer/);
    expect(verify(model, { status: "feasible", objective: 0, x: [0.5, 0], relaxed: true }).ok).toBe(true);
  });

  test("a large limit is no proof of infeasibility", () => {
    const model = { constraints: { far: { terms: { a: 1e-9 }, min: 1e9 } } };
    expect(verify(model, { status: "infeasible", objective: Infinity, certificate: [1] }).ok).toBe(false);
  });
});

describe("certificates", () => {
  const rows = (max) => ({ low: { terms: { a: 1, b: 1 }, min: 2 }, high: { terms: { a: 1, b: 1 }, max } });
  const infeasible = (certificate) => ({ status: "infeasible", objective: Infinity, certificate });

  test("a Farkas vector must have the right signs and a margin", () => {
    expect(verify({ constraints: rows(1) }, infeasible([1, -1])).ok).toBe(true);
    expect(verify({ constraints: rows(1) }, infeasible([-1, 1])).ok).toBe(false);
    expect(verify({ constraints: rows(1) }, infeasible([0, 0])).ok).toBe(false);
    expect(verify({ constraints: rows(1) }, infeasible(undefined)).ok).toBe(false);
    expect(verify({ constraints: rows(2) }, infeasible([1, -1])).ok).toBe(false);
  });

  test("a ray needs a feasible start, a falling objective and nothing in its way", () => {
    const model = { objective: { a: -1 }, constraints: { row: { terms: { a: 1, b: -1 }, max: 1 } } };
    const unbounded = (x, certificate) =>
      verify(model, { status: "unbounded", objective: -Infinity, x, certificate }).ok;
    expect(unbounded([0, 0], [1, 1])).toBe(true);
    expect(unbounded([5, 0], [1, 1])).toBe(false);
    expect(unbounded([0, 0], [0, 1])).toBe(false);
    expect(unbounded([0, 0], [1, 0.999])).toBe(false);
  });

  test("what only a search can show is listed as unchecked", () => {
    const model = { constraints: { odd: { terms: { n: 2 }, equal: 1 } }, variables: { n: { integer: true } } };
    expect(verify(model, infeasible(undefined)).unchecked).toHaveLength(1);
  });
});
