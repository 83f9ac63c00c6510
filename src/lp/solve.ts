// The way in for a linear program. Three layers wrap the choice of method in method.ts:
//
// 1. `solveOpenly` first leaves out the limits that are too far away to matter, and puts back those that do.
// 2. `solveLeniently` tries again with slightly wider limits if the model is infeasible only in their last digits.
// 3. `solveExactly` gives a tiny model straight to the simplex, and presolves any other.
import { putLp } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import { type Answer, isAnswered } from "../model/answer";
import { type Program, relaxed } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import { hasCrossedLimits, provesInfeasible } from "../proof/certificates";
import { judgeFarkas, judgePoint, judgeRay } from "../proof/judge";
import { withSimplex } from "../simplex/solver";
import { solveWithFewestLimits } from "../transform/far-limits";
import { solvePresolved } from "./method";
import { type LpSettings, PresolvedLp } from "./presolved-lp";

export type { LpSettings };

/** With no more entries than this, presolve and the choice of method would cost more than the solve. */
const TINY_ENTRIES = 200;
/** Limits that were written with a dozen digits may be off by this share of themselves. */
const WRITING_ERROR = 1e-10;
/** A limit moves by at most this share of the tolerance, so that the point still passes the check on the original. */
const MOST_WIDENING = 0.25;

function solveExactly(workspace: Workspace, program: Program, settings: LpSettings, monitor: Monitor): Answer {
  const { rows, cols, start } = program.matrix;
  const method = settings.method === "interior" ? "interior" : "simplex";
  const crossed = hasCrossedLimits(program) && judgeFarkas(program, new Float64Array(rows), method);
  if (crossed) return crossed;

  if (method === "simplex" && start[cols] + rows + cols <= TINY_ENTRIES) {
    const lp = putLp(workspace, program);
    const work = (): Answer =>
      withSimplex(workspace, lp, (solver) => solver.prove(program, settings.tolerance, monitor));
    const answer = monitor.phase("simplex", work, isAnswered);
    if (answer.status !== "numerical-trouble") return answer;
  }
  const lp = new PresolvedLp(workspace, program, settings, monitor);
  try {
    return solvePresolved(lp);
  } finally {
    lp.release();
  }
}

/** Each limit moved outwards by its writing error, but never by more than a part of the tolerance. */
export function widened(program: Program, tolerance: number): Program {
  const moved = (limits: Float64Array, sign: number): Float64Array =>
    limits.map((limit) => limit + sign * Math.min(WRITING_ERROR * Math.abs(limit), MOST_WIDENING * tolerance));
  const { min, max, rowMin, rowMax } = program;
  return { ...program, min: moved(min, -1), max: moved(max, 1), rowMin: moved(rowMin, -1), rowMax: moved(rowMax, 1) };
}

/**
 * A model that is infeasible only in the last digits of its limits, as when 0.1 + 0.2 must fit under 0.3, has both a
 * certificate and a point within the tolerance. Its author wants the point.
 */
function solveLeniently(workspace: Workspace, program: Program, settings: LpSettings, monitor: Monitor): Answer {
  const { tolerance } = settings;
  const exact = solveExactly(workspace, program, settings, monitor);
  if (exact.status !== "infeasible" || !exact.certificate) return exact;
  const wider = widened(program, tolerance);
  if (provesInfeasible(wider, exact.certificate)) return exact;

  const { status, x, y, basis, certificate, method } = solveExactly(workspace, wider, settings, monitor);
  if (status === "unbounded" && x && certificate) return judgeRay(program, x, certificate, tolerance, method) ?? exact;
  const near = x && y && judgePoint(program, { x, y, basis }, tolerance, method, "numerical-trouble");
  return near?.status === "optimal" ? near : exact;
}

/** The answer, and the program without the far limits that it has no need of. */
export function solveOpenly(
  workspace: Workspace,
  whole: Program,
  settings: LpSettings,
  monitor: Monitor,
): { answer: Answer; open: Program } {
  const program = relaxed(whole);
  const { answer, open } = solveWithFewestLimits(program, (open) => solveLeniently(workspace, open, settings, monitor));
  return { answer, open: open === program ? whole : { ...open, integer: whole.integer } };
}

/** Solves the continuous relaxation of a program. Whatever the answer claims has been checked against it. */
export function solveLp(workspace: Workspace, program: Program, settings: LpSettings, monitor: Monitor): Answer {
  return solveOpenly(workspace, program, settings, monitor).answer;
}
