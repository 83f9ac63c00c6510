/**
 * Bundles the programs that worker threads run into strings, so that they travel with the library and no bundler has to
 * find a file for them. They hold neither the kernel's binary nor their own text: a worker is sent those.
 */
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { replacing } from "./replacing.js";

async function writeProgram(name, entry, plugins = []) {
  const settings = { bundle: true, minify: true, format: "iife", target: "es2022", write: false };
  const { outputFiles } = await build({ ...settings, entryPoints: [entry], plugins });
  const source = `export const program: string = ${JSON.stringify(outputFiles[0].text)};\n`;
  writeFileSync(`src/kernel/generated/${name}.ts`, source);
}

// The second holds the first.
await writeProgram("simplex-thread", "src/simplex/background-thread.ts");
await writeProgram("thread", "src/dispatch/thread.ts", [
  replacing({
    "src/kernel/binary.ts": "export const loadBinary = () => new Uint8Array(outfit.binary);",
    "src/parallel/program-at-hand.ts": "export const programAtHand = () => outfit.program;",
    "src/parallel/program.ts": "export const loadProgram = async () => outfit.program;",
  }),
]);
