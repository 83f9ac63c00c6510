import { dot } from "../dense/vectors";
import { isBoxed, Lp, Solution } from "../model/lp";
import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { copyF64, F64, I32, minInt, newF64, newI32, zeroF64 } from "../platform";
import { sortedByKey } from "../sparse/lists";
import { Point } from "./embedding";
import { Scaling } from "./scaling";

/** From this length on, the end of a column costs little beside its entries. */
const LONG_COLUMN = 32;

/** A variable is measured up from its min, unless its max is the nearer to zero. */
function isMeasuredUp(min: f64, max: f64): bool {
  return Math.abs(min) <= Math.abs(max);
}

function isFree(min: f64, max: f64): bool {
  return min === -Infinity && max === Infinity;
}

/** The limit from which a variable or a row is measured. */
function anchor(min: f64, max: f64): f64 {
  if (isFree(min, max)) return 0;
  return isMeasuredUp(min, max) ? min : max;
}

/**
 * An Lp restated for the embedding, scaled: min cᵀx over A x = b, x ≥ 0, and x ≤ u for the first columns.
 * Inequalities get slacks, fixed variables leave, and a free variable is the difference of two columns. The embedding
 * keeps both halves bounded, which a plain primal-dual method would not.
 */
export class StandardForm {
  lp: Lp;
  matrix: Matrix;
  b: F64;
  c: F64;
  u: F64;
  /** The Lp's objective is objectiveUnit·cᵀx + offset. */
  objectiveUnit: f64 = 1;
  offset: f64 = 0;

  private scaling: Scaling;
  /** Column k adds factor[k]·x[k] to the Lp's variable origin[k], which is −1 for a slack. */
  private origin: I32;
  private factor: F64;
  private anchors: F64;
  private primalUnit: f64 = 1;
  private dualUnit: f64 = 1;
  private filled: i32 = 0;

  constructor(lp: Lp) {
    let cols = 0;
    let boxed = 0;
    let nonzeros = lp.matrix.nonzeros + lp.rows;
    const anchors = newF64(lp.cols);
    for (let j = 0; j < lp.cols; j++) {
      anchors[j] = anchor(lp.min[j], lp.max[j]);
      if (lp.min[j] < lp.max[j]) cols++;
      if (isBoxed(lp.min[j], lp.max[j])) boxed++;
      if (!isFree(lp.min[j], lp.max[j])) continue;
      cols++;
      nonzeros += lp.matrix.start[j + 1] - lp.matrix.start[j];
    }
    for (let i = 0; i < lp.rows; i++) {
      if (lp.rowMin[i] < lp.rowMax[i]) cols++;
      if (isBoxed(lp.rowMin[i], lp.rowMax[i])) boxed++;
    }
    this.lp = lp;
    this.anchors = anchors;
    this.scaling = new Scaling(lp.matrix);
    this.matrix = newMatrix(lp.rows, cols, nonzeros);
    this.b = newF64(lp.rows);
    this.c = newF64(cols);
    this.u = newF64(boxed);
    this.origin = newI32(cols);
    this.factor = newF64(cols);

    this.setRows();
    const order = byLength(lp.matrix);
    this.addColumns(order, true);
    this.addColumns(order, false);
    this.normalize();
  }

  /** The Lp's point for an iterate. */
  restore(point: Point, solution: Solution): void {
    copyF64(this.anchors, 0, solution.x, 0, this.lp.cols);
    this.unscale(point, 1 / point.t, solution);
  }

  /** The Lp's ray and Farkas multipliers for an iterate whose t has vanished. */
  restoreCertificates(point: Point, solution: Solution): void {
    zeroF64(solution.x, 0, this.lp.cols);
    this.unscale(point, 1, solution);
  }

  private unscale(point: Point, scale: f64, solution: Solution): void {
    const origin = this.origin;
    const primal = scale * this.primalUnit;
    const dual = scale * this.dualUnit;
    for (let k = 0; k < origin.length; k++) {
      if (origin[k] >= 0) solution.x[origin[k]] += this.factor[k] * point.x[k] * primal;
    }
    for (let i = 0; i < this.lp.rows; i++) solution.y[i] = this.scaling.row[i] * point.y[i] * dual;
  }

  private setRows(): void {
    const lp = this.lp;
    const b = this.b;
    const scale = this.scaling.row;
    lp.matrix.multiply(this.anchors, b);
    for (let i = 0; i < lp.rows; i++) {
      // A row without limits is scaled away, and only its slack is left.
      if (isFree(lp.rowMin[i], lp.rowMax[i])) scale[i] = 0;
      b[i] = scale[i] * (anchor(lp.rowMin[i], lp.rowMax[i]) - b[i]);
    }
    this.offset = lp.offset + dot(lp.cost, this.anchors, lp.cols);
  }

  /** Adds the variables and slacks that have two finite limits, or the others. */
  private addColumns(order: I32, boxed: bool): void {
    const lp = this.lp;
    for (let k = 0; k < lp.cols; k++) {
      const j = order[k];
      const min = lp.min[j];
      const max = lp.max[j];
      if (min >= max || isBoxed(min, max) !== boxed) continue;
      const scale = this.scaling.column[j];
      if (boxed) this.u[this.filled] = (max - min) / scale;
      this.addVariable(j, isMeasuredUp(min, max) ? scale : -scale);
      if (isFree(min, max)) this.addVariable(j, -scale);
    }
    for (let i = 0; i < lp.rows; i++) {
      const min = lp.rowMin[i];
      const max = lp.rowMax[i];
      if (min >= max || isBoxed(min, max) !== boxed) continue;
      if (boxed) this.u[this.filled] = (max - min) * this.scaling.row[i];
      this.addSlack(i, isMeasuredUp(min, max) ? -1 : 1);
    }
  }

  private addVariable(j: i32, factor: f64): void {
    const from = this.lp.matrix;
    const fromIndex = from.index;
    const fromValue = from.value;
    const index = this.matrix.index;
    const value = this.matrix.value;
    const scale = this.scaling.row;
    const k = this.filled++;
    let q = this.matrix.start[k];
    for (let p = from.start[j], end = from.start[j + 1]; p < end; p++) {
      const i = fromIndex[p];
      index[q] = i;
      value[q] = fromValue[p] * scale[i] * factor;
      if (scale[i] !== 0) q++;
    }
    this.matrix.start[k + 1] = q;
    this.c[k] = this.lp.cost[j] * factor;
    this.origin[k] = j;
    this.factor[k] = factor;
  }

  private addSlack(i: i32, sign: f64): void {
    const k = this.filled++;
    const q = this.matrix.start[k];
    this.matrix.index[q] = i;
    this.matrix.value[q] = sign;
    this.matrix.start[k + 1] = q + 1;
    this.origin[k] = -1;
  }

  /** Chooses units in which x and y are about 1, so that the method's few absolute constants mean the same everywhere. */
  private normalize(): void {
    this.primalUnit = typicalSize(this.b);
    if (this.primalUnit === 0) this.primalUnit = typicalSize(this.u);
    if (this.primalUnit === 0) this.primalUnit = 1;
    this.dualUnit = typicalSize(this.c);
    if (this.dualUnit === 0) this.dualUnit = 1;
    divide(this.b, this.primalUnit);
    divide(this.u, this.primalUnit);
    divide(this.c, this.dualUnit);
    this.objectiveUnit = this.primalUnit * this.dualUnit;
  }
}

/** Columns of one length together, so that the processor predicts where each loop over a column ends. */
function byLength(matrix: Matrix): I32 {
  const length = newI32(matrix.cols);
  for (let j = 0; j < matrix.cols; j++) length[j] = minInt(columnLength(matrix, j), LONG_COLUMN);
  return sortedByKey(length, LONG_COLUMN);
}

/** The root mean square of the entries that are not zero. */
function typicalSize(values: F64): f64 {
  let count: f64 = 0;
  for (let k = 0; k < values.length; k++) if (values[k] !== 0) count++;
  return count > 0 ? Math.sqrt(dot(values, values, values.length) / count) : 0;
}

function divide(values: F64, unit: f64): void {
  const factor = 1 / unit;
  for (let k = 0; k < values.length; k++) values[k] *= factor;
}
