import { Matrix } from "../model/matrix";
import { F64, newF64 } from "../platform";
import { Cost } from "../sparse/cost";
import { NormalSystem } from "./system";

/** A way to factor the normal equations, with what it would cost. It holds nothing as large as the factor. */
export abstract class NormalPlan {
  /** The memory that `build` needs, in all and in its largest array. */
  bytes: f64 = 0;
  largestBytes: f64 = 0;
  cost: Cost = new Cost();

  abstract build(): FactoredSystem;
}

/** What a plan builds: a system that can also measure columns in the norm of M⁻¹. */
export abstract class FactoredSystem extends NormalSystem {
  /** Room for four vectors. */
  protected work: F64;

  constructor(matrix: Matrix, cost: Cost) {
    super();
    this.rows = matrix.rows;
    this.cols = matrix.cols;
    this.cost = cost;
    this.work = newF64(4 * matrix.rows);
  }

  /** out[j] = aⱼᵀM⁻¹aⱼ for the columns from ≤ j < to, at most four. Rows that M lacks are left out. */
  abstract inverseNorms(columns: Matrix, from: i32, to: i32, out: F64): void;
}

/** out[from + r] += Σᵢ x[4i + r]²·w[i], for interleaved vectors and from + r < to. */
export function addWeightedSquares(x: F64, w: F64, out: F64, from: i32, to: i32): void {
  for (let r = 0; r < to - from; r++) {
    let sum: f64 = 0;
    for (let i = 0, size = w.length; i < size; i++) sum += x[4 * i + r] * x[4 * i + r] * w[i];
    out[from + r] += sum;
  }
}

/** inverse = D⁺. Returns the number of pivots that were skipped. */
export function invertPivots(pivot: F64, inverse: F64): i32 {
  let skipped = 0;
  for (let j = 0; j < inverse.length; j++) {
    if (pivot[j] > 0) inverse[j] = 1 / pivot[j];
    else {
      inverse[j] = 0;
      skipped++;
    }
  }
  return skipped;
}
