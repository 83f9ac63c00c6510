// Small parts of a program that probably hold a good point. Each function narrows the domain to one, starting from an
// optimal relaxed point, and says whether that is worth a search. The caller undoes the domain.

import type { StageProblem } from "./stage-problem";
import { INTEGRALITY } from "./tolerances";

/** A neighbourhood must fix this share of the integer variables. */
const LEAST_FIXED = 0.5;
/** Fixings that propagation may refute before the neighbourhood is taken to be empty. */
const PATIENCE = 10;
/** The first core has about this many free variables for each row, and at least so many. */
const CORE_PER_ROW = 4;
const LEAST_CORE = 30;

function fixWhereAgreeing({ relaxation }: StageProblem, guide: (value: number, j: number) => number): boolean {
  const target = relaxation.x.map((value, j) => (Math.abs(value - guide(value, j)) < INTEGRALITY ? value : Number.NaN));
  return relaxation.round(target, PATIENCE) && relaxation.fixedShare() >= LEAST_FIXED;
}

/** RENS: fixes the integer variables that are whole. */
export function aroundRelaxation(problem: StageProblem): boolean {
  return fixWhereAgreeing(problem, Math.round);
}

/** RINS: fixes those on which the relaxed point agrees with the best one. */
export function aroundIncumbent(problem: StageProblem): boolean {
  const { incumbent } = problem;
  return incumbent ? fixWhereAgreeing(problem, (_, j) => incumbent[j]) : aroundRelaxation(problem);
}

/** The core: fixes by reduced costs as if a point just above the bound were known. Later ones are wider. */
export function cheapCore({ relaxation, goal, stage }: StageProblem, earlier: number): boolean {
  const { rows, cols } = stage.program.matrix;
  const { bound } = relaxation;
  const wanted = Math.max(LEAST_FIXED, 1 - ((CORE_PER_ROW * rows + LEAST_CORE) * 2 ** earlier) / cols);
  const widest = Math.min(goal.cutoff - bound, Math.abs(bound) + 1);
  for (let room = widest / 2; room > 1e-5 * widest && relaxation.fixedShare() < wanted; room /= 1.5) {
    const { mark } = relaxation;
    if (relaxation.tightenByCosts(bound + room)) continue;
    relaxation.undo(mark);
    break;
  }
  return relaxation.fixedShare() >= LEAST_FIXED;
}
