// Dependent rows that presolve could not afford to find. A first factorisation shows them, as the last rows of each
// dependency. Those lie where the factor is densest, so leaving out a tenth of the rows can save half the work.
import { Matrix, newMatrix } from "../model/matrix";
import { F64, newU8, U8 } from "../platform";
import { SparsePlan, SparseSystem } from "./sparse-system";
import { NormalSystem } from "./system";

/** Far above the rounding error of a pivot while D is still even, and far below the pivot of any sound row. */
const DEPENDENT: f64 = 1e-11;
/** Nanoseconds for each entry of A in a new analysis. */
const ANALYSIS_TIME: f64 = 100;
/** The dependent rows' share of this many factorisations must repay that analysis. */
const STEPS_LEFT: f64 = 10;
/** The new factor must promise a step in at most this share of the old one's time. */
const WORTHWHILE: f64 = 0.9;
/** The new factor is built beside the old one, so the old one must not be larger than this. */
const MOST_BYTES: f64 = 1e9;

/** A quicker system for the same matrix, or null. `system` was built from `plan`, and has been factored. */
export function withoutDependentRows(plan: SparsePlan, system: SparseSystem): NormalSystem | null {
  const matrix = plan.matrix;
  if (plan.bytes > MOST_BYTES) return null;
  const dependent = newU8(matrix.rows);
  let share: f64 = 0;
  for (let i = 0; i < matrix.rows; i++) {
    if (!(system.independence(i) < DEPENDENT)) continue;
    dependent[i] = 1;
    share += 1 / (matrix.rows as f64);
  }
  if (share * STEPS_LEFT * plan.cost.factor <= ANALYSIS_TIME * (matrix.nonzeros as f64)) return null;
  const smaller = new SparsePlan(emptied(matrix, dependent), plan.longest, plan.layout.order, 0, 1);
  return smaller.cost.step < WORTHWHILE * plan.cost.step
    ? new IndependentSystem(matrix, smaller.build(), dependent)
    : null;
}

/** A copy in which the flagged rows have no entries. */
function emptied(matrix: Matrix, flags: U8): Matrix {
  const copy = newMatrix(matrix.rows, matrix.cols, matrix.nonzeros);
  for (let j = 0, q = 0; j < matrix.cols; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      if (flags[matrix.index[p]]) continue;
      copy.index[q] = matrix.index[p];
      copy.value[q++] = matrix.value[p];
    }
    copy.start[j + 1] = q;
  }
  return copy;
}

/** Solves give the dependent rows a zero, as if their pivots had been skipped. Products still use every row. */
class IndependentSystem extends NormalSystem {
  private matrix: Matrix;
  private inner: NormalSystem;
  private dependent: U8;

  constructor(matrix: Matrix, inner: NormalSystem, dependent: U8) {
    super();
    this.matrix = matrix;
    this.inner = inner;
    this.dependent = dependent;
    this.rows = matrix.rows;
    this.cols = matrix.cols;
    this.cost = inner.cost;
  }

  factor(d: F64, ridge: f64): i32 {
    return this.inner.factor(d, ridge);
  }

  solve(vectors: F64, count: i32): void {
    for (let at = 0; at < count * this.rows; at += this.rows) {
      for (let i = 0; i < this.rows; i++) if (this.dependent[i]) vectors[at + i] = 0;
    }
    this.inner.solve(vectors, count);
  }

  multiply(x: F64, out: F64): void {
    this.matrix.multiply(x, out);
  }

  multiplyTransposed(y: F64, out: F64): void {
    this.matrix.multiplyTransposed(y, out);
  }
}
