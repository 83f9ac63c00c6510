// The two charts of a solve's progress.
import type { Progress } from "dikin";
import uPlot from "uplot";
import { formatNumber, formatSeconds } from "../../format";
import { byId } from "../dom";

export type Sample = Pick<Progress, "objective" | "bound" | "gap" | "seconds">;

/** A gap of zero has no logarithm, and is drawn here. */
const LEAST_GAP = 1e-10;
/** More points than the plot has pixels. */
const MOST_SAMPLES = 2000;
/** So few samples are shown as dots, a step apart: in a short solve, time says little. */
const MOST_STEPS = 60;
/** The first estimates can be wild. Those farther from the last ones than this many times their size leave the plot. */
const WILD = 3;

const isShort = (plot: uPlot): boolean => plot.data[0].length <= MOST_STEPS;

function tameRange({ data: [, ...series] }: uPlot): uPlot.Range.MinMax {
  const drawn = series.map((values) => Array.from(values).filter((value) => typeof value === "number"));
  const lasts = drawn.flatMap((values) => values.slice(-1));
  if (lasts.length === 0) return [0, 1];
  const reach = WILD * Math.max(...lasts.map(Math.abs)) || Infinity;
  const tame = drawn.flat().filter((value) => lasts.some((last) => Math.abs(value - last) <= reach));
  return uPlot.rangeNum(Math.min(...tame), Math.max(...tame), 0.1, true);
}

function powerRange(_: uPlot, min: number | null, max: number | null): uPlot.Range.MinMax {
  return [Math.min(-4, Math.floor(min ?? 0)), Math.max(0, Math.ceil(max ?? 0))];
}

const colour = (name: string) => () => getComputedStyle(document.body).getPropertyValue(name);

function axis(label: (value: number, plot: uPlot) => string, settings: uPlot.Axis): uPlot.Axis {
  const values = (plot: uPlot, ticks: number[]) => ticks.map((tick) => label(tick, plot));
  const grid = { stroke: colour("--rule"), width: 1 };
  return {
    values,
    stroke: colour("--soft"),
    font: "12px system-ui, sans-serif",
    grid,
    ticks: { show: false },
    ...settings,
  };
}

function formatMoment(moment: number, plot: uPlot): string {
  if (!isShort(plot)) return formatSeconds(moment);
  return Number.isInteger(moment) ? `step ${moment}` : "";
}

function line(name: string): uPlot.Series {
  return { stroke: colour(name), width: 2, spanGaps: true, points: { show: isShort, size: 6, fill: colour(name) } };
}

function createPlot(id: string, height: number, colours: string[], y: uPlot.Axis, timeAxis: uPlot.Axis): uPlot {
  const holder = byId(id);
  const isUpper = timeAxis.size === 0;
  const options: uPlot.Options = {
    width: holder.clientWidth,
    height,
    padding: [10, 26, isUpper ? 8 : 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_, __, max) => [0, max || 1] },
      y: { range: isUpper ? tameRange : powerRange },
    },
    series: [{}, ...colours.map(line)],
    axes: [axis(formatMoment, { space: 80, ...timeAxis }), { size: 70, ...y }],
  };
  const plot = new uPlot(options, [[], ...colours.map(() => [])], holder);
  new ResizeObserver(() => holder.clientWidth > 0 && plot.setSize({ width: holder.clientWidth, height })).observe(
    holder,
  );
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw(false));
  return plot;
}

/** The objective and the bound as they close in, and the gap between them in powers of ten. */
export class Convergence {
  private samples: Sample[] = [];
  private scheduled = false;
  private readonly bounds = createPlot(
    "bounds-chart",
    280,
    ["--first", "--second"],
    axis((value) => formatNumber(value, 7, 1e7), { space: 40 }),
    { size: 0, values: () => [] },
  );
  private readonly gaps = createPlot(
    "gap-chart",
    165,
    ["--third"],
    axis((power) => (power === 0 ? "1" : `1e${formatNumber(power)}`), { incrs: [1, 2, 4, 5, 10, 20, 50], space: 22 }),
    { size: 32, gap: 10 },
  );

  clear(): void {
    this.samples = [];
    this.schedule();
  }

  add(sample: Sample): void {
    if (!Number.isFinite(sample.objective) && !Number.isFinite(sample.bound)) return;
    // A simplex run that takes over has no objective yet, and its rough bounds would spoil the curve so far.
    if (!Number.isFinite(sample.objective) && Number.isFinite(this.samples.at(-1)?.objective)) return;
    if (this.samples.length >= MOST_SAMPLES) this.samples = this.samples.filter((_, k) => k % 2 === 0);
    this.samples.push(sample);
    this.schedule();
  }

  private schedule(): void {
    if (!this.scheduled) requestAnimationFrame(() => this.draw());
    this.scheduled = true;
  }

  private draw(): void {
    this.scheduled = false;
    byId("charts").classList.toggle("empty", this.samples.length < 2);
    const series = (pick: (sample: Sample) => number) =>
      this.samples.map(pick).map((value) => (Number.isFinite(value) ? value : null));
    const times = this.samples.map(({ seconds }, step, all) => (all.length <= MOST_STEPS ? step : seconds));
    this.bounds.setData([times, series(({ objective }) => objective), series(({ bound }) => bound)]);
    this.gaps.setData([times, series(({ gap }) => Math.log10(Math.max(gap, LEAST_GAP)))]);
  }
}
