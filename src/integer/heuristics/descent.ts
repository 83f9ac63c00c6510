// Conflict-driven search without the relaxation: see assembly/integer/learning/descent.ts.
//
// Aimed at a relaxed point, its first descent is fix and propagate, with repair by backjumps. Aimed at the best point, it
// looks for a better one nearby. Where every variable is an integer and the objective has few terms, as in a job shop
// or a colouring, it often ends the whole search long before the tree would, and so gets much of the work.

import { countLocks } from "../locks";
import type { SearchProblem } from "../problem/problem";
import type { SearchLoop } from "../state";
import { excursion, type Heuristic } from "./heuristic";
import { offerFixed } from "./rounding";

/** Nogoods that span more levels than this, in the mean, or than this share of the columns, prune too little. */
const USEFUL_GLUE = 15;
const GLUE_SHARE = 0.1;
/** Its least share of the work while there is no point. */
const SHARE_WITHOUT_POINT = 0.3;
/** A shorter run would mostly repeat its first descent. */
const LEAST_RUN = 2e6;
/** The work of checking a point, for each entry of the matrix. */
const CHECK_WORK = 30;

/** Each variable at the bound that fewer rows mind, or else at the cheaper one. */
function safestBounds({ reformulation: { program } }: SearchProblem): Float64Array {
  const locks = countLocks(program);
  return program.cost.map((c, j) => ((locks[2 * j] - locks[2 * j + 1] || c) < 0 ? program.max[j] : program.min[j]));
}

function* search(problem: SearchProblem, work: number, first: Float64Array): SearchLoop<void> {
  const { relaxation, state, scheduler } = problem;
  const { start, cols } = state.program.matrix;
  let end = relaxation.work + work;
  relaxation.aim(first);
  while (relaxation.descend(end) === "leaf") {
    const before = state.objective;
    const check = CHECK_WORK * (start[cols] + 1000);
    scheduler.outsideWork += check;
    end -= check;
    const isEmpty = !(yield* offerFixed(problem));
    if (isEmpty && relaxation.leaveLeaf()) continue;
    relaxation.ascend();
    // Only an objective that moves in steps excludes the point that was just found.
    if (state.objective === before || problem.goal.cutoff >= state.objective || !problem.propagate()) break;
  }
  relaxation.ascend();
}

export const descent: Heuristic = {
  name: "conflict-driven search",
  allowance(moment, { problem, work, depth }, tally) {
    const { state, relaxation } = problem;
    if (state.lazy || moment === "node" || moment === "relaxed") return 0;
    const { isBounded, isPure, hasShortObjective } = problem.traits;
    if (!isBounded) return 0;
    const isSuited = isPure && hasShortObjective;
    if (moment === "start") return isSuited ? work : 0;
    const { descentShare, favouredDescentShare } = state.parameters;
    const promise = Math.min(
      1,
      (Math.min(USEFUL_GLUE, GLUE_SHARE * relaxation.kinds.length) / relaxation.meanGlue) ** 2,
    );
    let share = isSuited
      ? Math.max(descentShare, promise * favouredDescentShare)
      : isPure
        ? descentShare * (1 + tally.successes)
        : 0;
    if (!state.x && depth === 0 && (isPure || moment !== "round")) share = Math.max(share, SHARE_WITHOUT_POINT);
    share = Math.min(share, favouredDescentShare);
    const owed = (share * work - tally.work) / (1 - share);
    return owed > Math.max(LEAST_RUN, tally.work / 20) || (moment === "cuts" && !state.x) ? owed : 0;
  },
  prepare({ problem }) {
    const { relaxation } = problem;
    let runs = 0;
    return function* (work, moment) {
      const onwards = new Float64Array(relaxation.x.length).fill(Number.NaN);
      const guide = problem.incumbent ?? relaxation.x.slice();
      const first =
        moment === "start" ? (problem.incumbent ?? safestBounds(problem)) : runs++ % 2 === 0 ? guide : onwards;
      if (problem.propagate()) yield* excursion(problem, search(problem, work, first), false);
    };
  },
};
