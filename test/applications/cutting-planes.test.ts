import { type IsingProblem, solveIsing, solveOrdering, solveTour } from "dikin/applications";
import { describe, expect, it } from "vitest";
import { SolveSeries } from "../../src/applications/common/solving/series";
import { range, sum } from "../../src/applications/common/structures/lists";
import { Distances } from "../../src/applications/tour/distances";
import { blossoms } from "../../src/applications/tour/separation";
import { Support } from "../../src/applications/tour/support";
import { solveWithHighs } from "../support/highs";
import { type Random, seeded } from "../support/random";

const SEEDS = range(24);

/** Whole numbers for even seeds, and tiny or ordinary fractions for odd ones. */
function weightsFor(seed: number, random: Random, low: number) {
  const unit = seed % 4 === 1 ? 1 : 1e-7;
  return () => (seed % 2 === 0 ? random.integer(low, 9) : unit * random.between(low, 9));
}

const members = (set: number, size: number) => range(size).filter((k) => set & (1 << k));

function expectBest({ status, objective, bound }: { status: string; objective: number; bound: number }, best: number) {
  expect(status).toBe("optimal");
  expect(Math.abs(objective - best)).toBeLessThanOrEqual(1e-9 * Math.abs(best));
  expect(Math.abs(bound - best)).toBeLessThanOrEqual(1e-8 * Math.abs(best));
}

describe("solveOrdering", () => {
  it.for(SEEDS)("equals dynamic programming over subsets, seed %i", async (seed) => {
    const random = seeded(seed);
    const size = 1 + (seed % 12);
    const weight = weightsFor(seed, random, -3);
    const weights = range(size).map(() => range(size).map(weight));
    const best = [0];
    for (let set = 1; set < 1 << size; set++) {
      const items = members(set, size);
      const endingIn = (last: number) =>
        best[set ^ (1 << last)] + sum(items, (i) => (i === last ? 0 : weights[i][last]));
      best[set] = Math.max(...items.map(endingIn));
    }
    const result = await solveOrdering({ weights });
    expectBest(result, best[best.length - 1]);
    expect(result.order.toSorted((a, b) => a - b)).toEqual(range(size));
    const earned = sum(result.order, (item, k) => sum(result.order.slice(k + 1), (later) => weights[item][later]));
    expect(earned).toBeCloseTo(result.objective, 9);
  });

  it("has the relaxation with every triangle written down", async () => {
    const random = seeded(5);
    const size = 16;
    const weights = range(size).map(() => range(size).map(() => random.integer(0, 9)));
    const pairs = range(size).flatMap((i) => range(i).map((j) => [i, j]));
    const rows = pairs.flatMap(([i, j]) => [
      { terms: { [`${i}>${j}`]: 1, [`${j}>${i}`]: 1 }, equal: 1 },
      ...range(j).map((k) => ({ terms: { [`${i}>${j}`]: 1, [`${j}>${k}`]: 1, [`${k}>${i}`]: 1 }, min: 1, max: 2 })),
    ]);
    const objective = Object.fromEntries(
      pairs.flatMap(([i, j]) => [
        [`${i}>${j}`, weights[i][j]],
        [`${j}>${i}`, weights[j][i]],
      ]),
    );
    const full = solveWithHighs({ sense: "max", objective, constraints: Object.fromEntries(rows.entries()) });
    expect((await solveOrdering({ weights }, { relax: true })).objective).toBeCloseTo(full.objective, 5);
  });

  it("names what is wrong with its input", async () => {
    await expect(solveOrdering({ weights: [[1, 2], [3]] })).rejects.toThrow("weights[1] must be an array of length 2");
    await expect(solveOrdering({ weights: [[Number.NaN]] })).rejects.toThrow("weights[0][0] must be a finite number");
  });
});

function randomGraph(seed: number, nodes: number, count: number): IsingProblem {
  const random = seeded(seed);
  const weight = weightsFor(seed, random, seed % 3 === 0 ? 1 : -9);
  const node = () => random.integer(0, nodes - 1);
  return { nodes, edges: range(count).map(() => ({ from: node(), to: node(), weight: weight() })) };
}

describe("solveIsing", () => {
  it.for(SEEDS)("equals the best of all cuts, with loops and parallel edges, seed %i", async (seed) => {
    const nodes = 1 + (seed % 13);
    const problem = randomGraph(seed, nodes, nodes * (1 + (seed % 7)));
    const cutOf = (set: number) =>
      sum(problem.edges, ({ from, to, weight }) => (((set >> from) ^ (set >> to)) & 1) * weight);
    const result = await solveIsing(problem);
    expectBest(result, Math.max(...range(1 << nodes).map(cutOf)));
    expect(cutOf(sum(result.spins, (spin, k) => (spin > 0 ? 1 << k : 0)))).toBeCloseTo(result.objective, 9);
    expect(result.energy).toBeCloseTo(sum(problem.edges, ({ weight }) => weight) - 2 * result.objective, 9);
  });

  it("branches on the complete graph of seven nodes, whose relaxation is 14 and whose best cut is 12", async () => {
    const edges = range(7).flatMap((from) => range(from).map((to) => ({ from, to, weight: 1 })));
    expect((await solveIsing({ nodes: 7, edges }, { relax: true })).objective).toBeCloseTo(14, 6);
    expectBest(await solveIsing({ nodes: 7, edges }), 12);
  });

  it("has a cut and a true bound when there is no time, or when told to stop", async () => {
    const problem = randomGraph(2, 30, 120);
    const { objective: best } = await solveIsing(problem);
    const stopped = [
      await solveIsing(problem, { timeLimit: 0 }),
      await solveIsing(problem, { onProgress: () => false }),
    ];
    expect(stopped.map(({ status }) => status)).toEqual(["time-limit", "aborted"]);
    for (const { objective, bound, spins } of stopped) {
      expect(objective).toBe(sum(problem.edges, ({ from, to, weight }) => (spins[from] === spins[to] ? 0 : weight)));
      expect(objective <= best && best <= bound).toBe(true);
    }
  });
});

/** Held and Karp's dynamic program. */
function shortestTour(table: number[][]) {
  const size = table.length - 1;
  const ending: number[][] = [];
  for (let set = 1; set < 1 << size; set++) {
    ending[set] = [];
    for (const last of members(set, size)) {
      const rest = set ^ (1 << last);
      const ways = members(rest, size).map((city) => ending[rest][city] + table[city][last]);
      ending[set][last] = rest === 0 ? table[size][last] : Math.min(...ways);
    }
  }
  return size === 0 ? 0 : Math.min(...ending[ending.length - 1].map((length, last) => length + table[last][size]));
}

function scattered(seed: number, cities: number) {
  const random = seeded(seed);
  const points = range(cities).map((k) => [(k % 4) * 700 + random.between(0, 400), random.between(0, 900)]);
  return {
    cities,
    distance: (i: number, j: number) =>
      Math.round(Math.hypot(points[i][0] - points[j][0], points[i][1] - points[j][1])),
  };
}

describe("solveTour", () => {
  it.for(SEEDS)("equals dynamic programming, with any symmetric distances, seed %i", async (seed) => {
    const cities = 1 + (seed % 13);
    const { rows } = (await Distances.tabulate(
      cities,
      weightsFor(seed, seeded(seed), seed % 3 === 0 ? -5 : 0),
      [],
      new SolveSeries({}),
    )) as Distances;
    const result = await solveTour({ cities, distance: (i, j) => rows[i][j] });
    expectBest(result, shortestTour(rows.map((row) => [...row])));
    expect(result.tour.toSorted((a, b) => a - b)).toEqual(range(cities));
    expect(sum(result.tour, (city, k) => rows[city][result.tour[(k + 1) % cities]])).toBeCloseTo(result.objective, 9);
  });

  it.for([1, 2, 3])("prices edges between clusters, and agrees with HiGHS on all edges, seed %i", async (seed) => {
    const problem = scattered(seed, 36);
    const edges = range(36).flatMap((j) => range(j).map((i) => [i, j]));
    const border = (set: Set<number>) =>
      Object.fromEntries(edges.filter(([i, j]) => set.has(i) !== set.has(j)).map((edge) => [`${edge}`, 1]));
    const rows: { terms: Record<string, number>; min: number; max?: number }[] = range(36).map((city) => ({
      terms: border(new Set([city])),
      min: 2,
      max: 2,
    }));
    const objective = Object.fromEntries(edges.map(([i, j]) => [`${[i, j]}`, problem.distance(i, j)]));
    const variables = Object.fromEntries(edges.map((edge) => [`${edge}`, { max: 1, integer: true }]));
    for (;;) {
      const peer = solveWithHighs(
        { objective, variables, constraints: Object.fromEntries(rows.entries()) },
        { mip_rel_gap: 0 },
      );
      const loops = Support.of(
        36,
        edges.map(([from, to]) => ({ from, to })),
        Float64Array.from(peer.x, Math.round),
      ).components(() => true);
      if (loops.length === 1) return expectBest(await solveTour(problem), Math.round(peer.objective));
      rows.push(...loops.map((loop) => ({ terms: border(new Set(loop)), min: 2 })));
    }
  });

  it("finds the comb that cuts off two triangles of halves, joined by three edges", () => {
    const edges = range(3).flatMap((k) => [
      { from: k, to: (k + 1) % 3 },
      { from: 3 + k, to: 3 + ((k + 1) % 3) },
      { from: k, to: 3 + k },
    ]);
    const [comb] = blossoms(
      Support.of(
        6,
        edges,
        Float64Array.from(edges, (_, e) => (e % 3 === 2 ? 1 : 0.5)),
      ),
      () => false,
    );
    expect(comb.least).toBe(10);
    expect(comb.sets.map((set) => set.toSorted().join("")).sort()).toEqual(["012", "03", "14", "25"]);
  });

  it("keeps every bound true along the way, on both backends", async () => {
    const problem = scattered(9, 90);
    const bounds: number[] = [];
    const { objective } = await solveTour(problem, { onProgress: ({ bound }) => bounds.push(bound) });
    for (const options of [{ relax: true }, { timeLimit: 0 }]) bounds.push((await solveTour(problem, options)).bound);
    expect(Math.max(...bounds)).toBeLessThanOrEqual(objective + 1e-6);
    expect(await solveTour(problem, { backend: "js" })).toMatchObject({ objective, backend: "js", status: "optimal" });
  });
});

it("stops measuring distances when told to, and still has a tour with its true length", async () => {
  const signal = { aborted: false };
  let calls = 0;
  const distance = (i: number, j: number) => {
    calls++;
    signal.aborted = true;
    return j - i;
  };
  const { status, objective, tour } = await solveTour({ cities: 1000, distance }, { signal });
  expect([status, objective, tour]).toEqual(["aborted", 2 * 999, range(1000)]);
  expect(calls).toBeLessThan(100_000);
});
