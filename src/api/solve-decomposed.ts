import { checkLinearModel } from "../check/model";
import { checkBlocks } from "../decompose/blocks/check";
import type { Reference } from "../decompose/references";
import {
  type DecomposedOptions,
  type DecomposedResult,
  type DecomposeJob,
  decompose,
  solveInBlocks,
  WHOLE,
} from "../dispatch/decompose";
import { Snapshot, withoutPoint } from "../dispatch/snapshot";
import { explainAllocation } from "../input/errors";
import { COMMON_CHECKS, checkOptions, SOLVE_CHECKS } from "../input/options";
import { checkKeys } from "../input/values";
import type { ConstraintName, Model, VariableName } from "../model/model";
import { Monitor } from "../monitor/monitor";
import { withoutBlocking } from "../parallel/trial";
import { HOSTS } from "../parallel/worker-pool";

export type { DecomposedOptions, DecomposedResult };

export interface DecomposedProblem<M extends Model = Model> {
  readonly model: M;
  /** Each block's rows, by name or by index from 0. Rows in no block couple the blocks. */
  readonly blocks: "auto" | readonly ArrayLike<Reference>[];
}

function solveLocally(
  job: DecomposeJob,
  onProgress: DecomposedOptions["onProgress"],
  monitor: Monitor,
): Promise<DecomposedResult> {
  const { model, options } = job;
  return withoutBlocking({
    job,
    program: model.program,
    monitor,
    onProgress,
    here: (own, isTrial) => decompose(isTrial ? { ...job, options: { ...options, threads: 1 } } : job, own),
    cutOff: (status) => Object.assign(withoutPoint(model, options, status, monitor), WHOLE),
  });
}

/** A cluster's connections belong to the calling thread, so its master stays there. */
async function withHosts(
  job: DecomposeJob,
  onProgress: DecomposedOptions["onProgress"],
  monitor: Monitor,
): Promise<DecomposedResult> {
  const result = await solveInBlocks(job, new Monitor({ onProgress }, job.model.sense, monitor));
  const { [HOSTS]: _, ...local } = job.options as DecomposeJob["options"] & { [HOSTS]: unknown };
  return result ?? solveLocally({ ...job, blocks: [], options: local }, onProgress, monitor);
}

/**
 * Solves a block-angular model by Dantzig-Wolfe decomposition, and an integer one by branch and price. The model is
 * checked and copied before this returns, and all but the shortest solves run on a worker.
 */
export function solveDecomposed<const M extends Model>(
  problem: DecomposedProblem<M>,
  options?: DecomposedOptions,
): Promise<DecomposedResult<VariableName<M>, ConstraintName<M>>>;
export async function solveDecomposed(
  problem: DecomposedProblem,
  options: DecomposedOptions = {},
): Promise<DecomposedResult> {
  checkKeys("The problem", problem, ["model", "blocks"]);
  checkOptions(options, { ...COMMON_CHECKS, relax: SOLVE_CHECKS.relax, gap: SOLVE_CHECKS.gap });
  const { signal, onProgress, timeLimit, ...others } = options;
  const monitor = new Monitor({ signal, timeLimit });
  const model = checkLinearModel(problem.model, "Decomposition");
  monitor.sense = model.sense;
  try {
    const snapshot = new Snapshot(model);
    const blocks = problem.blocks === "auto" ? { names: snapshot.rowNames } : checkBlocks(model, problem.blocks);
    const job: DecomposeJob = { kind: "decompose", model: snapshot.model, blocks, options: others };
    const result = await (HOSTS in options ? withHosts : solveLocally)(job, onProgress, monitor);
    return snapshot.named(Object.assign(result, { seconds: monitor.seconds }));
  } catch (error) {
    throw explainAllocation(error);
  }
}
