import type { Progress } from "../../input/options";
import type { Summary } from "../../result/result";
import { extent, type Range } from "./axes";
import { lineChart } from "./charts";
import { html, type Markup } from "./markup";

/** A gap of exactly zero is drawn here, since a logarithmic axis has no place for it. */
const CLOSED_GAP = 1e-12;
/** Any wider gap is drawn here, as is that of a solve with no solution or no bound yet. */
const OPEN_GAP = 1;

/** Early iterates can be many orders of magnitude away, and would flatten the rest of the plot. */
function rangeOfInterest(records: readonly Progress[]): Range {
  const close = records.filter(({ gap }) => gap <= 1);
  const shown = close.length >= 3 ? close : records;
  return extent(shown.flatMap(({ objective, bound }) => [objective, bound]));
}

/** The objective and the bound as they meet, and the gap between them. Nothing if neither ever had a value. */
export function convergence(progress: readonly Progress[], summary: Summary): Markup | undefined {
  const records = [...progress, summary];
  if (!records.some(({ objective, bound }) => Number.isFinite(objective) || Number.isFinite(bound))) return undefined;
  const [xLabel, unit] = summary.seconds < 1 ? ["milliseconds", 1000] : ["seconds", 1];
  const x = records.map(({ seconds }) => seconds * unit);
  const time = { xLabel, xRange: extent([0, ...x]), narrow: true };
  const values = lineChart({
    ...time,
    yLabel: "Value",
    yRange: rangeOfInterest(records),
    series: [
      { name: "objective", x, y: records.map(({ objective }) => objective), style: "steps" },
      { name: "bound", x, y: records.map(({ bound }) => bound), style: "steps" },
    ],
  });
  const open = records.map(({ gap }) => Math.min(OPEN_GAP, Math.max(gap, CLOSED_GAP)));
  const gaps = lineChart({
    ...time,
    yLabel: "Relative gap",
    logY: true,
    yRange: extent([OPEN_GAP, ...open]),
    series: [{ name: "gap", x, y: open, style: "steps" }],
  });
  return html`<div class="pair">${values}${gaps}</div><p>Gaps above 1 are drawn at 1, and gaps below 1e−12 at 1e−12.</p>`;
}
