// A model with extensions, or a call for several solutions, as a series of solves of plain programs.

import { InputError } from "../input/errors";
import type { Workspace } from "../kernel/workspace";
import { type Answer, BASIC } from "../model/answer";
import { type CheckedModel, type Program, relaxed, withoutCosts } from "../model/program";
import { objectiveOf } from "../proof/measure";
import type { Found, FullAnswer, Ranging } from "../result/result";
import { rangeBasis } from "../simplex/ranging";
import { padded } from "../structures/arrays";
import { Restatement } from "../transform/restate";
import { bestSolutions } from "./best-solutions";
import type { SolveProgram } from "./hints";
import { inOrderOfPriority, valueAt } from "./priorities";
import { enforcingSwitches, type SearchLimits } from "./switched";

export interface ExtendedSettings extends SearchLimits {
  readonly workspace: Workspace;
  readonly relax: boolean | undefined;
  readonly ranging: boolean | undefined;
  readonly start: Float64Array | undefined;
  /** How many solutions to report, and the integer columns in which they must differ. */
  readonly pool: { readonly count: number; readonly columns: readonly number[] } | undefined;
  readonly onSolution: ((found: Found) => void) | undefined;
}

/** Turns points and bases of a restatement into those of its model. */
class Narrowing {
  private readonly cols: number;

  constructor(
    model: CheckedModel,
    private readonly restated: Restatement,
  ) {
    this.cols = model.program.matrix.cols;
  }

  /** A point that is not optimal may pay for more than it misses. */
  point(point: Float64Array): Found {
    const { restated } = this;
    const x = point.slice(0, this.cols);
    const tight = restated.withMisses(x).map((least, j) => Math.min(least, point[j]));
    return { x, objective: objectiveOf(restated.program, tight), misses: restated.missesByRow(tight) };
  }

  /** A miss column stands in a basis where its row would, were that allowed beyond its limit. */
  basis(codes: Uint8Array): Uint8Array {
    const { cols, restated } = this;
    const own = codes.filter((_, k) => k < cols || k >= restated.program.matrix.cols);
    for (const { row, column } of restated.misses) if (codes[column] === BASIC) own[cols + row] = BASIC;
    return own;
  }

  ranging({ costs, limits }: Ranging): Ranging {
    return { costs: { min: costs.min.slice(0, this.cols), max: costs.max.slice(0, this.cols) }, limits };
  }

  answer({ x, y, basis, certificate, ...verdict }: Answer): FullAnswer {
    if (verdict.status === "infeasible") return { ...verdict, certificate };
    if (!x || verdict.objective === Infinity) return verdict;
    const found = this.point(x);
    if (certificate) return { ...found, ...verdict, certificate: certificate.slice(0, this.cols) };
    return {
      ...verdict,
      ...found,
      bound: Math.min(verdict.bound, found.objective),
      y: y?.slice(0, this.restated.program.matrix.rows),
      basis: basis && this.basis(basis),
    };
  }
}

/** A model that is infeasible even without its switches and integers has a short proof of that. */
function withFarkas(solve: SolveProgram, program: Program, answer: Answer): Answer {
  if (answer.status !== "infeasible" || answer.certificate) return answer;
  const relaxation = solve(withoutCosts(relaxed(program)), {});
  return relaxation.status === "infeasible" ? relaxation : answer;
}

export function solveExtended(solvePlain: SolveProgram, model: CheckedModel, settings: ExtendedSettings): FullAnswer {
  const { workspace, monitor, pool, onSolution } = settings;
  const restated = new Restatement(model, settings.relax);
  const { program, levels, switches } = restated;
  if (pool && levels.slice(0, -1).some((level) => level.absoluteTolerance + level.relativeTolerance > 0)) {
    throw new InputError("options.solutions cannot rank solutions when an objective has a tolerance");
  }
  const narrowing = new Narrowing(model, restated);
  let solves = 0;
  // Only the first program has the model's objective and bound, so only its progress is reported.
  const inSeries: SolveProgram = (each, hints) =>
    solves++ === 0 ? solvePlain(each, hints) : monitor.polish(() => solvePlain(each, hints));
  let solve = switches ? enforcingSwitches(inSeries, switches, settings) : inSeries;
  if (levels.length > 1) solve = inOrderOfPriority(solve, levels, Boolean(program.integer ?? switches));

  const { start } = settings;
  const isWhole = start?.every(Number.isFinite);
  const hints = {
    start: start && (isWhole ? restated.withMisses(start) : padded(start, program.cost.length, Number.NaN)),
    onSolution: onSolution && ((x: Float64Array) => onSolution(narrowing.point(x))),
  };
  const rank = (x: Float64Array): number[] => levels.map((level) => valueAt(program, level, x));
  const [answer, best] = pool ? bestSolutions(solve, program, hints, { ...pool, rank }) : [solve(program, hints)];
  const ranging =
    settings.ranging && answer.basis && rangeBasis(workspace, { ...model, program }, answer.basis, monitor);
  return {
    ...narrowing.answer(switches ? withFarkas(inSeries, program, answer) : answer),
    pool: best?.map(({ x }) => narrowing.point(x)),
    ranging: ranging ? narrowing.ranging(ranging) : undefined,
  };
}
