import type { RefFrom } from "../kernel/engine";
import type { LpRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";

const GIB = 2 ** 30;
/** Below this ratio of forming work, the primal of a tall model is not even analysed. */
const CLEARLY_DUAL = 0.1;
/** An analysis costs about as much as three cheap iterations, so a second one must promise more than that. */
const WORTH_ANALYSING_SECONDS_PER_ENTRY = 1e-7;

/** An analysed way to run the interior point method. It is kept in its workspace. */
export interface Formulation {
  readonly ref: RefFrom<"createFormulation">;
  readonly throughDual: boolean;
  /** Predicted for one iteration. */
  readonly seconds: number;
  readonly bytes: number;
  readonly largestBytes: number;
}

/** WebAssembly addresses 4 GiB, of which the model and its vectors need some, and allocates at most 1 GiB at once. */
export function fitsInMemory(workspace: Workspace, { bytes, largestBytes }: Formulation): boolean {
  const [total, single] = workspace.backend === "wasm" ? [3 * GIB, GIB] : [8 * GIB, 4 * GIB];
  return bytes < total && largestBytes < single;
}

function formulate(workspace: Workspace, lp: LpRef, throughDual: boolean): Formulation {
  const { kernel } = workspace;
  const ref = workspace.keep(kernel.createFormulation(lp, throughDual));
  workspace.collect();
  return {
    ref,
    throughDual,
    seconds: kernel.formulationSeconds(ref),
    bytes: kernel.formulationBytes(ref),
    largestBytes: kernel.formulationLargestBytes(ref),
  };
}

/** The model or its dual, whichever is predicted to iterate faster. */
export function bestFormulation(workspace: Workspace, lp: LpRef): Formulation {
  const { kernel } = workspace;
  const matrix = kernel.lpMatrix(lp);
  const ratio = kernel.dualFormingRatio(lp);
  const tall = kernel.matrixRows(matrix) > kernel.matrixCols(matrix);
  const first = formulate(workspace, lp, tall && ratio < 1);
  const cheap = first.seconds < WORTH_ANALYSING_SECONDS_PER_ENTRY * kernel.matrixNonzeros(matrix);
  if (cheap || (first.throughDual ? ratio < CLEARLY_DUAL : ratio > 1 && !tall)) return first;
  const second = formulate(workspace, lp, !first.throughDual);
  const [better, worse] = second.seconds < first.seconds ? [second, first] : [first, second];
  workspace.drop(worse.ref);
  return better;
}
