// Where a solve stands, as a terminal shows it: a line while it runs, and a summary at the end.

import type { Progress } from "../input/options";
import { isProven } from "../model/answer";
import type { Outcome } from "./command";
import { cleanGap } from "./noise";
import { aligned, type Cell, counted } from "./text";

function formatGap(gap: number): string {
  return cleanGap(gap) === 0 ? "0" : gap.toExponential(1);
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

function standing({ result, shown = result }: Outcome): Record<string, Cell> {
  const { objective, bound, gap } = shown;
  return {
    ...(!isProven(result.status) && { objective: "no feasible point yet" }),
    ...(Number.isFinite(objective) && { objective }),
    ...(Number.isFinite(bound) && { bound }),
    ...(Number.isFinite(objective) && Number.isFinite(bound) && { gap: formatGap(gap) }),
  };
}

export function summaryLines(outcome: Outcome): string[] {
  const { result, headline = standing(outcome), facts, text = [] } = outcome;
  const { status, seconds, method, backend } = result;
  const reason = "reason" in result && typeof result.reason === "string" ? [result.reason] : [];
  const notes = [...reason, ...text];
  const work = `${[`${seconds.toFixed(3)} s`, ...workDone(result)].join(", ")} (${method}, ${backend})`;
  return [
    ...aligned(Object.entries({ status, ...headline, ...facts, work })),
    ...(notes.length > 0 ? ["", ...notes] : []),
  ];
}
