import { basename } from "node:path";
import { checkPositive } from "../../applications/common/input";
import { readSamples } from "../../applications/estimate/read";
import { type EstimationResult, estimateParameters } from "../../applications/estimate/solve";
import { dot } from "../../model/sparse";
import type { Run } from "../command";
import { formatNumber } from "../format";
import { figure, lineChart, type Markup, renderReport, table } from "../report";
import { aligned } from "./text";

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

const run: Run<Flags> = ({ args: [path], flags: { error, output, inputs, intercept }, options, read, note }) => {
  checkPositive("--error", error);
  const file = read(path, (bytes) =>
    readSamples(bytes, { output, inputs: inputs?.split(",").map((name) => name.trim()) }),
  );
  if (file.ignored.length > 0 && !inputs) note(`Leaving out what holds no numbers: ${file.ignored.join(", ")}.`);
  const names = intercept ? [...file.inputs, "intercept"] : file.inputs;
  const samples = intercept
    ? file.samples.map((one) => ({ ...one, inputs: [...Array.from(one.inputs), 1] }))
    : file.samples;
  const result = estimateParameters({ samples, error }, options);
  const { center, intervals } = result;
  const parameters = intervals.map((interval, j) => ({ name: names[j], center: center[j], ...interval }));
  const conflict = result.conflict.map((k) => ({ sample: k + 1, line: file.lines[k] }));
  const columns = ["parameter", "centre", "min", "max"];
  const cells = parameters.map(({ name, center, min, max }) => [name, ...[center, min, max].map(formatNumber)]);
  const blame = `No parameters fit all of these within ${error}:`;

  const answer = () => {
    if (conflict.length > 0) {
      const rows = conflict.map(({ sample, line }) => [
        sample,
        line,
        ...Array.from(samples[sample - 1].inputs),
        samples[sample - 1].output,
      ]);
      return [table(blame, ["sample", "line", ...names, file.output], rows)];
    }
    const x = samples.map((_, k) => k + 1);
    const residuals = samples.map((sample) => sample.output - dot(sample.inputs, center));
    const bound = (name: string, y: number) => ({ name, x: [1, x.length], y: [y, y] });
    const series = [
      { name: "residual", x, y: residuals, style: "dots" } as const,
      bound("+ error", error),
      bound("− error", -error),
    ];
    return [
      table("Guaranteed intervals", columns, parameters.map(Object.values)),
      figure("Residuals at the centre", lineChart({ xLabel: "sample", yLabel: file.output, series })),
    ];
  };
  return {
    result,
    details: { output: file.output, parameters, conflict },
    facts: [
      ["model", `${file.output} from ${names.join(", ")}`],
      ["samples", String(samples.length)],
    ],
    text:
      conflict.length > 0
        ? [blame, ...conflict.map(({ sample, line }) => `sample ${sample}, on line ${line}`)]
        : aligned([columns, ...cells]),
    report: (progress) =>
      renderReport({
        title: basename(path),
        subtitle: `Bounded-error estimation of ${file.output}`,
        summary: result,
        progress,
        headline: { samples: samples.length, parameters: names.length, "error bound": error },
        sections: [figure("Convergence", narrowing(names, result)), ...answer()],
      }),
  };
};

export default run;
