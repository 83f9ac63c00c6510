import type { CommonOptions, Summary } from "../../index";
import { COMMON_CHECKS, checkOptions } from "../../input/options";
import { checkKeys } from "../../input/values";
import { checkNotEmpty } from "../common/input/checks";
import { type ApplicationOptions, checkApplicationOptions } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { ConsistentSet, type EstimatorSetup } from "./consistent-set";
import type { ParameterInterval, Sample } from "./slab";

/** Bounded-error estimation, a sample at a time. */
export interface Estimator {
  /** The analytic centre of the samples that have come near it. It agrees with every sample accepted. */
  readonly center: Float64Array;
  /** After `add` has returned false: samples that cannot all be right. They count from 0, refused ones included. */
  readonly conflict: number[];
  /** Takes a sample in. If no parameters could agree with it and the others, leaves it out and returns false. */
  add(sample: Sample): boolean;
  /** The least and the greatest consistent value of each parameter. */
  intervals(): ParameterInterval[];
}

export interface EstimationProblem extends Omit<EstimatorSetup, "dimension"> {
  readonly samples: readonly Sample[];
}

/** The status is "feasible" if the samples agree. Nothing is minimised, so the objective is then 0. */
export interface EstimationResult extends Summary {
  /** The analytic centre of all the samples. Empty if they conflict. */
  readonly center: Float64Array;
  /** Empty if the samples conflict. */
  readonly intervals: ParameterInterval[];
  /** The places of samples that cannot all be right, though without any one the rest can. Empty if all agree. */
  readonly conflict: number[];
  /** The intervals after 1, 2, 4, … samples, and after the last one taken in. */
  readonly history: { readonly samples: number; readonly intervals: ParameterInterval[] }[];
}

export function createEstimator(setup: EstimatorSetup, options: Pick<CommonOptions, "backend"> = {}): Estimator {
  checkKeys("The problem", setup, ["dimension", "error", "min", "max"]);
  checkOptions(options, { backend: COMMON_CHECKS.backend });
  const set = new ConsistentSet({ ...setup }, options.backend);
  return {
    get center() {
      return set.center;
    },
    get conflict() {
      return set.conflict;
    },
    add: (sample) => set.add(set.check("sample", sample)),
    intervals: () => set.intervals(),
  };
}

/** The parameters of a linear model, from samples whose errors have a known bound. */
export function estimateParameters(problem: EstimationProblem, options: ApplicationOptions = {}): EstimationResult {
  checkKeys("The problem", problem, ["samples", "error", "min", "max"]);
  checkApplicationOptions(options);
  const { samples, ...setup } = problem;
  checkNotEmpty("samples", samples, "sample");
  const inputs: unknown = samples[0]?.inputs;
  checkNotEmpty("samples[0].inputs", inputs, "number");

  const series = new SolveSeries(options);
  // The answer is a centre, so there is no method by vertices to choose.
  series.method = "interior";
  const { monitor } = series;
  const set = new ConsistentSet({ ...setup, dimension: inputs.length }, options.backend, monitor);
  const slabs = Array.from(samples, (sample, k) => set.check(`samples[${k}]`, sample, k));
  const history: EstimationResult["history"] = [];
  let taken = 0;
  while (taken < slabs.length && !monitor.interruption() && set.add(slabs[taken])) {
    if (!Number.isInteger(Math.log2(++taken))) continue;
    history.push({ samples: taken, intervals: set.intervals() });
    monitor.report(Infinity, -Infinity);
  }
  const intervals = set.intervals();
  if (history.at(-1)?.samples !== taken) history.push({ samples: taken, intervals });

  const { conflict } = set;
  series.prove(conflict.length > 0 ? Infinity : 0);
  if (conflict.length > 0) {
    return { ...series.summary("infeasible"), center: new Float64Array(0), intervals: [], conflict, history };
  }
  const finished = !monitor.interruption();
  if (finished) series.improve(0);
  const center = finished ? set.centerOf(slabs) : set.center;
  const status = finished ? "feasible" : (monitor.interruption() ?? "aborted");
  return { ...series.summary(status), center, intervals, conflict, history };
}
