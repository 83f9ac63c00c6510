// The proximal parameter t: a step is about t times the slope. It follows Kiwiel, "Proximity control in bundle methods
// for convex nondifferentiable minimization" (1990).

/** A step is serious, and its point becomes the stability centre, when it gains this share of its prediction. */
export const SERIOUS = 0.15;
/** One that gains this share shows that a longer one would have done better: the second time, or at once if it gains nearly all. */
const GOOD = 0.5;
const NEARLY_ALL = 0.8;
/** After so many steps of one kind in a row, t changes even without that sign. */
const STREAK = 3;
/** A cut that lies this many predicted gains below the centre was taken too far from it. */
const DISTANT = 10;
/** No change is larger. */
const MOST_CHANGE = 10;

export class Reach {
  t = 1;
  /** Null steps do not take t below this. It is above 0 once t has been raised for a proof. */
  floor = 0;
  /** Serious steps in a row since t changed, or minus the null steps. */
  private streak = 0;

  /** `ratio` is the gain over its prediction. */
  afterSerious(ratio: number): void {
    const factor =
      ratio > (this.streak > 0 ? GOOD : NEARLY_ALL) ? interpolated(ratio) : this.streak > STREAK && ratio > 0 ? 2 : 1;
    this.t *= factor;
    this.streak = factor === 1 ? Math.max(1, this.streak + 1) : 1;
  }

  /** `distance` is how far the new cut lies below the centre, over the predicted gain. */
  afterNull(ratio: number, distance: number): void {
    const isWild = ratio < -(MOST_CHANGE ** 2);
    const factor = distance > DISTANT && (this.streak < -STREAK || isWild) ? interpolated(ratio) : 1;
    this.t = Math.max(this.floor, factor * this.t);
    this.streak = factor === 1 ? Math.min(-1, this.streak - 1) : -1;
  }
}

/** Where the parabola with the predicted slope and the true gain is least, as a multiple of the step. */
function interpolated(ratio: number): number {
  return Math.max(1 / MOST_CHANGE, 1 / Math.max(2 * (1 - ratio), 1 / MOST_CHANGE));
}
