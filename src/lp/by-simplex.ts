// From the end of a simplex run or a crossover on the presolved model, to an answer that holds for the original.
import type { Formulation } from "../hsd/formulation";
import { getSolution, type SolutionRef } from "../kernel/transfer";
import type { Answer } from "../model/answer";
import { judgePoint, noAnswer } from "../proof/judge";
import { isSharp } from "../simplex/refinement";
import { type Ending, type Outcome, refine, withSimplex } from "../simplex/solver";
import type { PresolvedLp } from "./presolved-lp";

/** With this many rows for each column, crossover is quicker on the dual. */
const TALL = 2;
/** The work for refining a vertex when the interior point is a proven answer already. See `Refinement.run`. */
const VERTEX_EFFORT = 30;

/**
 * The last resort, since it depends on no presolve: the simplex on the original model, from a basis if there is one.
 */
export function withoutPresolve(
  { workspace, original, program, settings, monitor }: PresolvedLp,
  start?: SolutionRef,
): Answer {
  return withSimplex(workspace, original, (solver) => {
    if (start !== undefined) solver.startFrom(start);
    return solver.prove(program, settings.tolerance, monitor);
  });
}

/** An optimal vertex of the reduced model, refined if the original asks for that. */
export function checkVertex(lp: PresolvedLp, vertex: SolutionRef, hasFallback?: () => boolean): Answer {
  const { workspace, program, settings, monitor } = lp;
  const point = getSolution(workspace, lp.restore(vertex));
  const answer = judgePoint(program, point, settings.tolerance, "simplex", "numerical-trouble");
  if (isSharp(program, answer, settings.tolerance)) return answer;
  const effortFactor = answer.status !== "optimal" && hasFallback?.() ? VERTEX_EFFORT : Infinity;
  return refine(workspace, program, answer, point.basis, settings.tolerance, monitor, effortFactor);
}

/** Turns the end of a simplex run on the reduced model into an answer for the original. */
export function conclude(lp: PresolvedLp, solver: Ending, outcome: Outcome, hasFallback?: () => boolean): Answer {
  switch (outcome) {
    case "optimal":
      return checkVertex(lp, solver.solution(), hasFallback);
    case "infeasible":
      return lp.judgeFarkas(solver.farkas(), "simplex") ?? withoutPresolve(lp, lp.restore(solver.solution()));
    case "unbounded":
      return lp.judgeRay(solver.x(), solver.ray(), "simplex") ?? withoutPresolve(lp);
    case "time-limit":
    case "aborted":
      return lp.judgePoint(solver.solution(), "simplex", outcome);
    default:
      return noAnswer("numerical-trouble", "simplex");
  }
}

/** A tall model's vertex, from its dual's, whose bases are much smaller. Undefined if the dual has none to offer. */
function acrossDual(lp: PresolvedLp, formulation: Formulation, interior: SolutionRef): Answer | undefined {
  return withSimplex(lp.workspace, formulation.lp, (solver) => {
    if (solver.crossover(interior, lp.monitor) !== "optimal") return undefined;
    return checkVertex(lp, formulation.restore(solver.solution()));
  });
}

/** From an interior point of the formulation's program to a vertex. The answer is still the interior point method's. */
export function byCrossover(lp: PresolvedLp, formulation: Formulation, interior: SolutionRef): Answer {
  const { matrix } = lp.program;
  const isOptimalInside = (): boolean =>
    lp.judgePoint(formulation.restore(interior), "interior", "numerical-trouble").status === "optimal";
  const isTall = formulation.throughDual && matrix.rows > TALL * matrix.cols;
  const answer =
    (isTall && acrossDual(lp, formulation, interior)) ||
    withSimplex(lp.workspace, lp.reduced, (solver) =>
      conclude(lp, solver, solver.crossover(formulation.restore(interior), lp.monitor), isOptimalInside),
    );
  return { ...answer, method: "interior" };
}
