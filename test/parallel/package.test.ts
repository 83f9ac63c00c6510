// Workers in the built package, in processes of their own. `npm test` builds it first.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../..");

test.each([
  ["module", 'import { solveAsync } from "dikin"'],
  ["commonjs", 'const { solveAsync } = require("dikin")'],
])("as %s, solveAsync uses a worker, and the process then ends by itself", async (type, load) => {
  const program = `${load};
    process.on("worker", () => console.log("worker"));
    process.on("exit", () => console.log(process.getActiveResourcesInfo().includes("MessagePort")));
    solveAsync({ objective: { x: 1 }, offset: 7 }).then(({ objective }) => console.log(objective));`;
  const args = [`--input-type=${type}`, "--eval", program];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: ROOT, env: {} });
  expect(stdout.split("\n")).toEqual(["worker", "7", "false", ""]);
});

test("a bundle holds the workers' program only if it imports solveAsync", async () => {
  const holdsProgram = async (name: string) => {
    const stdin = { contents: `export { ${name} } from "./dist/index.js"`, resolveDir: ROOT };
    const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
    return outputFiles[0].text.includes("parentPort");
  };
  expect([await holdsProgram("solve"), await holdsProgram("solveAsync")]).toEqual([false, true]);
});
