// Where a solve stands, as a terminal shows it: a line while it runs, and a summary at the end.

import type { Progress } from "../input/options";
import { isProven } from "../model/answer";
import type { Summary } from "../result/result";
import type { Outcome } from "./command";
import { aligned, type Cell, counted } from "./text";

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

function standing({ status, objective, bound, gap }: Summary): Record<string, Cell> {
  return {
    ...(!isProven(status) && { objective: "no feasible point yet" }),
    ...(Number.isFinite(objective) && { objective }),
    ...(Number.isFinite(bound) && { bound }),
    ...(Number.isFinite(objective) && Number.isFinite(bound) && { gap: formatGap(gap) }),
  };
}

export function summaryLines({ result, headline = standing(result), facts, text = [] }: Outcome): string[] {
  const { status, seconds, method, backend } = result;
  const reason = "reason" in result && typeof result.reason === "string" ? [result.reason] : [];
  const notes = [...reason, ...text];
  const work = `${[`${seconds.toFixed(3)} s`, ...workDone(result)].join(", ")} (${method}, ${backend})`;
  return [
    ...aligned(Object.entries({ status, ...headline, ...facts, work })),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}
