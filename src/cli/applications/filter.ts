import { basename } from "node:path";
import { range } from "../../applications/common/lists";
import { lms, rls } from "../../applications/filter/baselines";
import type { Adaptation } from "../../applications/filter/centered";
import { readSignals, type SignalColumns } from "../../applications/filter/read";
import { adaptFilter, type FilterSetup, filterWith, settledError, usualMemory } from "../../applications/filter/solve";
import { dot } from "../../model/sparse";
import type { Run } from "../command";
import { formatNumber } from "../format";
import { barChart, figure, lineChart, renderReport, table } from "../report";
import { formatValue } from "../report/format";
import { abridged } from "./text";

const LMS_STEP = 0.5;

/** The mean squared error over each of about 150 stretches. */
function learningCurve(errors: Float64Array): { x: number[]; y: number[] } {
  const length = Math.max(4, Math.ceil(errors.length / 150));
  const stretches = range(Math.ceil(errors.length / length)).map((k) => errors.subarray(k * length, (k + 1) * length));
  return { x: stretches.map((_, k) => k * length), y: stretches.map((part) => dot(part, part) / part.length) };
}

const run: Run<FilterSetup & SignalColumns> = ({ args: [path], flags, options, read }) => {
  const { taps, memory = usualMemory(taps) } = flags;
  const { input, desired } = read(path, (bytes) => readSignals(bytes, { input: flags.input, desired: flags.desired }));
  const result = adaptFilter({ input, desired, taps, memory }, options);
  const { weights, errors, meanSquaredError, changes } = result;

  const rivals = () => {
    const errorsOf = (rule: Adaptation) => {
      const filter = filterWith(rule);
      return errors.map((_, k) => desired[k] - filter.step(input[k], desired[k]));
    };
    const power = dot(input, input) / input.length || 1;
    return Object.entries({
      "analytic centre": errors,
      "normalised LMS": errorsOf(lms(taps, LMS_STEP, true)),
      // This forgetting has the same error at rest as a window of that length.
      RLS: errorsOf(rls(taps, 1 - 2 / (memory + 1), 0.01 * power)),
    });
  };
  return {
    result,
    details: { weights, changes },
    facts: [
      ["samples", String(errors.length)],
      [
        "mean squared error",
        errors.length > 0 ? `${meanSquaredError.toPrecision(4)} over the last quarter` : "none yet",
      ],
      ["changes", changes.length > 0 ? `after samples ${changes.join(", ")}` : "none"],
    ],
    text: abridged(Array.from(weights, (weight, k) => `delay ${k}  ${formatNumber(weight)}`)),
    report(progress) {
      const runs = rivals();
      const series = runs.map(([name, own]) => ({ name, ...learningCurve(own) }));
      const rows = runs.map(([name, own]) => [
        name,
        ...[dot(own, own) / own.length, settledError(own)].map((mean) => Number(mean.toPrecision(4))),
      ]);
      return renderReport({
        title: basename(path),
        subtitle: "Adaptive filtering by analytic centres",
        summary: result,
        progress,
        headline: { samples: errors.length, taps, "settled error": formatValue(meanSquaredError, 4) },
        facts: { memory, "changes found": changes.length },
        sections: [
          figure(
            "Convergence",
            lineChart({ xLabel: "sample", yLabel: "Mean squared error", logY: true, series }),
            `LMS has the step ${LMS_STEP}, and RLS the same memory. Neither is tuned to this file.`,
          ),
          figure("The last weights", barChart({ labels: range(taps).map((k) => `delay ${k}`), values: weights })),
          table("Mean squared error", ["filter", "all samples", "last quarter"], rows),
        ],
      });
    },
  };
};

export default run;
