// Minimises a convex function over a convex set, both known through an oracle. There are three masters. They share the
// cuts and the best point (model.ts), so a run can change from one to the next:
//
// - Proximal centres (proximal/). A step costs about k³/6 for k cuts, and progress starts with the first cut.
// - Centres of a box (box-search.ts). A step costs about n³/6 for n variables, whatever their units.
// - The written model (src/composite/written.ts). Each call costs a whole solve. It holds what the others cannot.
//
// Proximal centres go first where they suit the problem. If they stall, or find the point but not its bound, the box
// takes over, unless there are too many variables for it.

import type { Loop } from "../../coroutine/run";
import type { MasterRow } from "../../cuts/cut";
import { isDiagonal } from "../../model/hessian";
import { BoxSearch } from "./box-search";
import type { ConvexModel } from "./model";
import { type ProximalEnd, ProximalSearch } from "./proximal/search";
import { boundOverCuts } from "./vertices";

/** With fewer variables the box is used at once: it then needs few calls too, and does not mind their units. */
const FEWEST_PROXIMAL = 12;
/** The most known rows that a proximal master takes, since each is a dense row of it. */
const MOST_PROXIMAL_ROWS = 400;
/** The box needs several calls for each variable. Up to this many variables, that is worth it for a bound alone. */
const MOST_TO_PROVE = 300;
/** Up to this many, it is worth it when the minimum itself has not been found. */
const MOST_TO_FIND = 1500;

/** A search of its own, for a problem whose written part the box cannot hold. */
export type WrittenMasterSearch = <Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
) => Loop<Query, void, Reply>;

function suitsProximal({ problem: { hessian, rows }, dimension }: ConvexModel<unknown, unknown, MasterRow>): boolean {
  if (rows.length > MOST_PROXIMAL_ROWS) return false;

  return hessian ? isDiagonal(hessian) : dimension >= FEWEST_PROXIMAL && rows.length < dimension;
}

/** Runs until the model has a status. `written` must be given if the problem has a quadratic term. */
export function* followCentres<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
  written?: WrittenMasterSearch,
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
