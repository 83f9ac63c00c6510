// Diving: rounds a variable, or a few, and solves again, by one of four rules in turn (Achterberg, 2007, chapter 9).

import { countLocks } from "../locks";
import type { SearchProblem } from "../problem/problem";
import type { SearchLoop } from "../state";
import { excursion, type Heuristic } from "./heuristic";

/** One step rounds at most this share of the fractional variables. */
const LARGEST_BATCH = 0.25;

/** A bound to take past a relaxed value. */
interface Move {
  readonly boundIndex: number;
  readonly value: number;
  readonly price: number;
}

/** The price of moving a bound past the relaxed value, which is this far away. A dive makes the cheapest move. */
type Rule = (boundIndex: number, distance: number, value: number) => number;

function divingRules(problem: SearchProblem, locks: Int32Array): Rule[] {
  const { cost, matrix } = problem.reformulation.program;
  const { gain } = problem.pseudocosts;
  const isUp = (boundIndex: number): boolean => boundIndex % 2 === 0;
  const byPseudocost: Rule = (boundIndex, distance) =>
    (distance * (distance * gain.of(boundIndex) + 1e-9)) / ((1 - distance) * gain.of(boundIndex ^ 1) + 1e-9);
  const byCostPerRow: Rule = (boundIndex, distance) => {
    const j = boundIndex >> 1;
    const rows = matrix.start[j + 1] - matrix.start[j];
    return isUp(boundIndex) === cost[j] >= 0 ? (distance * (Math.abs(cost[j]) + 1e-6)) / (rows + 1) : Infinity;
  };
  const guided: Rule = (boundIndex, distance, value) =>
    isUp(boundIndex) === problem.prefersUp(boundIndex >> 1, value) ? distance : Infinity;
  // A variable without locks can be rounded at any time, so it goes last.
  const byLocks: Rule = (boundIndex, distance) =>
    locks[boundIndex] > locks[boundIndex ^ 1] ? Infinity : (locks[boundIndex] || matrix.rows + 1) + distance;
  return [byPseudocost, byCostPerRow, guided, byLocks];
}

/** The bounds to move, cheapest first: one for each fractional variable, up to this many. */
function cheapestMoves({ relaxation: { x, fractional } }: SearchProblem, rule: Rule, count: number): Move[] {
  let moves: Move[] = [];
  for (const j of fractional) {
    const fraction = x[j] - Math.floor(x[j]);
    const fall = rule(2 * j + 1, fraction, x[j]);
    const rise = rule(2 * j, 1 - fraction, x[j]);
    const price = Math.min(fall, rise);
    if (count === 1 && price >= moves[0]?.price) continue;
    if (count === 1) moves = [];
    moves.push({ boundIndex: rise <= fall ? 2 * j : 2 * j + 1, value: x[j], price });
  }
  return moves.sort((a, b) => a.price - b.price || 0).slice(0, count);
}

function* descend(problem: SearchProblem, rule: Rule, work: number): SearchLoop<void> {
  const { relaxation, goal } = problem;
  const first = relaxation.work;
  const move = (boundIndex: number, value: number): boolean => {
    relaxation.tighten(boundIndex, boundIndex % 2 === 0 ? Math.ceil(value) : Math.floor(value));
    return problem.propagate();
  };
  const holds = (isPropagated: boolean): boolean => {
    const outcome = isPropagated ? relaxation.solve(goal.cutoff, first + work) : "empty";
    if (outcome === "empty") problem.analyseConflict();
    return outcome === "optimal";
  };
  for (let steps = 0, most = Infinity; relaxation.fractionalCount > 0; steps++) {
    const spent = relaxation.work - first;
    if (spent > work || steps > 2 * relaxation.x.length) return;
    // As many moves at once as it takes to arrive within the work, at the pace so far.
    const affordable = ((work - spent) * steps) / (spent + 1);
    const needed =
      steps < 2 ? 1 : Math.min(relaxation.fractionalCount / affordable, LARGEST_BATCH * relaxation.fractionalCount);
    const [{ boundIndex, value }, ...more] = cheapestMoves(problem, rule, Math.ceil(Math.min(needed, most)));
    const { mark } = relaxation;
    const isPropagated = move(boundIndex, value);
    for (const next of isPropagated ? more : []) {
      const before = relaxation.mark;
      if (!move(next.boundIndex, next.value)) relaxation.undo(before);
    }
    most = 2 * (more.length + 1);
    if (holds(isPropagated)) continue;
    relaxation.undo(mark);
    most /= 8;
    if (isPropagated && more.length > 0 && holds(move(boundIndex, value))) continue;
    relaxation.undo(mark);
    if (!holds(move(boundIndex ^ 1, value))) return;
  }
  yield* problem.offer();
}

export const diving: Heuristic = {
  name: "diving",
  allowance(moment, { problem: { state }, work }, tally) {
    if (moment === "node") return tally.work < state.parameters.divingShare * work ? work / 4 : 0;
    return moment === "done" || (moment === "cuts" && !state.x) ? work : 0;
  },
  prepare({ problem }) {
    const rules = divingRules(problem, countLocks(problem.reformulation.program));
    let dives = 0;
    return (work) => excursion(problem, descend(problem, rules[dives++ % rules.length], work));
  },
};
