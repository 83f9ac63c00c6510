/**
 * Bundles the program that worker threads run into a string, so that it travels with the library and no bundler has to
 * find a file for it. The WebAssembly binary is left out: the library has it already, and passes it as KERNEL.
 */
import { writeFileSync } from "node:fs";
import { build } from "esbuild";

const withoutBinary = {
  name: "without the binary",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /generated\/binary$/ }, () => ({ path: "binary", namespace: "passed" }));
    onLoad({ filter: /./, namespace: "passed" }, () => ({ contents: "export const { binary, landmarks } = KERNEL;" }));
  },
};

const { outputFiles } = await build({
  entryPoints: ["src/api/thread.ts"],
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  plugins: [withoutBinary],
  write: false,
});
writeFileSync(
  "src/kernel/generated/thread.ts",
  `export const program: string = ${JSON.stringify(outputFiles[0].text)};\n`,
);
