// Numbers and counts as the page shows them.
import type { Backend } from "dikin";

export const BACKENDS: Record<Backend, string> = { wasm: "WebAssembly", js: "JavaScript" };

/** As many as the command prints, and more than any tolerance vouches for. */
const DIGITS = 12;
/** A double holds every whole number below this. */
const LONGEST = 1e15;
const SHORTEST = 1e-4;

/**
 * A number to so many significant digits, but with all of its whole part, or with an exponent from `longest` up.
 * Thousands are grouped by hand, since the first use of `Intl` can hold a page up for tens of milliseconds.
 */
export function formatNumber(value: number, digits = DIGITS, longest = LONGEST): string {
  if (!Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const text =
    value !== 0 && (size < SHORTEST || size >= longest)
      ? rounded.toExponential().replace("+", "")
      : `${size >= 10 ** digits ? Math.round(value) : rounded}`.replace(/\d+/, groupThousands);
  return text.replaceAll("-", "−");
}

function groupThousands(whole: string): string {
  return whole.replace(/\B(?=(\d{3})+$)/g, ",");
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${formatNumber(1000 * seconds, 3)} ms` : `${formatNumber(seconds, 3)} s`;
}

export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}
