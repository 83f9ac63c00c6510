import { dot } from "../dense/vectors";
import { AT_MAX, AT_MIN, AT_ZERO, BASIC, isBoxed, Lp, newLp, Solution } from "../model/lp";
import { newMatrix } from "../model/matrix";
import { F64, newF64 } from "../platform";

/** The bound from which a variable is measured in the dual: its min if it has one, else its max, else zero. */
function baseOf(min: f64, max: f64): f64 {
  if (min > -Infinity) return min;
  return max < Infinity ? max : 0;
}

/**
 * The dual of an Lp, as a minimisation with one row for each variable, so a tall model gets small normal equations.
 *
 * With x measured from its base, it is: maximise Σ yᵢ·(its limit) − Σ (max − min)ⱼ·zⱼ over (Aᵀy − z)ⱼ ≤ costⱼ. That row
 * is ≥ for a variable with only a max, = for a free one and absent for a fixed one. Columns 0 to rows − 1 are y; then
 * come a second, negative y for each ranged row, and a z for each boxed variable.
 */
export class DualProgram {
  lp: Lp;
  private primal: Lp;
  private base: F64;

  constructor(primal: Lp) {
    const byRow = primal.matrix.transposed();
    const base = newF64(primal.cols);
    let cols = primal.rows;
    let nonzeros = byRow.nonzeros + primal.cols;
    for (let j = 0; j < primal.cols; j++) {
      base[j] = baseOf(primal.min[j], primal.max[j]);
      if (isBoxed(primal.min[j], primal.max[j])) cols++;
    }
    for (let i = 0; i < primal.rows; i++) {
      if (!isBoxed(primal.rowMin[i], primal.rowMax[i])) continue;
      cols++;
      nonzeros += byRow.start[i + 1] - byRow.start[i];
    }
    const matrix = newMatrix(primal.cols, cols, nonzeros);
    const lp = newLp(matrix);
    const activity = newF64(primal.rows);
    primal.matrix.multiply(base, activity);
    lp.offset = -primal.offset - dot(primal.cost, base, primal.cols);

    let k = 0;
    let q = 0;
    for (let second = 0; second < 2; second++) {
      for (let i = 0; i < primal.rows; i++) {
        const min = primal.rowMin[i];
        const max = primal.rowMax[i];
        if (second === 1 && !isBoxed(min, max)) continue;
        const negative = second === 1 || min === -Infinity;
        lp.min[k] = max < Infinity && (negative || min === max) ? -Infinity : 0;
        lp.max[k] = negative ? 0 : Infinity;
        lp.cost[k] = activity[i] - (second === 1 ? max : baseOf(min, max));
        for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++, q++) {
          matrix.index[q] = byRow.index[p];
          matrix.value[q] = byRow.value[p];
        }
        matrix.start[++k] = q;
      }
    }
    for (let j = 0; j < primal.cols; j++) {
      const min = primal.min[j];
      const max = primal.max[j];
      lp.rowMin[j] = min === -Infinity ? primal.cost[j] : -Infinity;
      lp.rowMax[j] = min === max || (min === -Infinity && max < Infinity) ? Infinity : primal.cost[j];
      if (!isBoxed(min, max)) continue;
      lp.max[k] = Infinity;
      lp.cost[k] = max - min;
      matrix.index[q] = j;
      matrix.value[q++] = -1;
      matrix.start[++k] = q;
    }
    this.lp = lp;
    this.primal = primal;
    this.base = base;
  }

  /** The primal's point for a point of the dual; or, as directions, its ray and Farkas vector for the dual's. */
  restore(dual: Solution, directions: bool): Solution {
    const primal = this.primal;
    const solution = new Solution(primal.rows, primal.cols);
    for (let j = 0; j < primal.cols; j++) solution.x[j] = (directions ? 0 : this.base[j]) - dual.y[j];
    for (let i = 0, second = primal.rows; i < primal.rows; i++) {
      solution.y[i] = dual.x[i];
      if (isBoxed(primal.rowMin[i], primal.rowMax[i])) solution.y[i] += dual.x[second++];
    }
    if (dual.hasBasis) this.restoreBasis(dual, solution);
    return solution;
  }

  /** Complementary bases: a row or a variable is at a limit exactly when that limit's multiplier is basic. */
  private restoreBasis(dual: Solution, solution: Solution): void {
    const primal = this.primal;
    const from = dual.basis;
    const to = solution.basis;
    let extra = primal.rows;
    for (let i = 0; i < primal.rows; i++) {
      const min = primal.rowMin[i];
      const atMax = min === -Infinity || (min === primal.rowMax[i] && dual.x[i] < 0);
      to[primal.cols + i] = from[i] !== BASIC ? BASIC : atMax ? AT_MAX : AT_MIN;
      if (isBoxed(min, primal.rowMax[i]) && from[extra++] === BASIC) to[primal.cols + i] = AT_MAX;
    }
    for (let j = 0; j < primal.cols; j++) {
      const min = primal.min[j];
      const max = primal.max[j];
      if (isBoxed(min, max) && from[extra++] === BASIC) to[j] = AT_MAX;
      else if (from[this.lp.cols + j] !== BASIC) to[j] = BASIC;
      else to[j] = min > -Infinity ? AT_MIN : max < Infinity ? AT_MAX : AT_ZERO;
      if (to[j] !== BASIC) solution.x[j] = to[j] === AT_MAX ? max : this.base[j];
    }
    solution.hasBasis = true;
  }
}
