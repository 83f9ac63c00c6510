import type { RefFrom } from "../kernel/engine";
import type { LpRef, SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";

const GIB = 2 ** 30;
/** Below this ratio of forming work, the primal of a tall model is not even analysed. */
const CLEARLY_DUAL = 0.1;
/** An analysis costs about as much as three cheap iterations, so a second one must promise more than that. */
const WORTH_ANALYSING_SECONDS_PER_ENTRY = 1e-7;

/** An analysed way to run the interior point method: on a model as it is, or on its dual. */
export class Formulation {
  readonly analysis: RefFrom<"createFormulation">;
  /** The program that the method iterates on. */
  readonly lp: LpRef;
  /** Predicted for one iteration. */
  readonly seconds: number;
  readonly bytes: number;
  readonly isAugmented: boolean;
  /** WebAssembly addresses 4 GiB, of which the model and its vectors need some, and allocates at most 1 GiB at once. */
  readonly fitsInMemory: boolean;
  private readonly dual: RefFrom<"createDual"> | undefined;
  private hasAnalysis = true;

  constructor(
    private readonly workspace: Workspace,
    model: LpRef,
    readonly throughDual: boolean,
  ) {
    const { kernel } = workspace;
    this.dual = throughDual ? workspace.keep(kernel.createDual(model)) : undefined;
    this.lp = this.dual ? kernel.dualLp(this.dual) : model;
    this.analysis = workspace.keep(kernel.createFormulation(this.lp));
    workspace.collect();
    this.seconds = kernel.formulationSeconds(this.analysis);
    this.bytes = kernel.formulationBytes(this.analysis);
    this.isAugmented = Boolean(kernel.formulationIsAugmented(this.analysis));
    const [total, single] = workspace.backend === "wasm" ? [3 * GIB, GIB] : [8 * GIB, 4 * GIB];
    this.fitsInMemory = this.bytes < total && kernel.formulationLargestBytes(this.analysis) < single;
  }

  /** Of its phase in the statistics. */
  get name(): string {
    return `interior, ${this.isAugmented ? "augmented system" : "normal equations"}${this.throughDual ? " of the dual" : ""}`;
  }

  /** The model's point for a point of `lp`, or its certificates for those of `lp`. */
  restore(solution: SolutionRef, areCertificates = false): SolutionRef {
    return this.dual ? this.workspace.kernel.dualRestore(this.dual, solution, areCertificates) : solution;
  }

  /** Makes room for crossover, which needs only `lp` and `restore`. */
  dropAnalysis(): void {
    if (this.hasAnalysis) this.workspace.drop(this.analysis);
    this.hasAnalysis = false;
  }

  release(): void {
    this.dropAnalysis();
    if (this.dual) this.workspace.drop(this.dual);
  }
}

/** The model or its dual, whichever is predicted to iterate faster. */
export function bestFormulation(workspace: Workspace, lp: LpRef): Formulation {
  const { kernel } = workspace;
  const matrix = kernel.lpMatrix(lp);
  const ratio = kernel.dualFormingRatio(lp);
  const tall = kernel.matrixRows(matrix) > kernel.matrixCols(matrix);
  const first = new Formulation(workspace, lp, tall && ratio < 1);
  const cheap = first.seconds < WORTH_ANALYSING_SECONDS_PER_ENTRY * kernel.matrixNonzeros(matrix);
  if (cheap || (first.throughDual ? ratio < CLEARLY_DUAL : ratio > 1 && !tall)) return first;
  const second = new Formulation(workspace, lp, !first.throughDual);
  const [better, worse] = second.seconds < first.seconds ? [second, first] : [first, second];
  worse.release();
  return better;
}
