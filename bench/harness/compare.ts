import type { Program } from "../../src/model/program";
import type { Table } from "../table";
import type { Variant } from "../vary/variant";
import type { Instance } from "./instances";
import { type Checked, checkRun, verdicts } from "./judge";
import { Runner } from "./runner";
import { BEST_OF, isOurs, type Limits } from "./solvers";
import { countedWork, summarize } from "./summary";

/** What the command line chose. Every suite is called with it. */
export interface Settings extends Limits {
  readonly solvers: string[];
  /** Only the models whose names match. */
  readonly models?: RegExp;
  /** Copies of dikin with a constant changed, to compare with dikin as it is. */
  readonly vary?: Variant[];
}

/** A column of the tables: a solver, and a process for each of its methods. */
interface Entrant {
  readonly name: string;
  readonly runners: Runner[];
}

/** The chosen solvers, each of ours followed by its variants. */
function entrantsOf({ solvers, vary = [] }: Settings): Entrant[] {
  const needsWasm = solvers.some((solver) => isOurs(solver) && !solver.startsWith("dikin-js"));
  for (const variant of vary) variant.build(needsWasm);
  return solvers.flatMap((solver) => {
    const runnersIn = (root?: string): Runner[] =>
      (BEST_OF[solver] ?? [solver]).map((method) => new Runner(method, root));
    const variants = isOurs(solver) ? vary : [];
    return [
      { name: solver, runners: runnersIn() },
      ...variants.map(({ name, root }) => ({ name: `${solver} ${name}`, runners: runnersIn(root) })),
    ];
  });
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
  const { timeLimit, threads } = settings;
  const chosen = instances.filter(({ name }) => settings.models?.test(name) ?? true);
  if (chosen.length === 0 || settings.solvers.length === 0) throw new Error("no model or no solver is left to run");
  const models = chosen.map(({ name, load }) => {
    try {
      return { ...load(), name, runs: [] as Checked[] };
    } catch (cause) {
      throw new Error(`${name}: ${(cause as Error).message}`, { cause });
    }
  });
  const entrants = entrantsOf(settings);
  try {
    // The solvers take each model in turn, so that a spell in which the machine is slow falls on them all.
    for (const { name, program, runs } of models) {
      console.error(`${title}: ${name}`);
      for (const { runners } of entrants) runs.push(await fastestRun(runners, program, { timeLimit, threads }));
    }
  } finally {
    for (const runner of entrants.flatMap(({ runners }) => runners)) runner.close();
  }
  const comparison = {
    title,
    solvers: entrants.map(({ name }) => name),
    timeLimit,
    models: models.map(({ name }) => name),
    verdicts: models.map(({ program, runs, optimum }) => verdicts(program, runs, optimum)),
  };
  const tables = summarize(comparison);
  const runs = models.map((model) => model.runs);
  return settings.vary ? [countedWork(comparison, runs), ...tables] : tables;
}
