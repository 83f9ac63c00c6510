// Follows the worked example of docs/extending.md, on the solver's source as it would be with the guide's changes.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { build, type Plugin } from "esbuild";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { everyday } from "../bench/generators/everyday";
import { disagreements, examplesIn, recording } from "./support/examples";
import { solveProgramWithHighs } from "./support/highs";
import { fileBlocksIn, GUIDE, ROOT, textOf } from "./support/manual";

const guide = textOf(GUIDE);
const blocks = fileBlocksIn(guide);
const [example] = examplesIn(guide).filter(({ code }) => !blocks.some((block) => block.code === code));

/** A diff here is some lines of the file, with added lines among them. */
function patched(text: string, diff: string): string {
  const lines = diff.trimEnd().split("\n");
  const joined = (some: string[]): string => some.map((line) => line.slice(1)).join("\n");
  const context = joined(lines.filter((line) => !line.startsWith("+")));
  if (!text.includes(context)) throw new Error(`${GUIDE} quotes lines that the code no longer has:\n${context}`);
  return text.replace(context, () => joined(lines));
}

/** The files that the guide writes or changes, by absolute path. */
const changed = new Map<string, string>();
for (const { language, path, code } of blocks) {
  const file = join(ROOT, path);
  changed.set(file, language === "ts" ? code : patched(changed.get(file) ?? textOf(path), code));
}

const withChanges: Plugin = {
  name: "the guide's changes",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const file = join(resolveDir, `${path}.ts`);
      return changed.has(file) ? { path: file } : undefined;
    });
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
      changed.has(path) ? { contents: changed.get(path), loader: "ts", resolveDir: dirname(path) } : undefined,
    );
  },
};

const INTERNALS = `
  export { checkModel } from "./src/check/model";
  export { solveInteger } from "./src/integer/solve";
  export { withWorkspace } from "./src/kernel/workspace";
  export { Monitor } from "./src/monitor/monitor";`;

const folder = mkdtempSync(join(tmpdir(), "dikin-guide-"));
const outfile = join(folder, "extended.cjs");
const stdin = { contents: recording(example.code) + INTERNALS, loader: "ts", resolveDir: ROOT } as const;
/** The first call runs the example. */
const load = () => createRequire(import.meta.url)(outfile);

beforeAll(async () => {
  await build({ stdin, outfile, bundle: true, platform: "node", plugins: [withChanges], logLevel: "error" });
});
afterAll(() => rmSync(folder, { recursive: true }));

test("the example prints what it says", () => {
  expect(disagreements(example, load().printed)).toEqual([]);
});

test("the new heuristic has a switch, and leaves the optimum as it is", () => {
  const { checkModel, solveInteger, withWorkspace, Monitor } = load();
  const { program } = checkModel(everyday("covering", 1, 20, 40));
  const optimum = solveProgramWithHighs(program).objective;
  for (const off of [[], ["one-opt"]]) {
    const monitor = new Monitor({ statistics: true });
    const settings = { tolerance: 1e-8, start: program.max, parameters: { off } };
    const { objective } = withWorkspace(
      undefined,
      (workspace) => solveInteger(program, workspace, monitor, settings),
      1,
    );
    expect(objective).toBeCloseTo(optimum);
    expect(monitor.ledger.phases["one-opt"]?.successes > 0).toBe(off.length === 0);
  }
});

test("the changed files have no type error", () => {
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.fileExists = (file) => changed.has(join(file)) || ts.sys.fileExists(file);
  host.readFile = (file) => changed.get(join(file)) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...changed.keys()], { ...options, lib: ["lib.es2023.d.ts"], types: [] }, host);
  const errors = [...changed.keys()].flatMap((file) => ts.getPreEmitDiagnostics(program, program.getSourceFile(file)));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);
});
