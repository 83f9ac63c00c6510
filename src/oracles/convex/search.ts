// The one outer loop for a convex problem. It has three masters, which share the cuts and the best point, so that a run
// can change from one to the next:
//
//   proximal centres (proximal/)    a step costs about k³/6 for k cuts, and progress starts with the first
//   centres of a box (convex-box)   a step costs about n³/6 for n variables, whatever their units and however many cuts
//   the written model (src/composite/)    a whole solve for each call, for what neither of those can hold

import type { Loop } from "../../coroutine/run";
import type { MasterRow } from "../../cuts/cut";
import type { SparseMatrix } from "../../model/program";
import { BoxSearch } from "./box-search";
import type { ConvexModel } from "./model";
import { type ProximalEnd, ProximalSearch } from "./proximal/search";
import { boundOverCuts } from "./vertices";

/** With fewer variables neither needs many calls, and the box does not mind their units. */
const FEWEST_PROXIMAL = 12;
/** The most known rows that a proximal master takes, since each is a dense row of it. */
const MOST_PROXIMAL_ROWS = 400;
/** The box needs several calls for each variable. Up to these sizes that is affordable: for a proof, and for a point. */
const MOST_TO_PROVE = 300;
const MOST_TO_FIND = 1500;

/** A search of its own, for a problem whose written part the box cannot hold. */
export type WrittenSearch = <Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
) => Loop<Query, void, Reply>;

function suitsProximal({ problem: { hessian, rows }, dimension }: ConvexModel<unknown, unknown, MasterRow>): boolean {
  if (rows.length > MOST_PROXIMAL_ROWS) return false;
  const isDiagonal = ({ start, index }: SparseMatrix): boolean =>
    index.every((i, p) => start[i] <= p && p < start[i + 1]);
  return hessian ? isDiagonal(hessian) : dimension >= FEWEST_PROXIMAL && rows.length < dimension;
}

/** Runs until the model has a status. `written` must be given if the problem has a quadratic term. */
export function* followCentres<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
  written?: WrittenSearch,
): Loop<Query, void, Reply> {
  const { problem, dimension, best } = model;
  yield* model.open();
  const end: ProximalEnd = suitsProximal(model) ? yield* new ProximalSearch(model).search() : "unsuited";
  if (model.status) return;
  if (written && (problem.hessian || (problem.rows.length > 0 && dimension > MOST_TO_PROVE)))
    return yield* written(model);
  if (end === "unproven") {
    boundOverCuts(model);
    model.status = best.status;
  }
  if (model.status) return;
  if (end === "unsuited" || best.x === undefined || dimension <= (end === "unproven" ? MOST_TO_PROVE : MOST_TO_FIND)) {
    return yield* new BoxSearch(model).search();
  }
  model.status = best.settle() === "optimal" ? "optimal" : "feasible";
}
