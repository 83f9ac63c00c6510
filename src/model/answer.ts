// What solvers hand to each other. Everything here is for a minimisation, in the program's order.

export const STATUSES = [
  "optimal",
  "feasible",
  "infeasible",
  "unbounded",
  "time-limit",
  "iteration-limit",
  "aborted",
  "numerical-trouble",
] as const;

export type Status = (typeof STATUSES)[number];

/** Where a variable, or a row's activity, stands in a basis. "zero" is for a free one that is not basic. */
export type BasisStatus = "basic" | "min" | "max" | "zero";

/** The statuses by their codes in assembly/model/lp.ts. */
export const BASIS_STATUSES: readonly BasisStatus[] = ["basic", "min", "max", "zero"];
export const BASIC = 0;
export const AT_MIN = 1;
export const AT_MAX = 2;
export const AT_ZERO = 3;

export interface Point {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The columns' status codes, then the rows'. */
  readonly basis?: Uint8Array | undefined;
}

/** A solver's verdict on a program. It has been checked against that program: see src/proof/judge.ts. */
export interface Answer extends Partial<Point> {
  readonly status: Status;
  /** The value of x if x is feasible, and otherwise Infinity. −Infinity when unbounded. */
  readonly objective: number;
  /** No feasible point is below this. Infinity when infeasible. */
  readonly bound: number;
  /** Row multipliers when infeasible, a ray when unbounded. */
  readonly certificate?: Float64Array | undefined;
  /**
   * When optimal: the largest reduced cost that points to a better x and was accepted as negligible, over its scale.
   * Refinement uses it to tell a sharp answer from a merely acceptable one. Infinity if the basis did not fit x.
   */
  readonly overlooked?: number | undefined;
  readonly method: "interior" | "simplex";
}

/** The distance between the two, relative to the objective once that exceeds 1. */
export function relativeGap(objective: number, bound: number): number {
  if (objective === bound) return 0;
  const gap = Math.abs(objective - bound) / Math.max(1, Math.abs(objective));
  return Number.isNaN(gap) ? Infinity : gap;
}

/** Whether the status answers the question, as opposed to saying why the solver stopped. */
export function isProven(status: Status): boolean {
  return status === "optimal" || status === "feasible" || status === "infeasible" || status === "unbounded";
}

export function isAnswered(answer: Answer | undefined): boolean {
  return answer !== undefined && isProven(answer.status);
}
