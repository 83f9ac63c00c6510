// Row generation: minimises a linear program, most of whose rows only an oracle knows. This file chooses where to ask.
//
// A small program starts at centres, which need the fewest calls, and the simplex then finds the vertex among their
// cuts. Any other starts at vertices, and changes between the two by the rules in src/vertex/stop-rules.ts.

import { ask, haltIf, type Run, untilHalt } from "../../coroutine/run";
import { type MasterRow, sidesOf } from "../../cuts/cut";
import type { Method } from "../../input/options";
import { type Answer, relativeGap } from "../../model/answer";
import type { Program } from "../../model/program";
import { judgePoint } from "../../proof/judge";
import { rowsOf, withRows } from "../../vertex/restricted";
import { type RowAnswer, type RowLoop, VertexRows } from "../../vertex/rows";
import { forCalls, forEachVariable, type StopRule, whileCutsAreDense, whileCutsShrink } from "../../vertex/stop-rules";
import { Minorant } from "../convex/minorant";
import { ConvexModel } from "../convex/model";
import { followCentres } from "../convex/search";

/** Up to this many variables a Newton step costs no more than a few pivots, and centres need far fewer calls. */
const INTERIOR_VARIABLES = 200;
/** Vertices get so many calls to finish what the centres have proved. */
const FINISHING_CALLS = 10;
/** With this many known rows for each variable, even a small program first tries vertices. */
const OUTLINING_ROWS = 2;
/** The calls that such a trial gets. The known rows may already describe the set well enough. */
const TRIAL_CALLS = 10;
/** That counts this many more variables, so that a handful of rows is never enough. */
const SPARE_VARIABLES = 10;

export function* rowLoop<Row extends MasterRow>(
  program: Program,
  rows: readonly Row[],
  run: Run,
  method: Method = "auto",
): RowLoop<RowAnswer<Row>, Row> {
  const own = rowsOf(program);
  const { length } = program.cost;
  const known = own.length + rows.length;
  const atVertices = (found: readonly Row[], stopRule?: StopRule) =>
    new VertexRows(program, own, [...rows, ...found], run).solve(stopRule);
  const atCentres = (found: readonly Row[], stopRule?: StopRule) =>
    fromCentres(program, own, rows, found, run, stopRule);
  const isOpen = ({ status }: Answer) => status === "iteration-limit" && run.monitor.oracleCalls !== run.maxCalls;
  if (method === "simplex" || program.min.some((min, j) => min > program.max[j])) return yield* atVertices([]);
  const isSmall = length <= INTERIOR_VARIABLES && own.every(({ min, max }) => min < max);
  if (method === "interior" || (isSmall && known < OUTLINING_ROWS * (length + SPARE_VARIABLES)))
    return yield* atCentres([]);
  const first = yield* atVertices([], isSmall ? forCalls(TRIAL_CALLS) : whileCutsShrink(length, known));
  if (!isOpen(first)) return first;
  const second = yield* atCentres(first.rows, isSmall ? undefined : whileCutsAreDense(length));
  if (!isOpen(second)) return second;
  const third = yield* atVertices([...first.rows, ...second.rows], forEachVariable(length));
  return isOpen(third) ? yield* atCentres(third.rows) : third;
}

/**
 * The centres' best point with the multipliers of their bound, if those pass as an answer for the rows that they use.
 */
function centralAnswer<Row extends MasterRow>(
  program: Program,
  own: readonly MasterRow[],
  { best: { x, proven }, run }: ConvexModel<unknown, unknown, MasterRow>,
): RowAnswer<Row> | undefined {
  if (!x || !proven.aggregate) return undefined;
  const { cuts, weights } = proven.aggregate;
  const duals = new Map(own.map((row) => [row, 0]));
  cuts.forEach(({ source, sign }, k) => {
    if (!(source instanceof Minorant)) duals.set(source, (duals.get(source) ?? 0) - sign * weights[k]);
  });
  const rows = [...duals.keys()];
  const point = { x, y: Float64Array.from(duals.values()) };
  const answer = judgePoint(withRows(program, rows), point, run.tolerance, "interior", "numerical-trouble");
  return answer.status === "optimal" ? { ...answer, rows: rows.slice(own.length) as Row[] } : undefined;
}

function* fromCentres<Row extends MasterRow>(
  program: Program,
  own: readonly MasterRow[],
  rows: readonly Row[],
  earlier: readonly Row[],
  run: Run,
  stopRule?: StopRule,
): RowLoop<RowAnswer<Row>, Row> {
  const start = program.min.map((min, j) =>
    min > -Infinity && program.max[j] < Infinity ? (min + program.max[j]) / 2 : 0,
  );
  const search = new ConvexModel<Float64Array, readonly Row[], MasterRow>(
    { ...program, start, rows: [...own, ...rows], minorants: [] },
    run,
    function* (x, admits) {
      if (stopRule?.isOver) haltIf("iteration-limit");
      const cuts = yield* ask<Float64Array, readonly Row[]>(run, x);
      stopRule?.note(sidesOf(cuts), x);
      return { rows: [], terms: admits(cuts) ? [] : undefined };
    },
  );
  // Cuts from vertices lie far from the centres, and come back only if one is violated.
  search.pool.store(search.pool.learn(sidesOf(earlier)));
  const halt = yield* untilHalt(followCentres(search));
  const isOwn = new Set(own);
  const found = new Set(search.cuts.map(({ source }) => source));
  const cuts = [...found].filter((source): source is Row => !(source instanceof Minorant || isOwn.has(source)));
  const vertices = new VertexRows(program, own, cuts, run, search.best.x, [...rows, ...earlier]);
  if (halt) return { ...vertices.interrupted(halt.status), method: "interior" };
  // With fewer cuts than variables, or on a curved set, no vertex may be near the optimum.
  const central = search.status === "optimal" ? centralAnswer<Row>(program, own, search) : undefined;
  const answer = yield* vertices.solve(central && forCalls(FINISHING_CALLS));
  if (central && answer.status !== "optimal") return central;
  const { status, objective } = answer;
  const confirmed =
    status === "optimal"
      ? search.status === status && relativeGap(search.best.objective, objective) <= run.tolerance
      : search.status === status && status !== "numerical-trouble";
  return { ...answer, method: confirmed ? "interior" : "simplex" };
}
