import type { SparseMatrix } from "../model/program";
import { eliminate } from "../model/squares";

/** Each trial costs a factorisation, and raises the diagonal by this many times the last. */
const GROWTH = 3;

/** About the least share of its diagonal, from `least` up, that makes H definite when added. Undefined if stopped. */
export function definiteRaise(
  hessian: SparseMatrix,
  diagonal: Float64Array,
  least: number,
  shouldStop: () => unknown,
): number | undefined {
  for (let raise = least; raise < 1 && !shouldStop(); raise *= GROWTH) {
    // A variable that H leaves out has no pivot to fail.
    const raised = diagonal.map((entry) => entry + raise * entry || 1);
    if (eliminate(hessian, raised, { shouldStop }).outcome === "definite") return raise;
  }
  return undefined;
}
