import { readModel, readSolution, solve, verify, writeSolution } from "dikin";
import { expect, test } from "vitest";
import { randomModel } from "../support/models";
import { seeded } from "../support/random";
import { fixture, refusal } from "./support";

const saved = fixture("workshop.v1.json");

test("a file of version 1 can still be read and verified", () => {
  expect(verify(readModel(fixture("workshop.mps")), readSolution(saved))).toEqual({
    ok: true,
    problems: [],
    unchecked: [],
  });
});

test("every claim survives, infinite ones too", () => {
  const statuses = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const model = randomModel(seeded(seed));
    const result = solve({ ...model, columnNames: model.cost.map((_, j) => ["__proto__", "Infinity"][j] ?? `x${j}`) });
    const claims = readSolution(writeSolution(result));
    expect(result).toMatchObject(claims);
    expect(Object.keys(claims.values ?? {})).toEqual(Object.keys(result.values));
    expect(verify(model, claims).problems).toEqual([]);
    statuses.add(claims.status);
  }
  expect(statuses).toEqual(new Set(["optimal", "infeasible", "unbounded"]));
});

test.for([
  ['"version": 1', '"version": 2', /line 3: the file has version 2/],
  ['"format"', '"kind"', /not a solution file/],
  ["[8, 3]", "[8, null]", /line 11: x\[1\] must be a number/],
  ['"optimal"', '"great"', /line 4: status must be/],
  ['"gap": 0,', '"gap": 0', /line 8: the file is not whole, valid JSON/],
] as const)("%s changed to %s is refused", ([from, to, message]) => {
  expect(refusal(() => readSolution(saved.replace(from, to))).message).toMatch(message);
});

test("an optimum within a wide gap stays one, whether or not its file records the option", () => {
  const model = { objective: { a: 1 }, variables: { a: { min: 1, integer: true } } };
  const claims = { status: "optimal", objective: 2, bound: 1, gap: 0.5, x: [2] } as const;
  expect(verify(model, claims).ok).toBe(false);
  expect(verify(model, readSolution(writeSolution(claims))).ok).toBe(true);
  expect(verify(model, readSolution(writeSolution({ ...claims, gapLimit: 0.6 }))).ok).toBe(true);
  expect(verify(model, readSolution(writeSolution({ ...claims, gapLimit: 0.1 }))).ok).toBe(false);
});
