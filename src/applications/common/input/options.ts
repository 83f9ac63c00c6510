import type { CommonOptions, Method } from "../../../index";
import { COMMON_CHECKS, checkOptions, SOLVE_CHECKS } from "../../../input/options";

/** What `roundUp` allows for the error of a solver's bound. */
const BOUND_ERROR = { absolute: 1e-6, relative: 1e-10 };

/** What every application takes. */
export interface ApplicationOptions extends CommonOptions {
  /** Whether the oracle is asked at centres or at vertices. "auto", the default, is whatever suits the application. */
  readonly method?: Method;
}

export const APPLICATION_CHECKS = { ...COMMON_CHECKS, method: SOLVE_CHECKS.method };

export function checkApplicationOptions(options: ApplicationOptions): void {
  checkOptions(options, APPLICATION_CHECKS);
}

/** Options of the applications whose answers are whole: an order, a tour, a set of crews. */
export interface IntegerOptions extends ApplicationOptions {
  /** Solve only the linear relaxation. `objective` and `bound` are then its own. */
  readonly relax?: boolean;
  /** The relative gap that counts as optimal: 1e-9 unless given. */
  readonly gap?: number;
}

/** People who ask for a tour or a schedule expect the best one, so only rounding error is forgiven. */
export const EXACT_GAP = 1e-9;

export function checkIntegerOptions(options: IntegerOptions): void {
  checkOptions(options, { ...APPLICATION_CHECKS, relax: SOLVE_CHECKS.relax, gap: SOLVE_CHECKS.gap });
}

/** The next whole number, for a bound on whole values. Rounding error in the bound must not gain a unit. */
export function roundUp(bound: number): number {
  return Number.isFinite(bound)
    ? Math.ceil(bound - Math.min(0.5, BOUND_ERROR.absolute + BOUND_ERROR.relative * Math.abs(bound))) + 0
    : bound;
}
