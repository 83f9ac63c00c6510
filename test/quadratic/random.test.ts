import { expect, test } from "vitest";
import { solve, verify } from "../../src";
import { seeded } from "../support/random";
import { type Dense, faultOf, isFeasible, list, objectiveAt, randomProgram, toModel } from "./models";

/** Another value gives fresh models. */
const SEED = Number(process.env.DIKIN_SEED ?? 0) * 1e6;

test("5,000 small programs meet the optimality conditions, or have a certificate", () => {
  const faults: string[] = [];
  const counts: Record<string, number> = {};
  for (let seed = SEED; seed < SEED + 5000; seed++) {
    const random = seeded(seed);
    const size = random.chance(0.1) ? 30 : 8;
    const program = randomProgram(random, random.integer(1, size), random.integer(0, size));
    const scale = random.pick([1, 1, -1, 2 ** -20, 2 ** 10]);
    const model = toModel(program, scale);
    const result = solve(model, { method: random.pick(["auto", "interior"]), backend: seed % 10 ? "wasm" : "js" });
    const fault = faultOf(program, result, scale) ?? verify(model, result).problems[0];
    if (fault) faults.push(`seed ${seed}: ${fault}`);
    counts[result.status] = (counts[result.status] ?? 0) + 1;
  }
  expect(faults).toEqual([]);
  for (const status of ["optimal", "infeasible", "unbounded"]) expect(counts[status]).toBeGreaterThan(150);
}, 60_000);

/** The least value over every choice of the first `count` variables. The rest are solved for, and that is checked. */
function enumerate(program: Dense, count: number, chosen: number[] = []): number {
  const { min, max } = program;
  const j = chosen.length;
  if (j < count)
    return Math.min(...list(max[j] - min[j] + 1, (k) => enumerate(program, count, [...chosen, min[j] + k])));
  if (j === min.length) return isFeasible(program, chosen) ? objectiveAt(program, chosen) : Infinity;
  const fixed = { ...program, min: [...chosen, ...min.slice(j)], max: [...chosen, ...max.slice(j)] };
  const result = solve(toModel(fixed));
  expect(faultOf(fixed, result)).toBeUndefined();
  return result.objective;
}

test("500 small programs with integers agree with enumeration", () => {
  const faults: string[] = [];
  let solved = 0;
  for (let seed = SEED; seed < SEED + 500; seed++) {
    const random = seeded(seed);
    const n = random.integer(1, 6);
    const count = random.chance(0.4) ? n : random.integer(1, Math.min(n, 3));
    const open = randomProgram(random, n, random.integer(0, 3));
    const min = open.min.map((low, j) =>
      j >= count ? low : Math.floor([low, open.max[j] - 2, -1].find(Number.isFinite) ?? 0),
    );
    const program = {
      ...open,
      min,
      max: open.max.map((high, j) => (j < count ? min[j] + random.integer(1, 4) : high)),
    };
    const scale = random.pick([1, 1, -1, 2 ** -20]);
    const model = { ...toModel(program, scale), integer: list(n, (j) => j < count) };
    const truth = enumerate(program, count);
    const result = solve(model, { gap: 0 });
    const status = truth === Infinity ? "infeasible" : truth === -Infinity ? "unbounded" : "optimal";
    const near = (value: number) =>
      value / scale === truth || Math.abs(value / scale - truth) <= 1e-6 * Math.max(1, Math.abs(truth));
    if (result.status !== status || !near(result.objective) || !near(result.bound) || !verify(model, result).ok) {
      faults.push(`seed ${seed}: ${result.status} ${result.objective / scale} ${result.bound / scale}, not ${truth}`);
    }
    if (status === "optimal") solved++;
  }
  expect(faults).toEqual([]);
  expect(solved).toBeGreaterThan(250);
}, 60_000);
