// The proximal parameter t: a step is about t times the slope. A step is serious if its point becomes the stability
// centre, and null if it only adds cuts. t rises after serious steps that gain what the cuts predicted, and falls after
// null steps whose cuts lie far below the function at the centre.
//
// Kiwiel, "Proximity control in bundle methods for convex nondifferentiable minimization" (1990).

/** A step is serious when it gains this share of its prediction. */
export const SERIOUS = 0.15;
/** A second serious step in a row that gains this share shows that a longer one would have done better. */
const GOOD = 0.5;
/** A first one shows that if it gains this share. */
const NEARLY_ALL = 0.8;
/** After so many steps of one kind in a row, t changes even without that sign. */
const STREAK = 3;
/** A cut that lies this many predicted gains below the centre was taken too far from it. */
const DISTANT = 10;
/** t changes by at most this factor in a step, since one step says little. */
const MOST_CHANGE = 10;

export class ProximalParameter {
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
