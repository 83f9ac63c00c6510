/**
 * Builds dist/node/: the command, and the library as Node loads it.
 *
 * Parsing is most of the time to a first answer, and only `require` can put that off for a synchronous function. So
 * the code is CommonJS, where "dikin" loads what a linear `solve` needs and the rest waits for its first call. Each ES
 * module only names the exports of its CommonJS twin, so `import` and `require` share one kernel and one set of classes.
 */
import { createHash } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { build } from "tsdown";
import { LIBRARY, SHARED_SETTINGS } from "./bundling.js";

const OUT = "dist/node";
/**
 * Each file costs Node half a millisecond, so each group is one, with all that it imports and no earlier group has.
 * "dikin" loads the core at once. The errors are in it because `instanceof` cannot wait for a first call.
 */
const GROUPS = {
  core: ["src/api/solve.ts", "src/input/errors.ts", "src/result/oracle-error.ts", "src/io/file-error.ts"],
  files: ["src/io/", "src/verify/verify.ts"],
  search: ["src/integer/solve.ts"],
  quadratic: ["src/quadratic/solve.ts"],
  rest: ["src/api/", "src/dispatch/"],
};
/** The imports of the core which a linear solve never calls. Each becomes a file of its own. */
const DEFERRED = [
  { name: "integer", source: "src/integer/solve.ts", by: "src/dispatch/solve-model.ts", functions: ["solveInteger"] },
  {
    name: "convex",
    source: "src/quadratic/solve.ts",
    by: "src/dispatch/solve-model.ts",
    functions: ["solveQuadratic"],
  },
  {
    name: "extended",
    source: "src/extended/solve.ts",
    by: "src/dispatch/solve-model.ts",
    functions: ["solveExtended"],
  },
  { name: "scalar", source: "src/kernel/js-engine.ts", by: "src/kernel/workspace.ts", functions: ["createJsEngine"] },
];
const BINARY = readFileSync("src/kernel/generated/kernel.wasm");
/** Named by its content, so that code which a bundler has moved elsewhere cannot find another file under the name. */
const BINARY_FILE = `kernel-${createHash("sha256").update(BINARY).digest("hex").slice(0, 16)}.wasm`;
/** Reading the file is fastest. A bundler leaves it behind and takes the JSON, which V8 scans far faster than code. */
const BINARY_LOADER = `export function loadBinary() {
  try {
    return process.getBuiltinModule("node:fs").readFileSync(\`\${__dirname}/${BINARY_FILE}\`);
  } catch {
    return Buffer.from(require("./binary.json"), "base64");
  }
}`;
/** Here the workers' program can be had at once, by a search that has grown long enough to want a second thread. */
const PROGRAM_LOADER = `export const programAtHand = () => require("./worker-program.cjs").program;
export function keepProgramAtHand() {}`;
/** How the bundler exports a binding that might change. None of ours does. */
const GETTER =
  /Object\.defineProperty\(exports, "(\w+)", \{\s*enumerable: true,\s*get: function\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);/g;

const load = (name) => createRequire(import.meta.url)(resolve(OUT, `${name}.cjs`));

/** Functions that stand for those of another file. The `require` is literal, so that bundlers and tracers follow it. */
function standIns(name, functions) {
  const standIn = (key) =>
    `function ${key}(...args) { return (${name} ??= require("./${name}.cjs")).${key}(...args); }\n`;
  return `let ${name};\n${functions.map(standIn).join("")}`;
}

const deferring = {
  name: "deferring",
  async resolveId(specifier, importer) {
    if (specifier.endsWith(".cjs") || specifier === "./binary.json") return { id: specifier, external: true };
    const imports = DEFERRED.filter(({ by }) => resolve(by) === importer);
    const target = imports.length > 0 && (await this.resolve(specifier, importer));
    const deferred = target && imports.find(({ source }) => target.id === resolve(source));
    return deferred ? `\0${deferred.name}` : null;
  },
  load(id) {
    if (id === resolve("src/kernel/binary.ts")) return BINARY_LOADER;
    if (id === resolve("src/parallel/program-at-hand.ts")) return PROGRAM_LOADER;
    const deferred = DEFERRED.find(({ name }) => id === `\0${name}`);
    return deferred && `${standIns(deferred.name, deferred.functions)}export { ${deferred.functions} };`;
  },
};

async function bundle() {
  const { index, ...others } = LIBRARY;
  const deferred = Object.fromEntries(DEFERRED.map(({ name, source }) => [name, source]));
  await build({
    ...SHARED_SETTINGS,
    entry: {
      ...others,
      ...deferred,
      library: index,
      cli: "src/cli/main.ts",
      "cli-thread": "src/cli/thread.ts",
      "worker-program": "src/kernel/generated/thread.ts",
    },
    plugins: [...SHARED_SETTINGS.plugins, deferring],
    platform: "node",
    format: "cjs",
    outDir: OUT,
    clean: false,
    dts: false,
    outputOptions: {
      chunkFileNames: "[name].cjs",
      codeSplitting: {
        groups: Object.entries(GROUPS).map(([name, paths]) => ({
          name,
          test: (id) => paths.some((path) => id.startsWith(resolve(path))),
        })),
      },
    },
  });
}

/**
 * Makes the eager file quick to parse. It takes in the bundler's helpers. Top-level names stay and lines are short, as Node prints both for an uncaught error.
 */
function compact() {
  const [{ text }] = buildSync({
    entryPoints: [`${OUT}/core.cjs`],
    bundle: true,
    platform: "node",
    external: ["./binary.json", ...DEFERRED.map(({ name }) => `./${name}.cjs`)],
    write: false,
  }).outputFiles;
  const { code } = transformSync(text.replace(GETTER, "exports.$1 = $2;"), { minify: true, lineLimit: 200 });
  writeFileSync(`${OUT}/binary.json`, `"${BINARY.toString("base64")}"`);
  writeFileSync(`${OUT}/${BINARY_FILE}`, BINARY);
  writeFileSync(`${OUT}/core.cjs`, code);
}

/** The entry point takes each export from the group that holds it. */
function writeIndex() {
  const library = load("library");
  const names = Object.keys(library);
  const parts = Object.keys(GROUPS).map((group) => {
    const held = names.filter((name) => load(group)[name] === library[name]);
    if (group === "core") return `const { ${held} } = require("./core.cjs");\n`;
    const stray = held.find((name) => !/^(async )?function /.test(library[name]));
    if (stray) throw new Error(`${stray} is not a function, so it belongs in the core`);
    return held.length > 0 ? standIns(group, held) : "";
  });
  writeFileSync(`${OUT}/index.cjs`, `"use strict";\n${parts.join("")}module.exports = { ${names} };\n`);
  rmSync(`${OUT}/library.cjs`);
}

/** `defaults` names the entry points whose one export is their default. */
export async function buildForNode(defaults) {
  await bundle();
  compact();
  writeIndex();
  for (const name of Object.keys(LIBRARY)) {
    const exported = defaults.includes(name) ? "default library" : `const { ${Object.keys(load(name))} } = library`;
    writeFileSync(`${OUT}/${name}.js`, `import library from "./${name}.cjs";\nexport ${exported};\n`);
  }
}
