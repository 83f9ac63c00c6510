import { withWorkspace } from "../kernel/workspace";
import { Monitor } from "../model/monitor";
import type { SolveOptions } from "../model/options";
import type { CheckedModel } from "../model/program";
import type { Result } from "../model/result";
import { presentAnswer, solveModel } from "./solve-model";

/** A whole solve, once its arguments have been checked. */
export function solveChecked(
  model: CheckedModel,
  options: SolveOptions,
  monitor = new Monitor(options, model.sense),
): Result {
  return withWorkspace(
    options.backend,
    (workspace) => presentAnswer(workspace, model, solveModel(workspace, model, options, monitor), options, monitor),
    options.threads,
  );
}
