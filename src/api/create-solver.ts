import { putLp } from "../kernel/transfer";
import { Workspace, withWorkspace } from "../kernel/workspace";
import { type Answer, isAnswered } from "../model/answer";
import { checkModel } from "../model/check-model";
import { InputError } from "../model/errors";
import { withBindingLimits, withoutFarLimits } from "../model/far-limits";
import type { Model } from "../model/model";
import { Monitor } from "../model/monitor";
import { checkOptions, SOLVE_CHECKS, type SolveOptions, WRITTEN_TOLERANCE } from "../model/options";
import { type CheckedModel, relaxed } from "../model/program";
import type { Result } from "../model/result";
import { SimplexSolver } from "../simplex/solver";
import { presentAnswer, solveModel } from "./solve-model";
import { readColumns, readCosts, readLimits, readRows } from "./solver/changes";
import { catchUp, KeptModel } from "./solver/kept-model";
import type { Solver } from "./solver/types";

export type { NewColumn, NewLimits, NewRow, Solver } from "./solver/types";

/** Gives back the kernel memory of solvers that nobody holds any more. */
const abandoned = new FinalizationRegistry<Workspace>((workspace) => workspace.close());

class WarmSolver implements Solver {
  private readonly workspace: Workspace;
  /** Has the last basis, and every change to the rows and columns that it knows. It learns of new ones at a solve. */
  private simplex: SimplexSolver | undefined;
  /** Whether the simplex was last given the limits without the far ones. */
  private isOpen = false;
  private solving = false;

  constructor(
    private readonly kept: KeptModel,
    private readonly options: SolveOptions,
  ) {
    this.workspace = new Workspace(options.backend, options.threads);
    abandoned.register(this, this.workspace);
  }

  addRows(rows: unknown): void {
    const kept = this.idleModel();
    kept.addRows(readRows(rows, kept.rows, kept.columns));
  }

  addColumns(columns: unknown): void {
    const kept = this.idleModel();
    kept.addColumns(readColumns(columns, kept.columns, kept.rows));
  }

  setBounds(first: unknown, second?: unknown): void {
    const { columns } = this.idleModel();
    for (const [j, min, max] of readLimits("bounds", columns, first, second)) {
      columns.setLimits(j, min, max);
      if (this.simplex && j < this.simplex.cols) this.simplex.setBounds(j, min, max);
    }
  }

  setLimits(first: unknown, second?: unknown): void {
    const { rows } = this.idleModel();
    for (const [i, min, max] of readLimits("limits", rows, first, second)) {
      rows.setLimits(i, min, max);
      if (this.simplex && i < this.simplex.rows) this.simplex.setRowLimits(i, min, max);
    }
  }

  setCosts(first: unknown, second?: unknown): void {
    const kept = this.idleModel();
    for (const [j, given] of readCosts(kept.columns, first, second)) {
      const cost = kept.setCost(j, given);
      if (this.simplex && j < this.simplex.cols) this.simplex.setCost(j, cost);
    }
  }

  model(): ReturnType<Solver["model"]> {
    return this.kept.toArrayModel();
  }

  solve(overrides?: SolveOptions): Result {
    const options = this.withOverrides(overrides);
    const monitor = new Monitor(options, this.kept.sense);
    const model = this.idleModel().checked();
    this.solving = true;
    try {
      const answer = this.solveWarm(model, options, monitor) ?? this.solveCold(model, options, monitor);
      return presentAnswer(this.workspace, model, answer, options, monitor);
    } catch (error) {
      this.forgetBasis();
      throw this.workspace.explain(error);
    } finally {
      this.solving = false;
      this.workspace.collect();
    }
  }

  private idleModel(): KeptModel {
    if (this.solving) throw new InputError("The solver cannot be used from inside its own solve");
    return this.kept;
  }

  private withOverrides(overrides: SolveOptions | undefined): SolveOptions {
    if (overrides === undefined) return this.options;
    checkOptions(overrides, SOLVE_CHECKS);
    if ((overrides.backend ?? this.workspace.backend) !== this.workspace.backend) {
      throw new InputError("options.backend cannot change between solves: give it to createSolver");
    }
    return { ...this.options, ...overrides };
  }

  private solveWarm({ program }: CheckedModel, options: SolveOptions, monitor: Monitor): Answer | undefined {
    if (!this.simplex || options.method === "interior" || (program.integer && !options.relax)) return undefined;
    catchUp(this.simplex, program);
    const open = withoutFarLimits(program);
    if (open || this.isOpen) this.simplex.setAllLimits(open ?? program);
    this.isOpen = open !== undefined;
    const { simplex } = this;
    const job = (): Answer => simplex.prove(relaxed(open ?? program), options.tolerance ?? WRITTEN_TOLERANCE, monitor);
    const answer = monitor.phase("warm simplex", job, isAnswered);
    if (answer.status !== "numerical-trouble" && !(open && withBindingLimits(program, open, answer))) return answer;
    this.forgetBasis();
    return undefined;
  }

  private solveCold(model: CheckedModel, options: SolveOptions, monitor: Monitor): Answer {
    const { workspace } = this;
    const job = (scratch: Workspace): Answer => solveModel(scratch, model, options, monitor);
    const answer = withWorkspace(workspace.backend, job, options.threads);
    if (answer.basis) {
      this.forgetBasis();
      this.simplex = new SimplexSolver(workspace, putLp(workspace, model.program));
      this.simplex.setBasis(answer.basis);
      this.simplex.refresh();
    }
    return answer;
  }

  private forgetBasis(): void {
    this.simplex?.release();
    this.simplex = undefined;
  }
}

/** Keeps a copy of a model, to change it and solve it again from the last basis. It needs no `dispose`. */
export function createSolver(model: Model, options: SolveOptions = {}): Solver {
  checkOptions(options, SOLVE_CHECKS);
  return new WarmSolver(new KeptModel(checkModel(model)), { ...options });
}
