import type { Table } from "../table";
import type { Instance } from "./instances";
import { type Checked, checkRun, verdicts } from "./judge";
import { Runner } from "./runner";
import type { Limits } from "./solvers";
import { summarize } from "./summary";

/** What the command line chose. Every suite is called with it. */
export interface Settings extends Limits {
  readonly solvers: string[];
  /** Only the models whose names match. */
  readonly models?: RegExp;
}

/** Times each solver on each model, one at a time, and checks every answer. */
export async function compare(title: string, instances: Instance[], settings: Settings): Promise<Table[]> {
  const { solvers, timeLimit, threads } = settings;
  const chosen = instances.filter(({ name }) => settings.models?.test(name) ?? true);
  if (chosen.length === 0 || solvers.length === 0) throw new Error("no model or no solver is left to run");
  const models = chosen.map(({ name, load }) => {
    try {
      return { ...load(), name, runs: [] as Checked[] };
    } catch (cause) {
      throw new Error(`${name}: ${(cause as Error).message}`, { cause });
    }
  });
  const runners = solvers.map((solver) => new Runner(solver));
  try {
    // The solvers take each model in turn, so that a spell in which the machine is slow falls on them all.
    for (const { name, program, runs } of models) {
      console.error(`${title}: ${name}`);
      for (const runner of runners) {
        runs.push(checkRun(program, await runner.run({ program, limits: { timeLimit, threads } }), timeLimit));
      }
    }
  } finally {
    for (const runner of runners) runner.close();
  }
  return summarize({
    title,
    solvers,
    timeLimit,
    models: models.map(({ name }) => name),
    verdicts: models.map(({ program, runs, optimum }) => verdicts(program, runs, optimum)),
  });
}
