import { F64 } from "../platform";
import { Matrix } from "./matrix";

/** A matrix A, as far as products with it go. */
export abstract class LinearMap {
  rows: i32 = 0;
  cols: i32 = 0;

  /** out = A x */
  abstract multiply(x: F64, out: F64): void;

  /** out = Aᵀ y */
  abstract multiplyTransposed(y: F64, out: F64): void;
}

/** Held by column and by row, since gathering stores once for each line and not once for each entry. */
export class SparseMap extends LinearMap {
  matrix: Matrix;
  private byRow: Matrix;

  constructor(matrix: Matrix) {
    super();
    this.rows = matrix.rows;
    this.cols = matrix.cols;
    this.matrix = matrix;
    this.byRow = matrix.transposed();
  }

  multiply(x: F64, out: F64): void {
    this.byRow.multiplyTransposed(x, out);
  }

  multiplyTransposed(y: F64, out: F64): void {
    this.matrix.multiplyTransposed(y, out);
  }
}
