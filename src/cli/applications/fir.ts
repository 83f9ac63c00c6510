import { range, sum } from "../../applications/common/lists";
import { designFilter, type FilterBand } from "../../applications/semi-infinite/fir";
import { parseNumber } from "../../io/numbers";
import { refuse } from "../../model/input";
import type { Run } from "../command";
import { figure, lineChart, renderReport } from "../report";

function parseBand(text: string): FilterBand {
  const fields = text.split(":").map(parseNumber);
  if (fields.length < 3 || fields.length > 4 || !fields.every(Number.isFinite)) {
    refuse("a band", "FROM:TO:GAIN or FROM:TO:GAIN:WEIGHT", text);
  }
  const [from, to, gain, weight] = fields;
  return { from, to, gain, weight };
}

const run: Run<{ taps: number }> = async ({ args, flags: { taps }, options }) => {
  const result = await designFilter({ taps, bands: args.map(parseBand) }, options);
  const { weights } = result;
  return {
    result,
    details: { weights },
    text: Array.from(weights, String),
    report(progress) {
      const x = range(1001).map((k) => k / 2000);
      const gain = (f: number) => sum(weights, (weight, k) => weight * Math.cos(Math.PI * f * (2 * k + 1 - taps)));
      const decibels = x.map((f) => 20 * Math.log10(Math.max(Math.abs(gain(f)), result.objective / 100)));
      const response = [{ name: "gain", x, y: decibels }];
      const impulse = [{ name: "weight", x: range(taps), y: weights, style: "dots" } as const];
      return renderReport({
        title: `A filter of ${taps} taps`,
        subtitle: "Equiripple design, by semi-infinite programming",
        summary: result,
        progress,
        facts: { bands: args.join("  ") },
        sections: [
          figure(
            "Frequency response",
            lineChart({ xLabel: "cycles per sample", yLabel: "Gain in dB", series: response }),
          ),
          figure("Impulse response", lineChart({ xLabel: "delay", yLabel: "Weight", series: impulse })),
        ],
      });
    },
  };
};

export default run;
