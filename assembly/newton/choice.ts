// Which form of the Newton system to factor: the normal equations or the augmented system.
//
// A column with n entries puts n² entries into the normal equations, and only n into the augmented system. So the form
// that the long columns favour is analysed first. The other is analysed too if what it might save repays that, and the
// one with the shorter predicted step wins. A Q with entries off its diagonal needs the augmented system.
import { columnLength, Matrix } from "../model/matrix";
import { planNormal, TYPICAL_STEPS } from "../normal/choose-plan";
import { longColumns } from "../normal/columns";
import { NormalPlan } from "../normal/plan";
import { greater, maxInt, toInt } from "../platform";
import { AugmentedPlan } from "./augmented-plan";
import { passTime } from "./iterative";

/** A column is long above this length, and this multiple of the mean length. */
const LONG_COLUMN: f64 = 20;
const LONG_RATIO: f64 = 4;
/** With more long columns than this share of the rows, the length that counts as long is doubled. */
const MOST_LONG: f64 = 0.5;
/** Once long columns join this many pairs of rows for each entry of A, the augmented system is analysed first. */
const MANY_PAIRS: f64 = 10;
/** Nanoseconds to analyse an entry of A. */
const ANALYSIS_TIME: f64 = 300;
/** The share of the factorisations' time that analysing the second form saves on average. */
const EXPECTED_GAIN: f64 = 0.3;
/** The augmented system needs more refinement, so it must win by this factor. */
const AUGMENTED_PENALTY: f64 = 1.3;
/** A factor that costs this many passes of conjugate gradients will hardly be used, and gets no second ordering. */
const UNUSED_FACTOR_PASSES: f64 = 3000;

/** Exactly one of the two plans is set. */
export class SystemChoice {
  normal: NormalPlan | null = null;
  augmented: AugmentedPlan | null = null;

  /** `folded` is A with one of each pair of opposite columns, which is all that the normal equations need. */
  constructor(matrix: Matrix, folded: Matrix, coupling: Matrix) {
    const longest = longestShort(matrix);
    const pairs = longPairs(matrix, longest);
    const entries = matrix.nonzeros as f64;
    const tooSlow = coupling.nonzeros > 0 ? Infinity : UNUSED_FACTOR_PASSES * passTime(matrix);
    let normal: NormalPlan | null = null;
    let augmented: AugmentedPlan | null = null;
    if (coupling.nonzeros > 0 || pairs > MANY_PAIRS * entries) {
      augmented = new AugmentedPlan(matrix, coupling, longest, TYPICAL_STEPS, tooSlow);
      const worthBeating = EXPECTED_GAIN * TYPICAL_STEPS * augmented.cost.factor > ANALYSIS_TIME * (entries + pairs);
      if (coupling.nonzeros === 0) normal = planNormal(folded, worthBeating ? augmented.cost.step : 0, tooSlow);
    } else {
      normal = planNormal(folded, Infinity, tooSlow);
      if (
        pairs > 0 &&
        normal.cost.step < tooSlow &&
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

/** The greatest length at which a column does not count as long. */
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
