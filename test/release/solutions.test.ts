// Solution files, byte for byte as each release wrote them, still open whole and pass their check.
import { readSolution, verify } from "dikin";
import { describe, expect, test } from "vitest";
import { recordOf, releases } from "./records";

/** The fields that `readSolution` has given since the first release. */
const CLAIMS = "status objective bound gap x y reducedCosts certificate values duals basis relaxed".split(" ");
const STATUSES = "aborted feasible infeasible iteration-limit numerical-trouble optimal time-limit unbounded".split(
  " ",
);

/** A field as the file spells it, to the last digit. */
function spelled(value: unknown): string | undefined {
  const spell = (_: string, each: unknown) =>
    each instanceof Float64Array ? [...each] : typeof each === "number" && !Number.isFinite(each) ? `${each}` : each;
  return JSON.stringify(value, spell);
}

describe.for(releases())("the solution files of %s", (release) => {
  const solutions = Object.entries(recordOf(release, "solutions"));

  test("have every status", () => {
    expect([...new Set(solutions.map(([, { file }]) => JSON.parse(file).status))].sort()).toEqual(STATUSES);
  });

  test.for(solutions)("%s", ([, { model, file }]) => {
    const [written, claims] = [JSON.parse(file), readSolution(file)];
    for (const field of CLAIMS) expect(spelled(Reflect.get(claims, field)), field).toBe(spelled(written[field]));
    expect(verify(model, claims)).toMatchObject({ ok: true, problems: [] });
    // The check is not passed by default.
    const objective = Number.isFinite(claims.objective) ? claims.objective + 1 : 0;
    expect(verify(model, { ...claims, status: "optimal", objective }).ok).toBe(false);
  });
});
