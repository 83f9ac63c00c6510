import { INTEGER_GAP, type Method } from "../input/options";
import type { Parameters } from "./parameters";
import type { Reformulation } from "./reformulate/reformulation";

export interface IntegerSettings {
  /** How far the returned point may be from feasible. */
  readonly tolerance: number;
  /** The relative gap that counts as optimal. Unless given: 0 when the objective is integral, and otherwise 1e-4. */
  readonly gap?: number | undefined;
  /** For the root relaxation. */
  readonly method?: Method | undefined;
  /** A point to start from, with NaN for a value that is left to the solver. It is ignored if it leads nowhere. */
  readonly start?: Float64Array | undefined;
  /** Only points below this are wanted. Without any, the answer is "infeasible" and this is its bound. */
  readonly cutoff?: number | undefined;
  /** The search stops, as "feasible", at a point that is at least this good. */
  readonly target?: number | undefined;
  /** The monitor's count of nodes, which includes those of neighbourhoods, at which it stops as "iteration-limit". */
  readonly maxNodes?: number | undefined;
  /** Nodes of the outermost tree until "iteration-limit". */
  readonly nodeLimit?: number | undefined;
  /** The same in work, which is about nanoseconds but does not depend on the machine. */
  readonly workLimit?: number | undefined;
  /** The same in calls of the oracle. */
  readonly maxCalls?: number | undefined;
  /** Gets each point that is better than all before it. */
  readonly onSolution?: ((x: Float64Array) => void) | undefined;
  /** Whether a long search may divide its nodes between two trees. It does not with `maxNodes`, which must hold exactly. */
  readonly allowsSecondTree?: boolean | undefined;
  /** False lets those trees run without waiting for each other. */
  readonly deterministic?: boolean | undefined;
  readonly parameters?: Partial<Parameters> | undefined;
  /**
   * For tests that follow a known optimum. Gets each reformulation that a proof may rest on and, unless that is empty,
   * the `SearchProblem` made of it.
   */
  readonly onReformulation?: ((reformulation: Reformulation, problem?: object) => void) | undefined;
}

export function defaultGap(integral: boolean): number {
  return integral ? 0 : INTEGER_GAP;
}
