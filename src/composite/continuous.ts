import { type Loop, untilHalt } from "../coroutine/run";
import type { MasterRow } from "../cuts/cut";
import type { Answer } from "../model/answer";
import type { ConvexModel } from "../oracles/convex/model";
import { followCentres } from "../oracles/convex/search";
import { finishAtVertices } from "../oracles/convex/vertices";
import { searchWritten } from "./written";

export type Ending = Pick<Answer, "status" | "method"> & {
  /** What the oracle did wrong, if that ended the run. */
  readonly fault?: string | undefined;
};

/** Follows the centres, and then vertices if the centres give up. The best point and the bound are the model's. */
export function* minimizeContinuous<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
): Loop<Query, Ending, Reply> {
  let method: Answer["method"] = "interior";
  function* phases(): Loop<Query, void, Reply> {
    yield* followCentres(model, searchWritten);
    if (model.status !== "numerical-trouble" || model.problem.hessian) return;
    method = "simplex";
    model.status = yield* finishAtVertices(model);
  }
  const halt = yield* untilHalt(phases());
  return { status: halt?.status ?? model.status ?? "numerical-trouble", method, fault: halt?.fault };
}
