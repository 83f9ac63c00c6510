import { WRITTEN_TOLERANCE } from "../input/options";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { objectiveScale } from "../model/tolerance";
import type { Monitor } from "../monitor/monitor";

/** Objectives never count as tied if they differ by more than this, so that a difference of 1 counts at any size. */
const WIDEST_TIE = 1e-3;

/** What one solve in a series is told by those before it. A solver without a search ignores the first four. */
export interface Hints {
  /** NaN for a value that is left to the solver. */
  readonly start?: Float64Array | undefined;
  /** Only points below this are wanted. Without any, the answer is "infeasible" and this is its bound. */
  readonly cutoff?: number | undefined;
  /** The gap that counts as optimal, unless the user has given one. */
  readonly gap?: number | undefined;
  /** Gets each point that is better than all before it in this solve. */
  readonly onSolution?: ((x: Float64Array) => void) | undefined;
  /** In place of the user's. */
  readonly monitor?: Monitor;
}

/** Each file here takes such a function, and makes of it one that enforces something more. */
export type SolveProgram = (program: Program, hints: Hints) => Answer;

/**
 * The value that a point must be below to count as better than this one. A search with the value itself for a cutoff
 * would be left with nodes that beat it only by rounding, and that it can neither close nor improve on.
 */
export function betterThan(program: Program, objective: number): number {
  return objective - Math.min(WRITTEN_TOLERANCE * objectiveScale(program, objective), WIDEST_TIE);
}
