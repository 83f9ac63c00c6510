import { checkConsistent } from "../check/extensions";
import { checkExtendedModel } from "../check/model";
import { checkStart } from "../check/start";
import { presentAnswer, solveModel } from "../dispatch/solve-model";
import { InputError } from "../input/errors";
import { checkOptions, SOLVE_CHECKS, type SolveOptions, WRITTEN_TOLERANCE } from "../input/options";
import { checkChoice, finiteNumber } from "../input/values";
import { Workspace, withWorkspace } from "../kernel/workspace";
import type { Answer } from "../model/answer";
import type { Model, Sense } from "../model/model";
import type { CheckedModel } from "../model/program";
import { Monitor } from "../monitor/monitor";
import type { Basis, FullAnswer, Result } from "../result/result";
import { padded } from "../structures/arrays";
import { readBasis, readColumns, readCosts, readIntegers, readLimits, readRemovals, readRows } from "./solver/changes";
import { KeptModel } from "./solver/kept-model";
import type { Solver } from "./solver/types";
import { WarmStart } from "./solver/warm-start";

export type { NewColumn, NewLimits, NewRow, Solver } from "./solver/types";

/** Gives back the kernel memory of solvers that nobody holds any more. Older Cloudflare Workers have no registry. */
const abandoned =
  globalThis.FinalizationRegistry && new FinalizationRegistry<Workspace>((workspace) => workspace.close());

class WarmSolver implements Solver {
  private readonly workspace: Workspace;
  private readonly warm: WarmStart;
  /** The last feasible point, without the columns that have been added since. */
  private solution: Float64Array | undefined;
  private solving = false;

  constructor(
    private readonly kept: KeptModel,
    private readonly options: SolveOptions,
  ) {
    this.workspace = new Workspace(options.backend, options.threads);
    this.warm = new WarmStart(this.workspace);
    abandoned?.register(this, this.workspace);
  }

  addRows(rows: unknown): void {
    const kept = this.idleModel();
    kept.addRows(readRows(rows, kept.rows, kept.columns));
  }

  addColumns(columns: unknown): void {
    const kept = this.idleModel();
    kept.addColumns(readColumns(columns, kept.columns, kept.rows));
  }

  removeRows(rows: unknown): void {
    const kept = this.idleModel();
    const places = readRemovals("rows", kept.rows, rows);
    kept.removeRows(places);
    this.warm.remove("rows", places);
  }

  removeColumns(variables: unknown): void {
    const kept = this.idleModel();
    const places = readRemovals("variables", kept.columns, variables);
    kept.removeColumns(places);
    this.warm.remove("columns", places);
    this.solution = this.solution?.filter((_, j) => places[j] >= 0);
  }

  setBounds(first: unknown, second?: unknown): void {
    const { columns } = this.idleModel();
    for (const [j, min, max] of readLimits("bounds", columns, first, second)) {
      columns.setLimits(j, min, max);
      this.warm.setBounds(j, min, max);
    }
  }

  setLimits(first: unknown, second?: unknown): void {
    const { rows } = this.idleModel();
    for (const [i, min, max] of readLimits("limits", rows, first, second)) {
      rows.setLimits(i, min, max);
      this.warm.setRowLimits(i, min, max);
    }
  }

  setCosts(first: unknown, second?: unknown): void {
    const kept = this.idleModel();
    for (const [j, given] of readCosts(kept.columns, first, second)) this.warm.setCost(j, kept.setCost(j, given));
  }

  setCoefficient(row: unknown, variable: unknown, coefficient: unknown): void {
    const kept = this.idleModel();
    const [i, j] = [kept.rows.find("The row", row), kept.columns.find("The variable", variable)];
    kept.setCoefficient(i, j, finiteNumber("The coefficient", coefficient));
    this.warm.dropSimplex();
  }

  setInteger(first: unknown, second?: unknown): void {
    const kept = this.idleModel();
    for (const [j, integer] of readIntegers(kept.columns, first, second)) kept.setInteger(j, integer);
  }

  setSense(sense: Sense): void {
    const kept = this.idleModel();
    checkChoice("The sense", sense, ["min", "max"]);
    if (sense === kept.sense) return;
    kept.reverseSense();
    this.warm.dropSimplex();
  }

  setOffset(offset: unknown): void {
    this.idleModel().setOffset(finiteNumber("The offset", offset));
    this.warm.dropSimplex();
  }

  setBasis(basis: Basis): void {
    const { rows, columns } = this.idleModel();
    this.warm.reset(readBasis(basis, rows, columns));
  }

  model(): ReturnType<Solver["model"]> {
    return this.kept.toArrayModel();
  }

  solve(overrides?: SolveOptions): Result {
    const options = this.withOverrides(overrides);
    const monitor = new Monitor(options, this.kept.sense);
    const model = this.idleModel().checked();
    if (model.extensions) checkConsistent(model);
    this.solving = true;
    try {
      const answer =
        this.solveWarm(model, options, monitor) ??
        this.solveCold(model, options, monitor, overrides?.start !== undefined);
      if (answer.objective < Infinity && !options.relax) this.solution = answer.x;
      return presentAnswer(this.workspace, model, answer, options, monitor);
    } catch (error) {
      this.warm.reset();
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

  private solveWarm(
    { program, extensions }: CheckedModel,
    options: SolveOptions,
    monitor: Monitor,
  ): Answer | undefined {
    const isLinear = !program.hessian && !extensions && (!program.integer || options.relax);
    if (!isLinear || options.method === "interior" || options.solutions || options.distinct) return undefined;
    return this.warm.solve(program, options.tolerance ?? WRITTEN_TOLERANCE, monitor);
  }

  private solveCold(model: CheckedModel, options: SolveOptions, monitor: Monitor, ownStart: boolean): FullAnswer {
    const last = !ownStart && this.solution;
    const start = last ? padded(last, model.program.matrix.cols, Number.NaN) : checkStart(model, options.start);
    const work = (scratch: Workspace): FullAnswer => solveModel(scratch, model, options, monitor, start);
    const answer = withWorkspace(this.workspace.backend, work, options.threads);
    if (answer.basis && !model.extensions) this.warm.adopt(model.program, answer.basis);
    return answer;
  }
}

/** Keeps a copy of a model, to change it and solve it again from the last basis. It needs no `dispose`. */
export function createSolver(model: Model, options: SolveOptions = {}): Solver {
  checkOptions(options, SOLVE_CHECKS);
  return new WarmSolver(new KeptModel(checkExtendedModel(model)), { ...options });
}
