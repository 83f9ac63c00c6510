// The check of the layers, on small projects that each break one of its rules.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, test } from "vitest";

const PAGE = `# Architecture

## Layers

| folder | job |
| --- | --- |
| \`src/applications/\` | problems |
| \`src/api/\` | functions |
| \`src/model/\` | data |

## The applications

| who | imports | why |
| --- | --- | --- |
| \`tour\` | \`model/sparse.ts\` | arithmetic |
`;

const SOUND = {
  "docs/architecture.md": PAGE,
  "src/index.ts": 'export * from "./api/solve";',
  "src/api/solve.ts": 'import { dot } from "../model/sparse";\nexport function solve() {}',
  "src/model/sparse.ts": "export function dot() {}",
  "src/applications/tour/solve.ts": 'import { solve } from "../../index";\nimport { dot } from "../../model/sparse";',
};

function check(changes: Record<string, string>) {
  const cwd = mkdtempSync(join(tmpdir(), "layers-"));
  try {
    for (const [file, text] of Object.entries({ ...SOUND, ...changes })) {
      mkdirSync(dirname(join(cwd, file)), { recursive: true });
      writeFileSync(join(cwd, file), text);
    }
    return spawnSync(process.execPath, [resolve(".ci/check-layers.js")], { cwd, encoding: "utf8" });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

test("a sound project passes", () => {
  expect(check({})).toMatchObject({ status: 0, stderr: "" });
});

test.each<[string, Record<string, string>, RegExp]>([
  ["an import from above", { "src/model/a.ts": 'import "../api/solve";' }, /a.ts imports .* not below it/],
  ["a Node module", { "src/model/a.ts": 'import fs from "node:fs";' }, /a Node module/],
  ["a folder in no layer", { "src/other/a.ts": "" }, /in no layer/],
  [
    "a circle that a type closes",
    { "src/model/a.ts": 'import { b } from "./b";', "src/model/b.ts": 'import type {\n  A,\n} from "./a";' },
    /circle:\n.*a.ts imports src\/model\/b.ts\n.*b.ts imports src\/model\/a.ts/,
  ],
  [
    "a circle of folders whose files form none",
    {
      "src/model/p/a.ts": 'import "../q/a";',
      "src/model/p/index.ts": "",
      "src/model/q/a.ts": "",
      "src/model/q/b.ts": 'await import("../p");',
    },
    /circle/,
  ],
  ["a circle in the playground", { "web/a.ts": 'import "./b";', "web/b.ts": 'export * from "./a";' }, /circle/],
  [
    "another application's exception",
    { "src/applications/flow/a.ts": 'import { dot } from "../../model/sparse";' },
    /flow\/a.ts imports .* does not say why/,
  ],
  [
    "a public name from its own file",
    { "src/applications/tour/a.ts": 'import { solve } from "../../api/solve";' },
    /should import solve from src\/index.ts/,
  ],
  ["an exception that is not needed", { "src/applications/tour/solve.ts": "" }, /No application needs/],
])("refuses %s", (_, changes, message) => {
  expect(check(changes)).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});
