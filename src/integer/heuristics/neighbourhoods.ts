// Small parts of a program that probably hold a good point. Each function narrows the domain to one, starting from an
// optimal relaxed point, and says whether that is worth a search. The caller undoes the domain.

import type { SearchProblem } from "../problem/problem";
import { warmStartOf } from "../problem/warm-start";
import { INTEGRALITY } from "../tolerances";
import type { Heuristic } from "./heuristic";

/** A neighbourhood must fix this share of the integer variables. */
const LEAST_FIXED = 0.5;
/** Fixings that propagation may refute before the neighbourhood is taken to be empty. */
const PATIENCE = 10;
/** The first core has about this many free variables for each row, and at least so many. */
const CORE_PER_ROW = 4;
const LEAST_CORE = 30;
/** With this many columns for each row, most are never used, and a search of the core comes first. */
const WIDE = 20;

function fixWhereAgreeing({ relaxation }: SearchProblem, guide: (value: number, j: number) => number): boolean {
  const target = relaxation.x.map((value, j) => (Math.abs(value - guide(value, j)) < INTEGRALITY ? value : Number.NaN));
  return relaxation.round(target, PATIENCE) && relaxation.fixedShare() >= LEAST_FIXED;
}

/** RENS: fixes the integer variables that are whole. */
function aroundRelaxation(problem: SearchProblem): boolean {
  return fixWhereAgreeing(problem, Math.round);
}

/** RINS: fixes those on which the relaxed point agrees with the best one. */
function aroundIncumbent(problem: SearchProblem): boolean {
  const { incumbent } = problem;
  return incumbent ? fixWhereAgreeing(problem, (_, j) => incumbent[j]) : aroundRelaxation(problem);
}

/** The core: fixes by reduced costs as if a point just above the bound were known. Later ones are wider. */
function cheapCore({ relaxation, goal, reformulation }: SearchProblem, earlier: number): boolean {
  const { rows, cols } = reformulation.program.matrix;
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

export const neighbourhoods: Heuristic = {
  name: "neighbourhoods",
  allowance(moment, { problem, depth, work }, { calls, successes, work: spent }) {
    const { rows, cols } = problem.reformulation.program.matrix;
    const share = (problem.state.parameters.neighbourhoodShare * (1 + 2 * successes)) / (1 + calls / 2);
    const isDue =
      moment === "node"
        ? spent < Math.min(share, 0.4) * work
        : moment === "done" || (moment === "relaxed" && cols > WIDE * rows);
    return depth === 0 && isDue ? Infinity : 0;
  },
  prepare(host) {
    const { problem } = host;
    const { relaxation, scheduler } = problem;
    let turns = 0;
    return function* (_, moment) {
      const turn = turns++;
      const core = (): boolean => cheapCore(problem, turn / 4);
      const narrow =
        moment === "done" ? aroundRelaxation : [core, aroundIncumbent, aroundIncumbent, aroundRelaxation][turn % 4];
      const { mark } = relaxation;
      relaxation.allowSymmetry(true);
      const start = narrow(problem) ? warmStartOf(problem) : undefined;
      relaxation.allowSymmetry(false);
      relaxation.undo(mark);
      // Even one that is not searched counts, or every node would try again.
      scheduler.outsideWork += 0.01 * host.work;
      if (start) yield* host.searchPart(start, 500, Math.max(2e7, host.work / 2));
    };
  },
};
