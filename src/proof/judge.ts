// The gate between a solver's claim and an Answer: a claim that the program does not bear out gets no further.

import type { Answer, Point, Status } from "../model/answer";
import type { Program } from "../model/program";
import { objectiveScale } from "../model/tolerance";
import { Activities } from "./activities";
import { tidyFarkas, tidyRay } from "./certificates";
import { dualBound, misplaced, objectiveOf, primalViolation, slopesAt, withinBounds } from "./measure";

type MethodUsed = Answer["method"];

/**
 * What a primal and dual point is worth: "optimal" if it proves that, and otherwise the given status, with the
 * objective only if x is feasible and the bound only if y proves one.
 */
export function judgePoint(
  program: Program,
  point: Point,
  tolerance: number,
  method: MethodUsed,
  otherwise: Status,
): Answer {
  const y = point.y.map((dual, i) =>
    Number.isFinite(dual > 0 ? program.rowMin[i] : program.rowMax[i]) ? dual : 0 * dual,
  );
  const x = withinBounds(program, point.x);
  const activities = new Activities(program, x);
  const feasible = primalViolation(program, x, activities).error <= tolerance;
  const slopes = feasible ? slopesAt(program, x) : undefined;
  const objective = feasible ? objectiveOf(program, x, slopes) : Infinity;
  const dual = dualBound(program, y, tolerance, feasible ? x : undefined, slopes);
  const bound = dual.error <= tolerance ? dual.bound : -Infinity;
  if (feasible && Math.abs(objective - bound) <= tolerance * objectiveScale(program, objective)) {
    const fits = !point.basis || misplaced(program, x, activities, point.basis, tolerance) < 0;
    const [basis, overlooked] = fits ? [point.basis, dual.overlooked] : [undefined, Infinity];
    return { status: "optimal", objective, bound: Math.min(bound, objective), x, y, basis, overlooked, method };
  }
  return { status: otherwise, objective, bound: Math.min(bound, objective), x, y, method };
}

/** "infeasible", if these row multipliers prove it. */
export function judgeFarkas(program: Program, y: Float64Array, method: MethodUsed): Answer | undefined {
  const certificate = tidyFarkas(program, y);
  return certificate && { status: "infeasible", objective: Infinity, bound: Infinity, certificate, method };
}

/** "unbounded", if x is feasible and the ray improves it for ever. */
export function judgeRay(
  program: Program,
  point: Float64Array,
  ray: Float64Array,
  tolerance: number,
  method: MethodUsed,
): Answer | undefined {
  const x = withinBounds(program, point);
  const certificate = primalViolation(program, x).error <= tolerance ? tidyRay(program, ray) : undefined;
  return certificate && { status: "unbounded", objective: -Infinity, bound: -Infinity, x, certificate, method };
}

/** An answer that claims nothing. */
export function noAnswer(status: Status, method: MethodUsed): Answer {
  return { status, objective: Infinity, bound: -Infinity, method };
}
