import { checkLinearModel } from "../../check/model";
import { solveTwoStage, solveWhole, type TwoStageAnswer } from "../../decompose/benders/solve";
import { resolveAll, resolver } from "../../decompose/references";
import { type DecomposedRun, withRun } from "../../decompose/run";
import type { Summary } from "../../index";
import { InputError, type SolveOptions } from "../../index";
import { checkOptions, type OptionChecks, SOLVE_CHECKS } from "../../input/options";
import { checkChoice, checkKeys, checkObject, refuse, wholeNumber } from "../../input/values";
import { columnLabel, relaxed, vectorInSense } from "../../model/program";
import { Monitor } from "../../monitor/monitor";
import { noAnswer } from "../../proof/judge";
import { byName } from "../../result/naming";
import { summarize } from "../../result/present";
import { APPLICATION_CHECKS, type ApplicationOptions } from "../common/input/options";
import { checkpointOf, unlessHalted } from "../common/solving/checkpoint";
import { formulate } from "./formulate";
import { writeTree } from "./multistage";
import type { StochasticProblem } from "./problem";
import { listScenarios } from "./scenarios";
import { Targets } from "./targets";

export interface StochasticOptions extends ApplicationOptions, Pick<SolveOptions, "relax"> {
  /** With integer variables, the relative gap that counts as optimal: the tolerance unless given. */
  readonly gap?: number;
  /** One cut in each call, or one for each bundle of scenarios, which needs fewer calls. "multiple" unless given. */
  readonly cuts?: "single" | "multiple";
  /** Solve for this many sampled scenarios. Unless given: all of them, or 1,000 if they are too many to list. */
  readonly samples?: number;
  /** For the sample: 1 unless given. */
  readonly seed?: number;
}

/** `objective` is the first stage's cost plus the expected cost of the others. */
export interface StochasticResult extends Summary {
  /** The first-stage variables, in the model's order. Empty without a plan. */
  readonly x: Float64Array;
  /** `x` by name. */
  readonly values: Readonly<Record<string, number>>;
  /** The number of scenarios solved, with the probability and the later stages' cost of each. */
  readonly scenarios: number;
  readonly probabilities: Float64Array;
  readonly scenarioCosts: Float64Array;
  /** Whether those scenarios are a sample. The status and the bound then hold for the sample only. */
  readonly sampled: boolean;
  /** False if the scenarios had to be solved together, as one program. */
  readonly decomposed: boolean;
  readonly warnings: readonly string[];
}

const CHECKS: OptionChecks<StochasticOptions> = {
  ...APPLICATION_CHECKS,
  relax: SOLVE_CHECKS.relax,
  gap: SOLVE_CHECKS.gap,
  cuts: (place, value) => checkChoice(place, value, ["single", "multiple"]),
  samples: (place, value) => wholeNumber(place, value, 1),
  seed: wholeNumber,
};

/** Checks a problem's model and stages. */
function checkStages(problem: StochasticProblem, relax = false) {
  checkKeys("The problem", problem, ["model", "firstStage", "laterStages", "scenarios", "factors"]);
  const checked = checkLinearModel(problem.model, "A stochastic program");
  const model = relax ? { ...checked, program: relaxed(checked.program) } : checked;
  const { firstStage, laterStages = [] } = problem;
  if (!Array.isArray(laterStages)) refuse("laterStages", "an array of lists of variables", laterStages);
  const variable = resolver(model, "variable");
  const stageOf = new Int32Array(model.program.matrix.cols).fill(1);
  for (const j of resolveAll("firstStage", firstStage, variable)) stageOf[j] = 0;
  laterStages.forEach((list, k) => {
    for (const j of resolveAll(`laterStages[${k}]`, list, variable)) {
      if (stageOf[j] !== 1 && stageOf[j] !== k + 2) throw new InputError(`${columnLabel(model, j)} is in two stages`);
      stageOf[j] = k + 2;
    }
  });
  return { model, stageOf, names: model.columnNames?.filter((_, j) => stageOf[j] === 0) };
}

/** Checks a problem of two stages and splits it into them. */
export function prepare(
  problem: StochasticProblem,
  { relax, samples, seed = 1 }: StochasticOptions = {},
  checkpoint = () => {},
) {
  const { model, stageOf, names } = checkStages(problem, relax);
  const isFirstStage = Uint8Array.from(stageOf, (stage) => Number(stage === 0));
  const warnings: string[] = [];
  const targets = new Targets(model, isFirstStage);
  const list = listScenarios(problem, targets, { samples, seed }, warnings, checkpoint);
  const stages = formulate(model.program, isFirstStage, targets.list, list, checkpoint);
  return { stages, sense: model.sense, names, sampled: list.sampled, warnings };
}

interface Solved extends Pick<StochasticResult, "probabilities" | "sampled" | "warnings"> {
  readonly answer: TwoStageAnswer;
  readonly names: readonly string[] | undefined;
}

/** For a solve that was stopped while its scenarios were being listed. */
function unprepared(monitor: Monitor, { samples }: StochasticOptions): Solved {
  const answer = noAnswer(monitor.interruption() ?? "aborted", "simplex");
  return { answer, names: undefined, warnings: [], probabilities: new Float64Array(0), sampled: samples !== undefined };
}

async function decompose(problem: StochasticProblem, options: StochasticOptions, run: DecomposedRun): Promise<Solved> {
  run.monitor.sense = problem.model?.sense ?? "min";
  const { stages, ...rest } = prepare(problem, options, checkpointOf(run.monitor));
  const { cuts, method, gap = run.tolerance } = options;
  const answer = await solveTwoStage(stages, run, { single: cuts === "single", method, gap });
  return { ...rest, answer, probabilities: stages.scenarios.probability };
}

async function solveTree(problem: StochasticProblem, options: StochasticOptions, run: DecomposedRun): Promise<Solved> {
  const { relax, samples, seed = 1, method, gap = run.tolerance } = options;
  const { monitor } = run;
  const { model, stageOf, names } = checkStages(problem, relax);
  monitor.sense = model.sense;
  const warnings: string[] = [];
  const tree = writeTree(problem, model, stageOf, { samples, seed }, warnings, checkpointOf(monitor));
  const { x, ...verdict } = await solveWhole(tree.program, run, { gap, method });
  const first = stageOf.filter((stage) => stage === 0).length;
  const answer = { ...verdict, x: x?.slice(0, first), costs: x && tree.scenarioCosts(x) };
  return { answer, names, warnings, probabilities: tree.probabilities, sampled: tree.sampled };
}

/** Solves a stochastic program: two stages by Benders decomposition, and more by writing out the scenario tree. */
export async function solveStochastic(
  problem: StochasticProblem,
  options: StochasticOptions = {},
): Promise<StochasticResult> {
  checkOptions(options, CHECKS);
  checkObject("The problem", problem);
  const monitor = new Monitor(options);
  const solve = problem.laterStages?.length ? solveTree : decompose;
  return withRun(options, monitor, async (run) => {
    const solved = await unlessHalted(() => solve(problem, options, run));
    const { answer, names, probabilities, sampled, warnings } = solved ?? unprepared(monitor, options);
    const x = vectorInSense("min", answer.x ?? new Float64Array(0));
    return {
      ...summarize(answer, monitor.sense, monitor, run.workspace.backend),
      x,
      values: byName(names, x),
      scenarios: probabilities.length,
      probabilities,
      scenarioCosts: vectorInSense(monitor.sense, answer.costs ?? new Float64Array(0)),
      sampled,
      decomposed: !answer.extensive,
      warnings,
    };
  });
}
