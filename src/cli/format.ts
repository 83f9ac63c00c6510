// Text for a terminal.
import { isProven } from "../model/answer";
import type { Progress } from "../model/options";
import type { Outcome } from "./command";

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

function formatGap(gap: number): string {
  return gap === 0 ? "0" : gap.toExponential(1);
}

function workDone({ oracleCalls, newtonSteps, pivots, nodes }: Progress): string[] {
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

export function summaryLines({ result, facts = [], text = [] }: Outcome): string[] {
  const { status, objective, bound, gap, seconds, method, backend } = result;
  const rows: (readonly [string, string])[] = [["status", status]];
  if (Number.isFinite(objective)) rows.push(["objective", formatNumber(objective)]);
  else if (!isProven(status)) rows.push(["objective", "no feasible point yet"]);
  if (Number.isFinite(bound)) rows.push(["bound", formatNumber(bound)]);
  if (Number.isFinite(objective) && Number.isFinite(bound)) rows.push(["gap", formatGap(gap)]);
  rows.push(...facts, [
    "work",
    `${[`${seconds.toFixed(3)} s`, ...workDone(result)].join(", ")} (${method}, ${backend})`,
  ]);
  const width = Math.max(...rows.map(([label]) => label.length));
  return [...rows.map(([label, value]) => `${label.padEnd(width)}  ${value}`), ...(text.length ? ["", ...text] : [])];
}
