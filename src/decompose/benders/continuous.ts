// Benders decomposition of a continuous two-stage program. solve.ts describes the method.
//
// 1. With many scenarios, solve a sample of them first, to guess where the optimum lies.
// 2. Ask the scenarios at centres of the master, within a trust region about that guess. This finds the cuts.
// 3. Solve the master of those cuts by the simplex, which proves the bound. Ask at its vertices while a gap is left.

import { ask, driveLoop, type Run, untilHalt } from "../../coroutine/run";
import type { MasterRow } from "../../cuts/cut";
import type { Method, Progress } from "../../input/options";
import { isProven, type Status } from "../../model/answer";
import { Monitor } from "../../monitor/monitor";
import { Minorant } from "../../oracles/convex/minorant";
import { ConvexModel, type ConvexReply } from "../../oracles/convex/model";
import { followCentres } from "../../oracles/convex/search";
import { rowLoop } from "../../oracles/rows/loop";
import { rowsOf } from "../../vertex/restricted";
import type { RowAnswer } from "../../vertex/rows";
import { asTermValue, type Recourse } from "./recourse";

/** Up to this many variables in the first stage, a Newton step costs little beside the scenarios. */
const CENTRAL_VARIABLES = 300;
/** From this many scenarios on, a sample of them is solved first. */
const MANY_SCENARIOS = 400;
/** The sample is one scenario in this many. A prime does not fall into step with a list of all combinations. */
const STRIDE = 13;
/** The sample is solved only to this gap, as it gives no more than a guess. */
const SAMPLE_GAP = 1e-3;
/** The radius of the first trust region about the sample's best decision, as a share of that decision's size. */
const SAMPLE_ERROR = 0.05;

/** A decision is near the edge of the trust region beyond this share of the radius. */
const EDGE = 0.8;
/** The radius of each variable that is near the edge then grows by this factor. */
const EDGE_GROWTH = 2;
/** The others grow by this one. */
const COMMON_GROWTH = 1.2;
/** Centres stop at this share of the tolerance. */
const CENTRAL_GAP = 0.8;
/** Vertices stop at this larger share, so that the first vertex mostly ends the solve. */
const VERTEX_GAP = 0.9;
/**
 * A run of fewer pivots can afford a vertex that it does not need. One far from the centres costs as much as ten calls.
 */
const FEW_PIVOTS = 200_000;

/** Where the optimum probably lies. */
interface Guess {
  readonly start: Float64Array;
  readonly radius: Float64Array;
}

/**
 * The cuts met on the way to the optimum through the master's centres, and how that search ended. A guess is a trust
 * region, which keeps successive decisions close together and so their scenarios' pivots few. The search starts again,
 * with all its cuts and a wider region, whenever a better decision comes near the edge. A wrong region costs only
 * calls: the vertices that follow are not confined to it.
 */
async function searchCentres(
  recourse: Recourse,
  guess: Guess | undefined,
  run: Run,
): Promise<{ cuts: MasterRow[]; status: Status }> {
  const { first } = recourse.problem;
  const [cuts, rows, minorants]: [MasterRow[], MasterRow[], Minorant[]] = [[], rowsOf(first), []];
  const middle = first.min.map((min, j) => (Number.isFinite(first.max[j] - min) ? (min + first.max[j]) / 2 : 0));
  let { start, radius } = guess ?? { start: middle, radius: middle.map(() => Infinity) };
  for (;;) {
    const min = first.min.map((limit, j) => Math.max(limit, start[j] - radius[j]));
    const max = first.max.map((limit, j) => Math.min(limit, start[j] + radius[j]));
    const isAtEdge = (x: Float64Array, j: number) =>
      Math.abs(x[j] - start[j]) > EDGE * radius[j] && (x[j] > start[j] ? max[j] < first.max[j] : min[j] > first.min[j]);
    const problem = { ...first, min, max, start, rows: [...rows], minorants: [...minorants] };
    const search = new ConvexModel<Float64Array, ConvexReply<MasterRow>, MasterRow>(problem, run, (x) => ask(run, x));
    let atEdge: Float64Array | undefined;
    const halt = await driveLoop(untilHalt(followCentres(search)), async (x) => {
      const evaluation = await recourse.evaluate(x);
      if (!evaluation) return undefined;
      const terms = evaluation.terms?.map(asTermValue);
      cuts.push(...evaluation.cuts);
      rows.push(...evaluation.feasibilityCuts);
      if (guess) minorants.push(...(terms ?? []).map((term, k) => Minorant.at(x, term, k, 0)));
      if (recourse.best?.x === x && x.some((_, j) => isAtEdge(x, j))) atEdge = x;
      return atEdge ? undefined : { rows: evaluation.feasibilityCuts, terms };
    });
    // The sample may have missed a scenario that leaves no feasible decision in the region.
    const isEmpty = search.status === "infeasible" && radius.some(Number.isFinite);
    if (!atEdge && !isEmpty) return { cuts, status: halt?.status ?? search.status ?? "numerical-trouble" };
    const x = atEdge;
    radius = radius.map((half, j) => (x ? half * (isAtEdge(x, j) ? EDGE_GROWTH : COMMON_GROWTH) : Infinity));
    start = x ?? start;
  }
}

/** The cuts from the master's vertices, until they leave no gap to the best decision. */
async function searchVertices(recourse: Recourse, cuts: readonly MasterRow[], run: Run): Promise<RowAnswer<MasterRow>> {
  const { monitor, tolerance } = run;
  const cols = recourse.problem.first.cost.length;
  const before = monitor.oracleCalls;
  // One vertex is tried in any case, if that is cheap: it is often the exact optimum, which a centre only approaches.
  const isCheap = monitor.pivots < FEW_PIVOTS;
  const onProgress = ({ bound }: Progress): boolean => {
    const objective = recourse.best?.objective ?? Infinity;
    monitor.report(objective, Math.min(objective, bound));
    return (isCheap && monitor.oracleCalls === before) || recourse.gapTo(bound) > VERTEX_GAP * tolerance;
  };
  const watcher = new Monitor({ onProgress }, "min", monitor);
  const answer = await driveLoop(
    rowLoop(recourse.master(), cuts, { ...run, monitor: watcher }, "simplex"),
    async (point) => {
      monitor.oracleCalls++;
      return (await recourse.evaluate(point.slice(0, cols)))?.cuts;
    },
  );
  monitor.pivots += watcher.pivots;
  return answer;
}

/** Decisions far from the optimum cost the most pivots, so a sample of the scenarios meets those. */
async function guessFromSample(recourse: Recourse, run: Run): Promise<Guess | undefined> {
  if (recourse.problem.scenarios.probability.length < MANY_SCENARIOS) return undefined;
  const sample = recourse.thinned(STRIDE);
  const nested = run.monitor.nested();
  await searchCentres(sample, undefined, { ...run, monitor: nested, tolerance: SAMPLE_GAP });
  run.monitor.takeCounts(nested, "oracleCalls", "columnsGenerated");
  if (!sample.best || sample.failure) return undefined;
  const { x } = sample.best;
  const typical = x.reduce((sum, value) => sum + Math.abs(value), 0) / x.length || 1;
  return { start: x, radius: x.map((value) => SAMPLE_ERROR * (Math.abs(value) + typical)) };
}

/** The master's last answer. The best decision is in `recourse.best`. */
export async function solveContinuous(
  recourse: Recourse,
  run: Run,
  method: Method = "auto",
): Promise<RowAnswer<MasterRow>> {
  const { first } = recourse.problem;
  if (method === "auto" ? first.cost.length > CENTRAL_VARIABLES : method === "simplex")
    return searchVertices(recourse, [], run);
  const { cuts, status } = await searchCentres(recourse, await guessFromSample(recourse, run), {
    ...run,
    tolerance: CENTRAL_GAP * run.tolerance,
  });
  const stopped = !isProven(status) && run.monitor.interruption() !== undefined;
  const reached = recourse.best?.objective ?? Infinity;
  const answer = await searchVertices(recourse, cuts, run);
  const confirmed =
    status === "optimal"
      ? -recourse.gapTo(reached) <= run.tolerance && recourse.gapTo(answer.bound) <= run.tolerance
      : status === "infeasible" && answer.status === status;
  return { ...answer, method: stopped || confirmed ? "interior" : "simplex" };
}
