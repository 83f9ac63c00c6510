// How much time the simplex gets beside the interior method. All times are counted, and not read from a clock.
//
// 1. Predict the time S that the simplex still needs, from its recent time for a pivot and the pivots that are left.
// 2. With I the predicted time of the whole interior solve, allow it the share EVEN_SHARE·I / S of I, within a range.
//
// So the method that looks quicker gets most of the time. The constants were fitted to the recorded runs of both
// methods on about a hundred public models.
import { clamp } from "../numeric/numbers";
import type { Milestone } from "../simplex/milestones";

/** A run is taken to need as many pivots again as it has made, and to reach this many for each row. */
const LEAST_PIVOTS_PER_ROW = 0.35;
/** The simplex's share of the interior method's time, when it is predicted to need just that time. */
const EVEN_SHARE = 0.3;
/** The range of that share. The prediction is rough, so neither method is ever starved. */
const LEAST_SHARE = 0.01;
const MOST_SHARE = 2;

/**
 * A run that has been granted this long has looked good for many milestones. One stretch of slow pivots then raises its
 * prediction by at most this factor, since a simplex that is held back gets no chance to show that the stretch has ended.
 */
const LONG_RUN_SECONDS = 1;
const LARGEST_RISE = 1.5;

const START: Milestone = { seconds: 0, pivots: 0, violations: 0, isDual: false };

export class SimplexBudget {
  /** The latest milestone. */
  milestone = START;
  private earlier = START;
  private mostViolations = 0;
  private predictedSeconds = 0;

  constructor(private readonly rows: number) {}

  record(milestone: Milestone): void {
    const { seconds, pivots, violations, isDual } = milestone;
    const { earlier } = this;
    [this.earlier, this.milestone] = [this.milestone, milestone];
    if (isDual) this.mostViolations = Math.max(this.mostViolations, violations);
    // The pace is taken across two intervals, since one may hold little but a factorisation. The first interval is left
    // out, since it holds all the setting up.
    if (earlier === START) return;
    const secondsPerPivot = (seconds - earlier.seconds) / Math.max(pivots - earlier.pivots, 1);
    const remaining = isDual ? violations / Math.max(this.mostViolations, 1) : 1;
    const ahead = Math.max(LEAST_PIVOTS_PER_ROW * this.rows - pivots, pivots);
    // The last violations go quickly, so the pivots ahead are discounted by the cube of the share that remains.
    const predicted = secondsPerPivot * (ahead * remaining * remaining * remaining + violations);
    const most = earlier.seconds > LONG_RUN_SECONDS ? LARGEST_RISE * this.predictedSeconds : Infinity;
    this.predictedSeconds = Math.min(predicted, most);
  }

  /** The counted seconds that the simplex may have spent, when the interior method's whole run is to take so many. */
  allowance(interiorSeconds: number): number {
    const share = (EVEN_SHARE * interiorSeconds) / this.predictedSeconds;
    return clamp(share, LEAST_SHARE, MOST_SHARE) * interiorSeconds;
  }
}
