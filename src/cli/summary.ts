import { isProven } from "../model/answer";
import type { Outcome } from "./command";
import { formatGap, formatNumber, workDone } from "./format";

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
