/**
 * Bundles src/ into dist/.
 *
 *   dist/       the library for any host, as ESM and CommonJS with types
 *   dist/node/  the command, and the library as Node loads it: the same code, arranged to start quickly
 */
import { appendFileSync, copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { build } from "tsdown";
import * as jsKernel from "../src/kernel/generated/scalar.js";
import { deferred } from "./deferred.js";
import { ENTRY_POINTS } from "./entry-points.js";

const BUNDLED = { fflate: "fflate", "@assemblyscript/loader": "assemblyscript" };
const library = Object.fromEntries(ENTRY_POINTS.map(({ name, source }) => [name, source]));

function replace(pattern, source) {
  return { name: `replace ${pattern}`, load: (id) => (pattern.test(id) ? source : null) };
}

/** fflate fills its tables as it loads, which most programs never need. */
const lazyGunzip = replace(
  /fflate[\\/](esm[\\/](browser\.js|index\.mjs)|lib[\\/]node\.cjs)$/,
  deferred("fflate", ["Gunzip"]),
);

/** Node always has WebAssembly at hand, and parsing the other kernel would be a third of the time to start. */
const lazyJsKernel = replace(
  /generated[\\/]scalar\.js$/,
  deferred("./src/kernel/generated/scalar.js", Object.keys(jsKernel), { asText: true }),
);

/** `require` gives a default export itself, as the packages that we stand in for do. The types must say so too. */
function exportDefaultDirectly(name) {
  const types = readFileSync(`dist/${name}.d.cts`, "utf8");
  const [line, others, main] = /^export \{ (.*), (\w+) as default \};/m.exec(types) ?? [];
  if (!line) return;
  const namespace = `declare namespace ${main} {\n  export { ${others} };\n}\nexport = ${main};`;
  writeFileSync(`dist/${name}.d.cts`, types.replace(line, namespace));
  const alias = '\nObject.defineProperty(module.exports, "default", { value: module.exports });\n';
  for (const folder of ["dist", "dist/node"]) appendFileSync(`${folder}/${name}.cjs`, alias);
}

const shared = {
  config: false,
  platform: "neutral",
  deps: { neverBundle: [/^node:/], onlyBundle: Object.keys(BUNDLED) },
  checks: { pluginTimings: false },
  logLevel: "warn",
};

async function buildForNode(format, extension, entry) {
  await build({
    ...shared,
    entry,
    outDir: "dist/node",
    clean: false,
    format,
    dts: false,
    plugins: [lazyGunzip, lazyJsKernel],
    // Each file costs Node a millisecond or two, so all that "dikin" imports is one.
    outputOptions: {
      chunkFileNames: `[name]${extension}`,
      codeSplitting: { groups: [{ name: "core", test: /src[\\/](api|io|model)[\\/]/ }] },
    },
  });
  // A second pass takes in the bundler's helpers and leaves only ASCII, which V8 scans fastest. Names stay and lines
  // are short, as Node prints both for an uncaught error.
  buildSync({
    entryPoints: [`dist/node/index${extension}`, `dist/node/core${extension}`],
    outdir: "dist/node",
    outExtension: { ".js": extension },
    allowOverwrite: true,
    bundle: true,
    platform: "node",
    packages: "external",
    external: [`./core${extension}`, `./thread${extension}`],
    format,
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    supported: { "template-literal": false },
  });
}

await build({ ...shared, entry: library, format: ["esm", "cjs"], dts: true, plugins: [lazyGunzip] });
await buildForNode("esm", ".js", { ...library, cli: "src/cli/main.ts", "cli-thread": "src/cli/thread.ts" });
await buildForNode("cjs", ".cjs", library);
for (const name of Object.keys(library)) exportDefaultDirectly(name);
for (const name of Object.values(BUNDLED)) copyFileSync(`node_modules/${name}/LICENSE`, `dist/${name}.LICENSE`);
