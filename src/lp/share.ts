// How much time the simplex deserves beside the interior method, from its progress so far.
//
// The constants were fitted to the recorded runs of both methods on about a hundred public models.
import { clamp } from "../numeric/numbers";
import type { Leg } from "../simplex/legs";

/** A run is taken to need as many pivots again as it has made, and to reach this many for each row. */
const LEAST_PIVOTS_PER_ROW = 0.35;
/** The simplex's share of the interior method's time, when it is predicted to need just that time, and its range. */
const EVEN_SHARE = 0.3;
const LEAST_SHARE = 0.01;
const MOST_SHARE = 2;

const START: Leg = { seconds: 0, pivots: 0, violations: 0, isDual: false };

export class Share {
  /** The latest leg. */
  leg = START;
  private earlier = START;
  private mostViolations = 0;
  private predictedSeconds = 0;

  constructor(private readonly rows: number) {}

  record(leg: Leg): void {
    const { seconds, pivots, violations, isDual } = leg;
    const { earlier } = this;
    [this.earlier, this.leg] = [this.leg, leg];
    if (isDual) this.mostViolations = Math.max(this.mostViolations, violations);
    // The pace is taken over two legs, as one may hold little but a factorisation. The first holds all the setting up.
    if (earlier === START) return;
    const secondsPerPivot = (seconds - earlier.seconds) / Math.max(pivots - earlier.pivots, 1);
    const open = isDual ? violations / Math.max(this.mostViolations, 1) : 1;
    const ahead = Math.max(LEAST_PIVOTS_PER_ROW * this.rows - pivots, pivots);
    // Violations that are running out herald the end, which comes in a rush.
    this.predictedSeconds = secondsPerPivot * (ahead * open * open * open + violations);
  }

  /** The counted seconds that the simplex may have spent, when the interior method's whole run is to take so many. */
  allowance(interiorSeconds: number): number {
    const share = (EVEN_SHARE * interiorSeconds) / this.predictedSeconds;
    return clamp(share, LEAST_SHARE, MOST_SHARE) * interiorSeconds;
  }
}
