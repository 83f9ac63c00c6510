// Kelley's method for a convex problem whose centres cannot be followed: where the constraints leave no interior, or
// the normal equations, whose condition is the square of the cuts', have run out of digits. Vertices need neither.
//
// 1. If no feasible point is known, ask at vertices of the constraints until the oracle accepts one.
// 2. Minimise over a small box about the best point, and again about each better one.
// 3. Solve once more over the wide region, without the oracle, for the bound.

import { resume } from "../../coroutine/blocking-work";
import { haltIf, type Loop } from "../../coroutine/run";
import type { MasterRow } from "../../cuts/cut";
import type { Region } from "../../cuts/region";
import { clamped } from "../../cuts/region";
import type { Status } from "../../model/answer";

import { dot } from "../../model/sparse";
import { centralDuals, rowsOf, withRows } from "../../vertex/restricted";
import { VertexRows } from "../../vertex/rows";
import { Aggregate } from "./minorant";
import type { ConvexCut, ConvexModel } from "./model";

/** One box gets this many calls for each variable. Kelley's method may converge very slowly. */
const MOST_CALLS = 100;
/** That counts this many more variables, so that a small problem gets enough. */
const SPARE_VARIABLES = 10;

/** Minimises over the box about the best point, and again about each better one, until the gap closes. */
export function* finishAtVertices<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
): Loop<Query, Status, Reply> {
  const { best } = model;
  model.cuts = model.cuts.concat(model.pool.waiting.splice(0));
  for (let calls = MOST_CALLS * (model.dimension + SPARE_VARIABLES); best.x === undefined; calls--) {
    const x = model.locate();
    if (x === undefined) return model.status ?? "numerical-trouble";
    const cuts = yield* probe(model, x);
    if (best.x === undefined && (cuts.length === 0 || calls === 0)) return "numerical-trouble";
  }
  for (let before = Infinity; best.objective < before && !(best.status || best.closes(best.near)); ) {
    before = best.objective;
    yield* descend(model, best.near.region, MOST_CALLS * (model.dimension + SPARE_VARIABLES));
  }
  if (best.status === undefined) yield* descend(model, best.wide.region, 0);
  return best.status ?? best.settle(true);
}

function* probe<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
  point: Float64Array,
): Loop<Query, ConvexCut<Row>[], Reply> {
  const { cuts } = yield* model.consult(clamped(point, model.problem), model.cuts, { vertex: true });
  model.cuts = model.cuts.concat(cuts);
  haltIf(model.best.report(model.run.monitor));
  return cuts;
}

/** Kelley's method within the region. Its last multipliers give a bound. */
function* descend<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
  region: Region,
  calls: number,
): Loop<Query, void, Reply> {
  const { best, problem, run } = model;
  const program = model.linearMaster([], region);
  const { cost, offset } = program;
  const asRows = (cuts: ConvexCut<Row>[]) => cuts.map((cut) => ({ ...cut.toRow(), cut }));
  // The calls are counted and limited by `probe`.
  const inner = { ...run, monitor: run.monitor.nested(), maxCalls: undefined };
  const loop = new VertexRows(program, rowsOf(program), asRows(model.cuts), inner).solve();
  let step = yield* resume(loop);
  for (let left = calls; !step.done; left--) {
    const isOpen = left > 0 && offset + dot(cost, step.value) < best.objective - best.allowedGap / 2;
    step = yield* resume(loop, isOpen ? asRows(yield* probe(model, step.value)) : []);
  }
  run.monitor.takeCounts(inner.monitor);
  haltIf(run.monitor.interruption());
  const { status, y, rows } = step.value;
  const cuts = rows.map(({ cut }) => cut);
  const consider = (weights: Float64Array): void =>
    best.consider(new Aggregate(cuts, weights.map(Math.abs), problem, model.terms));
  if (y) consider(y);
  // Nearly parallel cuts can make every basis singular. Any weights give a bound, and the centre's need no basis.
  if (status === "numerical-trouble") consider(centralDuals(run, withRows(program, rows)));
}

/** The best bound that the cuts in use give, by a linear program. It asks the oracle nothing. */
export function boundOverCuts(model: ConvexModel<unknown, unknown, MasterRow>): void {
  const { best, cuts, problem, run, terms } = model;
  const rows = cuts.map((cut) => cut.toRow());
  const duals = centralDuals(run, model.linearMaster(rows, best.wide.region));
  best.consider(new Aggregate(cuts.slice(), duals.map(Math.abs), problem, terms));
}
