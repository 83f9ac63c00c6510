// Records a built release in records/NAME: `npx tsx test/release/record.ts FOLDER NAME`. See README.md.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { transformSync } from "esbuild";
import ts from "typescript";
import { examplesIn } from "../support/examples";
import { CALLS, FILES, PARSED_CALLS } from "./inputs/commands";
import { SOLVES } from "./inputs/solutions";
import { exportsOf, observeCall, toJson } from "./observe";
import { RECORDS, type Records } from "./records";

if (process.argv.length !== 4) throw new Error("Give the folder of a built release, and a name for its record");
const release = resolve(process.argv[2]);
const manifest = JSON.parse(readFileSync(join(release, "package.json"), "utf8"));
const entryPoints = Object.entries<{ import?: { types: string; node: string } }>(manifest.exports).flatMap(
  ([path, target]) => (target.import ? { specifier: `dikin${path.slice(1)}`, ...target.import } : []),
);
/** The record's files, which are written only once all of them are known. */
const files = new Map<string, string>();

/** JSON with a line for each entry of the first levels, so that a difference is easy to find. */
function layOut(value: unknown, levels: number): string {
  if (levels === 0 || typeof value !== "object" || Array.isArray(value)) return JSON.stringify(value);
  const lines = Object.entries(value ?? {}).map(([key, each]) => `${JSON.stringify(key)}: ${layOut(each, levels - 1)}`);
  return `{\n${lines.join(",\n")}\n}`;
}

function keep<Name extends keyof Records>(name: Name, record: Records[Name], levels: number): void {
  files.set(`${name}.json`, `${layOut(record, levels)}\n`);
}

function recordExports(): void {
  const specifiers = entryPoints.map(({ specifier }) => specifier);
  keep("exports", { specifiers, kinds: exportsOf(release, specifiers) }, 2);
}

/** The compiler cannot compare the names that two versions infer from any model, but it can for a given one. */
const MODEL_TYPES = [
  'import("./index.js").Model',
  'import("./index.js").ArrayModel',
  "{ objective: { a: 1 }; constraints: { row: { terms: { b: 1 }; max: 1 } }; variables: { c: { max: 1 } } }",
];

/** The expressions for an exported value: its name, with each kind of model if it is generic in one. A type has none. */
function usesOf(exported: ts.Symbol, checker: ts.TypeChecker): string[] {
  const { flags, valueDeclaration: declaration } =
    exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (!(flags & ts.SymbolFlags.Value)) return [];
  const parameter = declaration && ts.isFunctionDeclaration(declaration) ? declaration.typeParameters?.[0] : undefined;
  return parameter?.constraint?.getText() === "Model"
    ? MODEL_TYPES.map((type) => `${exported.name}<${type}>`)
    : [exported.name];
}

/** The declarations without their comments, and for each entry point a file that compiles while today's fit them. */
function recordTypes(): void {
  const program = ts.createProgram(
    entryPoints.map(({ types }) => join(release, types)),
    { module: ts.ModuleKind.NodeNext, types: [] },
  );
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  for (const source of program.getSourceFiles().filter(({ fileName }) => dirname(fileName) === join(release, "dist"))) {
    files.set(`types/${basename(source.fileName)}`, printer.printFile(source));
  }
  for (const { specifier, types } of entryPoints) {
    const source = program.getSourceFile(join(release, types)) as ts.SourceFile;
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(source) as ts.Symbol);
    const name = basename(types, ".d.ts");
    const lines = [
      `import * as now from "${specifier}";`,
      `import type * as then from "./${name}.js";`,
      `export type { ${symbols.map((symbol) => symbol.name).join(", ")} } from "${specifier}";`,
      ...symbols
        .flatMap((symbol) => usesOf(symbol, checker))
        .map((use) => `(now.${use}) satisfies typeof then.${use};`),
    ];
    files.set(`types/${specifier.replaceAll("/", "-")}.check.ts`, `${lines.join("\n")}\n`);
  }
}

function recordPrograms(scratch: string): void {
  mkdirSync(join(scratch, "node_modules"));
  symlinkSync(release, join(scratch, "node_modules/dikin"));
  const manual = readdirSync(join(release, "docs"), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".md"),
  );
  const pages = [
    join(release, "README.md"),
    ...manual.sort().map((name) => join(release, "docs", name)),
    join(import.meta.dirname, "inputs/programs.md"),
  ];
  const printed: Records["printed"] = {};
  for (const page of pages) {
    const examples = examplesIn(readFileSync(page, "utf8")).filter(({ fragment }) => !fragment);
    for (const [k, { code }] of examples.entries()) {
      const name = `${basename(page, ".md").toLowerCase()}-${k + 1}`;
      if (name in printed) throw new Error(`Two pages are named ${basename(page)}`);
      const watch = `console.info = () => {}; console.log = (...values) => process.stdout.write(JSON.stringify((${toJson})(values)) + "\\n");`;
      writeFileSync(join(scratch, "program.mjs"), watch + transformSync(code, { loader: "ts" }).code);
      const lines = execFileSync(process.execPath, ["program.mjs"], { cwd: scratch, encoding: "utf8" }).split("\n");
      printed[name] = lines.filter(Boolean).map((line) => JSON.parse(line));
      files.set(`programs/${name}.ts`, code);
    }
  }
  keep("printed", printed, 1);
}

async function recordCommands(scratch: string): Promise<void> {
  const run = async (args: string[]) => {
    const { status, stdout } = spawnSync(process.execPath, [join(release, manifest.bin.dikin), ...args], {
      encoding: "utf8",
    });
    return { code: status, stdout };
  };
  const listed = async (args: string[], pattern: RegExp) =>
    Array.from((await run([...args, "--help"])).stdout.matchAll(pattern), ([, word]) => word);
  for (const command of await listed([], /^ {2}(?!help)([a-z]+) /gm)) {
    const words = [...CALLS, ...PARSED_CALLS]
      .map((call) => call.split(" "))
      .filter(([first]) => first === command)
      .flat();
    const missing = [command, ...(await listed([command], /^ {2}(--[a-z-]+)/gm))].filter(
      (word) => !words.includes(word),
    );
    if (missing.length > 0) throw new Error(`No call of "${command}" in inputs/commands.ts has ${missing.join(", ")}`);
  }
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(scratch, name), text);
  const calls: Records["commands"]["calls"] = {};
  for (const call of CALLS) calls[call] = await observeCall(call, scratch, run);
  keep("commands", { files: FILES, calls, parsed: PARSED_CALLS }, 2);
}

async function recordSolutions(): Promise<void> {
  const dikin: typeof import("dikin") = await import(
    pathToFileURL(join(release, manifest.exports["."].import.node)).href
  );
  const solutions: Records["solutions"] = {};
  for (const [name, [model, solve]] of Object.entries(SOLVES)) {
    const file = dikin.writeSolution(await solve(dikin, model));
    if (!dikin.verify(model, dikin.readSolution(file)).ok) throw new Error(`The release rejects its own file: ${name}`);
    solutions[name] = { model, file };
  }
  keep("solutions", solutions, 2);
}

const scratch = mkdtempSync(join(tmpdir(), "dikin-"));
try {
  recordExports();
  recordTypes();
  await recordSolutions();
  await recordCommands(scratch);
  recordPrograms(scratch);
} finally {
  rmSync(scratch, { recursive: true });
}
for (const [name, text] of files) {
  const path = join(RECORDS, process.argv[3], name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: "wx" });
}
