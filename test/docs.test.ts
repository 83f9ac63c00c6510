// Runs each block fenced "ts" in the README and in docs/ as a program of its own. One fenced "ts fragment" is left out.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";

const ROOT = join(import.meta.dirname, "..");
/** Inside the project, where imports resolve. */
const PROGRAMS = join(ROOT, "test/.examples");

const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(ROOT, page)),
);
const examples = pages.flatMap((page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  return Array.from(text.matchAll(/^```ts\n(.*?)^```/gms), (match) => ({
    place: `${page}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1],
  }));
});

beforeAll(() => void mkdirSync(PROGRAMS, { recursive: true }));
afterAll(() => rmSync(PROGRAMS, { recursive: true }));

test("the pages have examples", () => {
  expect(examples.length).toBeGreaterThan(0);
});

test.for(examples)("$place runs", async ({ place, code }) => {
  const quiet = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => quiet.mockRestore());
  const file = join(PROGRAMS, `${place.replace(/\W/g, "-")}.ts`);
  writeFileSync(file, code);
  await expect(import(file)).resolves.toBeDefined();
});
