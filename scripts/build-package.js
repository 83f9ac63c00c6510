/** Bundles src/ into dist/: the library as ESM and CommonJS with types, and the command. */
import { copyFileSync } from "node:fs";
import { build } from "tsdown";
import { ENTRY_POINTS } from "./entry-points.js";

const shared = {
  config: false,
  platform: "neutral",
  // fflate's entry point for Node imports Node modules, so its portable build is bundled.
  deps: { neverBundle: [/^node:/], onlyBundle: ["fflate"] },
  checks: { pluginTimings: false },
  logLevel: "warn",
};

await build({
  ...shared,
  entry: Object.fromEntries(ENTRY_POINTS.map(({ name, source }) => [name, source])),
  format: ["esm", "cjs"],
  dts: true,
});
await build({
  ...shared,
  entry: { main: "src/cli/main.ts", worker: "src/cli/worker.ts" },
  outDir: "dist/cli",
  format: "esm",
  dts: false,
});
copyFileSync("node_modules/fflate/LICENSE", "dist/fflate.LICENSE");
