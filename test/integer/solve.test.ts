import { describe, expect, test } from "vitest";
import { InputError, readModel, solve, verify } from "../../src";
import { checkModel } from "../../src/check/model";
import type { Program } from "../../src/model/program";
import { objectiveOf, primalViolation } from "../../src/proof/measure";
import { needsData, readData, references } from "../support/data";
import { solveProgramWithHighs } from "../support/highs";
import { BACKENDS, matrixOf } from "../support/models";
import { seeded } from "../support/random";
import {
  bestOf,
  boxedModel,
  feasiblePoints,
  fixedChargeModel,
  lopsidedModel,
  marketSplit,
  mixedModel,
  wideModel,
} from "./models";

function solveChecked(program: Program, seed: number) {
  const result = solve(program, { gap: 0, backend: BACKENDS[seed % 2] });
  expect(verify(program, result, { tolerance: 1e-8 }).problems, `seed ${seed}`).toEqual([]);
  return result;
}

/** HiGHS lets a large coefficient hide a violated row, so its point counts only if it is feasible once rounded. */
function expectNoWorseThanHighs(program: Program, objective: number, seed: number, settings = {}) {
  const peer = solveProgramWithHighs(program, settings);
  const x = peer.x?.map((value, j) => (program.integer?.[j] ? Math.round(value) : value));
  if (!x || primalViolation(program, x).error > 1e-8) return 0;
  expect(objective, `seed ${seed}`).toBeLessThanOrEqual(objectiveOf(program, x) + 1e-6);
  return 1;
}

describe("seeded models", () => {
  test("1,000 boxed ones agree with enumeration", () => {
    for (let seed = 0; seed < 1000; seed++) {
      const program = boxedModel(seeded(seed));
      const best = bestOf(program, feasiblePoints(program));
      const { status, objective } = solveChecked(program, seed);
      expect(status, `seed ${seed}`).toBe(best < Infinity ? "optimal" : "infeasible");
      expect(objective, `seed ${seed}`).toBeCloseTo(best, 7);
    }
  });

  test("400 with every kind of row and bound agree with HiGHS", () => {
    const seen = new Set();
    for (let seed = 0; seed < 400; seed++) {
      const program = mixedModel(seeded(seed));
      const peer = solveProgramWithHighs(program);
      const { status, objective } = solveChecked(program, seed);
      expect(status, `seed ${seed}`).toBe(peer.status);
      expect(objective, `seed ${seed}`).toBeCloseTo(peer.objective, 4);
      seen.add(status);
    }
    expect(seen).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
  });

  test("200 with fixed charges behind coefficients of 1e6 are solved at least as well as by HiGHS", () => {
    let compared = 0;
    for (let seed = 0; seed < 200; seed++) {
      const program = fixedChargeModel(seeded(seed));
      const { status, objective } = solveChecked(program, seed);
      expect(status, `seed ${seed}`).toBe("optimal");
      compared += expectNoWorseThanHighs(program, objective, seed);
    }
    expect(compared).toBeGreaterThan(180);
  });

  test("300 badly scaled ones are solved at least as well as by HiGHS", () => {
    let compared = 0;
    for (let seed = 0; seed < 300; seed++) {
      const program = lopsidedModel(seeded(seed));
      const { status, objective } = solveChecked(program, seed);
      expect(status, `seed ${seed}`).toBe("optimal");
      compared += expectNoWorseThanHighs(program, objective - 2e-8 * Math.abs(objective), seed, { mip_max_nodes: 10 });
    }
    expect(compared).toBeGreaterThan(250);
  });

  test("100 with limits of 1e9 take few nodes, and beat a planted point and HiGHS", () => {
    let compared = 0;
    for (let seed = 0; seed < 100; seed++) {
      const { program, point } = wideModel(seeded(seed));
      const { status, objective, nodes } = solveChecked(program, seed);
      expect(status, `seed ${seed}`).toBe("optimal");
      expect(nodes, `seed ${seed}`).toBeLessThan(10_000);
      expect(objective, `seed ${seed}`).toBeLessThanOrEqual(objectiveOf(program, point));
      if (seed % 2 === 0) compared += expectNoWorseThanHighs(program, objective, seed, { mip_max_nodes: 10 });
    }
    expect(compared).toBeGreaterThan(15);
  });
});

describe("models that defeat plain branching", () => {
  const free = { min: -Infinity, integer: true };

  test("a row of even coefficients cannot be odd", () => {
    const model = {
      constraints: { odd: { terms: { x: 2, y: -4, z: 6 }, equal: 1 } },
      variables: { x: free, y: free, z: free },
    };
    expect(solve(model)).toMatchObject({ status: "infeasible", nodes: 0 });
  });

  test("two rows disagree on parity", () => {
    const matrix = matrixOf([
      [3, 5, 2, 0],
      [5, 7, 0, 6],
    ]);
    const model = { cost: [0, 0, 0, 0], matrix, rowMin: [1, 2], rowMax: [1, 2], ...free };
    expect(solve(model).status).toBe("infeasible");
  });

  test("an endless strip holds no integer point", () => {
    const matrix = matrixOf([
      [7, -11, 1],
      [7, -11, -1],
    ]);
    const model = { cost: [0, 0, 0], matrix, rowMin: 0.3, rowMax: 0.6, min: -Infinity, integer: [1, 1, 0] };
    expect(solve(model).status).toBe("infeasible");
  });

  test("the Frobenius number of two coins is out of reach, and the next amount is not", () => {
    const [a, b] = [100_003, 99_991];
    const pay = (amount: number) =>
      solve({ cost: [1, 1], matrix: matrixOf([[a, b]]), rowMin: amount, rowMax: amount, integer: true });
    expect(pay(a * b - a - b).status).toBe("infeasible");
    const { x } = pay(a * b - a - b + 1);
    expect(a * x[0] + b * x[1]).toBe(a * b - a - b + 1);
  });

  test("a relaxation without a bound does not make an empty model unbounded", () => {
    const model = { cost: [-1, 0], matrix: matrixOf([[2, -2]]), rowMin: 1, rowMax: 1, integer: true };
    expect(solve(model, { relax: true }).status).toBe("unbounded");
    expect(solve(model).status).toBe("infeasible");
  });
});

describe("the answer", () => {
  const plant = {
    objective: { open: 100, made: 2, bought: 9 },
    constraints: {
      demand: { terms: { made: 1, bought: 1 }, min: 40 },
      capacity: { terms: { made: 1, open: -1e6 }, max: 0 },
    },
    variables: { open: { integer: true, max: 1 } },
  };

  test("has the duals of the linear program with the integers fixed", () => {
    const { values, duals } = solve(plant);
    expect(values).toEqual({ open: 1, made: 40, bought: 0 });
    expect(duals).toEqual({ demand: 2, capacity: 0 });
  });

  test("has a Farkas certificate when even the relaxation is infeasible", () => {
    const model = { ...plant, variables: { ...plant.variables, made: { max: 10 }, bought: { max: 10 } } };
    expect(verify(model, solve(model))).toEqual({ ok: true, problems: [], unchecked: [] });
  });

  test("is exact for an integral objective, however large", () => {
    const program = { ...marketSplit(seeded(1), 2, 12), offset: 1e9 };
    const { objective, gap } = solve(program);
    expect(gap).toBe(0);
    expect(objective).toBe(solveProgramWithHighs({ ...program, offset: 0 }).objective + 1e9);
  });

  test("stops within a wide gap, and says what is left of it", () => {
    const program = { ...marketSplit(seeded(1), 4, 40), offset: 1000 };
    const { status, objective, bound, gap } = solve(program, { gap: 0.1 });
    expect(status).toBe("optimal");
    expect(bound).toBeLessThan(objective);
    expect(gap).toBeLessThanOrEqual(0.1);
  });

  test.each(BACKENDS)("holds the best point and bound when the search is stopped (%s)", (backend) => {
    const program = marketSplit(seeded(1), 8, 70);
    const result = solve(program, { backend, onProgress: ({ nodes }) => nodes < 300 });
    expect(result.status).toBe("aborted");
    expect(result.bound).toBe(0);
    expect(result.objective).toBeLessThan(Infinity);
    expect(verify(program, result).problems).toEqual([]);
    expect(solve(program, { backend, timeLimit: 0.05 }).status).toBe("time-limit");
  });

  test("builds on a start, whole or in part, and ignores one that is infeasible", () => {
    const first = (start: number[] | Record<string, number>) =>
      solve(plant, { start, onProgress: ({ objective }) => objective === Infinity }).objective;
    expect(first([0, 0, 50])).toBe(360);
    expect(first({ open: 0 })).toBe(360);
    expect(solve(plant, { start: [7, 0, 0] }).objective).toBe(180);
    expect(() => solve(plant, { start: { opne: 1 } })).toThrow('Did you mean "open"?');
    expect(() => solve(plant, { start: [1] })).toThrow(InputError);
  });
});

describe("public models", () => {
  const SLOW = /vpm2|bell3a/;

  test("reach their published optima", (context) => {
    needsData(context);
    for (const { file, integer_objective: expected } of [
      ...references("lp", "mip/"),
      ...references("lp", "formats/"),
    ]) {
      if (!expected || SLOW.test(file)) continue;
      const model = readModel(readData(`lp/${file}`));
      const result = solve(model, { gap: 1e-7 });
      expect(verify(model, result).problems, file).toEqual([]);
      expect(result.status, file).toBe(expected === "infeasible" ? expected : "optimal");
      if (expected === "infeasible") continue;
      expect(Math.abs(result.objective - +expected), file).toBeLessThan(1e-6 * Math.max(1, Math.abs(+expected)));
      expect(primalViolation(checkModel(model).program, result.x).error, file).toBeLessThan(1e-8);
    }
  });
});
