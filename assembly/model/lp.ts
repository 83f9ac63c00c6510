import { F64, newF64, newU8, U8 } from "../platform";
import { Matrix } from "./matrix";

/** Minimise cost·x + offset over rowMin ≤ Ax ≤ rowMax and min ≤ x ≤ max. An absent limit is ±Infinity. */
export class Lp {
  matrix: Matrix;
  cost: F64;
  min: F64;
  max: F64;
  rowMin: F64;
  rowMax: F64;
  offset: f64 = 0;
  /** Q, with both triangles, for a term ½xᵀQx in the objective. Only the interior point method reads it. */
  quadratic: Matrix | null = null;

  constructor(matrix: Matrix, cost: F64, min: F64, max: F64, rowMin: F64, rowMax: F64) {
    this.matrix = matrix;
    this.cost = cost;
    this.min = min;
    this.max = max;
    this.rowMin = rowMin;
    this.rowMax = rowMax;
  }

  get rows(): i32 {
    return this.matrix.rows;
  }

  get cols(): i32 {
    return this.matrix.cols;
  }
}

/** A program over this matrix whose costs and limits are all zero, for the caller to fill. */
export function newLp(matrix: Matrix): Lp {
  const m = matrix.rows;
  const n = matrix.cols;
  return new Lp(matrix, newF64(n), newF64(n), newF64(n), newF64(m), newF64(m));
}

/** Whether both limits are finite, and differ. */
export function isBoxed(min: f64, max: f64): bool {
  return min < max && max - min < Infinity;
}

// Where a variable, or a row's activity, stands in a basis. src/model/answer.ts names them in the same order.
export const BASIC: u8 = 0;
export const AT_MIN: u8 = 1;
export const AT_MAX: u8 = 2;
/** Nonbasic and free, held at zero. */
export const AT_ZERO: u8 = 3;

/** A primal and dual point of an Lp. Reduced costs are cost − Aᵀy, so y > 0 presses a row against its rowMin. */
export class Solution {
  x: F64;
  y: F64;
  /** The columns' statuses, then the rows'. Meaningful only when `hasBasis`. */
  basis: U8;
  hasBasis: bool = false;

  constructor(rows: i32, cols: i32) {
    this.x = newF64(cols);
    this.y = newF64(rows);
    this.basis = newU8(cols + rows);
  }
}
