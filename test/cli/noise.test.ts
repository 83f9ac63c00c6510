import { readFileSync } from "node:fs";
import { readModel, solve } from "dikin";
import { expect, test } from "vitest";
import { withoutNoise } from "../../src/cli/noise";
import { runCli, scratchFolder } from "../support/cli";

/** The summary, the JSON and the report of a call, whose first word after the command is the file's content. */
async function shownBy(command: string, content: string, ...flags: string[]) {
  const path = scratchFolder({ input: content });
  const { stdout } = await runCli([command, path("input"), ...flags, "--report", path("page")]);
  const json = (await runCli([command, path("input"), ...flags, "--json"])).stdout;
  const figures = Array.from(
    readFileSync(path("page"), "utf8").matchAll(/<(?:td|dd)[^>]*>([^<]*)/g),
    ([, text]) => text,
  );
  return { stdout, json: JSON.parse(json), figures };
}

const TINY = /\de[-−]\d\d/;

test("what is left of 0.1 + 0.2 − 0.3 is shown as 0, and kept in the JSON", async () => {
  const model = "Minimize\n 0.1 a + 0.2 b - 0.3 c\nSubject To\n r: a + b + c >= 1\nBounds\n a = 1\n b = 1\n c = 1\nEnd";
  const { stdout, json, figures } = await shownBy("solve", model);
  expect(Math.abs(json.objective)).toBeGreaterThan(0);
  expect(stdout).toMatch(/objective +0\nbound +0\n/);
  expect(figures.slice(0, 3)).toEqual(["0", "0", "0"]);
});

test("a value that is tiny and matters is shown", async () => {
  const model = "Minimize\n a + b + c\nSubject To\n r: 1e12 a >= 3\n s: b >= 5000\nBounds\n c >= 2e-11\nEnd";
  const { stdout, figures } = await shownBy("solve", model);
  expect(stdout).toContain("a = 3e-12\n  b = 5000\n  c = 2e-11");
  expect(figures).toEqual(expect.arrayContaining(["3e−12", "2e−11", "1e−12"]));
});

test("noise in each vector goes, and nothing else", () => {
  const model = readModel("Maximize\n 4100 a + b\nSubject To\n r: a + 2 b <= 8000\n s: b - c <= 7\n t: c <= 9\nEnd");
  const exact = solve(model);
  const blurred = (vector: Float64Array) => vector.map((value) => value || -(2 ** -40));
  const [x, y, reducedCosts, activities] = [exact.x, exact.y, exact.reducedCosts, exact.activities].map(blurred);
  const shown = withoutNoise(model, { ...exact, x, y, reducedCosts, activities });
  expect([shown.x, shown.y, shown.reducedCosts, shown.activities].map((vector) => [...vector])).toEqual([
    [8000, 0, 0],
    [4100, 0, 0],
    [0, -8199, 0],
    [8000, 0, 0],
  ]);
});

test.for([
  [
    "filter",
    [0.3, -1.1, 0.7, 1.9, -0.4, 0.2, 1.3, -0.8].map((input) => `${input},${2 * input}`).join("\n"),
    ["--taps", "3"],
  ],
  ["estimate", "a,b,y\n1,0.1,3\n1,-0.1,3\n2,0.3,6\n2,-0.3,6\n", ["--error", "0.1"]],
] as const)("the tables of %s have no noise", async ([command, content, flags]) => {
  const { stdout, figures } = await shownBy(command, content, ...flags);
  expect(figures).toContain("0");
  expect([stdout, ...figures].filter((text) => TINY.test(text))).toEqual([]);
});
