import { analysisSeconds, bestFormulation, type Forming, type Formulation, formingWork } from "../hsd/formulation";
import type { Method } from "../input/options";
import { getSolution, type LpRef, putLp, type SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Answer, Status } from "../model/answer";
import type { Program } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import { judgeFarkas, judgePoint, judgeRay } from "../proof/judge";
import { type Presolved, presolve } from "./presolve";

export interface LpSettings {
  readonly tolerance: number;
  readonly method?: Method | undefined;
  readonly crossover?: boolean | undefined;
}

/**
 * Presolve needs zeros. On a matrix this large and this full it finds almost nothing, and takes a fifth of the solve.
 */
const LARGE_ENTRIES = 50_000;
const FULL_SHARE = 0.9;

function isLargeAndFull({ matrix: { rows, cols, start } }: Program): boolean {
  return start[cols] >= Math.max(LARGE_ENTRIES, FULL_SHARE * rows * cols);
}

/** A program on its way through presolve: the methods work on `reduced`, and their claims come back through here. */
export class PresolvedLp {
  readonly original: LpRef;
  private readonly presolved: Presolved | undefined;
  private formulated: Formulation | undefined;
  private forming: Forming | undefined;

  constructor(
    readonly workspace: Workspace,
    readonly program: Program,
    readonly settings: LpSettings,
    readonly monitor: Monitor,
  ) {
    this.original = workspace.keep(putLp(workspace, program));
    if (!isLargeAndFull(program)) {
      this.presolved = monitor.phase("presolve", () => presolve(workspace, this.original, { monitor }));
      monitor.ledger?.describe("presolve", this.size);
    }
    workspace.collect();
  }

  get reduced(): LpRef {
    return this.presolved?.lp ?? this.original;
  }

  /** Of the reduced model. */
  get size(): { rows: number; columns: number; nonzeros: number } {
    const { kernel } = this.workspace;
    const matrix = kernel.lpMatrix(this.reduced);
    return {
      rows: kernel.matrixRows(matrix),
      columns: kernel.matrixCols(matrix),
      nonzeros: kernel.matrixNonzeros(matrix),
    };
  }

  /** About how long `formulation` will take. */
  get analysisSeconds(): number {
    this.forming ??= formingWork(this.workspace, this.reduced);
    return analysisSeconds(this.workspace, this.reduced, Math.min(this.forming.primal, this.forming.dual));
  }

  /** The reduced model, analysed for the interior point method when that is first asked for. */
  formulation(): Formulation {
    if (this.formulated) return this.formulated;
    const { workspace, monitor } = this;
    const analyse = (): Formulation =>
      workspace.within(monitor.remaining, () => bestFormulation(workspace, this.reduced, this.forming));
    this.formulated = monitor.phase("analysis", analyse, ({ fitsInMemory }) => fitsInMemory);
    monitor.ledger?.describe("analysis", { bytes: this.formulated.bytes });
    return this.formulated;
  }

  restore(solution: SolutionRef): SolutionRef {
    return this.presolved?.restore(solution) ?? solution;
  }

  /** What a solution of the reduced model is worth in the original one. */
  judgePoint(solution: SolutionRef, method: Answer["method"], otherwise: Status): Answer {
    const point = getSolution(this.workspace, this.restore(solution));
    return judgePoint(this.program, point, this.settings.tolerance, method, otherwise);
  }

  judgeFarkas(y: Float64Array, method: Answer["method"]): Answer | undefined {
    return judgeFarkas(this.program, this.presolved?.restoreFarkas(y) ?? y, method);
  }

  judgeRay(x: Float64Array, ray: Float64Array, method: Answer["method"]): Answer | undefined {
    const { presolved, program, settings } = this;
    const [point, direction] = presolved ? [presolved.restorePoint(x), presolved.restoreRay(ray)] : [x, ray];
    return judgeRay(program, point, direction, settings.tolerance, method);
  }

  release(): void {
    this.formulated?.release();
    this.presolved?.release();
    this.workspace.drop(this.original);
  }
}
