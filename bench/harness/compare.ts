import type { Program } from "../../src/model/program";
import type { Table } from "../table";
import type { Instance } from "./instances";
import { type Checked, checkRun, verdicts } from "./judge";
import { Runner } from "./runner";
import { BEST_OF, type Limits } from "./solvers";
import { summarize } from "./summary";

/** What the command line chose. Every suite is called with it. */
export interface Settings extends Limits {
  readonly solvers: string[];
  /** Only the models whose names match. */
  readonly models?: RegExp;
}

async function fastestRun(runners: Runner[], program: Program, limits: Limits): Promise<Checked> {
  let best: Checked = "";
  for (const runner of runners) {
    const timeLimit: number = typeof best === "string" ? limits.timeLimit : Math.max(best.seconds, 1e-3);
    const run = checkRun(program, await runner.run({ program, limits: { ...limits, timeLimit } }), timeLimit);
    if (best === "" || typeof run !== "string") best = run;
  }
  return best;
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
  const runners = solvers.map((solver) => (BEST_OF[solver] ?? [solver]).map((method) => new Runner(method)));
  try {
    // The solvers take each model in turn, so that a spell in which the machine is slow falls on them all.
    for (const { name, program, runs } of models) {
      console.error(`${title}: ${name}`);
      for (const methods of runners) runs.push(await fastestRun(methods, program, { timeLimit, threads }));
    }
  } finally {
    for (const runner of runners.flat()) runner.close();
  }
  return summarize({
    title,
    solvers,
    timeLimit,
    models: models.map(({ name }) => name),
    verdicts: models.map(({ program, runs, optimum }) => verdicts(program, runs, optimum)),
  });
}
