import { range } from "../../applications/common/structures/lists";
import { lms, rls } from "../../applications/filter/baselines";
import type { Adaptation } from "../../applications/filter/centered";
import { openSignals, type SignalColumns } from "../../applications/filter/read";
import {
  adaptFilter,
  type FilterProblem,
  type FilterResult,
  type FilterSetup,
  filterWith,
  settledError,
  usualMemory,
} from "../../applications/filter/solve";
import { dot } from "../../model/sparse";
import { largest } from "../../numeric/numbers";
import type { CommandContext, Outcome } from "../command";
import { cleanAmong, cleanBeside } from "../noise";
import { barChart, lineChart } from "../report/charts";
import { figure, type Section, table } from "../report/page";
import { tabulated } from "../text";
import { linesLeftOut } from "./tables";

/** Well inside the range from 0 to 2 in which normalised LMS is stable. */
const LMS_STEP = 0.5;

/** A mean squared error to four digits, or 0 if the errors are noise beside the desired signal. */
function rough(mean: number, desired: ArrayLike<number>): number {
  return cleanBeside(Math.sqrt(mean), largest(desired)) && Number(mean.toPrecision(4));
}

/** The mean squared error over each of about 150 stretches. */
function learningCurve(errors: Float64Array): { x: number[]; y: number[] } {
  const length = Math.max(4, Math.ceil(errors.length / 150));
  const stretches = range(Math.ceil(errors.length / length)).map((k) => errors.subarray(k * length, (k + 1) * length));
  return { x: stretches.map((_, k) => k * length), y: stretches.map((part) => dot(part, part) / part.length) };
}

/** The filter's learning beside that of LMS and RLS on the same signals. */
function sections(
  { input, desired, taps, memory }: Required<FilterProblem>,
  { errors, weights }: FilterResult,
): Section[] {
  const errorsOf = (rule: Adaptation) => {
    const filter = filterWith(rule);
    return errors.map((_, k) => desired[k] - filter.step(input[k], desired[k]));
  };
  const power = dot(input, input) / input.length || 1;
  const runs = Object.entries({
    "analytic centre": errors,
    "normalised LMS": errorsOf(lms(taps, LMS_STEP, true)),
    // This forgetting has the same error at rest as a window of that length.
    RLS: errorsOf(rls(taps, 1 - 2 / (memory + 1), 0.01 * power)),
  });
  const series = runs.map(([name, own]) => ({ name, ...learningCurve(own) }));
  const rows = runs.map(([name, own]) => [
    name,
    ...[dot(own, own) / own.length, settledError(own)].map((mean) => rough(mean, desired)),
  ]);
  return [
    figure(
      "Convergence",
      lineChart({ xLabel: "sample", yLabel: "Mean squared error", logY: true, series }),
      `LMS has the step ${LMS_STEP}, and RLS the same memory. Neither is tuned to this file.`,
    ),
    figure("The last weights", barChart({ labels: range(taps).map((k) => `delay ${k}`), values: cleanAmong(weights) })),
    table("Mean squared error", ["filter", "all samples", "last quarter"], rows),
  ];
}

export default function run({
  args: [path],
  flags,
  options,
  read,
}: CommandContext<FilterSetup & SignalColumns>): Outcome {
  const { taps, memory = usualMemory(taps), input, desired } = flags;
  const { signals, names, skipped } = read(path, (bytes) => openSignals(bytes, { input, desired }));
  const problem = { ...signals, taps, memory };
  const result = adaptFilter(problem, options);
  const { weights, errors, meanSquaredError, changes } = result;
  return {
    result,
    details: { ...names, skipped, weights, changes },
    headline: {
      samples: errors.length,
      "mean squared error": errors.length > 0 ? rough(meanSquaredError, signals.desired) : "none yet",
    },
    facts: {
      columns: `${names.desired} from ${names.input}`,
      ...linesLeftOut(skipped),
      memory,
      "changes after samples": changes.join(", ") || "none",
    },
    text: tabulated(["delay", "weight"], [...cleanAmong(weights).entries()]),
    page: () => ({ subtitle: "Adaptive filtering by analytic centres", sections: sections(problem, result) }),
  };
}
