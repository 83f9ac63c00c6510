import { type ListedCrewProblem, solveCrew, solveCuttingStock, type TimetableCrewProblem } from "dikin/applications";
import { describe, expect, it } from "vitest";
import { plantedOrder } from "../../bench/generators/rolls";
import { range, sum } from "../../src/applications/common/structures/lists";
import { Timetable } from "../../src/applications/crew/timetable";
import { solveWithHighs } from "../support/highs";
import { seeded } from "../support/random";

function timetable(seed: number): TimetableCrewProblem {
  const random = seeded(seed);
  const tasks = range(14).map(() => {
    const start = random.integer(0, 80);
    return { start, finish: start + random.integer(1, 15) };
  });
  const connections = tasks.flatMap((first, from) =>
    tasks.flatMap(({ start }, to) =>
      start >= first.finish && random.chance(0.6)
        ? { from, to, cost: random.integer(1, 30) / (1 + (seed % 2) * 6) }
        : [],
    ),
  );
  return { tasks, connections, maxDuty: 55 };
}

function allPairings({ tasks, connections, maxDuty }: TimetableCrewProblem): ListedCrewProblem {
  const pairings = tasks.map((_, task) => ({ cost: 0, tasks: [task] }));
  for (const pairing of pairings) {
    for (const { from, to, cost } of connections) {
      const fits = tasks[to].finish - tasks[pairing.tasks[0]].start <= maxDuty;
      if (fits && from === pairing.tasks.at(-1))
        pairings.push({ cost: pairing.cost + cost, tasks: [...pairing.tasks, to] });
    }
  }
  return { tasks: tasks.length, pairings };
}

/** Columns of counts, with the rows' limits, by HiGHS. */
function byHighs(
  columns: { cost: number; counts: number[] }[],
  rowMin: number[],
  rowMax: number[] | number,
  relax: boolean,
) {
  const rows = rowMin.length;
  const start = range(columns.length + 1).map((j) => j * rows);
  const matrix = {
    rows,
    cols: columns.length,
    start,
    index: columns.flatMap(() => range(rows)),
    value: columns.flatMap(({ counts }) => counts),
  };
  return solveWithHighs(
    { cost: columns.map(({ cost }) => cost), matrix, rowMin, rowMax, integer: true },
    { relax, mip_rel_gap: 0 },
  );
}

function partitionByHighs({ tasks, pairings, crews }: ListedCrewProblem, relax = false) {
  const columns = pairings.map((pairing) => ({
    cost: pairing.cost,
    counts: [...range(tasks).map((task) => Number(pairing.tasks.includes(task))), 1],
  }));
  const once = range(tasks).map(() => 1);
  return byHighs(columns, [...once, crews ?? 0], [...once, crews ?? tasks], relax);
}

async function expectAsHighs(problem: TimetableCrewProblem | ListedCrewProblem, listed: ListedCrewProblem) {
  for (const relax of [false, true]) {
    const peer = partitionByHighs(listed, relax);
    const { status, objective, pairings } = await solveCrew(problem, { relax });
    expect(status).toBe(peer.status);
    if (status !== "optimal") continue;
    expect(objective).toBeCloseTo(peer.objective, 3);
    expect(sum(pairings, ({ cost, value }) => cost * value)).toBeCloseTo(objective, 6);
    for (const task of range(listed.tasks))
      expect(sum(pairings, ({ tasks, value }) => (tasks.includes(task) ? value : 0))).toBeCloseTo(1, 6);
  }
}

describe("solveCrew", () => {
  it.for(range(12))("agrees with HiGHS on every pairing of a timetable, seed %i", async (seed) => {
    const problem = { ...timetable(seed), crews: 4 + (seed % 5) };
    await expectAsHighs(problem, { ...allPairings(problem), crews: problem.crews });
  });

  it.for(range(16))("agrees with HiGHS on a list, which may have no partition, seed %i", async (seed) => {
    const random = seeded(seed);
    const pairings = range(20 + 12 * seed).map(() => ({
      cost: random.integer(-5, 60),
      tasks: random.permutation(12).slice(0, random.integer(3, 5)),
    }));
    await expectAsHighs({ tasks: 12, pairings }, { tasks: 12, pairings });
  });

  it("uses the fewest crews unless told how many", async () => {
    const problem = timetable(4);
    const listed = allPairings(problem);
    const fewest = partitionByHighs({ ...listed, pairings: listed.pairings.map(({ tasks }) => ({ tasks, cost: 1 })) });
    const result = await solveCrew(problem);
    expect(result.pairings).toHaveLength(Math.round(fewest.objective));
    expect(result.objective).toBeCloseTo(partitionByHighs({ ...listed, crews: result.pairings.length }).objective, 6);
  });

  it.for(range(10))("prices a timetable's best pairing from each task, under any decisions, seed %i", (seed) => {
    const problem = timetable(2 * seed);
    const random = seeded(seed);
    const duals = Float64Array.from(problem.tasks, () => random.integer(-10, 40));
    const pairs = (count: number) => range(count).map(() => random.permutation(14).slice(0, 2) as [number, number]);
    const [together, apart] = [pairs(seed % 4), pairs(3 * seed)];
    const least = new Map<number, number>();
    for (const { cost, tasks } of allPairings(problem).pairings) {
      const covers = (pair: number[]) => pair.filter((task) => tasks.includes(task)).length;
      if (together.some((pair) => covers(pair) === 1) || apart.some((pair) => covers(pair) === 2)) continue;
      least.set(tasks[0], Math.min(least.get(tasks[0]) ?? Infinity, cost - sum(tasks, (task) => duals[task])));
    }
    const priced = new Timetable(problem).price(duals, Infinity, { together, apart });
    expect(new Map(priced.map(({ pairing, reducedCost }) => [pairing.tasks[0], reducedCost]))).toEqual(least);
  });

  it("proves that a task longer than a duty cannot be covered, and refuses a connection back in time", async () => {
    const problem = timetable(0);
    expect((await solveCrew({ ...problem, maxDuty: 5 })).status).toBe("infeasible");
    await expect(solveCrew({ ...problem, connections: [{ from: 1, to: 1, cost: 0 }] })).rejects.toThrow(
      "connections[0]",
    );
  });
});

describe("solveCuttingStock", () => {
  it.for(range(16))("agrees with HiGHS on every pattern, and cuts exactly what was ordered, seed %i", async (seed) => {
    const random = seeded(seed);
    const items = range(6).map((k) => ({
      size: 14 + 7 * k + random.integer(0, 6),
      count: random.integer(1, seed % 2 ? 4 : 400),
    }));
    const used = (counts: number[]) => sum(counts, (count, k) => count * items[k].size);
    const patterns = items.reduce(
      (found, { count }) =>
        found
          .flatMap((counts) => range(Math.min(count, 7) + 1).map((more) => [...counts, more]))
          .filter((counts) => used(counts) <= 100),
      [[]] as number[][],
    );
    const peer = (relax: boolean) =>
      byHighs(
        patterns.map((counts) => ({ cost: 1, counts })),
        items.map(({ count }) => count),
        Infinity,
        relax,
      ).objective;

    const result = await solveCuttingStock({ capacity: 100, items });
    expect(result).toMatchObject({ status: "optimal", objective: Math.round(peer(false)) });
    expect(sum(result.patterns, ({ rolls }) => rolls)).toBe(result.objective);
    for (const { sizes, waste } of result.patterns)
      expect([waste >= 0, waste + sum(sizes, Number)]).toEqual([true, 100]);
    const cut = items.map(({ size }) =>
      sum(result.patterns, ({ sizes, rolls }) => rolls * sizes.filter((one) => one === size).length),
    );
    expect(cut).toEqual(items.map(({ count }) => count));
    expect((await solveCuttingStock({ capacity: 100, items }, { relax: true })).objective).toBeCloseTo(peer(true), 3);
  });

  it.for([
    { waste: 0.004, pieces: [3, 4] },
    { waste: 0, pieces: [3] },
  ])("finds the planted count on wide rolls, with %j", async (shape) => {
    const order = plantedOrder({ rolls: 30, ...shape });
    const { status, objective, patterns } = await solveCuttingStock(order);
    expect([status, objective, patterns.every(({ waste }) => waste >= 0)]).toEqual(["optimal", 30, true]);
    const cut = patterns.flatMap(({ sizes, rolls }) => range(rolls).flatMap(() => sizes));
    expect(cut.sort()).toEqual(order.items.map(({ size }) => size).sort());
  });

  it.for(["interior", "simplex"] as const)("runs the method asked for, and says so: %s", async (method) => {
    const order = { capacity: 100, items: [45, 36, 31, 14].map((size, k) => ({ size, count: 50 + 70 * k })) };
    expect(await solveCuttingStock(order, { method })).toMatchObject({ status: "optimal", method });
  });

  it("adds decimals as people do", async () => {
    const { patterns } = await solveCuttingStock({ capacity: 0.3, items: [{ size: 0.1, count: 3 }] });
    expect(patterns).toEqual([{ sizes: [0.1, 0.1, 0.1], rolls: 1, waste: 0 }]);
  });

  it("needs no roll for no order, and none will do for a piece that is too long", async () => {
    expect(await solveCuttingStock({ capacity: 5, items: [] })).toMatchObject({ status: "optimal", objective: 0 });
    expect((await solveCuttingStock({ capacity: 5, items: [{ size: 6 }] })).status).toBe("infeasible");
  });
});

it("refuses an order whose patterns would be too long to list", async () => {
  const order = { capacity: 2e9, items: [{ size: 1, count: 2e9 }] };
  await expect(solveCuttingStock(order)).rejects.toThrow("items[0] could give more than the limit");
});

it("keeps a true bound on the rolls wherever it is stopped", async () => {
  const random = seeded(3);
  const items = range(30).map(() => ({ size: random.integer(2000, 35_000), count: random.integer(1, 4) }));
  const solveUntil = (looks: number) => {
    const signal = {
      get aborted() {
        return looks-- <= 0;
      },
    };
    return solveCuttingStock({ capacity: 100_000, items }, { relax: true, signal });
  };
  const whole = await solveUntil(Infinity);
  for (const looks of [1, 3, 10, 30, 100, 300]) {
    const { status, bound } = await solveUntil(looks);
    expect([status, bound <= whole.objective + 1e-9]).toEqual(["aborted", true]);
  }
});
