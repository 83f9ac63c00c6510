// What the built package costs before it solves anything: its size, its start, and reading a file.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { readModel, writeModel } from "../../src";
import { hasData, readData } from "../../test/support/data";
import { banded } from "../generators/banded";
import { highs } from "../peers/highs";
import type { Table } from "../table";

const ROOT = join(import.meta.dirname, "../..");
const STARTS = 15;
const READS = 3;

const FIRST_ANSWER = {
  dikin: `(await import("dikin")).solve({ sense: "max", objective: { x: 3, y: 2 },
    constraints: { a: { terms: { x: 1, y: 1 }, max: 4 }, b: { terms: { x: 1, y: 3 }, max: 6 } } }).objective`,
  highs: `(await (await import("highs")).default())
    .solve("max\\n 3 x + 2 y\\nst\\n a: x + y <= 4\\n b: x + 3 y <= 6\\nend").ObjectiveValue`,
};

function firstAnswer(expression: string): number {
  const program = `const from = performance.now(); const value = ${expression}; const to = performance.now();
    console.log(JSON.stringify([value, to - from]))`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", program], { cwd: ROOT });
  const [value, milliseconds] = JSON.parse(output.toString());
  if (Math.abs(value - 12) > 1e-6) throw new Error(`The first answer is ${value}, not 12`);
  return milliseconds;
}

/** The best time of each, taken in turns so that both meet the same disturbances. */
function inTurns(rounds: number, ours: () => number, theirs: () => number): [number, number] {
  const times = Array.from({ length: rounds }, () => [ours(), theirs()]);
  return [Math.min(...times.map(([time]) => time)), Math.min(...times.map(([, time]) => time))];
}

function reading(format: "mps" | "lp", data: Uint8Array, cols: number): [number, number] {
  const timed = (read: () => number) => (): number => {
    const started = performance.now();
    if (read() !== cols) throw new Error(`The ${format} file was misread`);
    return performance.now() - started;
  };
  return inTurns(
    READS,
    timed(() => readModel(data).matrix.cols),
    timed(() => highs.withModel({ format, data }, (model) => model.getDimensions().numCols)),
  );
}

function gzippedSizes(): [number, number] {
  const stdin = { contents: 'export { solve } from "./dist/index.js";', resolveDir: ROOT };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  const { resolve } = createRequire(import.meta.url);
  const kilobytes = (bytes: Uint8Array): number => gzipSync(bytes).length / 1000;
  const [script, binary] = ["highs", "highs/runtime"].map((name) => kilobytes(readFileSync(resolve(name))));
  return [kilobytes(bundle.contents), script + binary];
}

export default async function run(): Promise<Table[]> {
  const name = hasData ? "osa-30" : "a generated model";
  const mps = hasData
    ? gunzipSync(readData("lp/kennington/osa-30.mps.gz"))
    : Buffer.from(writeModel(banded(30_000), "mps"));
  const model = readModel(mps);
  const measures: Record<string, [number, number]> = {
    "from import to a first answer in a new process, ms": inTurns(
      STARTS,
      () => firstAnswer(FIRST_ANSWER.dikin),
      () => firstAnswer(FIRST_ANSWER.highs),
    ),
    [`reading ${name} as MPS, ms`]: reading("mps", mps, model.matrix.cols),
    [`reading ${name} as LP, ms`]: reading("lp", Buffer.from(writeModel(model, "lp")), model.matrix.cols),
    "solve, bundled and gzipped, KB": gzippedSizes(),
  };
  const rows = Object.entries(measures).map(([what, [ours, theirs]]) => [what, ours, theirs, theirs / ours]);
  return [{ title: "Starting and reading", columns: ["what", "dikin", "highs", "highs / dikin"], rows }];
}
