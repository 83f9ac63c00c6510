import type { CommonOptions, Summary } from "../../index";
import { COMMON_CHECKS, checkOptions } from "../../input/options";
import { checkKeys, finiteNumber, finiteVector, wholeNumber } from "../../input/values";
import { dot } from "../../model/sparse";
import { checkNotEmpty, checkSize } from "../common/input/checks";
import { type ApplicationOptions, checkApplicationOptions } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { type Adaptation, CenteredWeights } from "./centered";

/** The default of `memory`, for each tap and at least. */
const MEMORY_PER_TAP = 12;
const LEAST_MEMORY = 64;

export interface FilterSetup {
  readonly taps: number;
  /** How many of the latest samples the weights must explain: 12 for each tap, and at least 64, unless given. */
  readonly memory?: number;
}

/** An FIR filter that learns as it runs. */
export interface AdaptiveFilter {
  /** For the newest input first. */
  readonly weights: Float64Array;
  /** Takes the next input and returns the output. Then it learns from the desired output, if there is one. */
  step(input: number, desired?: number): number;
}

export interface FilterProblem extends FilterSetup {
  readonly input: ArrayLike<number>;
  readonly desired: ArrayLike<number>;
}

/** The status is "feasible" once every sample is in. Nothing is minimised, so the objective is then 0. */
export interface FilterResult extends Summary {
  /** The last weights, for the newest input first. */
  readonly weights: Float64Array;
  /** At each step, the desired output less the one given before learning from it. */
  readonly errors: Float64Array;
  /** The mean of the squared errors over the last quarter of the steps. */
  readonly meanSquaredError: number;
  /** The steps at which the system seemed to change, and the filter forgot what came before. */
  readonly changes: number[];
}

/** Each sample costs a dense factorisation of this order. */
const MOST_TAPS = 1024;

/** A delay line in front of a rule. */
export function filterWith(rule: Adaptation): AdaptiveFilter {
  let line = new Float64Array(rule.weights.length);
  return {
    get weights() {
      return rule.weights.slice();
    },
    step(input, desired) {
      finiteNumber("input", input);
      if (desired !== undefined) finiteNumber("desired", desired);
      line = line.map((_, k) => (k === 0 ? input : line[k - 1]));
      const output = dot(rule.weights, line);
      if (desired !== undefined) rule.learn(line, desired, desired - output);
      return output;
    },
  };
}

export function settledError(errors: Float64Array): number {
  const tail = errors.subarray(Math.floor(0.75 * errors.length));
  return dot(tail, tail) / tail.length;
}

export const usualMemory = (taps: number) => Math.max(LEAST_MEMORY, MEMORY_PER_TAP * taps);

function centeredWeights(setup: FilterSetup, { backend }: CommonOptions): CenteredWeights {
  const taps = checkSize("taps", setup.taps, 1, MOST_TAPS);
  return new CenteredWeights(taps, wholeNumber("memory", setup.memory ?? usualMemory(taps), 2 * taps), backend);
}

export function createAdaptiveFilter(setup: FilterSetup, options: Pick<CommonOptions, "backend"> = {}): AdaptiveFilter {
  checkKeys("The problem", setup, ["taps", "memory"]);
  checkOptions(options, { backend: COMMON_CHECKS.backend });
  return filterWith(centeredWeights(setup, options));
}

/** Runs an adaptive filter over two whole signals. */
export function adaptFilter(problem: FilterProblem, options: ApplicationOptions = {}): FilterResult {
  checkKeys("The problem", problem, ["input", "desired", "taps", "memory"]);
  checkApplicationOptions(options);
  checkNotEmpty("input", problem.input, "number");
  const input = finiteVector("input", problem.input, problem.input.length);
  const desired = finiteVector("desired", problem.desired, input.length);

  const series = new SolveSeries(options);
  // The answer is a centre, so there is no method by vertices to choose.
  series.method = "interior";
  const { monitor } = series;
  const rule = centeredWeights(problem, options);
  const filter = filterWith(rule);
  const all = new Float64Array(input.length);
  let steps = 0;
  for (; steps < input.length && !monitor.report(Infinity, -Infinity); steps++) {
    all[steps] = desired[steps] - filter.step(input[steps], desired[steps]);
    monitor.newtonSteps = rule.center.newtonSteps;
  }
  const errors = all.slice(0, steps);
  series.prove(0);
  if (steps === input.length) series.improve(0);
  const summary = series.summary(steps === input.length ? "feasible" : (monitor.interruption() ?? "aborted"));
  return { ...summary, weights: filter.weights, errors, meanSquaredError: settledError(errors), changes: rule.changes };
}
