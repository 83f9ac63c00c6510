import type { ColumnMatrix } from "../../model/model";
import { type Axis, extent, linearAxis, logarithmicAxis, type Range } from "./axes";
import { type Content, color, html, type Markup, svg, WIDTH } from "./markup";
import { formatValue, shorten } from "./typography";

interface Series {
  readonly name: string;
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** "line" unless given. */
  readonly style?: "line" | "steps" | "dots";
}

interface LineChart {
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
  readonly logY?: boolean;
  /** Those of the data unless given. */
  readonly xRange?: Range;
  readonly yRange?: Range;
  /** Half the page, for two charts side by side. */
  readonly narrow?: boolean;
}

type Point = readonly [x: number, y: number];

/** More points than this would only make the file larger. */
const MOST_POINTS = 1200;
const MOST_BARS = 30;
/** About the width of a letter of the charts' font. */
const LETTER = 6.8;

/** The points that can be drawn. Of many, each stretch keeps its lowest and its highest, so that peaks survive. */
function visiblePoints({ x, y }: Series, logY: boolean): Point[] {
  const points = Array.from(x, (value, k): Point => [value, y[k]]).filter(
    ([a, b]) => Number.isFinite(a) && Number.isFinite(b) && (!logY || b > 0),
  );
  if (points.length <= MOST_POINTS) return points;
  const stretch = Math.ceil((2 * points.length) / MOST_POINTS);
  const kept = new Set([points[0]]);
  for (let k = 0; k < points.length; k += stretch) {
    const part = points.slice(k, k + stretch).sort((a, b) => a[1] - b[1]);
    for (const point of [part[0], part[part.length - 1]].sort((a, b) => a[0] - b[0])) kept.add(point);
  }
  return [...kept.add(points[points.length - 1])];
}

function trace(points: readonly Point[], style: Series["style"]): Content {
  if (style === "dots" || points.length === 1) {
    return points.map(([x, y]) => html`<circle cx="${x}" cy="${y}" r="${points.length > 200 ? 1.4 : 3}"/>`);
  }
  const moves = points.map(([x, y], k) => {
    if (k === 0) return html`M${x} ${y}`;
    return style === "steps" ? html`H${x}V${y}` : html`L${x} ${y}`;
  });
  return html`<path class="line" d="${moves}"/>`;
}

/** Lines across the plot for the ticks of a horizontal axis, with their labels and the axis's own below. */
export function timeline(axis: Axis, label: string, top: number, bottom: number): Markup {
  const places = axis.ticks.map(({ value }) => axis.place(value));
  const ticks = places.map(
    (x, k) => html`<path class="grid" d="M${x} ${top}V${bottom}"/>
<text x="${x}" y="${bottom + 18}" text-anchor="middle">${axis.ticks[k].label}</text>`,
  );
  const [left, right] = extent(places);
  return html`${ticks}<text class="label" x="${(left + right) / 2}" y="${bottom + 38}" text-anchor="middle">${label}</text>`;
}

export function lineChart({ xLabel, yLabel, series, logY = false, xRange, yRange, narrow }: LineChart): Markup {
  const [width, top, bottom] = narrow ? [WIDTH / 2, 34, 230] : [WIDTH, 34, 290];
  const points = series.map((one) => visiblePoints(one, logY));
  const all = points.flat();
  const vertical = (logY ? logarithmicAxis : linearAxis)(yRange ?? extent(all.map(([, y]) => y)), bottom, top);
  const left = 12 + LETTER * Math.max(...vertical.ticks.map(({ label }) => label.length));
  const right = width - 24;
  const horizontal = linearAxis(xRange ?? extent(all.map(([x]) => x)), left, right);
  const levels = vertical.ticks.map(({ value, label }) => {
    const y = vertical.place(value);
    return html`<path class="grid" d="M${left} ${y}H${right}"/>
<text x="${left - 8}" y="${y + 4}" text-anchor="end">${label}</text>`;
  });
  const curves = series.map(({ style }, k) => {
    const placed = points[k].map(([x, y]): Point => [horizontal.place(x), vertical.place(y)]);
    return html`<g class="${color(k)}">${placed.length > 0 && trace(placed, style)}</g>`;
  });
  const legend = series.map(
    ({ name }, k) => html`<tspan class="${color(k)}" dx="14">● </tspan><tspan>${shorten(name, 24)}</tspan>`,
  );
  const content = [
    html`<text class="label" y="14">${yLabel}</text>`,
    series.length > 1 && html`<text x="${right}" y="14" text-anchor="end">${legend}</text>`,
    timeline(horizontal, xLabel, top, bottom),
    levels,
    curves,
  ];
  return svg(`${yLabel} against ${xLabel}`, bottom + 46, content, width);
}

/** Horizontal bars for the values that are largest in size, in the given order. */
export function barChart({ labels, values }: { labels: readonly string[]; values: ArrayLike<number> }): Markup {
  const shown = labels
    .map((_, k) => k)
    .filter((k) => Number.isFinite(values[k]))
    .sort((a, b) => Math.abs(values[b]) - Math.abs(values[a]))
    .slice(0, MOST_BARS)
    .sort((a, b) => a - b);
  const names = shown.map((k) => shorten(labels[k], 32));
  const left = 16 + LETTER * 1.15 * Math.max(0, ...names.map((name) => name.length));
  const [low, high] = extent([0, ...shown.map((k) => values[k])]);
  const place = (value: number) => left + ((WIDTH - 100 - left) * (value - low)) / (high - low || 1);
  const bars = shown.map((k, row) => {
    const [from, to] = extent([place(0), place(values[k])]);
    const y = 22 * row;
    return html`<text x="${left - 10}" y="${y + 15}" text-anchor="end">${names[row]}</text>
<rect class="${color(values[k] < 0 ? 1 : 0)}" x="${from}" y="${y + 3}" width="${Math.max(1, to - from)}" height="16" rx="2"/>
<text x="${to + 8}" y="${y + 15}">${formatValue(values[k], 6)}</text>`;
  });
  return svg("Bar chart", 22 * shown.length + 2, bars);
}

/** Where a matrix has its nonzeros. In a large one, a cell stands for a block and is darker the more it holds. */
export function matrixPicture({ rows, cols, start, index }: ColumnMatrix): Markup {
  const across = Math.max(1, Math.min(cols, 160));
  const down = Math.max(1, Math.min(rows, 80));
  const counts = new Int32Array(across * down);
  for (let j = 0; j < cols; j++) {
    const x = Math.floor((j * across) / cols);
    for (let p = start[j]; p < start[j + 1]; p++) counts[Math.floor((index[p] * down) / rows) * across + x]++;
  }
  const most = Math.max(1, extent(counts)[1]);
  const shades = Array.from(counts, (count) => (count === 0 ? 0 : 0.35 + (0.65 * count) / most));
  return heatMap("The nonzeros of the matrix", across, shades, () => 0);
}

const SHADES = 8;

/** A grid of cells, given row by row with strengths from 0 to 1. `hue` picks a cell's colour from the palette. */
export function heatMap(
  label: string,
  across: number,
  strengths: readonly number[],
  hue: (row: number, column: number) => number,
): Markup {
  const down = strengths.length / across;
  // One path for each colour and shade keeps the file small.
  const paths = new Map<number, Markup[]>();
  strengths.forEach((strength, k) => {
    if (!(strength > 0)) return;
    const [row, column] = [Math.floor(k / across), k % across];
    const key = hue(row, column) * SHADES + Math.ceil(Math.min(1, strength) * SHADES) - 1;
    const cells = paths.get(key) ?? [];
    cells.push(html`M${column} ${row}h1v1h-1z`);
    paths.set(key, cells);
  });
  const layers = [...paths].map(
    ([key, cells]) =>
      html`<path class="${color(Math.floor(key / SHADES))}" opacity="${((key % SHADES) + 1) / SHADES}" d="${cells}"/>`,
  );
  const cell = Math.floor(100 * Math.min(28, WIDTH / across, 560 / down)) / 100;
  const picture = html`<g transform="translate(${(WIDTH - cell * across) / 2}) scale(${cell})" shape-rendering="crispEdges">
<rect class="backdrop" width="${across}" height="${down}"/>${layers}</g>`;
  return svg(label, cell * down, picture);
}
