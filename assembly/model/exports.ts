import { F64, I32, U8 } from "../platform";
import { Lp, Solution } from "./lp";
import { Matrix } from "./matrix";

export function createMatrix(rows: i32, cols: i32, start: I32, index: I32, value: F64): Matrix {
  return new Matrix(rows, cols, start, index, value);
}

export function matrixRows(matrix: Matrix): i32 {
  return matrix.rows;
}

export function matrixCols(matrix: Matrix): i32 {
  return matrix.cols;
}

export function matrixNonzeros(matrix: Matrix): i32 {
  return matrix.nonzeros;
}

export function matrixStart(matrix: Matrix): I32 {
  return matrix.start;
}

export function matrixIndex(matrix: Matrix): I32 {
  return matrix.index;
}

export function matrixValue(matrix: Matrix): F64 {
  return matrix.value;
}

export function createLp(matrix: Matrix, cost: F64, min: F64, max: F64, rowMin: F64, rowMax: F64, offset: f64): Lp {
  const lp = new Lp(matrix, cost, min, max, rowMin, rowMax);
  lp.offset = offset;
  return lp;
}

export function lpSetQuadratic(lp: Lp, quadratic: Matrix): void {
  lp.quadratic = quadratic;
}

export function lpMatrix(lp: Lp): Matrix {
  return lp.matrix;
}

export function lpCost(lp: Lp): F64 {
  return lp.cost;
}

export function lpMin(lp: Lp): F64 {
  return lp.min;
}

export function lpMax(lp: Lp): F64 {
  return lp.max;
}

export function lpRowMin(lp: Lp): F64 {
  return lp.rowMin;
}

export function lpRowMax(lp: Lp): F64 {
  return lp.rowMax;
}

export function lpOffset(lp: Lp): f64 {
  return lp.offset;
}

export function createSolution(lp: Lp, hasBasis: bool): Solution {
  const solution = new Solution(lp.rows, lp.cols);
  solution.hasBasis = hasBasis;
  return solution;
}

export function solutionX(solution: Solution): F64 {
  return solution.x;
}

export function solutionY(solution: Solution): F64 {
  return solution.y;
}

export function solutionBasis(solution: Solution): U8 {
  return solution.basis;
}

export function solutionHasBasis(solution: Solution): bool {
  return solution.hasBasis;
}
