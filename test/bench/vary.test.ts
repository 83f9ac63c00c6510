import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { planning } from "../../bench/generators/sparse";
import { compare } from "../../bench/harness/compare";
import { generated } from "../../bench/harness/instances";
import { findConstant, listConstants, ROOT } from "../../bench/vary/constants";
import { parseVariants } from "../../bench/vary/variant";

const FILE = "src/lp/method.ts";

test("a varied constant changes the counted work, and not the working tree", { timeout: 300_000 }, async () => {
  const source = readFileSync(join(ROOT, FILE), "utf8");
  const vary = parseVariants(`${FILE}:QUICK_SECONDS=0`);
  const { root } = vary[0];
  try {
    const models = generated({ plan: () => planning(10, 5) });
    const [work, times] = await compare("set", models, { solvers: ["dikin-js"], timeLimit: 100, vary });
    expect(work.columns).toEqual(["model", "work", "dikin-js", "dikin-js QUICK_SECONDS=0"]);
    // So small a model goes to the simplex, unless no model counts as quick.
    const [, , asItIs, varied] = work.rows.find(([, kind]) => kind === "Newton steps") ?? [];
    expect(asItIs).toBe(0);
    expect(varied).toBeGreaterThan(0);
    expect(times.rows).toEqual([["plan", expect.any(Number), expect.any(Number)]]);
  } finally {
    vary[0].remove();
  }
  expect(existsSync(root)).toBe(false);
  expect(readFileSync(join(ROOT, FILE), "utf8")).toBe(source);
});

test("commas inside a value do not split it", () => {
  const names = parseVariants(`${FILE}:QUICK_SECONDS=-1e-3, 2**10,[1,2],{a:1,b:Infinity}`).map(({ name }) => name);
  expect(names.map((name) => name.split("=")[1])).toEqual(["-1e-3", "2**10", "[1,2]", "{a:1,b:Infinity}"]);
});

test.for([
  ["QUICK_SECONDS=1", /the form path/],
  ["src/lp/absent.ts:A=1", /no src\/lp\/absent.ts/],
  ["src/lp:A=1", /is a folder/],
  ["bench/harness/child.ts:MOST_REPEATS=1", /no source of src\/ or assembly\//],
  [`${FILE}:QUICK=1`, /no numeric constant QUICK\. It has .*QUICK_SECONDS/],
  ...["fast", "1,,2", "1 2", "[1", "1];[2", "1+"].map((list) => [`${FILE}:QUICK_SECONDS=${list}`, /not a list/]),
] as [string, RegExp][])("%s is refused", ([text, message]) => {
  expect(() => parseVariants(text)).toThrow(message);
});

test("the list gives each constant with the value and the comment that its file has", () => {
  const tables = listConstants(["src/lp"]);
  expect(tables.map(({ title }) => title)).toContain(FILE);
  const { value, reason } = findConstant(FILE, "QUICK_SECONDS");
  expect(tables.flatMap(({ rows }) => rows)).toContainEqual(["QUICK_SECONDS", value, reason]);
  const words = (text: string): string => text.replace(/[\s/*]+/g, " ");
  expect(reason).toMatch(/simplex/);
  expect(words(readFileSync(join(ROOT, FILE), "utf8"))).toContain(words(`${reason} const QUICK_SECONDS = ${value};`));
});
