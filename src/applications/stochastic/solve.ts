import { solveTwoStage } from "../../decompose/benders/solve";
import { resolveAll, resolver } from "../../decompose/references";
import { withRun } from "../../decompose/run";
import { checkLinearModel } from "../../model/check-model";
import { checkChoice, checkKeys, wholeNumber } from "../../model/input";
import { Monitor } from "../../model/monitor";
import {
  COMMON_CHECKS,
  type CommonOptions,
  checkOptions,
  type OptionChecks,
  SOLVE_CHECKS,
  type SolveOptions,
} from "../../model/options";
import { relaxed, vectorInSense } from "../../model/program";
import { byName, type Summary, summarize } from "../../model/result";
import { formulate } from "./formulate";
import type { StochasticProblem } from "./problem";
import { listScenarios } from "./scenarios";
import { Targets } from "./targets";

export interface StochasticOptions extends CommonOptions, Pick<SolveOptions, "relax"> {
  /** With integer variables, the relative gap that counts as optimal: the tolerance unless given. */
  readonly gap?: number;
  /** One cut in each call, or one for each bundle of scenarios, which needs fewer calls. "multiple" unless given. */
  readonly cuts?: "single" | "multiple";
  /** Solve for this many sampled scenarios. Unless given: all of them, or 1,000 if they are too many to list. */
  readonly samples?: number;
  /** For the sample: 1 unless given. */
  readonly seed?: number;
}

/** `objective` is the first stage's cost plus the expected cost of the second. */
export interface StochasticResult extends Summary {
  /** The first-stage variables, in the model's order. Empty without a plan. */
  readonly x: Float64Array;
  /** `x` by name. */
  readonly values: Readonly<Record<string, number>>;
  /** The number of scenarios solved, with the probability and the second-stage cost of each. */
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
  ...COMMON_CHECKS,
  relax: SOLVE_CHECKS.relax,
  gap: SOLVE_CHECKS.gap,
  cuts: (place, value) => checkChoice(place, value, ["single", "multiple"]),
  samples: (place, value) => wholeNumber(place, value, 1),
  seed: wholeNumber,
};

/** Checks a problem and splits it into stages. */
export function prepare(problem: StochasticProblem, { relax, samples, seed = 1 }: StochasticOptions = {}) {
  checkKeys("The problem", problem, ["model", "firstStage", "scenarios", "factors"]);
  const model = checkLinearModel(problem.model, "A stochastic program");
  const program = relax ? relaxed(model.program) : model.program;
  const isFirstStage = new Uint8Array(program.matrix.cols);
  for (const j of resolveAll("firstStage", problem.firstStage, resolver(model, "variable"))) isFirstStage[j] = 1;
  const warnings: string[] = [];
  const targets = new Targets(model, isFirstStage);
  const list = listScenarios(problem, targets, { samples, seed }, warnings);
  const stages = formulate(program, isFirstStage, targets.list, list);
  const names = model.columnNames?.filter((_, j) => isFirstStage[j]);
  return { stages, sense: model.sense, names, sampled: list.sampled, warnings };
}

/** Solves a two-stage stochastic program by Benders decomposition. */
export async function solveStochastic(
  problem: StochasticProblem,
  options: StochasticOptions = {},
): Promise<StochasticResult> {
  checkOptions(options, CHECKS);
  const monitor = new Monitor(options);
  const { stages, sense, names, sampled, warnings } = prepare(problem, options);
  monitor.sense = sense;
  return withRun(options, monitor, async (run) => {
    const answer = await solveTwoStage(stages, run, {
      single: options.cuts === "single",
      gap: options.gap ?? run.tolerance,
    });
    const x = vectorInSense("min", answer.x ?? new Float64Array(0));
    return {
      ...summarize(answer, sense, monitor, run.workspace.backend),
      x,
      values: byName(names, x),
      scenarios: stages.scenarios.probability.length,
      probabilities: stages.scenarios.probability,
      scenarioCosts: vectorInSense(sense, answer.costs ?? new Float64Array(0)),
      sampled,
      decomposed: !answer.extensive,
      warnings,
    };
  });
}
