// How to factor the normal equations M = A·D·Aᵀ: densely, sparsely, or sparsely with the long columns kept outside the
// factor, in product form. The lengths of the columns give a lower bound on the time of each way, and a way is analysed
// only if that bound beats the best so far. Times are those of sparse/cost.ts.
import { columnLength, Matrix } from "../model/matrix";
import { greater, lesser, maxInt, toInt } from "../platform";
import { columnFactorTime, columnSolveTime, panelTime, perStep } from "../sparse/cost";
import { DensePlan } from "./dense-plan";
import { NormalPlan } from "./plan";
import { productFactorTime, productSolveTime } from "./product-form";
import { SparsePlan } from "./sparse-system";

export { NormalPlan };

/** Factorisations in the solve of a written model. */
export const TYPICAL_STEPS: f64 = 25;
/** Further orderings seldom beat the first by more than this factor. */
const FIRST_ORDERING: f64 = 1.3;
/** A column is a candidate to stay outside the factor above this length, and this multiple of the mean length. */
const LONG_COLUMN: f64 = 30;
const LONG_RATIO: f64 = 5;
/** Columns shorter than this gain nothing from being packed. */
const PACKED_COLUMN: f64 = 8;
/** The product form is a little less accurate than one factor, so it must win clearly. */
const PRODUCT_PENALTY: f64 = 1.5;
/** Each further candidate keeps outside only the columns that are this many times as long. */
const LENGTH_GROWTH = 4;

/**
 * The quickest way that the model of time finds to factor A·D·Aᵀ. The matrix must not change afterwards. A sparse factor
 * is not analysed if the lengths of the columns show that a step would take longer than `timeToBeat`, and it gets one
 * ordering only if that makes a step longer than `tooSlow`.
 */
export function planNormal(matrix: Matrix, timeToBeat: f64, tooSlow: f64): NormalPlan {
  const whole = new Split(matrix, matrix.rows);
  const dense = planDense(matrix, whole);
  if (whole.leastTime >= lesser(dense.cost.step, timeToBeat)) return dense;
  const sparse = new SparsePlan(
    matrix,
    whole.longestInside,
    null,
    TYPICAL_STEPS,
    1,
    lesser(lesser(dense.cost.step, timeToBeat) * FIRST_ORDERING, tooSlow),
  );
  return sparse.cost.step < dense.cost.step ? (sparse as NormalPlan) : dense;
}

function planDense(matrix: Matrix, whole: Split): NormalPlan {
  const dense = new DensePlan(matrix);
  // An ordering also takes disjoint rows first, so they are worth a look only where packed products could win.
  if (whole.formingTime > columnFactorTime(PACKED_COLUMN) * ((matrix.nonzeros as f64) / PACKED_COLUMN))
    dense.separateRows();
  return dense;
}

/**
 * The same for the master of a cutting plane run, whose factor must also give aᵀM⁻¹a for new columns. That rules out
 * the augmented system, so long columns may stay outside the factor, in product form.
 */
export function planMaster(matrix: Matrix, steps: f64): NormalPlan {
  const whole = new Split(matrix, matrix.rows);
  const dense = planDense(matrix, whole);
  let best: NormalPlan = dense;
  let bestTime = dense.cost.step;
  const mean = (matrix.nonzeros as f64) / (maxInt(matrix.cols, matrix.rows + 1) as f64);
  let longest = toInt(greater(LONG_COLUMN, LONG_RATIO * mean));
  for (let tried = -1; tried !== 0; longest *= LENGTH_GROWTH) {
    const split = longest < whole.longestInside ? new Split(matrix, longest) : whole;
    if (split.outside === tried) continue;
    tried = split.outside;
    const penalty: f64 = split.outside > 0 ? PRODUCT_PENALTY : 1;
    if (!split.promising || penalty * split.leastTime >= bestTime) continue;
    const plan = new SparsePlan(matrix, split.longestInside, null, steps, 1);
    if (penalty * plan.cost.step >= bestTime) continue;
    best = plan;
    bestTime = penalty * plan.cost.step;
  }
  return best;
}

/** What the lengths of the columns alone say about keeping those above some length outside a sparse factor. */
class Split {
  outside: i32 = 0;
  longestInside: i32 = 0;
  formingTime: f64 = 0;
  /** A lower bound on the time of a step. */
  leastTime: f64 = 0;
  /** Whether the columns outside make most of the pattern, and could cost more inside than they do outside. */
  promising: bool = false;

  constructor(matrix: Matrix, longest: i32) {
    const rows = matrix.rows as f64;
    let outsideTime: f64 = 0;
    let outsideEntries: f64 = 0;
    for (let j = 0; j < matrix.cols; j++) {
      const length = columnLength(matrix, j);
      if (length > longest) {
        this.outside++;
        outsideEntries += length as f64;
        outsideTime += columnFactorTime(length as f64);
      } else {
        this.longestInside = maxInt(this.longestInside, length);
        this.formingTime += columnFactorTime(length as f64);
      }
    }
    const count = this.outside as f64;
    const product = perStep(productFactorTime(rows, count), productSolveTime(rows, count));
    const products = columnSolveTime(matrix.nonzeros as f64) + (matrix.cols as f64) * columnSolveTime(0);
    this.leastTime = perStep(this.formingTime, products) + panelTime(this.longestInside as f64, 0) + product;
    const atWorst = panelTime(lesser(rows, outsideEntries), 0);
    this.promising = count === 0 || (outsideTime > this.formingTime && atWorst > PRODUCT_PENALTY * product);
  }
}
