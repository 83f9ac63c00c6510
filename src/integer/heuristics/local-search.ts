// Runs the walk of walk.ts: for a first point, and then for better ones for as long as that pays.
import { objectiveOf } from "../../proof/measure";
import type { Heuristic } from "./heuristic";
import { Walk } from "./walk";

/** The work between two looks at the clock. */
const SLICE = 4e6;
/** Its share of the work while there is no point, and a third of that with continuous variables. */
const SHARE_WITHOUT_POINT = 0.25;
/** Its large share at a degenerate root falls once it has spent more than this for each success, and one more. */
const WORK_PER_SUCCESS = 1e8;
/** A shorter run gets nowhere. */
const LEAST_RUN = 2e6;
/** The work of keeping a point, for each variable. */
const POINT_WORK = 10;

export const localSearch: Heuristic = {
  name: "local search",
  allowance(moment, { problem, depth, work }, { calls, successes, work: spent }) {
    const { state } = problem;
    if (state.lazy || depth > 0 || moment === "relaxed") return 0;
    if (moment === "start") return state.x ? 0 : work / 2;
    const { localSearchShare, degenerateLocalSearchShare } = state.parameters;
    const usual = localSearchShare * (0.5 + (20 * successes + 1) / (calls + 2));
    const earned = !problem.traits.isPure
      ? 0
      : problem.isDegenerate
        ? degenerateLocalSearchShare *
          Math.min(1, (4 + 2 * successes) / calls) ** 2 *
          Math.min(1, (WORK_PER_SUCCESS * (1 + successes)) / spent)
        : usual;
    const owed =
      (state.x ? earned : problem.traits.isPure ? SHARE_WITHOUT_POINT : SHARE_WITHOUT_POINT / 3) * work - spent;
    return owed > Math.max(LEAST_RUN, spent / 4) ? owed : 0;
  },
  prepare({ problem }) {
    const { relaxation, state, scheduler, goal } = problem;
    let walk: Walk | undefined;
    let runs = 0;
    let seen = Number.NaN;
    return function* (work, moment) {
      walk ??= new Walk(moment === "node" ? relaxation.program : relaxation.restricted(), problem.noise);
      const first = walk.work;
      let charged = first;
      const charge = (upTo: number): void => {
        scheduler.outsideWork += upTo - charged;
        charged = upTo;
      };
      if (state.x && state.objective !== seen) walk.startAt(problem.incumbent as Float64Array);
      else if (runs % 2 === 0) walk.startAt(relaxation.x);
      if (moment !== "start") runs++;
      let found: Float64Array | undefined;
      // A point renews the work, up to this limit, as more are then likely to follow.
      const last = first + 8 * work;
      for (let end = first + work, cutoff = goal.cutoff; walk.work < end; state.checkpoint()) {
        walk.setCutoff(cutoff);
        charge(walk.work);
        if (!walk.run(Math.min(end, walk.work + SLICE))) continue;
        found = walk.x.slice();
        if (!problem.traits.isPure) break;
        cutoff = goal.below(objectiveOf(problem.reformulation.program, found));
        walk.work += POINT_WORK * (found.length + 500);
        end = Math.min(last, Math.max(end, walk.work + work / 2));
      }
      charge(walk.work);
      if (found) yield* problem.offer(found);
      if (found && !problem.traits.isPure) yield* state.complete(problem.reformulation.restore(found));
      seen = state.objective;
    };
  },
};
