// The state of a persistent model: its problem, the solver that follows it, and what the last run found.
import { createSolver, type Solver } from "../../../api/create-solver";

import { InputError } from "../../../input/errors";
import type { SolveOptions } from "../../../input/options";
import { dot, multiply } from "../../../model/sparse";
import type { Result } from "../../../result/result";
import { CONSTANTS, HighsValidationError } from "../constants";
import { Options } from "../options";
import { type Listeners, run } from "../run";
import type {
  BasisStatus,
  CallbackData,
  CallbackEvent,
  CallbackType,
  ModelStatusCode,
  NumberInput,
  Solution,
  SparseSolutionInput,
} from "../types";
import type { RunState } from "./files";
import { type Ranking, solveObjectives } from "./objectives";
import { fieldOf, type Line, Problem } from "./problem";
import { Tableau } from "./tableau";
import { checkEntries, checkNumbers } from "./validate";

const { modelStatus, callbackType } = CONSTANTS;
/** dikin's word for each of HiGHS's basis codes. */
const BASIS_WORDS = ["min", "basic", "max", "zero", "min"] as const;

export interface Found extends RunState {
  readonly result?: Result;
}

export class Session {
  problem = new Problem();
  readonly options = new Options();
  rankings: Ranking[] = [];
  /** Absent before a run, and after any change. */
  found: Found | undefined;
  /** Whether the lines' statuses come from a basis. */
  hasBasis = false;
  /** Values for an integer search to start from, by column. */
  start: Map<number, number> | undefined;
  seconds = 0;
  callback: ((event: CallbackEvent) => unknown) | undefined;
  readonly callbackTypes = new Set<CallbackType>();
  isRunning = false;
  private solver: Solver | undefined;
  private factored: Tableau | undefined;

  constructor(private readonly print: Listeners["print"]) {}

  get status(): ModelStatusCode {
    return this.found?.status ?? modelStatus.notSet;
  }

  get tableau(): Tableau {
    if (!this.hasBasis) throw new InputError("the model has no basis");
    this.factored ??= new Tableau(this.problem);
    return this.factored;
  }

  /** Notes a change of the problem. Without `follow`, or if the solver cannot, the next run makes a new one from the basis. */
  changed(follow?: (solver: Solver) => void): void {
    const { solver } = this;
    this.found = this.factored = this.solver = undefined;
    try {
      if (solver && follow) follow(solver);
      this.solver = follow && solver;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }

  /** Forgets all that was found, and with a problem, the last one too. */
  reset(problem?: Problem): void {
    if (problem) [this.problem, this.rankings] = [problem, []];
    this.changed();
    this.hasBasis = false;
    this.start = undefined;
  }

  setStart(solution: NumberInput | SparseSolutionInput): void {
    const { length } = this.problem.columns;
    const { index, value } =
      "indices" in Object(solution)
        ? checkEntries(solution as SparseSolutionInput, length)
        : { index: undefined, value: checkNumbers("colValue", solution as NumberInput, length) };
    this.start = new Map(
      Array.from(value, (x, k) => [index?.[k] ?? k, x] as const).filter(([, x]) => Number.isFinite(x)),
    );
  }

  run(): void {
    const { problem } = this;
    const { kind, columns, rows } = problem;
    this.found = this.factored = undefined;
    if (columns.length === 0) {
      this.found = this.stateOf(modelStatus.empty);
      return;
    }
    const sense = problem.sense === 1 || this.rankings.length > 0 ? "min" : "max";
    const [min, max] = [fieldOf(columns, "lower"), fieldOf(columns, "upper")];
    const listeners = { print: this.print, emit: this.callback && this.emit };
    this.isRunning = true;
    try {
      if (kind === "MIP") listeners.emit?.(callbackType.mipUserSolution, "", { running_time: 0, mip_node_count: 0n });
      const { status, result } = run(
        { kind, sense, rows: rows.length, min, max, solve: this.solve },
        this.options,
        listeners,
      );
      this.seconds += result.seconds;
      const hasBasis = kind === "LP" && result.basis?.rows.length === rows.length;
      const keep = (lines: Line[], words: readonly string[] = []): void => {
        for (const [k, word] of words.entries()) lines[k].status = BASIS_WORDS.indexOf(word as "min") as BasisStatus;
      };
      if (hasBasis)
        for (const [lines, words] of [
          [columns, result.basis?.columns],
          [rows, result.basis?.rows],
        ] as const)
          keep(lines, words);
      this.hasBasis ||= hasBasis;
      this.found = { ...this.stateOf(status, result), hasBasis };
    } finally {
      this.isRunning = false;
      this.start = undefined;
    }
  }

  /** A result of this problem, or of one with further rows and columns, in HiGHS's terms. */
  stateOf(status: ModelStatusCode, result?: Result): Found {
    const { problem } = this;
    const { kind, columns, rows } = problem;
    const sized = (vector: Float64Array | undefined | false, { length }: Line[]): Float64Array => {
      const copy = new Float64Array(length);
      if (vector) copy.set(vector.subarray(0, length));
      return copy;
    };
    const isFeasible =
      result !== undefined &&
      (Number.isFinite(result.objective) || result.status === "unbounded") &&
      status !== modelStatus.infeasible;
    const hasDuals = kind !== "MIP" && result?.status === "optimal";
    const colValue = sized(status !== modelStatus.infeasible && result?.x, columns);
    let rowValue: Float64Array | undefined;
    const solution: Solution = {
      colValue,
      // A loop that only reads the objective should not pay for this.
      get rowValue() {
        rowValue ??= multiply(problem.matrix(), colValue);
        return rowValue;
      },
      colDual: sized(hasDuals && result.reducedCosts, columns),
      rowDual: sized(hasDuals && result.y, rows),
    };
    // Without an optimum, HiGHS gives an integer model the value Infinity, and a linear one that of its last point.
    const fallback =
      kind === "MIP" ? Infinity : isFeasible ? problem.offset + dot(fieldOf(columns, "cost"), colValue) : 0;
    const objective = isFeasible && Number.isFinite(result.objective) ? result.objective : fallback;
    return { status, objective, solution, isFeasible, hasDuals, hasBasis: false, result };
  }

  private readonly solve = (options: SolveOptions): Result => {
    const { problem, start } = this;
    if (this.rankings.length > 0)
      return solveObjectives(problem, this.rankings, this.options.get("blend_multi_objectives"), options);
    if (start && problem.kind === "MIP") {
      // A start that leaves variables out must be given by name.
      const model = { ...problem.toArrayModel(), columnNames: problem.columns.map((_, j) => String(j)) };
      this.solver = undefined;
      return createSolver(model).solve({ ...options, start: Object.fromEntries(start) });
    }
    if (!this.solver) {
      this.solver = createSolver(problem.toArrayModel());
      const words = (lines: Line[]) => lines.map(({ status }) => BASIS_WORDS[status]);
      if (this.hasBasis) this.solver.setBasis({ columns: words(problem.columns), rows: words(problem.rows) });
    }
    return this.solver.solve(options);
  };

  private readonly emit = (type: CallbackType, message: string, data: CallbackData): boolean => {
    if (!this.callbackTypes.has(type)) return false;
    let isOpen = true;
    let stops = false;
    const control =
      <Args extends unknown[]>(action: (...args: Args) => void) =>
      (...args: Args) => {
        if (!isOpen) throw new HighsValidationError("An event's controls expire when its callback returns");
        action(...args);
        return { status: 0 };
      };
    const { simplexInterrupt, ipmInterrupt, mipInterrupt, mipUserSolution } = callbackType;
    const controls =
      type === mipUserSolution
        ? // The search repairs a start by itself.
          {
            setSolution: control((solution: NumberInput | SparseSolutionInput) => this.setStart(solution)),
            repairSolution: control(() => {}),
          }
        : (type === simplexInterrupt || type === ipmInterrupt || type === mipInterrupt) && {
            interrupt: control(() => {
              stops = true;
            }),
          };
    try {
      const answer = this.callback?.({ type, message, data, ...controls } as CallbackEvent) as
        | PromiseLike<unknown>
        | undefined;
      if (typeof answer?.then !== "function") return stops;
      answer.then(undefined, () => {});
      throw new HighsValidationError("Callbacks must be synchronous");
    } finally {
      isOpen = false;
    }
  };
}
