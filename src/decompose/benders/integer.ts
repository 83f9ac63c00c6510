// Benders decomposition with integers: branch and cut on the first stage, with the recourse's cuts as lazy rows.
//
// An integer recourse is not convex in x. If the variables that it depends on are binary, each whole x is a corner of
// their cube. A cut that is exact at one corner, and says nothing new at the others, then serves instead.
//
// Laporte and Louveaux, "The integer L-shaped method for stochastic integer programs with complete recourse" (1993).

import { driveLoop, type Run } from "../../coroutine/run";
import type { MasterRow } from "../../cuts/cut";
import { product } from "../../cuts/entries";
import { WRITTEN_TOLERANCE } from "../../input/options";
import { runSearch } from "../../integer/solve";
import { SearchState } from "../../integer/state";
import type { Answer } from "../../model/answer";
import { dot } from "../../model/sparse";
import { REPRESENTATION } from "../../model/tolerance";
import { sameNumbers } from "../../numeric/numbers";
import { cutOf, type Recourse, type RecourseEvaluation, type Term } from "./recourse";
import type { TwoStage } from "./stages";

/** A cut that is violated by this share of the objective is tried before the scenarios' integer programs are. */
const WORTH_A_ROUND = 1e-6;

/** The first-stage variables that the second stage depends on. */
function linking({ second: { technology } }: TwoStage): number[] {
  return Array.from({ length: technology.cols }, (_, j) => j).filter(
    (j) => technology.start[j] < technology.start[j + 1],
  );
}

/** Whether cuts can describe the recourse exactly. */
export function admitsCuts(problem: TwoStage): boolean {
  const { integer, min, max } = problem.first;
  const isBinary = (j: number): boolean => integer?.[j] === 1 && min[j] >= 0 && max[j] <= 1;
  return !problem.second.recourse.integer || (integer !== undefined && linking(problem).every(isBinary));
}

/** The cuts that the integer programs give at a corner x, where the relaxations' terms are these. */
async function cornerCuts(
  recourse: Recourse,
  x: Float64Array,
  relaxations: readonly Term[],
): Promise<MasterRow[] | undefined> {
  const links = linking(recourse.problem);
  // The slope of a function that falls by `drop` with each variable that leaves the corner.
  const away = (drop: number): Float64Array => {
    const slope = new Float64Array(x.length);
    for (const j of links) slope[j] = x[j] === 1 ? drop : -drop;
    return slope;
  };
  const evaluation = await recourse.evaluate(x, "integer");
  if (!evaluation?.terms) return evaluation && [cutOf({ intercept: 1 - dot(away(1), x), slope: away(1) })];
  // The relaxation's cut, lifted to the true value at this corner and no higher than before at any other.
  return evaluation.terms.map(({ intercept: bound }, k) => {
    const { intercept, slope } = relaxations[k];
    const rise = Math.max(0, bound - intercept - dot(slope, x));
    const lift = away(rise);
    const size = links.reduce((sum, j) => sum + (Math.abs(slope[j]) + rise) * x[j], Math.abs(intercept));
    const lifted = intercept + rise - dot(lift, x) - REPRESENTATION * size;
    return cutOf({ intercept: lifted, slope: slope.map((entry, j) => entry + lift[j]) }, x.length + k);
  });
}

/** `cuts` are those of the relaxation's optimum. The best decision is in `recourse.best`. */
export async function solveWithIntegers(
  recourse: Recourse,
  cuts: readonly MasterRow[],
  run: Run,
  gap: number,
): Promise<Answer> {
  const { problem } = recourse;
  const corners = new Map<string, MasterRow[] | undefined>();
  let last: { x: Float64Array; evaluation: RecourseEvaluation | undefined } | undefined;
  const separate = async (point: Float64Array): Promise<MasterRow[] | undefined> => {
    const x = point.slice(0, problem.first.cost.length);
    // The search takes few of the bundles' cuts in a round, as they are nearly parallel, and then asks about x again.
    if (!last || !sameNumbers(last.x, x)) last = { x, evaluation: await recourse.evaluate(x) };
    const { evaluation } = last;
    const isCorner =
      problem.second.recourse.integer && x.every((value, j) => !problem.first.integer?.[j] || Number.isInteger(value));
    if (!evaluation?.terms || !isCorner) return evaluation?.cuts;
    const margin = WORTH_A_ROUND * evaluation.terms.reduce((sum, { value }) => sum + Math.abs(value), 1);
    if (evaluation.cuts.some((cut) => product(cut, point) > cut.max + margin)) return evaluation.cuts;
    const key = x.join();
    if (!corners.has(key)) corners.set(key, await cornerCuts(recourse, x, evaluation.terms));
    return corners.get(key);
  };
  const { workspace, monitor } = run;
  const state = new SearchState(recourse.master(cuts), workspace, monitor, { tolerance: WRITTEN_TOLERANCE, gap }, true);
  return driveLoop(runSearch(state), async ({ x }) => {
    const rows = await separate(x);
    return rows && { rows };
  });
}
