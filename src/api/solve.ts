import { checkExtendedModel } from "../check/model";
import { solveChecked } from "../dispatch/solve-model";
import { checkOptions, SOLVE_CHECKS, type SolveOptions } from "../input/options";
import type { ConstraintName, Model, VariableName } from "../model/model";
import { Monitor } from "../monitor/monitor";
import type { Result } from "../result/result";

/** Solves a written model, by name or as arrays. Every status that it claims has been checked against that model. */
export function solve<M extends Model>(
  model: M,
  options?: SolveOptions<VariableName<M>, ConstraintName<M>>,
): Result<VariableName<M>, ConstraintName<M>>;
export function solve(model: Model, options: SolveOptions = {}): Result {
  checkOptions(options, SOLVE_CHECKS);
  const monitor = new Monitor(options);
  const checked = checkExtendedModel(model);
  monitor.sense = checked.sense;
  return solveChecked(checked, options, monitor);
}
