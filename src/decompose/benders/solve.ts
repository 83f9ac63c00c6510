import type { Run } from "../../cutting/run";
import { solveInteger } from "../../integer/solve";
import { solveLp } from "../../lp/solve";
import { type Answer, relativeGap, type Status } from "../../model/answer";
import { hasCrossedLimits } from "../../model/certificates";
import { WRITTEN_TOLERANCE } from "../../model/options";
import { relaxed } from "../../model/program";
import { dot } from "../../model/sparse";
import type { Subproblems } from "../../parallel/subproblems";
import { type DecomposedRun, takeCounts } from "../run";
import { solveContinuous } from "./continuous";
import { admitsCuts, solveWithIntegers } from "./integer";
import { bundlesOf, Recourse } from "./recourse";
import { extensiveForm, Realization, type TwoStage } from "./stages";
import { SCENARIOS, type ScenarioProtocol } from "./subproblem";

export interface BendersSettings {
  /** One cut for all scenarios in each call, instead of one for each bundle. */
  readonly single: boolean;
  readonly gap: number;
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

/** Whether the recourse's best plan is as good as this value. */
function reaches({ best }: Recourse, value: number, tolerance: number): boolean {
  return best !== undefined && relativeGap(best.objective, Math.min(best.objective, value)) <= tolerance;
}

/** The recourse's best plan, with the master's bound. */
function conclude({ best, failure }: Recourse, master: Answer, status: Status): TwoStageAnswer {
  const objective = best?.objective ?? Infinity;
  const bound = failure === "unbounded" ? -Infinity : Math.min(master.bound, objective);
  return { ...best, status: failure ?? status, objective, bound, method: master.method };
}

async function decompose(
  problem: TwoStage,
  scenarios: Subproblems<ScenarioProtocol>,
  run: Run,
  settings: BendersSettings,
) {
  const { monitor, tolerance } = run;
  const integer = problem.first.integer !== undefined;
  const relaxation = new Recourse(withoutIntegers(problem), scenarios, settings.single, monitor);
  // The relaxation's plans are not the user's, so its progress is not shown.
  const own = integer ? monitor.nested() : monitor;
  const master = await solveContinuous(relaxation, { ...run, monitor: own });
  if (integer) takeCounts(monitor, own);
  const isClosed = (recourse: Recourse): boolean => reaches(recourse, master.bound, tolerance);
  const otherwise = master.status === "infeasible" ? master.status : (monitor.interruption() ?? "numerical-trouble");
  if (!integer) {
    const { best } = relaxation;
    if (!best || !isClosed(relaxation) || monitor.interruption()) return conclude(relaxation, master, otherwise);
    const check = new Recourse(problem, scenarios, true, monitor);
    await check.evaluate(best.x, "checked");
    if (check.best) relaxation.best = check.best;
    return conclude(relaxation, master, isClosed(check) ? "optimal" : (monitor.interruption() ?? "numerical-trouble"));
  }
  const recourse = new Recourse(problem, scenarios, settings.single, monitor);
  if (!isClosed(relaxation)) return conclude(recourse, master, otherwise);
  const answer = await solveWithIntegers(recourse, master.rows, run, settings.gap);
  // The master's optimum counts only if the scenarios have borne it out.
  const borneOut = answer.status !== "optimal" || reaches(recourse, answer.objective, tolerance);
  const bound = Math.max(answer.bound, master.bound);
  return conclude(recourse, { ...answer, bound }, borneOut ? answer.status : "numerical-trouble");
}

function solveExtensive(problem: TwoStage, { workspace, monitor, tolerance }: Run, gap: number): TwoStageAnswer {
  const program = extensiveForm(problem);
  const settings = { tolerance: Math.min(tolerance, WRITTEN_TOLERANCE), gap };
  const { status, objective, bound, x, method } = program.integer
    ? solveInteger(program, workspace, monitor, settings)
    : solveLp(workspace, program, settings, monitor);
  const verdict = { status, objective, bound, method, extensive: true } as const;
  if (!x || !Number.isFinite(objective)) return verdict;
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
 * Benders decomposition. What cuts cannot settle goes to the extensive form: an integer recourse that depends on
 * variables other than binary ones, a ray, which proves nothing without a point for every scenario, and trouble.
 */
export async function solveTwoStage(
  problem: TwoStage,
  run: DecomposedRun,
  settings: BendersSettings,
): Promise<TwoStageAnswer> {
  if (admitsCuts(problem) && !hasCrossedLimits(problem.first)) {
    const data = { shared: problem.second, members: bundlesOf(problem) };
    const scenarios = run.open(SCENARIOS, data, run.workspace.backend);
    try {
      const answer = await decompose(problem, scenarios, run, settings);
      if (answer.status !== "unbounded" && answer.status !== "numerical-trouble") return answer;
    } finally {
      await scenarios.close();
    }
  }
  return solveExtensive(problem, run, settings.gap);
}
