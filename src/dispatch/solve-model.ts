import { checkPool, checkStart } from "../check/start";
import type { Hints } from "../extended/hints";
import { solveExtended } from "../extended/solve";
import { type SolveOptions, WRITTEN_TOLERANCE } from "../input/options";
import { solveInteger } from "../integer/solve";
import { type Workspace, withWorkspace } from "../kernel/workspace";
import { solveLp } from "../lp/solve";
import type { Answer } from "../model/answer";
import { hasSwitches } from "../model/extensions";
import { type CheckedModel, inSense } from "../model/program";
import { Monitor } from "../monitor/monitor";
import { objectiveOf } from "../proof/measure";
import { solveQuadratic } from "../quadratic/solve";
import { toResult, toSolution } from "../result/present";
import type { Found, FullAnswer, Result } from "../result/result";
import { rangeBasis } from "../simplex/ranging";
import { withoutEmptyRows } from "../transform/empty-rows";

/** Solves a model's program from scratch, as a quadratic program, an integer one or a linear one. */
function solveProgram(
  workspace: Workspace,
  model: CheckedModel,
  options: SolveOptions,
  hints: Hints,
  monitor: Monitor,
) {
  const { tolerance = WRITTEN_TOLERANCE, method, crossover, ranging, relax, gap = hints.gap } = options;
  const { start, cutoff, onSolution } = hints;
  const search = { tolerance, method, gap, start, cutoff, onSolution, maxNodes: options.nodeLimit };
  return withoutEmptyRows(model.program, (program) => {
    if (program.hessian)
      return solveQuadratic(workspace, { ...model, program }, { ...search, relax, ranging }, monitor);
    if (program.integer && !relax) {
      const { deterministic } = options;
      return solveInteger(program, workspace, monitor, { ...search, allowsSecondTree: true, deterministic });
    }
    return solveLp(workspace, program, { tolerance, method, crossover: ranging || crossover }, monitor);
  });
}

/** Shows the user the solutions of a search, and stops it at their word or at the target. */
class Listener {
  private last: Found | undefined;

  constructor(
    private readonly model: CheckedModel,
    private readonly options: SolveOptions,
    private readonly monitor: Monitor,
  ) {}

  readonly hear = (found: Found): void => {
    const { model, options, monitor, last } = this;
    // A search that begins again finds worse points first. With several objectives, a later one may be what improved.
    if (last && found.objective >= last.objective && !model.extensions?.objectives) return;
    this.last = found;
    if (options.onSolution?.(toSolution(model, found)) === false) monitor.stop("aborted");
    if (options.target !== undefined && found.objective <= inSense(model.sense, options.target))
      monitor.stop("feasible");
  };

  /** The continuous variables of the last solution are solved for once more, which may improve it. */
  finish({ x, objective, misses }: FullAnswer): void {
    if (!x || !Number.isFinite(objective)) return;
    const noise = WRITTEN_TOLERANCE * Math.max(1, Math.abs(objective));
    if (objective < (this.last?.objective ?? Infinity) - noise) this.hear({ x, objective, misses });
  }
}

/** Solves a checked model from scratch. `start` stands in for the option of that name. */
export function solveModel(
  workspace: Workspace,
  model: CheckedModel,
  options: SolveOptions,
  monitor: Monitor,
  start = checkStart(model, options.start),
): FullAnswer {
  const { program, extensions } = model;
  const { tolerance = WRITTEN_TOLERANCE, relax, ranging, nodeLimit = Infinity } = options;
  const pool = checkPool(model, options);
  const searches = !relax && (program.integer !== undefined || hasSwitches(extensions));
  const isHeard = searches && (options.onSolution !== undefined || options.target !== undefined);
  const listener = isHeard ? new Listener(model, options, monitor) : undefined;
  let answer: FullAnswer;
  if (extensions || pool) {
    const solve = (each: typeof program, hints: Hints): Answer =>
      solveProgram(workspace, { ...model, program: each }, options, hints, hints.monitor ?? monitor);
    const settings = { workspace, monitor, tolerance, nodeLimit, relax, ranging, start, pool };
    answer = solveExtended(solve, model, { ...settings, onSolution: listener?.hear });
  } else {
    const onSolution = listener && ((x: Float64Array) => listener.hear({ x, objective: objectiveOf(program, x) }));
    answer = solveProgram(workspace, model, options, { start, onSolution }, monitor);
  }
  listener?.finish(answer);
  return answer;
}

/** The answer in the user's terms, with its ranging if that was asked for. */
export function presentAnswer(
  workspace: Workspace,
  model: CheckedModel,
  answer: FullAnswer,
  options: SolveOptions,
  monitor: Monitor,
): Result {
  // The program of a model with extensions is not the one that was solved, and solveExtended has ranged that one.
  const basis = options.ranging && !model.extensions && !answer.ranging && answer.basis;
  const ranged = basis ? { ...answer, ranging: rangeBasis(workspace, model, basis, monitor) } : answer;
  return toResult(model, ranged, monitor, workspace.backend, options);
}

/** A whole solve, once its arguments have been checked. */
export function solveChecked(
  model: CheckedModel,
  options: SolveOptions,
  monitor = new Monitor(options, model.sense),
): Result {
  const work = (workspace: Workspace): Result =>
    presentAnswer(workspace, model, solveModel(workspace, model, options, monitor), options, monitor);
  return withWorkspace(options.backend, work, options.threads);
}
