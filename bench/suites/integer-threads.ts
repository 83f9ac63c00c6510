// Integer searches on two threads beside one. A model counts if one thread needs two seconds or more and finishes.
import { type Model, type Result, type SolveOptions, solve } from "../../src";
import { loadProgram } from "../../src/parallel/program";
import { dataPath, hasData } from "../../test/support/data";
import { everyday } from "../generators/everyday";
import type { Settings } from "../harness/compare";
import { inFolder } from "../harness/instances";
import type { Table } from "../table";

const LEAST_SECONDS = 2;
/** Not one of the seeds that the search was tuned on. */
const SEEDS = [31, 32];
/** The families at sizes that take seconds. */
const LARGER: [family: string, ...size: number[]][] = [
  ["roster"],
  ["job shop", 11, 10],
  ["lot sizing", 10, 18],
  ["facility location", 40, 120],
  ["unit commitment", 24, 24],
  ["assignment", 15, 120],
  ["network design", 17, 18],
  ["routing", 11],
  ["covering", 250, 700],
];

function models(): [name: string, load: () => Model][] {
  const generated = LARGER.flatMap(([family, ...size]) =>
    SEEDS.map((seed): [string, () => Model] => [`${family} ${seed}`, () => everyday(family, seed, ...size)]),
  );
  const files = hasData ? inFolder(dataPath("wide/mip")) : [];
  return [...generated, ...files.map(({ name, load }): [string, () => Model] => [name, () => load().program])];
}

export default async function run({ timeLimit, models: pattern }: Settings): Promise<Table[]> {
  // The package's build for Node reads the workers' program by itself. The source does not.
  await loadProgram();
  const rows: [string, number, number, number][] = [];
  for (const [name, load] of models().filter(([name]) => pattern?.test(name) ?? true)) {
    const model = load();
    const time = (options: SolveOptions): Result => solve(model, { timeLimit, ...options });
    const one = time({ threads: 1 });
    console.error(`integer-threads: ${name} ${one.status} ${one.seconds.toFixed(1)}`);
    if (one.status === "time-limit" || one.seconds < LEAST_SECONDS) continue;
    const [two, free] = [time({ threads: 2 }), time({ threads: 2, deterministic: false })];
    if (two.status !== "time-limit" && (two.objective !== one.objective || two.nodes !== one.nodes)) {
      throw new Error(`${name}: two threads took other steps than one`);
    }
    rows.push([name, one.seconds, one.seconds / two.seconds, one.seconds / free.seconds]);
  }
  const mean = (column: 1 | 2 | 3): number =>
    Math.exp(rows.reduce((sum, row) => sum + Math.log(row[column]), 0) / rows.length);
  const columns = ["model", "one thread, s", "two, times faster", "with deterministic: false"];
  return [{ title: "integer-threads", columns, rows: [...rows, ["geometric mean", mean(1), mean(2), mean(3)]] }];
}
