import { describe, expect, test } from "vitest";
import { type Cut, generateColumns, generateRows, solve } from "../../src";
import type { Program } from "../../src/model/program";
import { primalViolation } from "../../src/proof/measure";
import { rowsOf, withRows } from "../../src/vertex/restricted";
import { BACKENDS, matrixOf } from "../support/models";
import { seeded } from "../support/random";
import { bestOf, boxedModel, feasiblePoints, fixedChargeModel, mixedModel } from "./models";

/** The program without its rows, and an oracle that gives away the first violated one. */
function hidden(program: Program) {
  const rows = rowsOf(program).filter(({ index }) => index.length > 0);
  const empty = rowsOf(program).filter(({ index }) => index.length === 0);
  const accepted: Float64Array[] = [];
  const separate = (x: Float64Array): Cut[] => {
    for (const { index, value, min, max } of rows) {
      const activity = value.reduce((sum, a, k) => sum + a * x[index[k]], 0);
      if (Math.max(min - activity, activity - max) > 1e-7) return [{ coefficients: { index, value }, min, max }];
    }
    accepted.push(x);
    return [];
  };
  return { model: { ...withRows(program, empty), integer: program.integer }, separate, accepted };
}

describe("generateRows on an integer model", () => {
  test("agrees with enumeration, and returns only a point that the oracle accepted", async () => {
    for (let seed = 0; seed < 300; seed++) {
      const program = boxedModel(seeded(seed));
      const { model, separate, accepted } = hidden(program);
      const options = { gap: 0, backend: BACKENDS[seed % 2], method: seed % 5 === 0 ? "interior" : "auto" } as const;
      const result = await generateRows({ model, separate: seed % 3 ? separate : async (x) => separate(x) }, options);
      expect(result.objective, `seed ${seed}`).toBeCloseTo(bestOf(program, feasiblePoints(program)), 6);
      expect(result.status, `seed ${seed}`).toBe(result.objective < Infinity ? "optimal" : "infeasible");
      if (result.status === "optimal") expect(accepted, `seed ${seed}`).toContainEqual(result.x);
    }
  });

  test("agrees with the written model when variables are continuous or unbounded", async () => {
    const seen = new Set();
    for (let seed = 0; seed < 400; seed++) {
      const program = (seed % 4 ? mixedModel : fixedChargeModel)(seeded(seed));
      const { model, separate } = hidden(program);
      const written = solve(program, { gap: 0 });
      const { status, objective, x } = await generateRows({ model, separate }, { gap: 0, maxCalls: 5000 });
      expect(status, `seed ${seed}`).toBe(written.status);
      expect(objective, `seed ${seed}`).toBeCloseTo(written.objective, 4);
      if (status === "optimal") expect(primalViolation(program, x).error, `seed ${seed}`).toBeLessThan(1e-6);
      seen.add(status);
    }
    expect(seen.size).toBe(3);
  });

  test("sees at once that fixed variables violate a row, however many others are free", async () => {
    const others = Array.from({ length: 40 }, () => 0);
    const model = { cost: [1, ...others], matrix: matrixOf([[1, ...others]]), rowMax: 0, min: [1, ...others], max: 1 };
    const result = await generateRows({ model: { ...model, integer: true }, separate: () => [] }, { timeLimit: 5 });
    expect(result).toMatchObject({ status: "infeasible", nodes: 0 });
  });

  const disc = {
    model: { sense: "max", cost: [3, 4], matrix: matrixOf([], 2), min: -100, max: 100, integer: true } as const,
    separate(x: Float64Array): Cut[] {
      const norm = Math.hypot(...x);
      return norm > 30.5 + 1e-9 ? [{ coefficients: [x[0] / norm, x[1] / norm], max: 30.5 }] : [];
    },
  };

  test("holds to cuts given beforehand, which the oracle never repeats", async () => {
    const { x } = await generateRows({ ...disc, cuts: [{ coefficients: [0, 2], max: 1 }] });
    expect([...x]).toEqual([30, 0]);
  });

  test("tries the heuristic's points, and refuses those that the oracle does", async () => {
    const stopped = await generateRows({ ...disc, heuristic: () => [5, 5] }, { maxCalls: 4 });
    expect(stopped).toMatchObject({ status: "iteration-limit", objective: 35 });
    expect(stopped.bound).toBeGreaterThanOrEqual(152);
    expect(await generateRows({ ...disc, heuristic: () => [99, 99] })).toMatchObject({
      status: "optimal",
      objective: 152,
    });
  });
});

describe("generateColumns with integers", () => {
  /** Every way to cut a roll. */
  function patterns(widths: number[], roll: number): number[][] {
    if (widths.length === 0) return [[]];
    const [width, ...others] = widths;
    return Array.from({ length: Math.floor(roll / width) + 1 }, (_, count) =>
      patterns(others, roll - count * width).map((rest) => [count, ...rest]),
    ).flat();
  }

  function pricer(all: { cost: number; coefficients: number[] }[], heeds = false) {
    return (duals: Float64Array, remaining?: Float64Array) => {
      const columns = all.filter(
        ({ coefficients }) => !heeds || coefficients.every((a, i) => a <= (remaining?.[i] ?? a)),
      );
      const reduced = columns.map(({ cost, coefficients }) =>
        coefficients.reduce((sum, a, i) => sum - a * duals[i], cost),
      );
      return [columns[reduced.indexOf(Math.min(...reduced))]];
    };
  }

  test("nearly always cuts stock into as few rolls as the model with every pattern", async () => {
    let excess = 0;
    for (let seed = 0; seed < 40; seed++) {
      const random = seeded(seed);
      const widths = Array.from({ length: 6 }, () => random.integer(15, 60));
      const rowMin = widths.map(() => random.integer(1, seed % 2 ? 4 : 500));
      const all = patterns(widths, 100).map((coefficients) => ({ cost: 1, coefficients }));
      const matrix = matrixOf(widths.map((_, i) => all.map(({ coefficients }) => coefficients[i])));
      const best = solve({ cost: all.map(() => 1), matrix, rowMin, integer: true }).objective;
      const result = await generateColumns({ rowMin, integer: true, price: pricer(all, true) });
      expect(Math.ceil(result.bound - 1e-6), `seed ${seed}`).toBe(best);
      expect(result.status, `seed ${seed}`).toBe(result.gap <= 1e-6 ? "optimal" : "feasible");
      excess += result.objective - best;
      expect(result.columns.every(({ value }) => Number.isInteger(value))).toBe(true);
      for (const [i, demand] of rowMin.entries()) {
        const cut = result.columns.reduce(
          (sum, { value, coefficients }) => sum + value * (coefficients as number[])[i],
          0,
        );
        expect(cut, `seed ${seed}`).toBeGreaterThanOrEqual(demand);
      }
    }
    expect(excess).toBeLessThanOrEqual(4);
  });

  test("partitions a set, with a bound and a point that enclose the optimum", async () => {
    let reached = 0;
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(seed);
      const ones = Array.from({ length: 12 }, () => 1);
      const all = Array.from({ length: 150 }, (_, j) => ({
        cost: random.integer(5, 12),
        coefficients: ones.map((_, i) => (j < 12 ? +(i === j) : +random.chance(0.25))),
      }));
      const matrix = matrixOf(ones.map((_, i) => all.map(({ coefficients }) => coefficients[i])));
      const limits = { rowMin: ones, rowMax: ones, integer: true };
      const best = solve({ cost: all.map(({ cost }) => cost), matrix, ...limits }).objective;
      const { status, objective, bound } = await generateColumns({ ...limits, price: pricer(all) });
      expect(status, `seed ${seed}`).toBe(objective - bound <= 1e-6 * objective ? "optimal" : "feasible");
      expect(bound, `seed ${seed}`).toBeLessThanOrEqual(best + 1e-9);
      expect(objective, `seed ${seed}`).toBeGreaterThanOrEqual(best);
      reached += +(objective === best);
    }
    expect(reached).toBeGreaterThan(12);
  });

  const pairs = [
    [1, 1, 0],
    [0, 1, 1],
    [1, 0, 1],
  ].map((coefficients) => ({ cost: 10, coefficients }));

  test("says what gap remains", async () => {
    const result = await generateColumns({ rowMin: [1, 1, 1], integer: true, price: pricer(pairs) });
    expect(result).toMatchObject({ status: "feasible", objective: 20, bound: 15, gap: 0.25 });
  });

  test("does not round its bound up, since a column that it never saw may cost a fraction", async () => {
    const seen = pairs.map((pair) => ({ ...pair, cost: 1 }));
    // This column is the best at no duals that the search tries, and alone is the optimum.
    const all = [...seen, { cost: 1.99, coefficients: [1, 1, 1] }];
    const price = (duals: Float64Array) => (duals.every((dual) => dual <= 0.5 + 1e-9) ? [] : pricer(all)(duals));
    const result = await generateColumns({ rowMin: [1, 1, 1], integer: true, columns: seen, price });
    expect(result).toMatchObject({ status: "feasible", objective: 2, bound: 1.5 });
  });

  test("does not call a program infeasible because its own columns hold no integer point", async () => {
    const result = await generateColumns({ rowMin: [1, 1, 1], rowMax: 1, integer: true, price: pricer(pairs) });
    expect(result).toMatchObject({ status: "iteration-limit", objective: Infinity, bound: 15, columns: [] });
  });
});
