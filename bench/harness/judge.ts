// No time counts until its answer has been checked against the model and the best answer known.
import { relativeGap } from "../../src/model/answer";
import type { Program } from "../../src/model/program";
import { multiply } from "../../src/model/sparse";
import { objectiveOf } from "../../src/proof/measure";
import type { Run } from "./child";
import { INTEGER_GAP, type Work } from "./solvers";

/** For feasibility and for the objective: loose enough for every solver's default settings. */
const ACCURACY = 1e-6;
/** The loosest default among the solvers for what counts as an integer. */
const INTEGRALITY = 1e-5;

/** Seconds for a right answer, and otherwise what happened instead. */
export type Verdict = number | string;

/** A run whose point has been checked and dropped. `value` is the optimum that it claims. */
export type Checked = { seconds: number; value: number; proven: boolean; work?: Work } | string;

/** Relative to each row's terms, which is looser than `verify`: peers meet their tolerances on a scaled model. */
export function isFeasible({ matrix, min, max, rowMin, rowMax, integer }: Program, x: Float64Array): boolean {
  const isBetween = (value: number, low: number, high: number, size: number): boolean =>
    Math.max(low - value, value - high) <= ACCURACY * (1 + size);
  const isWhole = (value: number, j: number): boolean =>
    !integer?.[j] || Math.abs(value - Math.round(value)) <= INTEGRALITY;
  const sizes = multiply({ ...matrix, value: matrix.value.map(Math.abs) }, x.map(Math.abs));
  return (
    x.length === matrix.cols &&
    x.every((value, j) => isWhole(value, j) && isBetween(value, min[j], max[j], Math.abs(value))) &&
    multiply(matrix, x).every((activity, i) => isBetween(activity, rowMin[i], rowMax[i], sizes[i]))
  );
}

export function checkRun(program: Program, run: Run, timeLimit: number): Checked {
  const { status, seconds, x = [], proven, work } = run;
  if (status !== "optimal" && status !== "infeasible" && status !== "unbounded") return status;
  if (seconds > timeLimit) return "time-limit";
  const point = Float64Array.from(x);
  if (proven === false || (status === "optimal" && !isFeasible(program, point))) return "wrong";
  const value = status === "optimal" ? objectiveOf(program, point) : status === "infeasible" ? Infinity : -Infinity;
  // An integer optimum rests on a search, which no check repeats.
  return { seconds, value, proven: proven === true && !program.integer, work };
}

/** Judges the runs of one model by its known optimum, else by a proven one, else by the best feasible point. */
export function verdicts(program: Program, runs: Checked[], known: number | undefined): Verdict[] {
  const claims = runs.filter((run) => typeof run !== "string");
  const points = claims.map(({ value }) => value).filter(Number.isFinite);
  const best = known ?? claims.find(({ proven }) => proven)?.value ?? (points.length ? Math.min(...points) : undefined);
  const allowed = ACCURACY + (program.integer ? INTEGER_GAP : 0);
  return runs.map((run) => {
    if (typeof run === "string") return run;
    return relativeGap(run.value, best ?? run.value) <= allowed ? run.seconds : "wrong";
  });
}
