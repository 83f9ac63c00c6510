// Chooses the variable to split a node on, by reliability branching (Achterberg, Koch and Martin, 2005).
//
// 1. Score each fractional variable by the product of the rises that its pseudocosts predict for the two children's bounds.
// 2. For the best of those with too few samples, measure the rises by a few pivots in each child: strong branching.
// 3. Stop once several in a row fail to beat the best score, or a child proves empty.
import { clamp } from "../../numeric/numbers";
import type { Pseudocosts } from "../problem/pseudocosts";
import type { Relaxation } from "../relaxation";
import type { Scheduler } from "../scheduler";

/** A split into x ≤ below and x ≥ below + 1. */
export interface Split {
  readonly column: number;
  readonly below: number;
  /** The distance from `below` to the relaxed value, or 0 for a split that does not cut the point off. */
  readonly fraction: number;
  /** Proven bounds on the two children: Infinity for an empty one. */
  downBound: number;
  upBound: number;
  /** The rise in the objective that making all other variables whole is expected to cost. */
  rest: number;
}

/** Strong branching ends after this many candidates in a row that are no better. */
const LOOKAHEAD = 6;
/** Strong branching gets about 30 ms beyond its share of the work. */
const STRONG_ALLOWANCE = 3e7;
const STRONG_PIVOTS = 40;
const STRONG = "strong branching";

/** Reliability branching: pseudocosts, and strong branching for the variables that have too few samples. */
export class Brancher {
  private activities: Float64Array = new Float64Array(0);
  private activityUnit = 1;

  constructor(
    private readonly relaxation: Relaxation,
    private readonly pseudocosts: Pseudocosts,
    private readonly scheduler: Scheduler,
  ) {}

  /** The best split of an optimal point that has fractional variables, or the first found to have an empty child. */
  choose(bound: number): Split {
    const { relaxation, pseudocosts } = this;
    const x = relaxation.x;
    this.readActivities();
    const { strongBranchingShare, reliability } = this.scheduler.parameters;
    const affordable = this.scheduler.affords(STRONG, strongBranchingShare * relaxation.work + STRONG_ALLOWANCE);
    const unreliable: { column: number; value: number; score: number }[] = [];
    let column = -1;
    let best = -1;
    let rest = 0;
    for (const j of relaxation.fractional) {
      const fraction = x[j] - Math.floor(x[j]);
      const down = fraction * pseudocosts.gain.of(2 * j + 1);
      const up = (1 - fraction) * pseudocosts.gain.of(2 * j);
      const score = (pseudocosts.score(j, down, up) + this.conflictScore(j)) * (1 + 1e-6 * fraction * (1 - fraction));
      rest += Math.min(down, up);
      if (affordable && pseudocosts.samples(j) < reliability) unreliable.push({ column: j, value: x[j], score });
      else if (score > best) {
        best = score;
        column = j;
      }
    }
    let split = column < 0 ? undefined : splitAt(column, x[column], bound, rest);
    if (unreliable.length > 0) relaxation.save();
    unreliable.sort((a, b) => b.score - a.score);
    for (let k = 0, idle = 0; k < unreliable.length && idle < LOOKAHEAD; k++, idle++) {
      const trial = this.tryBoth(splitAt(unreliable[k].column, unreliable[k].value, bound, rest));
      if (trial.downBound === Infinity || trial.upBound === Infinity) return trial;
      this.readActivities();
      // Each trial shifts the scale of the scores, so the leader is scored again.
      if (split && this.scoreOf(trial, bound, true) <= this.scoreOf(split, bound, split.column !== column)) continue;
      split = trial;
      idle = -1;
    }
    return split as Split;
  }

  private scoreOf({ column, fraction, downBound, upBound }: Split, bound: number, tried: boolean): number {
    const { pseudocosts } = this;
    const score = tried
      ? pseudocosts.score(column, downBound - bound, upBound - bound)
      : pseudocosts.expectedScore(column, fraction);
    return score + this.conflictScore(column);
  }

  /** The view of them lasts only until the kernel next allocates. */
  private readActivities(): void {
    this.activities = this.relaxation.activities;
    this.activityUnit = this.relaxation.activityUnit;
  }

  private conflictScore(j: number): number {
    const activity = this.activities[j];
    return (this.scheduler.parameters.conflictWeight * activity) / (activity + this.activityUnit);
  }

  private tryBoth(split: Split): Split {
    const { column, below, fraction } = split;
    this.scheduler.run(STRONG, () => {
      split.upBound = this.tryOne(2 * column, below + 1, 1 - fraction, split.upBound);
      if (split.upBound < Infinity) split.downBound = this.tryOne(2 * column + 1, below, fraction, split.downBound);
      return split.upBound === Infinity || split.downBound === Infinity;
    });
    return split;
  }

  private tryOne(boundIndex: number, value: number, distance: number, parent: number): number {
    const result = this.relaxation.tryBranch(boundIndex, value, STRONG_PIVOTS);
    this.pseudocosts.observe(boundIndex, distance, result - parent);
    return Math.max(parent, result);
  }
}

function splitAt(column: number, value: number, bound: number, rest: number): Split {
  const below = Math.floor(value);
  return { column, below, fraction: value - below, downBound: bound, upBound: bound, rest };
}

/**
 * A split for a node that has no fractional variable and yet is not settled: its rounded point fails, or its linear
 * program did. It takes the free integer variable whose rounding moves the rows most. Undefined if all are fixed.
 */
export function forcedSplit(relaxation: Relaxation, bound: number): Split | undefined {
  const { x, bounds, program } = relaxation;
  const { start, value } = program.matrix;
  let column = -1;
  let worst = -1;
  for (let j = 0; j < x.length; j++) {
    if (!program.integer?.[j] || bounds[2 * j] === bounds[2 * j + 1]) continue;
    let weight = Math.abs(program.cost[j]);
    for (let p = start[j]; p < start[j + 1]; p++) weight += Math.abs(value[p]);
    const error = weight * (Math.abs(x[j] - Math.round(x[j])) + 1e-18);
    if (error <= worst) continue;
    worst = error;
    column = j;
  }
  if (column < 0) return undefined;
  const below = clamp(Math.floor(x[column]), bounds[2 * column], bounds[2 * column + 1] - 1);
  return splitAt(column, below, bound, 0);
}
