import { describe, expect, test } from "vitest";
import { market, portfolio } from "../../bench/generators/portfolio";
import { createSolver, generateRows, InputError, solve, solveAsync, solveDecomposed, verify } from "../../src";
import { seeded } from "../support/random";
import { type Dense, dot, faultOf, list, objectiveAt, toModel } from "./models";

/** (x − 1)² + (y − 2)² over x + y ≤ 1, which is least at (0, 1). */
const NEAREST = {
  objective: { x: -2, y: -4 },
  quadratic: { x: { x: 1 }, y: { y: 1 } },
  offset: 5,
  constraints: { room: { terms: { x: 1, y: 1 }, max: 1 } },
} as const;

function unconstrained(h: number[][], c: number[], min: number, max: number): Dense {
  return { h, c, a: [], rowMin: [], rowMax: [], min: c.map(() => min), max: c.map(() => max) };
}

const gram = (columns: number[][]) => columns.map((left) => columns.map((right) => dot(left, right)));

describe("the model", () => {
  test("each entry adds q·xᵢ·xⱼ, with no half and no symmetry", () => {
    const { values, objective } = solve({
      quadratic: { bonds: { bonds: 0.01, shares: 0.004 }, shares: { shares: 0.09 } },
      constraints: { all: { terms: { bonds: 1, shares: 1 }, equal: 1 } },
    });
    expect(values.shares).toBeCloseTo(1 / 12, 12);
    expect(objective).toBeCloseTo((0.01 * 121 + 0.004 * 11 + 0.09) / 144, 14);
  });

  test("terms that cancel leave a linear model", () => {
    expect(solve({ objective: { x: 1 }, quadratic: { x: { y: 1 }, y: { x: -1 } } }).basis).toBeDefined();
  });

  test.each([
    [{ quadratic: { x: { y: Number.NaN } } }, /quadratic\.x\.y/],
    [{ quadratic: { x: 3 } }, /quadratic\.x/],
    [{ quadratic: { x: { x: 1e308 } } }, /more than a number can hold/],
    [
      {
        ...toModel(unconstrained([[1]], [1], 0, 1)),
        quadratic: { rows: 2, cols: 1, start: [0, 0], index: [], value: [] },
      },
      /quadratic\.rows/,
    ],
    [
      {
        ...toModel(unconstrained([[1]], [1], 0, 1)),
        quadratic: { rows: 1, cols: 1, start: [0, 1], index: [1], value: [1] },
      },
      /quadratic\.index\[0\]/,
    ],
  ])("a wrong one is refused by its place: %j", (model, place) => {
    expect(() => solve(model as never)).toThrow(place);
  });
});

describe("convexity", () => {
  test.each([
    [{ quadratic: { a: { a: 1 }, b: { b: -1e-12 } } }, /not convex.*moves variable "b"$/],
    [{ quadratic: { a: { a: 1, b: 1 } } }, /not convex.*"a", variable "b"$/],
    [{ quadratic: { a: { a: 1 }, b: { b: 1, c: 2.001 }, c: { c: 1 } } }, /moves variable "b", variable "c"$/],
    [{ sense: "max", quadratic: { a: { a: 1 } } }, /not concave.*"a"/],
  ] as const)("%j is refused, with the variables", (model, message) => {
    expect(() => solve(model)).toThrow(InputError);
    expect(() => solve(model)).toThrow(message);
  });

  test("a sparse matrix is refused exactly when its least eigenvalue is negative", () => {
    // Second differences on a ring have the eigenvalues (2 − 2·cos θ)² and nothing dominant.
    const n = 120;
    const ring = (shift: number) =>
      list(n, (i) => list(n, (j) => [6 + shift, -4, 1][Math.min((i - j + n) % n, (j - i + n) % n)] ?? 0));
    const model = (shift: number) => toModel(unconstrained(ring(shift), list(n, Math.sin), -1, 1));
    expect(solve(model(0)).status).toBe("optimal");
    expect(() => solve(model(-1e-3))).toThrow(/not convex.* more$/);
  });

  test.each([Math.fround, (entry: number) => Number(entry.toPrecision(6))])(
    "a singular covariance may be rounded",
    (round) => {
      for (let seed = 0; seed < 20; seed++) {
        const random = seeded(seed);
        const h = gram(list(40, () => list(8, () => random.normal() / 10))).map((row) => row.map(round));
        const budget = { a: [list(40, () => 1)], rowMin: [1], rowMax: [1] };
        const program = {
          ...unconstrained(
            h,
            list(40, () => (seed % 2) * -0.1 * random.next()),
            0,
            Infinity,
          ),
          ...budget,
        };
        expect(faultOf(program, solve(toModel(program))), `seed ${seed}`).toBeUndefined();
      }
    },
  );
});

describe("verify", () => {
  test("it finds false claims", () => {
    const result = solve(NEAREST);
    expect(verify(NEAREST, result)).toEqual({ ok: true, problems: [], unchecked: [] });
    const claim = { status: "optimal", objective: 2.5, x: [0.5, 0.5], y: [-3] } as const;
    expect(verify(NEAREST, claim).problems[0]).toMatch(/y proves only/);
    expect(verify(NEAREST, { ...claim, y: [-1] }).problems[0]).toMatch(/not dual feasible/);
    expect(verify(NEAREST, { ...result, objective: 1 }).problems[0]).toMatch(/x has 2/);
    expect(verify(NEAREST, { ...result, reducedCosts: [0, -2] }).problems[0]).toMatch(/reduced cost/);
  });

  test("a ray of the linear part is no ray, and a saddle is no optimum", () => {
    const ray = { status: "unbounded", objective: -Infinity, x: [0], certificate: [1] } as const;
    expect(verify({ objective: { x: -1 } }, ray).ok).toBe(true);
    expect(verify({ objective: { x: -1 }, quadratic: { x: { x: 1e-30 } } }, ray).ok).toBe(false);
    const saddle = { status: "optimal", objective: 0, x: [0], y: [] } as const;
    expect(verify({ quadratic: { x: { x: -1 } } }, saddle).problems[0]).toMatch(/not convex/);
  });
});

describe("accuracy", () => {
  test.each(["auto", "interior"] as const)("0.1 + 0.2 fits under 0.3 by the method %s", (method) => {
    const constraints = { room: { terms: { x: 1, y: 1 }, max: 0.3 } };
    const { status, values } = solve(
      { ...NEAREST, constraints, variables: { x: { min: 0.1 }, y: { min: 0.2 } } },
      { method },
    );
    expect([status, values.x, values.y]).toEqual(["optimal", expect.closeTo(0.1, 9), expect.closeTo(0.2, 9)]);
  });

  test.each([1e-12, 1e-6, 1, 1e9])("a planted optimum is found to 1e-9 with the objective times %d", (scale) => {
    const random = seeded(7);
    const n = 90;
    const h = gram(list(n, () => list(n + 5, random.normal)));
    const a = list(20, () => list(n, random.normal));
    const x = list(n, () => random.pick([0, 1, random.next()]));
    const y = list(20, (i) => (i % 2) * random.next());
    const d = x.map((value) => (value === 0 ? random.next() : value === 1 ? -random.next() : 0));
    const c = x.map(
      (_, j) =>
        d[j] +
        dot(
          a.map((row) => row[j]),
          y,
        ) -
        dot(h[j], x),
    );
    const rows = { a, rowMin: a.map((row, i) => dot(row, x) - (y[i] ? 0 : 1)), rowMax: a.map(() => Infinity) };
    const result = solve(toModel({ ...unconstrained(h, c, 0, 1), ...rows }, scale));
    expect([...result.x]).toEqual(x.map((value) => (Number.isInteger(value) ? value : expect.closeTo(value, 9))));
    expect([...result.y].map((dual) => dual / scale)).toEqual(y.map((dual) => expect.closeTo(dual, 8)));
  });

  test.each([1e6, 1e12])("bounds of ±%d do not blur the answer", (far) => {
    const { x } = solve(
      toModel(
        unconstrained(
          [
            [2, 1],
            [1, 2],
          ],
          [-0.5, -0.7],
          -far,
          far,
        ),
      ),
      { method: "interior" },
    );
    expect([...x]).toEqual([expect.closeTo(0.1, 14), expect.closeTo(0.3, 14)]);
  });
});

describe("integers", () => {
  test.each([1, 2, 3])("at most 3 of 12 assets agrees with trying every three, seed %i", (seed) => {
    const data = market(12, seed);
    const subsets = list(2 ** 12, (bits) => list(12, (j) => (bits >> j) & 1)).filter((held) => dot(held, held) === 3);
    const best = Math.min(...subsets.map((max) => solve({ ...portfolio(data), max }).objective));
    const result = solve(portfolio(data, 3), { gap: 0 });
    expect(result).toMatchObject({
      status: "optimal",
      objective: expect.closeTo(best, 9),
      bound: expect.closeTo(best, 8),
    });
  });

  test("a rounded singular covariance with a limit on the assets held", () => {
    const random = seeded(3);
    const covariance = gram(list(16, () => list(8, () => random.normal() / 15))).map((row) =>
      row.map((entry) => Number(entry.toPrecision(6))),
    );
    const data = { covariance, returns: list(16, () => 0.02 * random.next()) };
    const pairs = list(256, (k) => list(16, (j) => Number(j === k % 16 || j === k >> 4)));
    const best = Math.min(...pairs.map((max) => solve({ ...portfolio(data), max }).objective));
    const { status, objective, nodes } = solve(portfolio(data, 2));
    expect([status, objective]).toEqual(["optimal", expect.closeTo(best, 7)]);
    // A bound that proves nothing would visit every pair, at two nodes each.
    expect(nodes).toBeLessThan(200);
  });

  test("least squares in whole numbers without bounds", () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = seeded(seed);
      const h = gram(list(3, () => list(8, random.normal)));
      const centre = list(3, () => random.between(-1000, 1000));
      const program = unconstrained(
        h,
        h.map((row) => -dot(row, centre)),
        -Infinity,
        Infinity,
      );
      const offset = -objectiveAt(program, centre);
      const around = list(7 ** 3, (k) =>
        centre.map((value, j) => Math.round(value) - 3 + (Math.floor(k / 7 ** j) % 7)),
      );
      const best = offset + Math.min(...around.map((x) => objectiveAt(program, x)));
      const result = solve({ ...toModel(program), offset, integer: true });
      expect(result, `seed ${seed}`).toMatchObject({ status: "optimal", objective: expect.closeTo(best, 5) });
    }
  });

  test("a start is taken, even when the search stops at its first report", () => {
    const model = portfolio(market(30), 5);
    const start = list(60, (j) => (j % 30 < 5 ? (j < 30 ? 0.2 : 1) : 0));
    const result = solve(model, { start, onProgress: ({ objective }) => objective === Infinity });
    expect([result.status, ...result.x.slice(30)]).toEqual(["aborted", ...start.slice(30)]);
    expect(verify(model, result).ok).toBe(true);
  });
});

describe("the other entry points", () => {
  test("solveAsync", async () => {
    expect((await solveAsync(NEAREST)).objective).toBeCloseTo(2, 12);
    await expect(solveAsync({ quadratic: { x: { x: -1 } } })).rejects.toThrow(InputError);
  });

  test("createSolver keeps the terms through changes", () => {
    const solver = createSolver(NEAREST);
    expect(solver.solve().duals.room).toBeCloseTo(-2, 12);
    solver.addColumns([{ name: "more", cost: 1, terms: { room: -1 } }]);
    expect(solver.solve().values).toEqual({
      x: expect.closeTo(0.5, 12),
      y: expect.closeTo(1.5, 12),
      more: expect.closeTo(1, 12),
    });
    expect(solve(solver.model()).objective).toBeCloseTo(1.5, 12);
  });

  test("a limit or a signal stops the solve without a false claim", () => {
    const model = portfolio(market(150));
    expect(solve(model, { timeLimit: 0 }).status).toBe("time-limit");
    const result = solve(model, { onProgress: ({ newtonSteps }) => newtonSteps < 4 });
    expect([result.status, verify(model, result).problems]).toEqual(["aborted", []]);
  });

  test("those that need a linear objective say so", async () => {
    const refusal = /needs a linear objective/;
    expect(() => solve(NEAREST, { ranging: true })).toThrow(refusal);
    await expect(solveDecomposed({ model: NEAREST, blocks: "auto" })).rejects.toThrow(refusal);
    await expect(generateRows({ model: NEAREST, separate: () => [] })).rejects.toThrow(refusal);
  });
});
