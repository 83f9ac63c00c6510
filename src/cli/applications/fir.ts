import { range, sum } from "../../applications/common/structures/lists";
import { designFilter, type FilterBand, type FilterDesignResult } from "../../applications/semi-infinite/fir";
import { refuse } from "../../input/values";
import { parseNumber } from "../../io/text/numbers";
import type { CommandContext, Outcome } from "../command";
import { lineChart } from "../report/charts";
import { figure, type Section } from "../report/page";

function parseBand(text: string): FilterBand {
  const fields = text.split(":").map(parseNumber);
  if (fields.length < 3 || fields.length > 4 || !fields.every(Number.isFinite)) {
    refuse("a band", "FROM:TO:GAIN or FROM:TO:GAIN:WEIGHT", text);
  }
  const [from, to, gain, weight] = fields;
  return { over: [from, to], gain, weight };
}

function responses({ weights, objective }: FilterDesignResult): Section[] {
  const taps = weights.length;
  const x = range(1001).map((k) => k / 2000);
  const gain = (f: number) => sum(weights, (weight, k) => weight * Math.cos(Math.PI * f * (2 * k + 1 - taps)));
  const decibels = x.map((f) => 20 * Math.log10(Math.max(Math.abs(gain(f)), objective / 100)));
  const response = [{ name: "gain", x, y: decibels }];
  const impulse = [{ name: "weight", x: range(taps), y: weights, style: "dots" } as const];
  return [
    figure("Frequency response", lineChart({ xLabel: "cycles per sample", yLabel: "Gain in dB", series: response })),
    figure("Impulse response", lineChart({ xLabel: "delay", yLabel: "Weight", series: impulse })),
  ];
}

export default async function run({
  args,
  flags: { taps },
  options,
}: CommandContext<{ taps: number }>): Promise<Outcome> {
  const result = await designFilter({ taps, bands: args.map(parseBand) }, options);
  return {
    result,
    details: { weights: result.weights },
    facts: { bands: args.join("  ") },
    text: Array.from(result.weights, String),
    page: () => ({
      title: `A filter of ${taps} taps`,
      subtitle: "Equiripple design, by semi-infinite programming",
      sections: responses(result),
    }),
  };
}
