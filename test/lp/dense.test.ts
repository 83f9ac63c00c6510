// Models with few zeros, which the dense simplex takes first.
import { describe, expect, test } from "vitest";
import { basisPursuit, minimaxFit } from "../../bench/generators/dense";
import { solve, verify } from "../../src";
import { MatrixBuilder } from "../../src/model/sparse";
import { solveWithHighs } from "../support/highs";
import { BACKENDS } from "../support/models";
import { seeded } from "../support/random";

const SHAPES = [
  [70, 70],
  [25, 200],
  [400, 15],
];

/** Limits of every kind around a planted point, with costs that planted multipliers make optimal or merely bounded. */
function planted(seed: number, flaw?: "infeasible" | "unbounded") {
  const random = seeded(seed);
  const [rows, cols] = SHAPES[seed % SHAPES.length];
  const entry = seed % 2 === 0 ? random.normal : () => random.integer(-3, 3);
  const unit = () => 10 ** (seed % 5 === 0 ? random.integer(-2, 2) : 0);
  const [rowUnit, columnUnit] = [rows, cols].map((length) => Array.from({ length }, unit));
  const a = columnUnit.map((own) => rowUnit.map((other) => entry() * own * other));
  const x = columnUnit.map((own) => random.integer(-5, 5) / own);
  const activity = rowUnit.map((_, i) => a.reduce((sum, column, j) => sum + column[i] * x[j], 0));
  const around = (value: number, size: number, equalShare: number) => {
    if (random.next() < equalShare) return { min: value, max: value, pressure: random.normal() / size };
    const [below, above] = [0, 1].map(() => (random.next() < 0.4 ? Infinity : size * random.integer(0, 3)));
    const pressure = Number(below < Infinity) * random.integer(0, 2) - Number(above < Infinity) * random.integer(0, 2);
    return { min: value - below, max: value + above, pressure: pressure / size };
  };
  const limits = activity.map((value, i) => around(value, rowUnit[i], 5 / rows));
  const bounds = x.map((value, j) => around(value, 1 / columnUnit[j], 0.02));
  const cost = a.map((column, j) =>
    column.reduce((sum, value, i) => sum + value * limits[i].pressure, bounds[j].pressure),
  );
  if (flaw === "infeasible") {
    for (const column of a) column[0] = column[1] + column[2];
    for (const i of [1, 2]) limits[i].min = activity[i];
    limits[0] = { min: -Infinity, max: activity[1] + activity[2] - rowUnit[1] - rowUnit[2], pressure: 0 };
  } else if (flaw === "unbounded") {
    a.push(a[0].map((value) => -value));
    bounds[0].max = Infinity;
    bounds.push({ min: 0, max: Infinity, pressure: 0 });
    cost.push(-cost[0] - columnUnit[0]);
  }
  const matrix = new MatrixBuilder();
  for (const column of a) {
    for (const [i, value] of column.entries()) matrix.add(i, value);
    matrix.endColumn();
  }
  return {
    cost,
    matrix: matrix.build(rows),
    min: bounds.map(({ min }) => min),
    max: bounds.map(({ max }) => max),
    rowMin: limits.map(({ min }) => min),
    rowMax: limits.map(({ max }) => max),
  };
}

function solveChecked(model, status, options) {
  const result = solve(model, { statistics: true, ...options });
  expect([result.status, verify(model, result).problems]).toEqual([status, []]);
  return result;
}

describe.each(BACKENDS)("the dense simplex, on the %s backend,", (backend) => {
  const seeds = Array.from({ length: 15 }, (_, k) => k + 1);
  const options = { backend, method: "simplex" };

  test("finds the optimum that highs finds, with a basis and no other method's help", () => {
    for (const seed of seeds) {
      const model = planted(seed);
      const { objective, basis, statistics } = solveChecked(model, "optimal", options);
      expect(Math.abs(objective - solveWithHighs(model).objective)).toBeLessThan(1e-6 * (1 + Math.abs(objective)));
      expect([...basis.columns, ...basis.rows].filter((status) => status === "basic")).toHaveLength(model.matrix.rows);
      expect({ seed, successes: statistics["dense simplex"].successes }).toEqual({ seed, successes: 1 });
    }
  });

  test("proves infeasibility, and leaves a ray to the sparse simplex", () => {
    const proofs = seeds.filter(
      (seed) => solveChecked(planted(seed, "infeasible"), "infeasible", options).statistics["dense simplex"].successes,
    );
    expect(proofs.length).toBeGreaterThan(0.8 * seeds.length);
    for (const seed of seeds.slice(0, 6)) solveChecked(planted(seed, "unbounded"), "unbounded", options);
  });

  test.each([
    ["opposite columns", basisPursuit(40, 400)],
    ["a fit on a grid", minimaxFit(400, 20)],
    ["a fit with no error to speak of", minimaxFit(400, 30, Math.exp)],
  ])("takes %s unasked", (_, model) => {
    const { objective, newtonSteps, statistics } = solveChecked(model, "optimal", { backend });
    expect(objective).toBeCloseTo(solveWithHighs(model).objective, 6);
    expect([newtonSteps, statistics["dense simplex"].successes]).toEqual([0, 1]);
  });

  test("stops at a limit on its pivots", () => {
    const { status, pivots } = solve(minimaxFit(400, 20), { backend, iterationLimit: 7 });
    expect([status, pivots]).toEqual(["iteration-limit", 7]);
  });
});
