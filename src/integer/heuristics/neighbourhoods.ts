// Searches a small part of the program that the relaxation points to. There are three kinds of part:
//
// - RENS (Berthold, 2014) fixes the integer variables that are whole at the relaxed point.
// - RINS (Danna, Rothberg and Le Pape, 2005) fixes those on which the relaxed point agrees with the best one.
// - The core fixes those with large reduced costs, as if a point just above the bound were known.
//
// The first two often fix so much that nothing is left to search. So each leaves a share of its variables free: those
// with the least reduced costs among the unused ones, and random ones among the rest. That share grows while the
// searches finish without a better point, and shrinks while they do not finish (Hendel, 2022).

import type { SearchProblem } from "../problem/problem";
import { type WarmStart, warmStartOf } from "../problem/warm-start";
import type { SearchLoop } from "../state";
import { INTEGRALITY } from "../tolerances";
import type { Heuristic, Host } from "./heuristic";

/** A part must fix this share of the integer variables, or it is hardly easier than the whole. */
const LEAST_FIXED = 0.5;
/** Less will do once smaller parts have proved easy. */
const LEAST_FIXED_IF_WIDENED = 0.1;
/** Fixings that propagation may refute before the part is taken to be empty. */
const MOST_REFUTED = 10;
/** The first core has about this many free variables for each row, and at least so many. */
const CORE_PER_ROW = 4;
const LEAST_CORE = 30;
/** With this many columns for each row, most are never used, and a search of the core comes first. */
const WIDE = 20;
/** The share that is left free changes by this factor and this step. */
const WIDENING = 1.4;
const WIDENING_STEP = 0.05;
/** A part gets so many nodes, and this share of the work so far but no less than this. */
const NODES = 500;
const WORK_SHARE = 0.3;
const LEAST_WORK = 2e7;
/** A run tries wider parts until it has spent this share of that. */
const RUN_SHARE = 0.5;
/** A search that has done less work than this gets less of that, in proportion: it may well end without help. */
const LONG_SEARCH = 1e9;
/** The work of fixing and presolving, for each entry of the whole matrix. */
const ENTRY_WORK = 150;
/** Its share of the search's work never grows past this. */
const LARGEST_SHARE = 0.4;

/** Fixes the variables on which the relaxed point agrees with a guide, but for a share of them. False if that fails. */
function fixWhereAgreeing(problem: SearchProblem, guide: Float64Array, freeShare: number): boolean {
  const { relaxation, noise } = problem;
  const reducedCosts = relaxation.reducedCosts.slice();
  const { x, bounds, kinds, program } = relaxation;
  const target = x.map((value, j) => (Math.abs(value - guide[j]) < INTEGRALITY ? value : Number.NaN));
  const unused: number[] = [];
  for (let j = 0; j < x.length && freeShare > 0; j++) {
    if (kinds[j] === 2) target[j] = Number.NaN;
    if (kinds[j] !== 1 || Number.isNaN(target[j]) || bounds[2 * j] === bounds[2 * j + 1]) continue;
    // The noise breaks ties, and varies the choice from one search to the next.
    reducedCosts[j] = (Math.abs(reducedCosts[j]) + 1e-9) * (1 + noise());
    if (x[j] < program.min[j] + 0.5) unused.push(j);
    else if (noise() < freeShare) target[j] = Number.NaN;
  }
  unused.sort((a, b) => reducedCosts[a] - reducedCosts[b]);
  for (const j of unused.slice(0, freeShare * unused.length)) target[j] = Number.NaN;
  return relaxation.round(target, MOST_REFUTED);
}

/** The core. Each is twice as wide as the one before. */
function fixCostly({ relaxation, goal, reformulation }: SearchProblem, earlier: number): boolean {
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
  return true;
}

/** Searches the part that `narrow` leaves of the domain. Says whether that part was too small, too large, or fruitful. */
function* searchNarrowed(
  host: Host,
  narrow: () => boolean,
  work: number,
  isWidened = false,
): SearchLoop<"small" | "large" | "fruitful"> {
  const { problem } = host;
  const { relaxation, scheduler, state } = problem;
  const { mark, program } = relaxation;
  const before = state.objective;
  relaxation.allowSymmetry(true);
  const holds = narrow();
  const isLarge = holds && relaxation.fixedShare() < (isWidened ? LEAST_FIXED_IF_WIDENED : LEAST_FIXED);
  const start: WarmStart | undefined = holds && !isLarge ? warmStartOf(problem) : undefined;
  relaxation.allowSymmetry(false);
  relaxation.undo(mark);
  scheduler.outsideWork += ENTRY_WORK * (program.matrix.index.length + 1000);
  if (isLarge) return "large";
  const finished = start === undefined || (yield* host.searchPart(start, NODES, work));
  return problem.hasImprovedOn(before) ? "fruitful" : finished ? "small" : "large";
}

export const neighbourhoods: Heuristic = {
  name: "neighbourhoods",
  allowance(moment, { problem, depth, work }, { calls, successes, work: spent }) {
    const { rows, cols } = problem.reformulation.program.matrix;
    const share = (problem.state.parameters.neighbourhoodShare * (1 + 2 * successes)) / (1 + calls / 2);
    const isDue =
      moment === "node"
        ? spent < Math.min(share, LARGEST_SHARE) * work
        : moment === "done" || (moment === "relaxed" && cols > WIDE * rows);
    return depth === 0 && isDue ? Math.max(LEAST_WORK, WORK_SHARE * work) : 0;
  },
  prepare(host) {
    const { problem } = host;
    const freeShares = { rens: 0, rins: 0 };
    let turns = 0;
    return function* (work, moment) {
      const turn = turns++;
      if (moment !== "done" && turn % 4 === 0) {
        yield* searchNarrowed(host, () => fixCostly(problem, turn / 4), work);
        return;
      }
      const end = host.work + RUN_SHARE * Math.min(1, host.work / LONG_SEARCH) * work;
      // The two take turns, and a better point gives RINS a new guide.
      let wantsRins = moment !== "done";
      for (
        let outcome = "small", left = work;
        outcome !== "large" && host.work < end;
        wantsRins = outcome === "fruitful" || !wantsRins
      ) {
        const best = wantsRins ? problem.incumbent : undefined;
        const kind = best ? "rins" : "rens";
        const share = freeShares[kind];
        const guide = best ?? problem.relaxation.x.map(Math.round);
        outcome = yield* searchNarrowed(host, () => fixWhereAgreeing(problem, guide, share), left, share > 0);
        left = Math.min(work, 2 * (end - host.work));
        if (outcome === "small") freeShares[kind] = Math.min(1, share * WIDENING + WIDENING_STEP);
        if (outcome === "large") freeShares[kind] = Math.max(0, (share - WIDENING_STEP / 2) / WIDENING);
      }
    };
  },
};
