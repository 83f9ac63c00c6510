import { checkExtendedModel } from "../check/model";
import { solveModel } from "../dispatch/solve-model";
import { hardPart, narrowConflict } from "../extended/conflict";
import { COMMON_CHECKS, type CommonOptions, checkOptions } from "../input/options";
import { withWorkspace } from "../kernel/workspace";
import type { Limit } from "../lp/conflict";
import type { Status } from "../model/answer";
import type { Model } from "../model/model";
import type { CheckedModel } from "../model/program";
import { Monitor } from "../monitor/monitor";
import type { Result } from "../result/result";

/** The search of a part of the model gives up after this many times the nodes that the whole one took. */
const NODE_FACTOR = 3;
/** It gets this many more, since the whole model may have been refuted at its root. */
const SPARE_NODES = 2000;

/** One side of a row, or one bound of a variable. It has `name` or else `index`, and `min` or else `max`. */
export interface ConflictLimit {
  readonly name?: string;
  readonly index?: number;
  readonly min?: number;
  readonly max?: number;
}

/** Limits that no point meets all at once. */
export interface Conflict {
  /**
   * "infeasible" if there is a conflict. Otherwise the lists are empty, and this is "feasible" or why the solve ended.
   */
  readonly status: Status;
  readonly rows: readonly ConflictLimit[];
  readonly bounds: readonly ConflictLimit[];
  /** Present when the model has special ordered sets: the names of those that take part. */
  readonly sos?: readonly string[];
  /** Whether it was shown that the rest can be met when any one member is dropped. */
  readonly irreducible: boolean;
}

export type ConflictOptions = Omit<CommonOptions, "onProgress">;

function solvePart(part: CheckedModel, options: ConflictOptions, monitor: Monitor, nodeLimit?: number) {
  const { backend, tolerance, threads } = options;
  return withWorkspace(backend, (workspace) => solveModel(workspace, part, { tolerance, nodeLimit }, monitor), threads);
}

/** The conflict in a model that a solve has found infeasible. */
export function conflictIn(
  model: CheckedModel,
  { certificate, nodes }: Pick<Result, "certificate" | "nodes">,
  options: ConflictOptions,
): Omit<Conflict, "status"> {
  const monitor = new Monitor(options);
  const solve = (part: CheckedModel) => solvePart(part, options, monitor.nested(), NODE_FACTOR * nodes + SPARE_NODES);
  const { rows, bounds, sets, irreducible } = narrowConflict(hardPart(model), certificate, solve, options);
  const named = (limits: readonly Limit[], names: readonly string[] | undefined): ConflictLimit[] =>
    limits.map(({ index, side, value }) => ({ ...(names ? { name: names[index] } : { index }), [side]: value }));
  const sos = model.extensions?.sos;
  return {
    rows: named(rows, model.rowNames),
    bounds: named(bounds, model.columnNames),
    ...(sos && { sos: sets.map((k) => sos[k].name) }),
    irreducible,
  };
}

/** Finds few limits of an infeasible model that cannot all hold. Integer variables stay integer. */
export function findConflict(model: Model, options: ConflictOptions = {}): Conflict {
  const { onProgress: _, ...checks } = COMMON_CHECKS;
  checkOptions(options, checks);
  const monitor = new Monitor(options);
  const checked = checkExtendedModel(model);
  const { status, certificate } = solvePart(hardPart(checked), options, monitor);
  if (status !== "infeasible") {
    return { status: status === "optimal" ? "feasible" : status, rows: [], bounds: [], irreducible: false };
  }
  const rest = { ...options, timeLimit: Math.max(monitor.remaining, 0) };
  return { status, ...conflictIn(checked, { certificate, nodes: monitor.nodes }, rest) };
}
