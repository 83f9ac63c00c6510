import { describe, expect, test } from "vitest";
import { colouring, routing } from "../../bench/generators/pairs";
import { type Column, type ColumnProblem, generateColumns, OracleError } from "../../src";
import { range, sum } from "../../src/applications/common/structures/lists";
import { solveWithHighs } from "../support/highs";
import { matrixOf } from "../support/models";
import { seeded } from "../support/random";

interface Listed extends Column {
  readonly coefficients: number[];
}

type Limits = { rowMin: number[]; rowMax: number[] };

/** Gives the `most` best columns of a list that keep to the pairs. */
function pricer(all: readonly Listed[], most: number): ColumnProblem["price"] {
  return (duals, _, { together, apart }) => {
    const reduced = ({ cost, coefficients }: Listed) => cost - sum(coefficients, (a, i) => a * duals[i]);
    return all
      .filter(
        ({ coefficients: a }) => together.every(([r, s]) => a[r] === a[s]) && !apart.some(([r, s]) => a[r] && a[s]),
      )
      .filter((column) => reduced(column) < -1e-9)
      .sort((a, b) => reduced(a) - reduced(b))
      .slice(0, most);
  };
}

function byHighs(all: readonly Listed[], limits: Limits, relax = false) {
  const matrix = matrixOf(limits.rowMin.map((_, i) => all.map(({ coefficients }) => coefficients[i])));
  const [cost, max] = [all.map((column) => column.cost), all.map((column) => column.max ?? Infinity)];
  return solveWithHighs({ cost, max, matrix, ...limits, integer: true }, { relax, mip_rel_gap: 0 });
}

/** Ten items to partition, cover or pack, or a mix of those, with a row for the fleet and one for a budget. */
function itemsModel(seed: number): { all: Listed[]; limits: Limits } {
  const random = seeded(seed);
  const kinds = range(10).map(() => (seed % 4 === 3 ? random.integer(0, 2) : seed % 4));
  const [sign, unit] = [seed % 4 === 2 ? -1 : 1, seed % 3 === 0 ? 1 : 100];
  const all = range(random.integer(20, 90)).map(() => {
    const items = random.permutation(10).slice(0, random.integer(2, 4));
    const cost = (sign * Math.round(unit * random.between(3, 5) * (1 + items.length))) / unit;
    return { cost, coefficients: [...range(10).map((i) => Number(items.includes(i))), 1, random.integer(10, 40) / 10] };
  });
  const rowMin = [...kinds.map((kind) => (kind === 2 ? -Infinity : 1)), -Infinity, -Infinity];
  const rowMax = [...kinds.map((kind) => (kind === 1 ? Infinity : 1)), random.integer(3, 5), seed % 5 ? Infinity : 8.5];
  return { all, limits: { rowMin, rowMax } };
}

describe("generateColumns with pairs", () => {
  test("equals HiGHS on the whole list, with a pricer that gives only its best column", async () => {
    const statuses: string[] = [];
    let branched = 0;
    for (let seed = 0; seed < 48; seed++) {
      const { all, limits } = itemsModel(seed);
      const peer = byHighs(all, limits);
      const method = seed % 7 ? "auto" : "simplex";
      const result = await generateColumns(
        { ...limits, integer: true, branching: "pairs", price: pricer(all, 1) },
        { method },
      );
      statuses.push(result.status);
      branched += Number(result.nodes > 1);
      if (peer.status === "infeasible")
        expect(result, `seed ${seed}`).toMatchObject({ status: "infeasible", columns: [] });
      else {
        expect(result.bound, `seed ${seed}`).toBeLessThanOrEqual(peer.objective + 1e-7);
        expect(result.objective, `seed ${seed}`).toBeCloseTo(peer.objective, 6);
        expect(sum(result.columns, ({ cost, value }) => cost * value)).toBeCloseTo(peer.objective, 6);
      }
    }
    expect(statuses.filter((status) => status !== "optimal" && status !== "infeasible").length).toBeLessThanOrEqual(2);
    expect(branched).toBeGreaterThan(18);
  });

  test.for([1, 2, 3])("routes and colours as HiGHS does with every column, seed %i", async (seed) => {
    for (const { problem, allColumns } of [
      routing({ customers: 11, stops: 3, seed, whole: seed === 2 }),
      colouring({ nodes: 16, seed }),
    ]) {
      const { rowMin } = problem;
      const all = allColumns().map(({ cost, coefficients }) => ({
        cost,
        coefficients: rowMin.map((_, i) => Number((coefficients as { index: number[] }).index.includes(i))),
      }));
      const { objective } = byHighs(all, { rowMin, rowMax: rowMin });
      expect(await generateColumns(problem)).toMatchObject({
        status: "optimal",
        objective: expect.closeTo(objective, 6),
      });
    }
  });

  const triangle = range(3).map((left) => ({ cost: 1, coefficients: range(3).map((i) => Number(i !== left)) }));
  const singles = range(3).map((own) => ({ cost: 1, coefficients: range(3).map((i) => Number(i === own)) }));
  const problem = { rowMin: [1, 1, 1], rowMax: 1, integer: true, branching: "pairs" } as const;

  test("finds a fractional cost that hides behind whole ones", async () => {
    const price = pricer([...triangle, ...singles, { cost: 1.99, coefficients: [1, 1, 1] }], 1);
    // Away from the tree's own duals, this pricer keeps the last column to itself.
    const secretive: typeof price = (duals, remaining, pairs) =>
      pairs.together.length + pairs.apart.length > 0 && !remaining ? price(duals, remaining, pairs) : [];
    const result = await generateColumns({ ...problem, columns: [...triangle, ...singles], price: secretive });
    expect(result).toMatchObject({ status: "optimal", objective: 1.99 });
  });

  test("proves that no partition exists, and names a pricer that ignores the pairs", async () => {
    expect((await generateColumns({ ...problem, price: pricer(triangle, 1) })).status).toBe("infeasible");
    const deaf = generateColumns({
      ...problem,
      price: (duals) => pricer(triangle, 1)(duals, undefined, { together: [], apart: [] }),
    });
    await expect(deaf).rejects.toThrow(OracleError);
    await expect(deaf).rejects.toThrow(/rows \d and \d, which must be (together|apart)/);
  });

  test("keeps a true bound wherever it is stopped", async () => {
    const { problem } = routing({ customers: 14, stops: 4, seed: 5 });
    const { objective, oracleCalls } = await generateColumns(problem);
    for (let maxCalls = 1; maxCalls < oracleCalls; maxCalls += 5) {
      const stopped = await generateColumns(problem, { maxCalls });
      expect([stopped.bound <= objective + 1e-7, stopped.objective >= objective - 1e-7]).toEqual([true, true]);
    }
  });
});

describe("columns with a max", () => {
  function limitedModel(seed: number): { all: Listed[]; limits: Limits } {
    const random = seeded(seed);
    const all = range(25).map((data) => ({
      cost: random.integer(seed % 3 ? 100 : -300, 999) / 100,
      coefficients: range(4).map(() => random.integer(0, 3)),
      max: random.integer(1, 5) / 2,
      data,
    }));
    const rowMin = range(4).map(() => random.integer(5, 50));
    return {
      all: [...all, { ...all[0], data: "twin" }],
      limits: { rowMin, rowMax: rowMin.map((min, i) => (i || seed % 2 ? Infinity : min + 3)) },
    };
  }

  test("equal HiGHS, and a pricer that hides behind them gets no proof that is false", async () => {
    const statuses = new Set<string>();
    for (let seed = 0; seed < 30; seed++) {
      const { all, limits } = limitedModel(seed);
      const peer = byHighs(all, limits, true);
      const result = await generateColumns({ ...limits, price: pricer(all, Infinity) });
      statuses.add(result.status);
      expect([result.status, result.objective], `seed ${seed}`).toEqual([
        peer.status,
        expect.closeTo(peer.objective, 5),
      ]);
      for (const { value, max = 0 } of result.columns) expect(value).toBeLessThanOrEqual(max + 1e-9);
      const hidden = await generateColumns({ ...limits, price: pricer(all, 1 + (seed % 4)) });
      expect(hidden.bound, `seed ${seed}`).toBeLessThanOrEqual(peer.objective + 1e-6);
    }
    expect([...statuses].sort()).toEqual(["infeasible", "optimal"]);
  });

  test("hold in an integer solution", async () => {
    for (const seed of [1, 3, 5, 7]) {
      const { all, limits } = limitedModel(seed);
      const problem = { rowMin: limits.rowMin.map((min) => Math.ceil(min / 3)), rowMax: limits.rowMax };
      const result = await generateColumns({ ...problem, integer: true, columns: all, price: () => [] });
      expect(result.objective).toBeCloseTo(
        byHighs(
          all.map((column) => ({ ...column, max: Math.floor(column.max ?? 0) })),
          problem,
        ).objective,
        6,
      );
    }
  });
});
