import { checkBlocks } from "../decompose/blocks/check";
import { findBlocks } from "../decompose/blocks/find";
import { split } from "../decompose/blocks/split";
import { solveByBlocks, withPricer } from "../decompose/dantzig-wolfe/solve";
import type { Reference } from "../decompose/references";
import { withRun } from "../decompose/run";
import type { Answer } from "../model/answer";
import { hasCrossedLimits } from "../model/certificates";
import { checkLinearModel } from "../model/check-model";
import { checkKeys } from "../model/input";
import type { ConstraintName, Model, VariableName } from "../model/model";
import { Monitor } from "../model/monitor";
import { COMMON_CHECKS, type CommonOptions, checkOptions, SOLVE_CHECKS, type SolveOptions } from "../model/options";
import { relaxed } from "../model/program";
import { type Result, toResult } from "../model/result";
import { solveModel } from "./solve-model";

/** A linear model that takes more calls than this does not have the structure that "auto" took it to have. */
const AUTO_CALLS = 500;

export interface DecomposedProblem<M extends Model = Model> {
  readonly model: M;
  /** Each block's rows, by name or by index from 0. Rows in no block couple the blocks. */
  readonly blocks: "auto" | readonly ArrayLike<Reference>[];
}

export interface DecomposedOptions extends CommonOptions, Pick<SolveOptions, "relax" | "gap"> {}

export interface DecomposedResult<V extends string = string, C extends string = string> extends Result<V, C> {
  /** The number of blocks; 0 when the model was solved whole. */
  readonly blocks: number;
  readonly couplingRows: number;
}

/** Solves a block-angular model by Dantzig-Wolfe decomposition, and an integer one by branch and price. */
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
  const monitor = new Monitor(options);
  const model = checkLinearModel(problem.model, "Decomposition");
  monitor.sense = model.sense;
  const program = options.relax ? relaxed(model.program) : model.program;
  const rows = problem.blocks === "auto" ? findBlocks(program, model.rowNames) : checkBlocks(model, problem.blocks);
  const decomposition = split(program, rows);

  return withRun(options, monitor, async (run) => {
    const { workspace } = run;
    const resultOf = (answer: Answer, blocks: number, couplingRows: number): DecomposedResult =>
      Object.assign(toResult(model, answer, monitor, workspace.backend, options), { blocks, couplingRows });
    const { blocks, couplingRows } = decomposition;
    if (blocks.length > 0 && !hasCrossedLimits(program)) {
      const maxCalls = problem.blocks === "auto" ? AUTO_CALLS : undefined;
      const answer = await withPricer(decomposition, run, (pricer) =>
        solveByBlocks(program, pricer, { ...run, maxCalls }, options.gap),
      );
      const failed = answer.status === "numerical-trouble" || answer.status === "iteration-limit";
      if (!failed) return resultOf(answer, blocks.length, couplingRows.length);
    }
    return resultOf(solveModel(workspace, model, options, monitor), 0, 0);
  });
}
