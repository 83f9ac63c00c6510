// A stochastic program, as users write it.
import type { Reference } from "../../decompose/references";
import type { Model } from "../../index";

/** Numbers that replace the model's: a row's limits, a variable's cost or bounds, or one coefficient. */
export type Change =
  | { readonly row: Reference; readonly min?: number; readonly max?: number; readonly equal?: number }
  | { readonly variable: Reference; readonly cost?: number; readonly min?: number; readonly max?: number }
  | { readonly row: Reference; readonly variable: Reference; readonly coefficient: number };

export interface Scenario {
  readonly probability: number;
  readonly changes: readonly Change[];
  /**
   * With `laterStages`: a label for what is learnt before the second stage, one for the third, and so on. Scenarios
   * share a stage's decisions while their labels agree. Unless given, they share them while their numbers agree.
   */
  readonly history?: readonly (string | number)[];
}

/** A source of randomness that is independent of the others: a list of its outcomes, or a way to draw one. */
export type Factor =
  | { readonly name?: string; readonly scenarios: readonly Scenario[] }
  | { readonly name?: string; readonly draw: (random: () => number) => readonly Change[] };

/** Give `scenarios`, or `factors` whose outcomes combine into them. */
export interface StochasticProblem<M extends Model = Model> {
  /** All stages, as in one scenario. */
  readonly model: M;
  /** The variables that are chosen before the scenario is known. */
  readonly firstStage: ArrayLike<Reference>;
  /** The variables of the third stage, those of the fourth, and so on. All others are of the second. */
  readonly laterStages?: readonly ArrayLike<Reference>[];
  readonly scenarios?: readonly Scenario[];
  readonly factors?: readonly Factor[];
}
