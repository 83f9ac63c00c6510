// Runs each example in the README and under docs/ as a program of its own, and holds what it prints to its comments.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { disagreements, type Example, examplesIn, recording, states } from "./support/examples";
import { GUIDE, PAGES, ROOT, textOf } from "./support/manual";

/** Inside the project, where imports resolve. */
const PROGRAMS = join(ROOT, "test/.examples");

const examples = PAGES.filter((page) => page !== GUIDE).flatMap((page) =>
  examplesIn(textOf(page)).map((example) => ({ ...example, page })),
);

let programs = 0;
async function check(example: Example): Promise<string[]> {
  const file = join(PROGRAMS, `example-${programs++}.ts`);
  writeFileSync(file, recording(example.code));
  const { printed }: { printed: Map<number, string> } = await import(file);
  return disagreements(example, printed);
}

beforeAll(() => void mkdirSync(PROGRAMS, { recursive: true }));
afterAll(() => rmSync(PROGRAMS, { recursive: true }));

test("every application has an example", () => {
  const applications = readdirSync(join(ROOT, "src/applications")).filter((name) => !/^common$|\.ts$/.test(name));
  const expected = applications.map((name) => join("docs/applications", `${name}.md`));
  expect(examples.map(({ page }) => page)).toEqual(expect.arrayContaining(["README.md", ...expected]));
});

test("only the example that needs Redis is left out", () => {
  expect(examples.filter(({ fragment }) => fragment).map(({ page }) => page)).toEqual([join("docs", "cluster.md")]);
});

for (const example of examples.filter(({ fragment }) => !fragment)) {
  test(`${example.page}:${example.line} prints what it says`, async () => {
    expect(await check(example)).toEqual([]);
  });
}

describe("the check itself", () => {
  test.for([
    ["optimal 14400", "optimal 14399.999999999998", true],
    ["optimal 14400", "optimal 14400.01", false],
    ["optimal 14400", "feasible 14400", false],
    ["optimal", "optimal 14400", false],
    ["8 20", "8", false],
    ["8 20", "20 8", false],
    ["3", "-3", false],
    ["3", "NaN", false],
    ["[8, 3]", "Float64Array(2) [ 8, 3 ]", true],
    ['["a", …]', "[ 'a', 'b', 'c' ]", true],
    ['["a", …]', "[ 'b', 'a', 'c' ]", false],
    ["about 2.40", "2.404", true],
    ["about 2.40", "2.406", false],
    ["about 21", "21.2", false],
    ["about 7.5e-8", "7.49e-8", true],
    ["about 7.5e-8", "7.4e-8", false],
    ["2.4 about 1", "2.404 1", false],
  ] as const)("%s for %s is %s", ([comment, text, verdict]) => {
    expect(states(comment, text)).toBe(verdict);
  });

  test.for([
    ["console.log(1 + 1); // 3", "line 2 states: 3, but prints: 2"],
    ["console.log(1 + 1);", "line 2 states no value, and prints: 2"],
    ["console.log(1 + 1); // …", "line 2 states no value, and prints: 2"],
    ["if (1 > 2) console.log(2); // 2", "line 2 never prints"],
    ["for (const k of [1, 2, 3]) console.log(k);\n// → 1\n// → 2", "line 2 states: 1 2, but prints: 1 2 3"],
  ])("%j fails", async ([code, complaint]) => {
    const [example] = examplesIn(`\`\`\`ts\n${code}\n\`\`\`\n`);
    expect(await check(example)).toEqual([complaint]);
  });
});
