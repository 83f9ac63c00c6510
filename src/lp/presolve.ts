// The driver for assembly/presolve: a smaller model with the same answer, and the way back from it.
import type { RefFrom } from "../kernel/engine";
import { type LpRef, putSolution, type SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Monitor } from "../monitor/monitor";

const EVERY_RULE = -1;
const NOTHING = new Float64Array(0);

export interface PresolveOptions {
  /**
   * 1 for each integer variable. Only reductions that keep an integer optimum are then made, and duals mean nothing.
   */
  readonly integer?: Uint8Array | undefined;
  /** A mask of the bits in assembly/presolve/rules.ts. */
  readonly rules?: number;
  readonly monitor?: Monitor;
}

/**
 * Reduces `lp`, which is left as it is. Presolve gives no verdict: what it finds infeasible or unbounded stays in the
 * reduced model for a solver to prove. The reduced model may have no rows or no columns.
 */
export function presolve(workspace: Workspace, lp: LpRef, options: PresolveOptions = {}): Presolved {
  const { kernel } = workspace;
  const { integer, rules = EVERY_RULE, monitor } = options;
  const flags = integer ? workspace.putU8(integer) : kernel.newU8(kernel.matrixCols(kernel.lpMatrix(lp)));
  const draft = kernel.presolveStart(lp, flags, rules);
  while (!monitor?.interruption() && kernel.presolveRound(draft));
  return new Presolved(workspace, workspace.keep(kernel.presolveFinish(lp, draft)), integer);
}

/** A reduced model. It and the original stay in the workspace until that closes, or until `release`. */
export class Presolved {
  readonly lp: LpRef;
  /** The reduced model's integer flags, if the original had any. */
  readonly integer: Uint8Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly reduction: RefFrom<"presolveFinish">,
    private readonly originalInteger: Uint8Array | undefined,
  ) {
    this.lp = workspace.kernel.presolveReduced(reduction);
    this.integer = originalInteger && Uint8Array.from(this.columns(), (j) => originalInteger[j]);
  }

  /** The original number of each reduced column. */
  columns(): Int32Array {
    return this.workspace.i32(this.workspace.kernel.presolveColumns(this.reduction)).slice();
  }

  rows(): Int32Array {
    return this.workspace.i32(this.workspace.kernel.presolveRows(this.reduction)).slice();
  }

  /** The original model's solution, not yet kept. An optimal basis gives an optimal basis. */
  restore(reduced: SolutionRef): SolutionRef {
    return this.workspace.kernel.presolveRestore(this.reduction, reduced, false);
  }

  /** A feasible point gives a feasible point of the same cost. */
  restorePoint(reduced: Float64Array): Float64Array {
    const { workspace, originalInteger } = this;
    const x = workspace.f64(workspace.kernel.solutionX(this.restoreVectors(reduced, NOTHING, false))).slice();
    if (originalInteger) for (let j = 0; j < x.length; j++) if (originalInteger[j]) x[j] = Math.round(x[j]) + 0;
    return x;
  }

  restoreFarkas(y: Float64Array): Float64Array {
    return this.workspace.f64(this.workspace.kernel.solutionY(this.restoreVectors(NOTHING, y, true))).slice();
  }

  restoreRay(ray: Float64Array): Float64Array {
    return this.workspace.f64(this.workspace.kernel.solutionX(this.restoreVectors(ray, NOTHING, true))).slice();
  }

  release(): void {
    this.workspace.drop(this.reduction);
  }

  private restoreVectors(x: Float64Array, y: Float64Array, isCertificate: boolean): SolutionRef {
    const { workspace } = this;
    return workspace.kernel.presolveRestore(this.reduction, putSolution(workspace, this.lp, { x, y }), isCertificate);
  }
}
