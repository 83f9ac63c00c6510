// The examples of each release's manual, unchanged, still print what they printed then.
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { differences } from "./differences";
import { EXCEPTIONS } from "./exceptions";
import { type Json, toJson } from "./observe";
import { RECORDS, recordOf, releases } from "./records";

describe.for(releases())("the programs of %s", (release) => {
  test.for(Object.entries(recordOf(release, "printed")))("%s prints the same", async ([name, recorded]) => {
    const printed: Json[] = [];
    const log = vi.spyOn(console, "log").mockImplementation((...values) => void printed.push(toJson(values)));
    onTestFinished(() => log.mockRestore());
    await import(join(RECORDS, release, "programs", `${name}.ts`));
    expect(differences(name, recorded, printed, EXCEPTIONS)).toEqual([]);
  });
});

test.for<[Json, Json, number]>([
  [{ a: 1 }, { a: 1 + 1e-9, b: 2 }, 0],
  [{ pivots: 1 }, { pivots: 9 }, 0],
  [{ lines: ["gap 0", "work 1 s"] }, { lines: ["gap   1e-9", "new", "work 2 s, 1 node"] }, 0],
  [{ a: 1 }, { a: 1.0001 }, 1],
  [{ a: 1, pivots: 1 }, {}, 2],
  [[1], [1, 2], 1],
  [["optimal 3"], ["feasible 3"], 1],
  [{ lines: ["a", "b"] }, { lines: ["b", "a"] }, 1],
  [toJson("text"), toJson(Object("text")), 1],
  [toJson(new Float64Array(1)), toJson([0]), 1],
  [{ free: [1], near: 1 }, { free: [2, 3], near: 1.01 }, 0],
  [{ free: [1], near: 1, nearer: 1 }, { near: 1.2, nearer: 1.01 }, 3],
])("the comparison of %j with %j finds %i differences", ([then, now, count]) => {
  const exceptions = [
    { of: "test", at: ".free", because: "" },
    { of: "test", at: ".near", within: 0.1, because: "" },
  ];
  expect(differences("test", then, now, exceptions)).toHaveLength(count);
});
