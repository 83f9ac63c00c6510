// Whether the interior point method runs on a model or on its dual. The Newton system has a row for each row of the one
// that it runs on, so a tall model is usually quicker as its dual. The likelier form is analysed first, and the other
// too unless the estimates already settle the matter.
import type { RefFrom } from "../kernel/engine";
import type { LpRef, SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";

const GIB = 2 ** 30;
/**
 * The primal of a tall model is not analysed if (the dual's forming work / the primal's) is below this times its
 * height.
 */
const CLEARLY_DUAL = 0.1;
/**
 * A model with more columns than rows can still count as tall, from this height on. The height is the number of rows
 * for each column that has several entries.
 */
const CLEARLY_TALL = 4;
/** The vector work of an iteration, for one more row or column, is as long as this many products. */
const LINE_PRODUCTS = 300;
/** An analysis takes about this long for each entry of the matrix, and for each product in forming its Newton system. */
const ENTRY_SECONDS = 4e-7;
const PRODUCT_SECONDS = 8e-9;
/** A second analysis saves about this many iterations' time. */
const ITERATIONS_SAVED = 4;

/** An analysed way to run the interior point method: on a model as it is, or on its dual. */
export class Formulation {
  readonly analysis: RefFrom<"createFormulation">;
  /** The program that the method iterates on. */
  readonly lp: LpRef;
  /** Predicted for one iteration. */
  readonly seconds: number;
  readonly bytes: number;
  readonly isAugmented: boolean;
  private readonly largestBytes: number;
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
    this.largestBytes = kernel.formulationLargestBytes(this.analysis);
  }

  /** WebAssembly addresses 4 GiB, of which the model and its vectors need some, and allocates at most 1 GiB at once. */
  get fitsInMemory(): boolean {
    const [total, single] = this.workspace.backend === "wasm" ? [3 * GIB, GIB] : [8 * GIB, 4 * GIB];
    return this.bytes < total && this.largestBytes < single;
  }

  /** The name of its phase in the statistics. */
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

/** The products in forming the Newton system of a model, and that of its dual. */
export interface Forming {
  readonly primal: number;
  readonly dual: number;
}

export function formingWork({ kernel }: Workspace, lp: LpRef): Forming {
  return { primal: kernel.formingWork(lp, false), dual: kernel.formingWork(lp, true) };
}

/** About how long it takes to analyse a form with so many products. */
export function analysisSeconds({ kernel }: Workspace, lp: LpRef, products: number): number {
  return ENTRY_SECONDS * kernel.matrixNonzeros(kernel.lpMatrix(lp)) + PRODUCT_SECONDS * products;
}

/** The model or its dual, whichever is predicted to iterate faster. */
export function bestFormulation(workspace: Workspace, lp: LpRef, forming = formingWork(workspace, lp)): Formulation {
  const { kernel } = workspace;
  const matrix = kernel.lpMatrix(lp);
  const [rows, cols] = [kernel.matrixRows(matrix), kernel.matrixCols(matrix)];
  const ratio = forming.dual / Math.max(forming.primal, 1);
  // A column with one entry is a row of the dual that adds nothing to its factor, but still lengthens its vectors.
  const start = workspace.i32(kernel.matrixStart(matrix)).subarray(0, cols + 1);
  const dualRows = start.reduce((count, end, j) => (j > 0 && end - start[j - 1] > 1 ? count + 1 : count), 0);
  const height = rows / dualRows;
  const tall = rows > cols || (height > CLEARLY_TALL && forming.primal - forming.dual > LINE_PRODUCTS * (cols - rows));
  const first = new Formulation(workspace, lp, tall && ratio < 1);
  const other = first.throughDual ? forming.primal : forming.dual;
  const cheap = ITERATIONS_SAVED * first.seconds < analysisSeconds(workspace, lp, other);
  if (cheap || (first.throughDual ? ratio < CLEARLY_DUAL * height : ratio > 1 && !tall)) return first;
  const second = new Formulation(workspace, lp, !first.throughDual);
  const [better, worse] = second.seconds < first.seconds ? [second, first] : [first, second];
  worse.release();
  return better;
}
