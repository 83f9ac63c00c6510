// The tables of a comparison.
import type { Table } from "../table";
import type { Checked, Verdict } from "./judge";
import { performanceProfile } from "./profile";
import { isOurs } from "./solvers";

/** Keeps the smallest models, whose times are mostly overhead, from ruling a mean. */
const SHIFT_SECONDS = 0.01;

export interface Comparison {
  readonly title: string;
  readonly models: string[];
  readonly solvers: string[];
  /** By model, then by solver. */
  readonly verdicts: Verdict[][];
  readonly timeLimit: number;
}

export function shiftedGeometricMean(seconds: number[]): number {
  return (
    Math.exp(seconds.reduce((sum, time) => sum + Math.log(time + SHIFT_SECONDS), 0) / seconds.length) - SHIFT_SECONDS
  );
}

const secondsOr = (verdict: Verdict, otherwise: number): number => (typeof verdict === "number" ? verdict : otherwise);
const inMilliseconds = (verdict: Verdict): Verdict => (typeof verdict === "number" ? 1000 * verdict : verdict);

function means({ title, models, solvers, verdicts, timeLimit }: Comparison): Table {
  const mean = solvers.map((_, s) => shiftedGeometricMean(verdicts.map((row) => secondsOr(row[s], timeLimit))));
  const times = verdicts.map((row) => row.map((verdict) => secondsOr(verdict, Infinity)));
  return {
    title: `${title}: ${models.length} models, shifted geometric mean, a failure counted as the limit of ${timeLimit} s`,
    columns: ["solver", "solved", "wrong", "fastest", "mean ms", `÷ ${solvers[0]}`],
    rows: solvers.map((solver, s) => [
      solver,
      times.filter((row) => row[s] < Infinity).length,
      verdicts.filter((row) => row[s] === "wrong").length,
      times.filter((row) => row[s] < Infinity && row[s] === Math.min(...row)).length,
      1000 * mean[s],
      mean[s] / mean[0],
    ]),
    figure: performanceProfile(title, solvers, times),
  };
}

function losses({ title, models, solvers, verdicts }: Comparison, ours: number): Table {
  const lost = verdicts.flatMap((row, k) => {
    const peers = row.map((verdict, s) => (isOurs(solvers[s]) ? Infinity : secondsOr(verdict, Infinity)));
    const best = Math.min(...peers);
    const ratio = secondsOr(row[ours], Infinity) / best;
    const cells = [models[k], inMilliseconds(row[ours]), solvers[peers.indexOf(best)], 1000 * best];
    return ratio > 1 ? [{ ratio, cells: [...cells, ratio < Infinity ? ratio : ""] }] : [];
  });
  return {
    title: `${title}: a peer beats ${solvers[ours]} on ${lost.length} of ${models.length}`,
    columns: ["model", `${solvers[ours]} ms`, "fastest peer", "its ms", "times slower"],
    rows: lost.sort((a, b) => b.ratio - a.ratio).map(({ cells }) => cells),
  };
}

const KINDS_OF_WORK = ["pivots", "Newton steps", "nodes"];

/** Each kind of work that each of our solvers did. `runs` is by model, then by solver. */
export function countedWork({ title, models, solvers }: Comparison, runs: Checked[][]): Table {
  const ours = [...solvers.keys()].filter((s) => isOurs(solvers[s]));
  const rows = KINDS_OF_WORK.flatMap((kind, w) => {
    const counts = runs.map((row) =>
      ours.map((s) => row[s]).map((run) => (typeof run === "string" ? run : (run.work?.[w] ?? 0))),
    );
    const finished = counts.filter((row): row is number[] => row.every((count) => typeof count === "number"));
    const totals = ours.map((_, s) => finished.reduce((sum, row) => sum + row[s], 0));
    if (totals.every((total) => total === 0)) return [];
    return [
      ...counts.map((row, k) => [models[k], kind, ...row]),
      [`the ${finished.length} that all solve`, kind, ...totals],
    ];
  });
  const columns = ["model", "work", ...ours.map((s) => solvers[s])];
  return { title: `${title}: counted work`, columns, rows, showsVariants: true };
}

export function summarize(comparison: Comparison): Table[] {
  const { title, models, solvers, verdicts } = comparison;
  const ours = solvers.findIndex(isOurs);
  const times = {
    title: `${title}: milliseconds`,
    columns: ["model", ...solvers],
    rows: verdicts.map((row, k) => [models[k], ...row.map(inMilliseconds)]),
  };
  return [times, ...(ours >= 0 && !solvers.every(isOurs) ? [losses(comparison, ours)] : []), means(comparison)];
}
