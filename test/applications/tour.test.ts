import { solveTour } from "dikin/applications";
import { expect, test } from "vitest";
import { range, sum } from "../../src/applications/common/structures/lists";
import { edgesOf } from "../../src/applications/tour/distances";
import { Separator } from "../../src/applications/tour/separator";
import { Support } from "../../src/applications/tour/support";
import { seeded } from "../support/random";

/** Held and Karp's recursion for the cheapest tour. */
function cheapestTour(cities: number, cost: (i: number, j: number) => number): number {
  const best = range(2 ** cities).map(() => new Float64Array(cities).fill(Infinity));
  best[1][0] = 0;
  for (let set = 1; set < best.length; set += 2) {
    for (let last = 0; last < cities; last++) {
      for (let next = 1; next < cities && best[set][last] < Infinity; next++) {
        const longer = set | (1 << next);
        if (longer !== set) best[longer][next] = Math.min(best[longer][next], best[set][last] + cost(last, next));
      }
    }
  }
  return Math.min(...range(cities).map((last) => best[best.length - 1][last] + cost(last, 0)));
}

test.for(range(12))("keeps to fixed edges, at the length that enumeration finds, seed %i", async (seed) => {
  const random = seeded(seed);
  const cities = 11;
  const table = range(cities).map(() => range(cities).map(() => random.integer(10, 999) / 10));
  const distance = (i: number, j: number) => table[Math.min(i, j)][Math.max(i, j)];
  const fixedEdges = edgesOf(random.permutation(cities))
    .filter(() => seed === 0 || random.chance(0.25))
    .map(({ from, to }) => [from, to] as const);
  const isFixed = (i: number, j: number) => fixedEdges.some((edge) => i !== j && edge.includes(i) && edge.includes(j));
  const reward = 1e4;
  const expected =
    cheapestTour(cities, (i, j) => distance(i, j) - reward * Number(isFixed(i, j))) + reward * fixedEdges.length;
  const { status, objective, tour } = await solveTour(
    { cities, distance, fixedEdges },
    { method: seed % 4 ? "auto" : "interior" },
  );
  expect([status, objective, new Set(tour).size]).toEqual(["optimal", expect.closeTo(expected, 6), cities]);
  expect(edgesOf(tour).filter(({ from, to }) => isFixed(from, to))).toHaveLength(fixedEdges.length);
});

test("no tour has three edges at a city, or a short cycle", async () => {
  for (const last of [
    [1, 3],
    [2, 0],
  ] as const) {
    const result = await solveTour({ cities: 5, distance: () => 1, fixedEdges: [[0, 1], [1, 2], last] });
    expect(result).toMatchObject({ status: "infeasible", tour: [] });
  }
  await expect(solveTour({ cities: 5, distance: () => 1, fixedEdges: [[0, 5]] })).rejects.toThrow("fixedEdges[0][1]");
});

test("every cut is violated by its point and by no tour, and no subtour is missed", () => {
  const cities = 10;
  const pairs = range(cities).flatMap((to) => range(to).map((from) => ({ from, to })));
  const crossings = (sets: readonly (readonly number[])[], i: number, j: number) =>
    sum(sets, (set) => Number(set.includes(i) !== set.includes(j)));
  const separator = new Separator(() => false);
  let combs = 0;
  for (let seed = 0; seed < 60; seed++) {
    // Two triangles of halves joined by three paths are the classic comb. Mixing in other cycles blurs it.
    const random = seeded(seed);
    const x = new Float64Array(pairs.length);
    const add = (path: number[], weight: number) => {
      for (const [i, j] of path.slice(1).map((city, k) => [city, path[k]].sort((a, b) => a - b)))
        x[(j * (j - 1)) / 2 + i] += weight;
    };
    const [a, b, c, d, e, f, g, h, i, j] = random.permutation(cities);
    const share = random.between(0.6, 1);
    for (const triangle of [
      [a, b, c, a],
      [d, e, f, d],
    ])
      add(triangle, share / 2);
    for (const path of [
      [a, g, d],
      [b, h, i, e],
      [c, j, f],
    ])
      add(path, share);
    const cycles =
      seed % 3
        ? [[a, g, d, e, i, h, b, c, j, f, a]]
        : [
            [a, g, d, a],
            [b, h, i, e, f, j, c, b],
          ];
    for (const cycle of cycles) add(cycle, 1 - share);

    const weigh = (sets: readonly (readonly number[])[]) =>
      sum(pairs, ({ from, to }, k) => x[k] * crossings(sets, from, to));
    const cuts = separator.separate(Support.of(cities, pairs, x), true);
    const lightest = Math.min(
      ...range(2 ** (cities - 1))
        .slice(1)
        .map((bits) => weigh([range(cities).filter((city) => (bits >> city) & 1)])),
    );
    expect(
      cuts.some(({ least }) => least === 2),
      `seed ${seed}`,
    ).toBe(lightest < 2 - 1e-6);
    for (const { sets, least } of cuts) {
      expect(weigh(sets)).toBeLessThan(least);
      const table = range(cities).map((from) => range(cities).map((to) => crossings(sets, from, to)));
      expect(cheapestTour(cities, (from, to) => table[from][to])).toBeGreaterThanOrEqual(least);
      combs += Number(least > 2);
    }
  }
  expect(combs).toBeGreaterThan(20);
});
