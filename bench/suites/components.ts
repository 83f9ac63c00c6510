// What each component of the integer search is worth: the models on which it succeeds, solved again without it.
// Times are processor times.

import { WRITTEN_TOLERANCE } from "../../src/input/options";
import { solveInteger } from "../../src/integer/solve";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { EVERYDAY_FAMILIES, everyday } from "../generators/everyday";
import type { Settings } from "../harness/compare";
import { generated, publicOr } from "../harness/instances";
import type { Table } from "../table";

/** Not one of the seeds that the search was tuned on. */
const SEED = 20;
/** Added to each time, so that the shortest solves do not decide the mean. */
const SHIFT = 0.05;

function search(program: Program, timeLimit: number, off: string[]) {
  const start = process.cpuUsage();
  const seconds = (): number => process.cpuUsage(start).user / 1e6;
  const monitor = new Monitor({ statistics: true, onProgress: () => seconds() < timeLimit });
  const settings = { tolerance: WRITTEN_TOLERANCE, parameters: { off } };
  withWorkspace(undefined, (workspace) => solveInteger(program, workspace, monitor, settings), 1);
  return { seconds: seconds() + SHIFT, phases: monitor.ledger?.phases ?? {} };
}

export default async function run({ timeLimit, models }: Settings): Promise<Table[]> {
  const families = EVERYDAY_FAMILIES.map((family) => [family, () => everyday(family, SEED)]);
  const instances = [...generated(Object.fromEntries(families)), ...publicOr("mip", {})[1]];
  const ratios = new Map<string, { model: string; ratio: number }[]>();
  for (const { name: model, load } of instances.filter(({ name }) => models?.test(name) ?? true)) {
    console.error(`components: ${model}`);
    const { program } = load();
    const { phases } = search(program, timeLimit, []);
    // The first solve also compiles the code.
    const { seconds } = search(program, timeLimit, []);
    for (const [name, { effort, successes }] of Object.entries(phases)) {
      if (effort === undefined || successes === 0) continue;
      const ratio = search(program, timeLimit, [name]).seconds / seconds;
      ratios.set(name, [...(ratios.get(name) ?? []), { model, ratio }]);
    }
  }
  const rows = Array.from(ratios, ([name, runs]) => {
    const mean = Math.exp(runs.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / runs.length);
    const worst = runs.reduce((a, b) => (b.ratio > a.ratio ? b : a));
    return [name, runs.length, mean, worst.ratio, worst.model];
  });
  const columns = ["component", "models", "times as long without it", "at worst", "on"];
  return [{ title: "components", columns, rows: rows.sort((a, b) => Number(b[2]) - Number(a[2])) }];
}
