import { checkExtendedModel } from "../check/model";
import { checkPool, checkStart } from "../check/start";
import { Snapshot, withoutPoint } from "../dispatch/snapshot";
import { solveChecked } from "../dispatch/solve-model";
import type { SolveJob } from "../dispatch/thread";
import { checkOptions, SOLVE_CHECKS, type SolveOptions } from "../input/options";
import { isList } from "../input/values";
import type { ConstraintName, Model, VariableName } from "../model/model";
import { Monitor } from "../monitor/monitor";
import { offload } from "../parallel/offload";
import type { Result } from "../result/result";

/**
 * `solve` on a worker. The model is checked and copied before this returns. A signal stops the solve at once, with the
 * best point so far where threads can share memory. Where no worker can start, the calling thread does the work, and
 * the result's `blocked` says why.
 */
export function solveAsync<M extends Model>(
  model: M,
  options?: SolveOptions<VariableName<M>, ConstraintName<M>>,
): Promise<Result<VariableName<M>, ConstraintName<M>>>;
export async function solveAsync(model: Model, options: SolveOptions = {}): Promise<Result> {
  checkOptions(options, SOLVE_CHECKS);
  const { signal, onProgress, onSolution, timeLimit, start, distinct, ...others } = options;
  const monitor = new Monitor({ signal, timeLimit });
  const checked = checkExtendedModel(model);
  checkStart(checked, start);
  checkPool(checked, options);
  const snapshot = new Snapshot(checked);
  const { rowNames, columnNames } = snapshot;
  const needsNames = (start && !isList(start)) || onSolution || options.solutions || checked.extensions;
  const job: SolveJob = {
    kind: "solve",
    model: needsNames ? { ...snapshot.model, rowNames, columnNames } : snapshot.model,
    options: {
      ...others,
      start: start && (isList(start) ? Float64Array.from(start) : { ...start }),
      distinct: distinct && [...distinct],
    },
    wantsSolutions: onSolution !== undefined,
  };
  const result = await offload<SolveJob, Result>({
    job,
    monitor,
    onProgress,
    onSolution,
    withoutWorker(reason) {
      const own = new Monitor({ ...job.options, onProgress }, checked.sense, monitor);
      own.blocked = reason;
      return solveChecked(job.model, { ...job.options, onSolution }, own);
    },
    cutOff: (status) => withoutPoint(job.model, job.options, status, monitor),
  });
  return snapshot.named(result);
}
