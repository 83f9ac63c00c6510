import { checkPositive } from "../../applications/common/input/checks";
import { readSamples } from "../../applications/estimate/read";
import type { Sample } from "../../applications/estimate/slab";
import { type EstimationResult, estimateParameters } from "../../applications/estimate/solve";
import { dot } from "../../model/sparse";
import type { CommandContext, Outcome } from "../command";
import { cleanAmong } from "../noise";
import { lineChart } from "../report/charts";
import type { Markup } from "../report/markup";
import { figure, table } from "../report/page";
import { aligned } from "../text";
import { linesLeftOut } from "./tables";

interface Flags {
  readonly error: number;
  readonly output?: string;
  readonly inputs?: string;
  readonly intercept?: boolean;
}

function narrowing(names: readonly string[], { history }: EstimationResult): Markup {
  const x = history.map(({ samples }) => Math.log2(samples));
  const series = names
    .slice(0, 8)
    .map((name, j) => ({ name, x, y: history.map(({ intervals }) => intervals[j].max - intervals[j].min) }));
  return lineChart({ xLabel: "log₂ of the number of samples", yLabel: "Width of the interval", logY: true, series });
}

function residuals(samples: readonly Sample[], center: Float64Array, error: number, yLabel: string): Markup {
  const x = samples.map((_, k) => k + 1);
  const y = samples.map(({ inputs, output }) => output - dot(inputs, center));
  const level = (name: string, at: number) => ({ name, x: [1, x.length], y: [at, at] });
  const series = [
    { name: "residual", x, y, style: "dots" } as const,
    level("+ error", error),
    level("− error", -error),
  ];
  return lineChart({ xLabel: "sample", yLabel, series });
}

export default function run({ args: [path], flags, options, read, note }: CommandContext<Flags>): Outcome {
  const { error, output, intercept } = flags;
  checkPositive("--error", error);
  const inputs = flags.inputs?.split(",").map((name) => name.trim());
  const file = read(path, (bytes) => readSamples(bytes, { output, inputs }));
  if (file.ignored.length > 0 && !inputs) note(`Leaving out what holds no measurements: ${file.ignored.join(", ")}.`);
  const names = intercept ? [...file.inputs, "intercept"] : file.inputs;
  const samples = intercept
    ? file.samples.map((one) => ({ ...one, inputs: [...Array.from(one.inputs), 1] }))
    : file.samples;
  const result = estimateParameters({ samples, error }, options);

  const { center, intervals } = result;
  const parameters = intervals.map((interval, j) => ({ name: names[j], center: center[j], ...interval }));
  const conflict = result.conflict.map((k) => ({ sample: k + 1, line: file.lines[k] }));
  const agree = conflict.length === 0;
  const title = agree ? "Guaranteed intervals" : `No parameters fit all of these within ${error}:`;
  const columns = agree ? ["parameter", "centre", "min", "max"] : ["sample", "line", ...names, file.output];
  const rows = agree
    ? parameters.map(({ name, center, min, max }) => [name, ...cleanAmong([center, min, max])])
    : result.conflict.map((k) => [k + 1, file.lines[k], ...Array.from(samples[k].inputs), samples[k].output]);
  return {
    result,
    details: { output: file.output, inputs: file.inputs, skipped: file.skipped, parameters, conflict },
    headline: { samples: samples.length, "error bound": error },
    facts: { model: `${file.output} from ${names.join(", ")}`, ...linesLeftOut(file.skipped) },
    text: [...(agree ? [] : [title]), ...aligned([columns, ...rows])],
    page: () => ({
      subtitle: "Bounded-error estimation",
      sections: [
        figure("Convergence", narrowing(names, result)),
        table(title, columns, rows),
        ...(agree ? [figure("Residuals at the centre", residuals(samples, center, error, file.output))] : []),
      ],
    }),
  };
}
