import { expect, test } from "vitest";
import { packKnapsack } from "../../src/decompose/knapsack";
import { dot } from "../../src/model/sparse";
import { seeded } from "../support/random";

function bestByEnumeration(profit: number[], weight: number[], limit: number[], room: number, item = 0): number {
  if (item === profit.length) return 0;
  let best = 0;
  for (let count = 0; count <= limit[item] && count * weight[item] <= room; count++) {
    const rest = bestByEnumeration(profit, weight, limit, room - count * weight[item], item + 1);
    best = Math.max(best, count * profit[item] + rest);
  }
  return best;
}

test("packs as well as enumeration", () => {
  for (let seed = 0; seed < 1000; seed++) {
    const random = seeded(seed);
    const weight = Array.from({ length: random.integer(0, 7) }, () => random.integer(2, 40) / (seed % 2 ? 1 : 4));
    const profit = weight.map((size) => (seed % 3 ? random.between(-2, 9) : size));
    const limit = weight.map(() => random.pick([0, 1, 1, 3, 6, Infinity]));
    const capacity = random.integer(0, 30);
    const x = packKnapsack(profit, weight, limit, capacity);
    expect(x.every((count, item) => Number.isInteger(count) && count >= 0 && count <= limit[item])).toBe(true);
    expect(dot(weight, x)).toBeLessThanOrEqual(capacity);
    expect(dot(profit, x)).toBeCloseTo(bestByEnumeration(profit, weight, limit, capacity), 9);
  }
});

test("gives a feasible packing at once when it is told to stop", () => {
  const random = seeded(1);
  const weight = Array.from({ length: 2000 }, () => 2 * random.integer(500, 5000));
  const ones = weight.map(() => 1);
  let asked = 0;
  // No packing fills an odd capacity, so no bound ever prunes.
  const x = packKnapsack(weight, weight, ones, 500_001, () => ++asked);
  expect(asked).toBe(1);
  expect(dot(weight, x)).toBeLessThanOrEqual(500_001);
  expect(dot(weight, x)).toBeGreaterThan(490_000);
});
