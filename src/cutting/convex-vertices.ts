// The way out for a convex problem whose centres cannot be followed: where the constraints leave no interior, or the
// normal equations, whose condition is the square of the cuts', have run out of digits. Vertices need neither.
import type { Status } from "../model/answer";
import { dot } from "../model/sparse";
import type { ConvexSearch } from "./convex";
import type { ConvexCut } from "./convex-model";
import type { MasterRow } from "./cut";
import { Aggregate } from "./minorant";
import type { Region } from "./region";
import { clamped } from "./region";
import { centralDuals, withRows } from "./restricted";
import { rowLoop } from "./rows";
import { haltIf, type Loop } from "./run";

/** Calls in one box, for each variable and ten more. */
const MOST_CALLS = 100;

/** Minimises over the box about the best point, and again about each better one, until the gap closes. */
export function* finishAtVertices<Query, Reply, Row extends MasterRow>(
  search: ConvexSearch<Query, Reply, Row>,
): Loop<Query, Status, Reply> {
  const { model, best } = search;
  search.unheld = search.unheld.concat(model.pool.waiting.splice(0));
  for (let calls = MOST_CALLS * (model.dimension + 10); best.x === undefined; calls--) {
    const x = search.locate();
    if (x === undefined) return search.status ?? "numerical-trouble";
    const cuts = yield* probe(search, x);
    if (best.x === undefined && (cuts.length === 0 || calls === 0)) return "numerical-trouble";
  }
  for (let before = Infinity; best.objective < before && !(best.status || best.closes(best.near)); ) {
    before = best.objective;
    yield* descend(search, best.near.region, MOST_CALLS * (model.dimension + 10));
  }
  if (best.status === undefined) yield* descend(search, best.wide.region, 0);
  return best.status ?? best.settle();
}

function* probe<Query, Reply, Row extends MasterRow>(
  search: ConvexSearch<Query, Reply, Row>,
  point: Float64Array,
): Loop<Query, ConvexCut<Row>[], Reply> {
  const { cuts } = yield* search.model.consult(clamped(point, search.problem), search.cuts, true);
  search.unheld = search.unheld.concat(cuts);
  haltIf(search.best.report(search.model.run.monitor));
  return cuts;
}

/** Kelley's method within the region. Its last multipliers give a bound. */
function* descend<Query, Reply, Row extends MasterRow>(
  search: ConvexSearch<Query, Reply, Row>,
  { min, max }: Region,
  calls: number,
): Loop<Query, void, Reply> {
  const { model, best, problem } = search;
  const { run } = model;
  const cost = model.extend(problem.cost, 1);
  const { offset } = problem;
  const program = withRows({ cost, offset, min: model.extend(min, -Infinity), max: model.extend(max, Infinity) }, []);
  const asRows = (cuts: ConvexCut<Row>[]) => cuts.map((cut) => ({ ...cut.toRow(), cut }));
  // The calls are counted and limited by `probe`.
  const inner = { ...run, monitor: run.monitor.nested(), maxCalls: undefined };
  const loop = rowLoop(program, asRows(search.cuts), inner, "simplex");
  let step = loop.next();
  for (let left = calls; !step.done; left--) {
    const isOpen = left > 0 && offset + dot(cost, step.value) < best.objective - best.allowance / 2;
    step = loop.next(isOpen ? asRows(yield* probe(search, step.value)) : []);
  }
  run.monitor.pivots += inner.monitor.pivots;
  haltIf(run.monitor.interruption());
  const { status, y, rows } = step.value;
  const cuts = rows.map(({ cut }) => cut);
  const consider = (weights: Float64Array): void =>
    best.consider(new Aggregate(cuts, weights.map(Math.abs), problem, model.terms));
  if (y) consider(y);
  // Nearly parallel cuts can make every basis singular. Any weights give a bound, and the centre's need no basis.
  if (status === "numerical-trouble") consider(centralDuals(run, withRows(program, rows)));
}
