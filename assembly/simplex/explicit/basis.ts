import { addMultiple } from "../../dense/vectors";
import { Lp } from "../../model/lp";
import { copyF64, F64, greater, I32, lesser, minInt, newF64, newI32, newU8, U8, zeroF64 } from "../../platform";
import { SINGULAR } from "../tableau";
import { Inverse, placeOf } from "./inverse";
import { PRODUCT_WORK, WorkingRows } from "./working-rows";

/** Nanoseconds to start on a row of M. */
const LINE_WORK: f64 = 8;

/**
 * The scaled program with a basis and its point. Variable k is a column, or from `cols` on the activity of the row in
 * slot k − cols. With C the basic columns and R the active rows, all that it takes is M = A[R, C]⁻¹.
 */
export class ExplicitBasis {
  readonly cols: i32;
  readonly size: i32;
  a: WorkingRows;
  inverse: Inverse;
  isBasic: U8;
  /** The bounds in use. Where the program has none, they are those of an artificial box. */
  lower: F64;
  upper: F64;
  x: F64;
  /** Reduced costs. Those of basic variables mean nothing. */
  d: F64;
  cost: F64;
  /** A row of the tableau: by variable, and its part in the order of R. */
  row: F64;
  rho: F64;
  /** What `respond` finds: the changes of the basic columns in the order of C, and of the rows by slot. */
  column: F64;
  activity: F64;
  private lp: Lp;
  /** Half the width of the box. */
  private box: f64 = 0;
  private side: F64;
  private factors: F64;
  private list: I32;

  constructor(lp: Lp) {
    const a = new WorkingRows(lp.matrix);
    const size = a.cols + a.slots;
    const most = minInt(a.cols, a.slots);
    this.cols = a.cols;
    this.size = size;
    this.a = a;
    this.lp = lp;
    this.inverse = new Inverse(most);
    this.isBasic = newU8(size);
    this.lower = newF64(size);
    this.upper = newF64(size);
    this.x = newF64(size);
    this.d = newF64(size);
    this.cost = newF64(size);
    this.row = newF64(size);
    this.rho = newF64(most);
    this.column = newF64(most);
    this.activity = newF64(a.slots);
    this.side = newF64(most);
    this.factors = newF64(size);
    this.list = newI32(size);
    this.isBasic.fill(1, a.cols);
    for (let j = 0; j < a.cols; j++) this.cost[j] = lp.cost[j] * a.scale[j];
    for (let j = 0; j < a.cols; j++) this.enclose(lp.min[j], lp.max[j], a.scale[j]);
    for (let i = 0; i < a.rows; i++) this.enclose(lp.rowMin[i], lp.rowMax[i], a.scale[a.cols + i]);
    if (this.box === 0) this.box = 1;
  }

  /** The program's own bound, unscaled: the upper one if `side` is negative. */
  limit(k: i32, side: f64): f64 {
    const lp = this.lp;
    if (k < this.cols) return side < 0 ? lp.max[k] : lp.min[k];
    const i = this.a.rowOfSlot[k - this.cols];
    return side < 0 ? lp.rowMax[i] : lp.rowMin[i];
  }

  isArtificial(k: i32, side: f64): bool {
    return Math.abs(this.limit(k, side)) === Infinity;
  }

  /** The box starts as wide as the largest limit. */
  widenBox(factor: f64): void {
    this.box *= factor;
    for (let k = 0; k < this.size; k++) this.setBounds(k);
  }

  setBounds(k: i32): void {
    // A row's entries are about 1, so its box binds only after those of the columns.
    const box = k < this.cols ? this.box : this.box * (this.size as f64);
    this.lower[k] = greater(this.limit(k, 1) / this.scaleOf(k), -box);
    this.upper[k] = lesser(this.limit(k, -1) / this.scaleOf(k), box);
  }

  scaleOf(k: i32): f64 {
    return this.a.scale[k < this.cols ? k : this.cols + this.a.rowOfSlot[k - this.cols]];
  }

  /** ρ: how basic variable k depends on the active rows. */
  computeRho(k: i32): void {
    const inverse = this.inverse;
    const size = inverse.size;
    if (k < this.cols) {
      copyF64(inverse.rows[placeOf(inverse.basic, size, k)], 0, this.rho, 0, size);
      return;
    }
    for (let p = 0; p < size; p++) this.side[p] = this.a.entry(k - this.cols, inverse.basic[p]);
    inverse.transposedTimes(this.side, this.rho);
    this.countPasses(1);
  }

  /** How basic variable k depends on all the nonbasic ones, after `computeRho`. */
  computeRow(k: i32): void {
    zeroF64(this.row, 0, this.size);
    this.eliminate(this.row, k - this.cols);
  }

  /** How the basic variables follow when each of the first `count` variables of a list changes by its amount. */
  respond(moved: I32, count: i32, amount: F64): void {
    const inverse = this.inverse;
    const side = this.side;
    const activity = this.activity;
    let columns = 0;
    for (let e = 0; e < count; e++) if (moved[e] < this.cols) this.list[columns++] = moved[e];
    zeroF64(activity, 0, activity.length);
    this.a.addColumns(activity, amount, this.list, columns);
    for (let r = 0; r < inverse.size; r++) side[r] = -activity[inverse.nonbasic[r] - this.cols];
    for (let e = 0; e < count; e++) {
      if (moved[e] >= this.cols) side[placeOf(inverse.nonbasic, inverse.size, moved[e])] += amount[moved[e]];
    }
    this.solve(side, this.column, activity);
  }

  /** column = M·side, and activity += A[·, C]·column. */
  solve(side: F64, column: F64, activity: F64): void {
    const inverse = this.inverse;
    inverse.times(side, column);
    for (let p = 0; p < inverse.size; p++) this.factors[inverse.basic[p]] = column[p];
    this.a.addColumns(activity, this.factors, inverse.basic, inverse.size);
    this.countPasses(1);
  }

  /** Moves the basic variables by this multiple of the last response. */
  advance(step: f64): void {
    const inverse = this.inverse;
    const x = this.x;
    const isBasic = this.isBasic;
    const activity = this.activity;
    for (let p = 0; p < inverse.size; p++) x[inverse.basic[p]] += step * this.column[p];
    for (let slot = 0, k = this.cols; k < x.length; slot++, k++) if (isBasic[k] !== 0) x[k] += step * activity[slot];
  }

  /** The most that the response to variable k moves any other active row, which is the error of M. */
  responseError(k: i32): f64 {
    const inverse = this.inverse;
    let error: f64 = 0;
    for (let r = 0; r < inverse.size; r++) {
      if (inverse.nonbasic[r] !== k) error = greater(Math.abs(this.activity[inverse.nonbasic[r] - this.cols]), error);
    }
    return error;
  }

  /** After the row of the one and the response to the other. */
  exchange(leaving: i32, entering: i32): void {
    const inverse = this.inverse;
    addMultiple(this.d, -this.d[entering] / this.row[entering], this.row, this.size);
    inverse.update(leaving, this.rho, entering, this.column, this.row[entering]);
    this.isBasic[leaving] = 0;
    this.isBasic[entering] = 1;
    this.countPasses(1);
  }

  /** Computes M afresh. Returns false if the basis is singular. */
  reinvert(): bool {
    const inverse = this.inverse;
    const columns = inverse.basic;
    inverse.basic = inverse.nonbasic;
    inverse.nonbasic = columns;
    for (let p = 0; p < inverse.size; p++) {
      const row = inverse.rows[p];
      for (let r = 0; r < inverse.size; r++) row[r] = this.a.entry(inverse.basic[p] - this.cols, columns[r]);
    }
    this.countPasses(inverse.size);
    return inverse.invert(this.cols, SINGULAR);
  }

  /** Corrects the basic variables for what the active rows miss. Each call is a step of iterative refinement. */
  correctPrimals(): void {
    const inverse = this.inverse;
    const activity = this.activity;
    const x = this.x;
    let count = 0;
    for (let j = 0; j < this.cols; j++) if (x[j] !== 0) this.list[count++] = j;
    zeroF64(activity, 0, activity.length);
    this.a.addColumns(activity, x, this.list, count);
    for (let r = 0; r < inverse.size; r++) {
      this.side[r] = x[inverse.nonbasic[r]] - activity[inverse.nonbasic[r] - this.cols];
    }
    for (let k = this.cols; k < this.size; k++) if (this.isBasic[k] !== 0) x[k] = 0;
    this.solve(this.side, this.column, activity);
    this.advance(1);
  }

  /** The reduced costs for the true costs, with a step of iterative refinement. */
  computeDuals(): void {
    const inverse = this.inverse;
    copyF64(this.cost, 0, this.d, 0, this.size);
    for (let step = 0; step < 2; step++) {
      for (let p = 0; p < inverse.size; p++) this.side[p] = this.d[inverse.basic[p]];
      inverse.transposedTimes(this.side, this.rho);
      this.eliminate(this.d, -1);
    }
  }

  /**
   * Rewrites a linear form in the nonbasic variables, when ρ is its part for the basic columns times M. The row in the
   * slot `added`, unless that is negative, is a further part of the form.
   */
  private eliminate(form: F64, added: i32): void {
    const inverse = this.inverse;
    let count = 0;
    if (added >= 0) {
      this.list[count++] = added;
      this.factors[added] = 1;
    }
    for (let r = 0; r < inverse.size; r++) {
      if (this.rho[r] === 0) continue;
      const slot = inverse.nonbasic[r] - this.cols;
      this.list[count++] = slot;
      this.factors[slot] = -this.rho[r];
      form[inverse.nonbasic[r]] += this.rho[r];
    }
    this.a.addRows(form, this.factors, this.list, count);
  }

  private enclose(min: f64, max: f64, scale: f64): void {
    if (min > -Infinity) this.box = greater(Math.abs(min) / scale, this.box);
    if (max < Infinity) this.box = greater(Math.abs(max) / scale, this.box);
  }

  private countPasses(passes: i32): void {
    const size = this.inverse.size as f64;
    this.a.work += (passes as f64) * size * (PRODUCT_WORK * size + LINE_WORK);
  }
}
