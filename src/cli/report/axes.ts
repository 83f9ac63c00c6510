import { clamp } from "../../numeric/numbers";
import { formatValue } from "./typography";

export interface Axis {
  /** Where a value lies in the picture. Values beyond the ends are drawn at the ends. */
  place(value: number): number;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
}

export type Range = readonly [low: number, high: number];

/** The least and the greatest of the finite values; [0, 1] if there are none. */
export function extent(values: Iterable<number>): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return low <= high ? [low, high] : [0, 1];
}

function interpolate(low: number, high: number, from: number, to: number): (value: number) => number {
  return (value) => from + (to - from) * clamp((value - low) / (high - low), 0, 1);
}

/** An axis over the range, widened to multiples of 1, 2 or 5 times a power of ten. */
export function linearAxis([low, high]: Range, from: number, to: number): Axis {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const margin = high - low > 1e-7 * size ? 0 : 0.01 * size || 1;
  const rough = (high - low + 2 * margin) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor((low - margin) / step);
  const last = Math.ceil((high + margin) / step);
  const values = Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
  return {
    place: interpolate(first * step, last * step, from, to),
    ticks: values.map((value) => ({ value, label: formatValue(value) })),
  };
}

/** An axis in powers of ten over a positive range. */
export function logarithmicAxis([low, high]: Range, from: number, to: number): Axis {
  const last = Math.ceil(Math.log10(high));
  const decades = Math.max(1, last - Math.floor(Math.log10(low || high / 10)));
  const step = Math.ceil(decades / 7);
  const count = Math.ceil(decades / step);
  const place = interpolate(last - count * step, last, from, to);
  const values = Array.from({ length: count + 1 }, (_, k) => 10 ** (last - k * step));
  return {
    place: (value) => place(Math.log10(value)),
    ticks: values.map((value) => ({ value, label: formatValue(value, 1) })),
  };
}
