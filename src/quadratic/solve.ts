import { InputError } from "../input/errors";
import type { SolveOptions } from "../input/options";
import type { Workspace } from "../kernel/workspace";
import type { Answer } from "../model/answer";
import { convexityOf } from "../model/convexity";
import { type CheckedModel, relaxed } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import { noAnswer } from "../proof/judge";
import { solveContinuous } from "./continuous";
import { type MixedSettings, solveMixed } from "./mixed";

export interface QuadraticSettings extends MixedSettings, Pick<SolveOptions, "relax" | "ranging"> {
  readonly tolerance: number;
}

/** Solves a model that has a quadratic objective, or refuses one that is not convex. */
export function solveQuadratic(
  workspace: Workspace,
  model: CheckedModel,
  settings: QuadraticSettings,
  monitor: Monitor,
): Answer {
  const { tolerance, method, relax, ranging } = settings;
  if (ranging) throw new InputError("options.ranging needs a linear objective: a quadratic one has no basis to range");
  const convexity = monitor.phase("convexity", () => convexityOf(model, () => monitor.interruption()));
  if (convexity === "stopped") return noAnswer(monitor.interruption() ?? "aborted", "interior");
  if (convexity !== "convex") throw new InputError(`The ${convexity.fault}`);
  const run = { workspace, monitor, tolerance };
  const { program } = model;
  return program.integer && !relax
    ? solveMixed(run, program, settings)
    : solveContinuous(run, relaxed(program), method);
}
