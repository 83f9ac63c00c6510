// Whether time and memory grow no faster than the model, and whether memory stays flat over many solves.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { checkModel } from "../../src/check/model";
import { solve } from "../../src/index";
import { banded } from "../generators/banded";
import type { Settings } from "../harness/compare";
import { checkRun } from "../harness/judge";
import { Runner } from "../harness/runner";
import { isOurs } from "../harness/solvers";
import type { Table } from "../table";

const MIB = 2 ** 20;
const BAND_ROWS = [100_000, 1_000_000];
/** The larger band is meant to take long, so it is not held to a limit meant for small models. */
const LEAST_TIME_LIMIT = 120;
const CHECKPOINTS = [1000, 2500, 5000, 10_000];

/** Each size has a fresh process and one solve, so that both pay for new memory and the peak is their own. */
async function growth({ solvers, threads, timeLimit: chosen }: Settings): Promise<Table> {
  const solver = solvers.find(isOurs) ?? "dikin";
  const timeLimit = Math.max(chosen, LEAST_TIME_LIMIT);
  const rows: [number, number, number][] = [];
  for (const size of BAND_ROWS) {
    const { program } = checkModel(banded(size));
    const runner = new Runner(solver);
    const run = await runner.run({ program, limits: { timeLimit, threads }, once: true }).finally(() => runner.close());
    const checked = checkRun(program, run, timeLimit);
    if (typeof checked === "string") throw new Error(`a band of ${size} rows ended as "${checked}"`);
    rows.push([size, run.seconds, (run.bytes ?? Number.NaN) / MIB]);
  }
  const [small, large] = rows;
  return {
    title: `A banded model by ${solver}`,
    columns: ["rows", "seconds", "peak MiB"],
    rows: [...rows, ["growth", large[1] / small[1], large[2] / small[2]]],
  };
}

function repetition(): Table {
  setFlagsFromString("--expose-gc");
  const collectGarbage = runInNewContext("gc");
  const rows: number[][] = [];
  for (let solves = 1; rows.length < CHECKPOINTS.length; solves++) {
    const { status } = solve(banded(20 + (solves % 100), 4, solves), { method: solves % 2 ? "interior" : "simplex" });
    if (status !== "optimal") throw new Error(`solve ${solves} ended as "${status}"`);
    if (!CHECKPOINTS.includes(solves)) continue;
    // The second pass frees the buffers that the first found dead.
    collectGarbage();
    collectGarbage();
    const { heapUsed, external, rss } = process.memoryUsage();
    rows.push([solves, heapUsed / MIB, external / MIB, rss / MIB]);
  }
  return {
    title: "Memory over many solves in one process",
    columns: ["solves", "heap MiB", "buffers and WebAssembly MiB", "resident MiB"],
    rows,
  };
}

export default async function run(settings: Settings): Promise<Table[]> {
  return [repetition(), await growth(settings)];
}
