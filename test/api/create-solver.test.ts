import { describe, expect, test } from "vitest";
import { createSolver, InputError, type Solver, solve, verify } from "../../src";
import { solveWithHighs } from "../support/highs";
import { BACKENDS, randomModel } from "../support/models";
import { seeded } from "../support/random";

const FURNITURE = {
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 110 },
  },
} as const;

describe("createSolver", () => {
  test("applies each kind of change by name", () => {
    const solver = createSolver(FURNITURE);
    expect(solver.solve().objective).toBeCloseTo(19200);
    expect(solver.solve().pivots).toBe(0);
    solver.setBounds({ dressers: { max: 6 } });
    solver.setLimits("wood", { max: 360 });
    solver.setCosts({ tables: 1300 });
    solver.addColumns({ stools: { cost: 250, terms: { wood: 5, labor: 2 } } });
    solver.addRows([{ terms: { tables: 2, stools: 1 }, max: 20 }]);
    solver.setBounds("stools", { min: 1 });
    const written = solve({
      sense: "max",
      objective: { tables: 1300, dressers: 1600, stools: 250 },
      constraints: {
        wood: { terms: { tables: 30, dressers: 20, stools: 5 }, max: 360 },
        labor: { terms: { tables: 5, dressers: 10, stools: 2 }, max: 110 },
        row2: { terms: { tables: 2, stools: 1 }, max: 20 },
      },
      variables: { dressers: { max: 6 }, stools: { min: 1 } },
    });
    const { objective, values, duals } = solver.solve();
    expect(objective).toBeCloseTo(written.objective);
    expect(values.stools).toBeCloseTo(written.values.stools);
    expect(Object.keys(duals)).toEqual(["wood", "labor", "row2"]);
  });

  test.each(BACKENDS)("agrees with HiGHS through random changes by index, on %s", (backend) => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(seed);
      const model = randomModel(random, 10);
      const solver = createSolver({ ...model, rowMin: -20, rowMax: 20, min: -5, max: 5 }, { backend });
      let { rows, cols } = model.matrix;
      const entries = (length: number) => Array.from({ length }, () => random.pick([0, 0, 1, -2, 3]));
      const changes = [
        () => solver.addRows([{ coefficients: entries(cols), max: random.integer(-4, 9) }]) ?? rows++,
        () => solver.addColumns([{ coefficients: entries(rows), cost: random.integer(-5, 5), max: 7 }]) ?? cols++,
        () => solver.setBounds(random.integer(0, cols - 1), { min: random.integer(-4, 1) }),
        () => rows > 0 && solver.setLimits({ [random.integer(0, rows - 1)]: { equal: random.integer(-2, 2) } }),
        () => solver.setCosts(entries(cols)),
        () => solver.setCosts({ index: [cols - 1], value: [random.integer(-5, 5)] }),
      ];
      for (let round = 0; round < 8; round++) {
        const result = solver.solve();
        const truth = solveWithHighs(solver.model());
        expect(result.status, `seed ${seed}`).toBe(truth.status);
        if (truth.status === "optimal") expect(result.objective).toBeCloseTo(truth.objective, 6);
        for (let count = random.integer(1, 3); count > 0; count--) random.pick(changes)();
      }
    }
  });

  test("recovers from crossed bounds and from a time limit", () => {
    const solver = createSolver(FURNITURE);
    solver.solve();
    solver.setBounds("tables", { min: 3, max: 2 });
    expect(solver.solve().status).toBe("infeasible");
    solver.setBounds("tables", { max: 3 });
    expect(solver.solve({ timeLimit: 0 }).status).toBe("time-limit");
    expect(solver.solve().objective).toBeCloseTo(3 * 1200 + 9.5 * 1600);
  });

  test("solves an integer model once a column makes it one", () => {
    const solver = createSolver(FURNITURE);
    solver.solve();
    solver.addColumns({ thrones: { cost: 20000, terms: { labor: 40 }, integer: true } });
    expect(solver.solve({ relax: true }).values.thrones).toBeCloseTo(2.75);
    const result = solver.solve();
    expect(result.values.thrones).toBe(2);
    expect(verify(solver.model(), result).ok).toBe(true);
  });

  test("neither reads nor writes the user's arrays later", () => {
    const cost = Float64Array.of(1);
    const value = Float64Array.of(1);
    const solver = createSolver({ cost, matrix: { rows: 1, cols: 1, start: [0, 1], index: [0], value }, rowMin: 2 });
    value[0] = 5;
    solver.setCosts([3]);
    expect(solver.solve().objective).toBe(6);
    expect(cost[0]).toBe(1);
  });

  const good = { terms: { tables: 1 }, max: 1 };
  test.each<[(solver: Solver) => unknown, RegExp]>([
    [(s) => s.setBounds({ tables: { max: 1 }, dresers: { max: 1 } }), /"dresers".*Did you mean "dressers"/],
    [(s) => s.setBounds(2, { max: 1 }), /index of one of the 2 variables/],
    [(s) => s.setBounds("tables", { upper: 1 } as never), /unknown key "upper"/],
    [(s) => s.setBounds("tables", {}), /needs "min", "max" or "equal"/],
    [(s) => s.setLimits({ wood: { max: 1 }, labor: { max: Number.NaN } }), /limits.labor.max/],
    [(s) => s.setCosts([1]), /array of length 2/],
    [(s) => s.setCosts({ tables: 1, dressers: Infinity }), /costs.dressers/],
    [(s) => s.setCosts(null as never), /costs must be a plain object/],
    [(s) => s.addRows({ fresh: good, wood: good }), /repeats the name "wood"/],
    [(s) => s.addRows([good, { coefficients: [1], max: 1 }]), /rows\[1\].coefficients/],
    [(s) => s.addRows([{ ...good, coefficients: [1, 1] }]), /both "terms" and "coefficients"/],
    [(s) => s.addColumns([{ cost: 1 }, { terms: { tables: 1 } }]), /not a row/],
    [(s) => s.solve({ backend: "js" } as never), /cannot change/],
  ])("refuses a bad change and stays as it was (%#)", (change, message) => {
    const solver = createSolver(FURNITURE);
    solver.solve();
    const before = solver.model();
    expect(() => change(solver)).toThrow(InputError);
    expect(() => change(solver)).toThrow(message);
    expect(solver.model()).toEqual(before);
    expect(solver.solve().objective).toBeCloseTo(19200);
  });
});

describe.each(BACKENDS)("ranging on %s", (backend) => {
  test("gives the textbook ranges", () => {
    const { ranging } = solve(FURNITURE, { ranging: true, backend });
    const rounded = (values?: Float64Array) => Array.from(values ?? [], Math.round);
    expect([rounded(ranging?.costs.min), rounded(ranging?.costs.max)]).toEqual([
      [800, 800],
      [2400, 2400],
    ]);
    expect([rounded(ranging?.limits.min), rounded(ranging?.limits.max)]).toEqual([
      [220, 50],
      [660, 150],
    ]);
  });

  test("ends exactly where solving again leaves the line that the optimum predicts", () => {
    let ends = 0;
    /** `excess` is how far the optimum is off that line. It must be zero at an end, and not beyond it. */
    const checkEnds = (low: number, high: number, excess: (value: number) => number) => {
      for (const [end, outward] of [
        [low, -1],
        [high, 1],
      ]) {
        expect(excess(Number.isFinite(end) ? end : outward * 1e3)).toBeLessThan(1e-7);
        if (!Number.isFinite(end)) continue;
        expect(excess(end + outward)).toBeGreaterThan(1e-7);
        ends++;
      }
    };
    for (let seed = 0; seed < 25; seed++) {
      // Real numbers throughout, so that no optimum is degenerate.
      const random = seeded(seed);
      const [rows, cols] = [4, 6];
      const reals = (length: number, low: number, high: number) =>
        Array.from({ length }, () => random.between(low, high));
      const index = Array.from({ length: rows * cols }, (_, p) => p % rows);
      const start = Array.from({ length: cols + 1 }, (_, j) => j * rows);
      const model = {
        sense: random.pick(["min", "max"] as const),
        cost: reals(cols, -5, 5),
        matrix: { rows, cols, start, index, value: reals(rows * cols, -9, 20) },
        rowMax: reals(rows, 5, 30),
        max: reals(cols, 1, 5),
      };
      const { ranging, objective, x, y } = solve(model, { ranging: true, backend });
      if (!ranging) throw new Error("no ranging");
      model.cost.forEach((cost, j) => {
        checkEnds(ranging.costs.min[j], ranging.costs.max[j], (value) =>
          Math.abs(solve({ ...model, cost: model.cost.with(j, value) }).objective - objective - (value - cost) * x[j]),
        );
      });
      model.rowMax.forEach((limit, i) => {
        checkEnds(ranging.limits.min[i], ranging.limits.max[i], (value) => {
          const moved = solve({ ...model, rowMax: model.rowMax.with(i, value) });
          return Math.abs(moved.objective - objective - (value - limit) * y[i]);
        });
      });
    }
    expect(ends).toBeGreaterThan(250);
  });
});
