// Text for a terminal.
import type { Progress } from "../model/options";

/** Names come from files, and must not move the cursor or reorder the line. The escapes are valid inside JSON too. */
export function neutralize(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Twelve digits, which is more than any tolerance vouches for. --json and --solution keep them all. */
export function formatNumber(value: number): string {
  return String(Number(value.toPrecision(12)));
}

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatGap(gap: number): string {
  return gap === 0 ? "0" : gap.toExponential(1);
}

export function workDone({ oracleCalls, newtonSteps, pivots, nodes }: Progress): string[] {
  const counts = { "oracle call": oracleCalls, "Newton step": newtonSteps, pivot: pivots, node: nodes };
  return Object.entries(counts).flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []));
}

export function progressLine(progress: Progress): string {
  const { seconds, objective, bound, gap } = progress;
  const figure = (value: number): string => (Number.isFinite(value) ? value.toPrecision(8) : "-").padEnd(14);
  return (
    `${seconds.toFixed(1).padStart(6)} s  objective ${figure(objective)} bound ${figure(bound)} ` +
    `gap ${(Number.isFinite(gap) ? formatGap(gap) : "-").padEnd(7)} ${workDone(progress).join(", ")}`
  ).trimEnd();
}
