import { dot } from "../dense/vectors";
import { AT_MAX, AT_MIN, isBoxed, Lp, Solution } from "../model/lp";
import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { Blocks } from "../newton/system";
import { copyF64, F64, greater, I32, minInt, newF64, newI32, zeroF64 } from "../platform";
import { sortedByKey } from "../sparse/lists";
import { Point } from "./embedding";
import { Partition } from "./partition";
import { Quadratic } from "./quadratic";
import { Scaling } from "./scaling";

/**
 * `byLength` treats columns from this length on alike: a mispredicted end of loop costs little beside their entries.
 */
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
 * An Lp restated for the embedding, scaled: min cᵀx + ½xᵀQx over A x = b, with 0 ≤ x ≤ u for the first columns, no
 * bounds for the last, and x ≥ 0 between. Inequalities get slacks, and fixed variables leave.
 */
export class StandardForm {
  lp: Lp;
  matrix: Matrix;
  b: F64;
  c: F64;
  u: F64;
  free: i32 = 0;
  quadratic: Quadratic | null = null;
  /** The Lp's objective is objectiveUnit times this one, plus offset. */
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
    const anchors = newF64(lp.cols);
    for (let j = 0; j < lp.cols; j++) {
      anchors[j] = anchor(lp.min[j], lp.max[j]);
      if (lp.min[j] < lp.max[j]) cols++;
      if (isBoxed(lp.min[j], lp.max[j])) boxed++;
    }
    for (let i = 0; i < lp.rows; i++) {
      if (lp.rowMin[i] < lp.rowMax[i]) cols++;
      if (isBoxed(lp.rowMin[i], lp.rowMax[i])) boxed++;
    }
    this.lp = lp;
    this.anchors = anchors;
    this.scaling = new Scaling(lp.matrix);
    this.matrix = newMatrix(lp.rows, cols, lp.matrix.nonzeros + lp.rows);
    this.b = newF64(lp.rows);
    this.c = newF64(cols);
    this.u = newF64(boxed);
    this.origin = newI32(cols);
    this.factor = newF64(cols);

    const quadratic = lp.quadratic;
    if (quadratic !== null) this.scaling.capForQuadratic(quadratic);
    this.setRows();
    const order = byLength(lp.matrix);
    this.addColumns(order, true);
    this.addColumns(order, false);
    this.addFreeColumns(order);
    if (quadratic !== null) this.addQuadratic(quadratic);
    this.normalize();
  }

  /** The Lp's point for an iterate. */
  restore(point: Point, solution: Solution): void {
    copyF64(this.anchors, 0, solution.x, 0, this.lp.cols);
    this.unscale(point, 1 / point.t, solution);
  }

  /** Residuals of the Lp's reduced costs, in x, and of its rows, in y, as a side of the Newton system. */
  scaleResiduals(residuals: Solution, side: Blocks): void {
    const origin = this.origin;
    for (let k = 0; k < origin.length; k++) {
      side.x[k] = origin[k] < 0 ? 0 : (this.factor[k] * residuals.x[origin[k]]) / this.dualUnit;
    }
    for (let i = 0; i < this.lp.rows; i++) side.y[i] = (this.scaling.row[i] * residuals.y[i]) / this.primalUnit;
  }

  /** Writes into the solution's basis which limits seem to bind. The statuses need not form a basis. */
  markActive(point: Point, partition: Partition, solution: Solution): void {
    const lp = this.lp;
    const n = this.origin.length;
    for (let k = 0; k < n - this.free; k++) {
      const near = partition.trend(point, k);
      const far = k < this.u.length ? partition.trend(point, n + k) : Infinity;
      if (near >= 1 && far >= 1) continue;
      const j = this.origin[k];
      const slack = this.matrix.start[k];
      const isUp = j >= 0 ? this.factor[k] > 0 : this.matrix.value[slack] < 0;
      const isNear = near < far;
      solution.basis[j >= 0 ? j : lp.cols + this.matrix.index[slack]] = isUp === isNear ? AT_MIN : AT_MAX;
    }
    solution.hasBasis = true;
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
      if (min >= max || isBoxed(min, max) !== boxed || isFree(min, max)) continue;
      const scale = this.scaling.column[j];
      if (boxed) this.u[this.filled] = (max - min) / scale;
      this.addVariable(j, isMeasuredUp(min, max) ? scale : -scale);
    }
    for (let i = 0; i < lp.rows; i++) {
      const min = lp.rowMin[i];
      const max = lp.rowMax[i];
      if (min >= max || isBoxed(min, max) !== boxed) continue;
      if (boxed) this.u[this.filled] = (max - min) * this.scaling.row[i];
      this.addSlack(i, isMeasuredUp(min, max) ? -1 : 1);
    }
  }

  private addFreeColumns(order: I32): void {
    const lp = this.lp;
    for (let k = 0; k < lp.cols; k++) {
      const j = order[k];
      if (!isFree(lp.min[j], lp.max[j])) continue;
      this.addVariable(j, this.scaling.column[j]);
      this.free++;
    }
  }

  /** ½(a + Fx)ᵀQ(a + Fx), for the anchors a and the factors F. */
  private addQuadratic(from: Matrix): void {
    const origin = this.origin;
    const factor = this.factor;
    const cols = origin.length;
    const slope = newF64(from.cols);
    const column = newI32(from.cols).fill(-1);
    from.multiplyTransposed(this.anchors, slope);
    this.offset += 0.5 * dot(slope, this.anchors, from.cols);
    for (let k = 0; k < cols; k++) if (origin[k] >= 0) column[origin[k]] = k;
    const quadratic = new Quadratic(newF64(cols), newMatrix(cols, cols, from.nonzeros));
    const coupling = quadratic.coupling;
    for (let k = 0, q = 0; k < cols; k++) {
      const j = origin[k];
      if (j >= 0) this.c[k] += slope[j] * factor[k];
      for (let p = j < 0 ? 0 : from.start[j], end = j < 0 ? 0 : from.start[j + 1]; p < end; p++) {
        const l = column[from.index[p]];
        if (l === k) quadratic.diagonal[k] = from.value[p] * factor[k] * factor[k];
        if (l === k || l < 0) continue;
        coupling.index[q] = l;
        coupling.value[q++] = from.value[p] * (factor[k] * factor[l]);
      }
      coupling.start[k + 1] = q;
    }
    this.quadratic = quadratic;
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
    const quadratic = this.quadratic;
    if (quadratic !== null) this.dualUnit = greater(this.dualUnit, this.primalUnit * typicalSize(quadratic.diagonal));
    if (this.dualUnit === 0) this.dualUnit = 1;
    if (quadratic !== null) {
      divide(quadratic.diagonal, this.dualUnit / this.primalUnit);
      divide(quadratic.coupling.value, this.dualUnit / this.primalUnit);
    }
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
