// Which form of the Newton system to factor, by predicted time.
import { columnLength, Matrix } from "../model/matrix";
import { longColumns } from "../normal/columns";
import { planNormal, TYPICAL_STEPS } from "../normal/fixed";
import { NormalPlan } from "../normal/plan";
import { greater, maxInt, toInt } from "../platform";
import { AugmentedPlan } from "./augmented-plan";
import { passTime } from "./iterative";

/** A column is long above this length, and this multiple of the mean length. */
const LONG_COLUMN: f64 = 20;
const LONG_RATIO: f64 = 4;
/** With more long columns than this share of the rows, the length that counts as long is doubled. */
const MOST_LONG: f64 = 0.5;
/** Once long columns join this many pairs of rows for each entry of A, that pattern is dear even to analyse. */
const MANY_PAIRS: f64 = 10;
/** Nanoseconds to analyse an entry of A, and the share of the factorisations that a second form saves on average. */
const ANALYSIS_TIME: f64 = 300;
const EXPECTED_GAIN: f64 = 0.3;
/** The augmented system needs more refinement, so it must win by this factor. */
const AUGMENTED_PENALTY: f64 = 1.3;
/** A factor that costs this many passes of conjugate gradients will hardly be used, and gets no second ordering. */
const HOPELESS_PASSES: f64 = 3000;

/** One of the two plans. */
export class Choice {
  normal: NormalPlan | null = null;
  augmented: AugmentedPlan | null = null;

  /** `folded` is A without its mirror images, which only the normal equations can do without. */
  constructor(matrix: Matrix, folded: Matrix, coupling: Matrix) {
    const longest = longestShort(matrix);
    const pairs = longPairs(matrix, longest);
    const entries = matrix.nonzeros as f64;
    const hopeless = coupling.nonzeros > 0 ? Infinity : HOPELESS_PASSES * passTime(matrix);
    let normal: NormalPlan | null = null;
    let augmented: AugmentedPlan | null = null;
    if (coupling.nonzeros > 0 || pairs > MANY_PAIRS * entries) {
      augmented = new AugmentedPlan(matrix, coupling, longest, TYPICAL_STEPS, hopeless);
      const worthBeating = EXPECTED_GAIN * TYPICAL_STEPS * augmented.cost.factor > ANALYSIS_TIME * (entries + pairs);
      if (coupling.nonzeros === 0) normal = planNormal(folded, worthBeating ? augmented.cost.step : 0, hopeless);
    } else {
      normal = planNormal(folded, Infinity, hopeless);
      if (
        pairs > 0 &&
        normal.cost.step < hopeless &&
        EXPECTED_GAIN * TYPICAL_STEPS * normal.cost.factor > ANALYSIS_TIME * entries
      ) {
        augmented = new AugmentedPlan(matrix, coupling, longest, TYPICAL_STEPS, normal.cost.step);
      }
    }
    const isNormal =
      augmented === null || (normal !== null && normal.cost.step < AUGMENTED_PENALTY * augmented.cost.step);
    this.normal = isNormal ? normal : null;
    this.augmented = isNormal ? null : augmented;
  }
}

function longestShort(matrix: Matrix): i32 {
  const mean = (matrix.nonzeros as f64) / (maxInt(matrix.cols, matrix.rows + 1) as f64);
  let longest = toInt(greater(LONG_COLUMN, LONG_RATIO * mean));
  while ((longColumns(matrix, longest).length as f64) > MOST_LONG * (matrix.rows as f64)) longest *= 2;
  return longest;
}

function longPairs(matrix: Matrix, longest: i32): f64 {
  let pairs: f64 = 0;
  for (let j = 0; j < matrix.cols; j++) {
    const length = columnLength(matrix, j) as f64;
    if (length > (longest as f64)) pairs += length * length;
  }
  return pairs;
}
