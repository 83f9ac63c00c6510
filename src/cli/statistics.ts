import type { PhaseStatistics, Statistics } from "../monitor/statistics";
import { aligned, counted } from "./text";

function describeSize({ rows, columns = 0, nonzeros = 0, bytes, effort }: PhaseStatistics): string {
  if (effort !== undefined) return `effort ${effort.toExponential(1)}`;
  if (bytes !== undefined) return `${(bytes / 2 ** 20).toFixed(1)} MiB`;
  return rows === undefined
    ? ""
    : `${counted(rows, "row")}, ${counted(columns, "variable")}, ${counted(nonzeros, "nonzero")}`;
}

export function statisticsLines(statistics: Statistics | undefined): string[] {
  if (statistics === undefined) return [];
  const phases = Object.entries(statistics).map(([name, phase]) => {
    const { calls, successes, work, seconds } = phase;
    return [name, calls, successes, work, seconds.toFixed(3), describeSize(phase)];
  });
  return aligned([["phase", "calls", "successes", "work", "seconds", "size"], ...phases]);
}
