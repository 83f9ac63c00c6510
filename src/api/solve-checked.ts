import { withWorkspace } from "../kernel/workspace";
import { Monitor } from "../model/monitor";
import type { SolveOptions } from "../model/options";
import type { CheckedModel } from "../model/program";
import type { Result } from "../model/result";
import { presentAnswer, solveModel } from "./solve-model";

/** What `solveAsync` runs once its arguments have been checked, on a worker or, failing that, on the calling thread. */
export function solveChecked(model: CheckedModel, options: SolveOptions): Result {
  const monitor = new Monitor(options, model.sense);
  return withWorkspace(
    options.backend,
    (workspace) => presentAnswer(workspace, model, solveModel(workspace, model, options, monitor), options, monitor),
    options.threads,
  );
}
