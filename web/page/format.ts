import type { Backend } from "dikin";

export const BACKENDS: Record<Backend, string> = { wasm: "WebAssembly", js: "JavaScript" };

/** Thousands are grouped by hand, since the first use of `Intl` can hold a page up for tens of milliseconds. */
export function formatNumber(value: number, digits = 8, longest = 1e10): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const text =
    value !== 0 && (size < 1e-3 || size >= longest)
      ? value.toExponential(Math.min(digits, 5) - 1).replace(/\.?0*e\+?/, "e")
      : `${Number(value.toPrecision(digits))}`.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
  return text.replaceAll("-", "−");
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds, 3)} ms` : `${formatNumber(seconds, 3)} s`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count, 15)} ${noun}${count === 1 ? "" : "s"}`;
}
