// Benders decomposition of a two-stage program, also called the L-shaped method. The master has the first-stage
// variables x, and a variable θ for the expected cost of each bundle of scenarios.
//
// 1. Pick an x from the master, and solve every scenario there (recourse.ts).
// 2. Their duals give cuts below each θ. The certificate of an infeasible scenario gives a cut on x alone.
// 3. Repeat until the best x costs no more than the master's bound, then solve its scenarios once more with checks.
//
// continuous.ts picks the points of a continuous program, and integer.ts those of an integer one.
//
// Van Slyke and Wets, "L-shaped linear programs with applications to optimal control and stochastic programming"
// (1969).
import type { Run } from "../../coroutine/run";
import { type Method, WRITTEN_TOLERANCE } from "../../input/options";
import { solveWithoutBlocking } from "../../integer/aside";
import type { Answer, Status } from "../../model/answer";
import { type Program, relaxed } from "../../model/program";
import { dot } from "../../model/sparse";
import { hasCrossedLimits } from "../../proof/certificates";
import type { DecomposedRun } from "../run";
import { solveContinuous } from "./continuous";
import { admitsCuts, solveWithIntegers } from "./integer";
import { bundlesOf, Recourse } from "./recourse";
import { extensiveForm, Realization, type TwoStage } from "./stages";
import { SCENARIOS } from "./subproblem";

export interface BendersSettings {
  /** One cut for all scenarios in each call, instead of one for each bundle. */
  readonly single: boolean;
  readonly gap: number;
  readonly method?: Method | undefined;
}

/** `x` is the first stage's. */
export interface TwoStageAnswer extends Pick<Answer, "status" | "objective" | "bound" | "x" | "method"> {
  /** The recourse cost in each scenario. */
  readonly costs?: Float64Array | undefined;
  /** Whether the program had to be written out. */
  readonly extensive?: true;
}

function withoutIntegers(problem: TwoStage): TwoStage {
  const { first, second } = problem;
  return { ...problem, first: relaxed(first), second: { ...second, recourse: relaxed(second.recourse) } };
}

/** Whether the best decision costs this much. One that costs less than a bound shows that one of the two is wrong. */
function reaches(recourse: Recourse, value: number, tolerance: number): boolean {
  return Math.abs(recourse.gapTo(value)) <= tolerance;
}

/** The best decision, with the master's bound. A master that a feasible decision contradicts has proved nothing. */
function conclude({ best, failure }: Recourse, master: Answer, status: Status): TwoStageAnswer {
  const objective = best?.objective ?? Infinity;
  const bound = failure === "unbounded" ? -Infinity : Math.min(master.bound, objective);
  const verdict = failure ?? (status === "infeasible" && best ? "numerical-trouble" : status);
  return { ...best, status: verdict, objective, bound, method: master.method };
}

/** The status of a master that has left a gap. */
function whyOpen(master: Answer, { monitor }: Run): Status {
  return master.status === "infeasible" ? master.status : (monitor.interruption() ?? "numerical-trouble");
}

/** Makes a fresh recourse for a program with the same scenarios. */
type OpenRecourse = (problem: TwoStage) => Recourse;

/**
 * The search took the simplex's word that each scenario is feasible. Says whether the best decision passes a check of
 * that.
 */
async function checkDecision(recourse: Recourse, open: OpenRecourse): Promise<boolean> {
  const { problem, best } = recourse;
  // An integer program's answer has been checked already.
  if (!best || problem.second.recourse.integer) return best !== undefined;
  const check = open(problem);
  await check.evaluate(best.x, "checked");
  recourse.best = check.best ?? best;
  return check.best !== undefined;
}

async function decomposeContinuous(
  problem: TwoStage,
  open: OpenRecourse,
  run: Run,
  { method }: BendersSettings,
): Promise<TwoStageAnswer> {
  const { monitor, tolerance } = run;
  const recourse = open(problem);
  const master = await solveContinuous(recourse, run, method);
  if (!reaches(recourse, master.bound, tolerance) || monitor.interruption()) {
    return conclude(recourse, master, whyOpen(master, run));
  }
  const holds = (await checkDecision(recourse, open)) && reaches(recourse, master.bound, tolerance);
  return conclude(recourse, master, holds ? "optimal" : whyOpen(master, run));
}

async function decomposeInteger(
  problem: TwoStage,
  open: OpenRecourse,
  run: Run,
  { gap, method }: BendersSettings,
): Promise<TwoStageAnswer> {
  const { monitor, tolerance } = run;
  const [relaxation, recourse] = [open(withoutIntegers(problem)), open(problem)];
  // The relaxation's decisions are not the user's, so its progress is not shown.
  const nested = monitor.nested();
  const master = await solveContinuous(relaxation, { ...run, monitor: nested }, method);
  monitor.takeCounts(nested, "oracleCalls", "columnsGenerated");
  if (!reaches(relaxation, master.bound, tolerance)) {
    const isContradicted = master.status === "infeasible" && relaxation.best;
    return conclude(recourse, master, isContradicted ? "numerical-trouble" : whyOpen(master, run));
  }
  const answer = await solveWithIntegers(recourse, master.rows, run, gap);
  // The master's optimum counts only if the scenarios have borne it out.
  const bound = Math.max(answer.bound, master.bound);
  const isBorneOut = (): boolean =>
    recourse.gapTo(answer.objective) <= tolerance && recourse.gapTo(bound) >= -tolerance;
  const holds = answer.status !== "optimal" || ((await checkDecision(recourse, open)) && isBorneOut());
  const status = holds ? answer.status : (monitor.interruption() ?? "numerical-trouble");
  return conclude(recourse, { ...answer, bound, method: master.method }, status);
}

/** Solves an extensive form. `x` is all of its variables, and is there only if it is feasible. */
export async function solveWhole(
  program: Program,
  run: Run,
  asked: Omit<BendersSettings, "single">,
): Promise<TwoStageAnswer> {
  const settings = { tolerance: Math.min(run.tolerance, WRITTEN_TOLERANCE), gap: asked.gap, method: asked.method };
  const { status, objective, bound, x, method } = await solveWithoutBlocking(program, settings, run, true);
  return { status, objective, bound, method, extensive: true, x: Number.isFinite(objective) ? x : undefined };
}

async function solveExtensive(problem: TwoStage, run: Run, settings: BendersSettings): Promise<TwoStageAnswer> {
  const { x, ...verdict } = await solveWhole(extensiveForm(problem), run, settings);
  if (!x) return verdict;
  const realization = new Realization(problem.second);
  const { cost } = realization.recourse;
  const firstCols = problem.first.cost.length;
  const costs = problem.scenarios.probability.map((_, scenario) => {
    realization.load(problem.scenarios, scenario);
    return dot(cost, x.subarray(firstCols + scenario * cost.length));
  });
  return { ...verdict, x: x.slice(0, firstCols), costs };
}

/**
 * What cuts cannot settle is solved as the extensive form. That is an integer recourse that depends on variables other
 * than binary ones, a ray, which proves nothing without a point for every scenario, and numerical trouble.
 */
export async function solveTwoStage(
  problem: TwoStage,
  run: DecomposedRun,
  settings: BendersSettings,
): Promise<TwoStageAnswer> {
  if (admitsCuts(problem) && !hasCrossedLimits(problem.first)) {
    const data = { shared: problem.second, members: bundlesOf(problem) };
    const scenarios = run.open(SCENARIOS, data, run.workspace.backend);
    const open: OpenRecourse = (stages) => new Recourse(stages, scenarios, settings.single, run.monitor);
    try {
      const answer = await (problem.first.integer
        ? decomposeInteger(problem, open, run, settings)
        : decomposeContinuous(problem, open, run, settings));
      if (answer.status !== "unbounded" && answer.status !== "numerical-trouble") return answer;
    } finally {
      await scenarios.close();
    }
  }
  return solveExtensive(problem, run, settings);
}
