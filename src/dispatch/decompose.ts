// The work of `solveDecomposed`, on whichever thread it runs.
import { findBlocks } from "../decompose/blocks/find";
import { split } from "../decompose/blocks/split";
import { solveByBlocks, withPricer } from "../decompose/dantzig-wolfe/solve";
import { withRun } from "../decompose/run";
import type { CommonOptions, SolveOptions } from "../input/options";
import { type CheckedModel, relaxed } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import { hasCrossedLimits } from "../proof/certificates";
import { toResult } from "../result/present";
import type { Result } from "../result/result";
import { solveChecked } from "./solve-model";

/** A linear model that takes more calls than this does not have the structure that "auto" took it to have. */
const AUTO_CALLS = 500;

export interface DecomposedOptions extends CommonOptions, Pick<SolveOptions, "relax" | "gap"> {}

export interface DecomposedResult<V extends string = string, C extends string = string> extends Result<V, C> {
  /** The number of blocks; 0 when the model was solved whole. */
  readonly blocks: number;
  readonly couplingRows: number;
}

export interface DecomposeJob {
  readonly kind: "decompose";
  readonly model: CheckedModel;
  /** Each block's rows, or the rows' names as a hint for finding them. */
  readonly blocks: number[][] | { readonly names: readonly string[] | undefined };
  readonly options: Omit<DecomposedOptions, "signal" | "onProgress" | "timeLimit">;
}

export const WHOLE = { blocks: 0, couplingRows: 0 };

/** Nothing if the model has no blocks, or if they lead to no answer. */
export async function solveInBlocks(job: DecomposeJob, monitor: Monitor): Promise<DecomposedResult | undefined> {
  const { model, options } = job;
  const program = options.relax ? relaxed(model.program) : model.program;
  const decomposition = split(program, "names" in job.blocks ? findBlocks(program, job.blocks.names) : job.blocks);
  const { blocks, couplingRows } = decomposition;
  if (blocks.length === 0 || hasCrossedLimits(program)) return undefined;
  return withRun(options, monitor, async (run) => {
    const maxCalls = "names" in job.blocks ? AUTO_CALLS : undefined;
    const answer = await withPricer(decomposition, run, (pricer) =>
      solveByBlocks(program, pricer, { ...run, maxCalls }, options.gap),
    );
    if (answer.status === "numerical-trouble" || answer.status === "iteration-limit") return undefined;
    const result = toResult(model, answer, monitor, run.workspace.backend, options);
    return Object.assign(result, { blocks: blocks.length, couplingRows: couplingRows.length });
  });
}

export async function decompose(job: DecomposeJob, monitor: Monitor): Promise<DecomposedResult> {
  return (await solveInBlocks(job, monitor)) ?? Object.assign(solveChecked(job.model, job.options, monitor), WHOLE);
}
