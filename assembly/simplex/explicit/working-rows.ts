import { addFourMultiples, subtractMultiple } from "../../dense/vectors";
import { Lp } from "../../model/lp";
import { Matrix } from "../../model/matrix";
import { oppositeColumns } from "../../normal/opposite-columns";
import {
  F64,
  greater,
  I32,
  lesser,
  newF64,
  newI32,
  newU8,
  quotient,
  toInt,
  U8,
  unsetF64,
  zeroF64,
} from "../../platform";
import { NONE } from "../../sparse/lists";
import { nearestPower } from "../scaling";

/** A tall program has this many slots for each column, and a few more. At most one is taken by an active row. */
const SLOTS_PER_COLUMN = 2;
const SPARE_SLOTS = 16;
/** Choosing among the rows pays once there are this many for each slot. */
const ROWS_PER_SLOT = 2;
/** Nanoseconds for a multiply-add in a product with a vector, for an entry that comes into a slot, and to score a row. */
export const PRODUCT_WORK: f64 = 0.3;
const HOLDING_WORK: f64 = 4;
const SCORING_WORK: f64 = 8;

/**
 * The scaled matrix in full, and the rows that the method works on, each in a slot. Those are all of them unless the
 * program is tall. The products are bound by the speed of memory, so a column and its negative are stored as one.
 */
export class WorkingRows {
  readonly rows: i32;
  readonly cols: i32;
  readonly slots: i32;
  /** The columns', then the rows'. A value is its scale times the scaled one. */
  scale: F64;
  rowOfSlot: I32;
  /** Roughly the nanoseconds that the method has spent so far. */
  work: f64 = 0;
  /** Column j is sign[j] times stored column place[j], of which there are `width`. */
  private place: I32;
  private sign: F64;
  private readonly width: i32;
  /** All rows by column; the slots' rows one after another; and those by column. */
  private whole: F64;
  private byRow: F64;
  private byColumn: F64;
  /** By stored column. The first is zero between calls. */
  private folded: F64;
  private sums: F64;
  private list: I32;
  private isHeld: U8;
  /** A number for each row of the program. */
  private scores: F64;

  constructor(matrix: Matrix) {
    const rows = matrix.rows;
    const cols = matrix.cols;
    const few = SLOTS_PER_COLUMN * cols + SPARE_SLOTS;
    const slots = rows > ROWS_PER_SLOT * few ? few : rows;
    const original = oppositeColumns(matrix);
    const place = newI32(cols);
    const sign = newF64(cols);
    let width = 0;
    for (let j = 0; j < cols; j++) {
      place[j] = original[j] === NONE ? width++ : place[original[j]];
      sign[j] = original[j] === NONE ? 1 : -1;
    }
    const whole = newF64(rows * width);
    this.rows = rows;
    this.cols = cols;
    this.slots = slots;
    this.scale = newF64(cols + rows);
    this.rowOfSlot = newI32(slots);
    this.place = place;
    this.sign = sign;
    this.width = width;
    this.whole = whole;
    this.byRow = unsetF64(slots * width);
    this.byColumn = slots < rows ? unsetF64(slots * width) : whole;
    this.folded = newF64(width);
    this.sums = newF64(width);
    this.list = newI32(cols);
    this.isHeld = newU8(rows);
    this.scores = newF64(rows);
    for (let j = 0; j < cols; j++) {
      if (original[j] === NONE) this.measureColumn(matrix, j);
      else this.scale[j] = this.scale[original[j]];
    }
    for (let i = 0; i < rows; i++) {
      this.scale[cols + i] = this.scores[i] > 0 ? nearestPower(Math.sqrt(this.scores[i])) : 1;
      this.scores[i] = 1 / this.scale[cols + i];
    }
    for (let j = 0; j < cols; j++) if (original[j] === NONE) this.copyColumn(matrix, j);
    for (let slot = 0; slot < slots; slot++) this.hold(slot, toInt(((slot as f64) * (rows as f64)) / (slots as f64)));
  }

  /** Puts row i in a slot. */
  hold(slot: i32, i: i32): void {
    const whole = this.whole;
    const byRow = this.byRow;
    const byColumn = this.byColumn;
    const rows = this.rows;
    const width = this.width;
    const slots = this.slots;
    for (let c = 0; c < width; c++) byRow[slot * width + c] = whole[c * rows + i];
    if (slots < rows) for (let c = 0; c < width; c++) byColumn[c * slots + slot] = byRow[slot * width + c];
    this.rowOfSlot[slot] = i;
    this.work += HOLDING_WORK * (width as f64);
  }

  entry(slot: i32, j: i32): f64 {
    return this.sign[j] * this.byRow[slot * this.width + this.place[j]];
  }

  /** form += Σ factor[s] · (the row in slot s), for the first `count` slots of a list. */
  addRows(form: F64, factor: F64, slots: I32, count: i32): void {
    const folded = this.folded;
    const place = this.place;
    const sign = this.sign;
    this.addLines(folded, factor, slots, count, this.byRow);
    for (let j = 0, cols = this.cols; j < cols; j++) form[j] += sign[j] * folded[place[j]];
    zeroF64(folded, 0, this.width);
  }

  /** activity += Σ factor[j] · (column j in the slots), for the first `count` columns of a list. */
  addColumns(activity: F64, factor: F64, columns: I32, count: i32): void {
    this.addStored(activity, factor, columns, count, this.byColumn);
  }

  /**
   * Lists at most `most` rows that have no slot and that x violates by more than `tolerance`, scaled or unscaled.
   * The violated rows are cut into sections, and the worst of each is taken. Neighbours are often nearly the same row,
   * as on the grid of a fit, so the worst of all would say one thing many times.
   */
  findViolated(lp: Lp, x: F64, tolerance: f64, most: i32, out: I32): i32 {
    const scores = this.scores;
    const isHeld = this.isHeld.fill(0);
    for (let slot = 0; slot < this.slots; slot++) isHeld[this.rowOfSlot[slot]] = 1;
    for (let j = 0; j < this.cols; j++) this.list[j] = j;
    zeroF64(scores, 0, this.rows);
    this.addStored(scores, x, this.list, this.cols, this.whole);
    this.work += SCORING_WORK * (this.rows as f64);
    let violated = 0;
    for (let i = 0; i < this.rows; i++) {
      const scale = this.scale[this.cols + i];
      const miss = greater(lp.rowMin[i] - scale * scores[i], scale * scores[i] - lp.rowMax[i]);
      scores[i] = isHeld[i] === 0 && miss > tolerance * lesser(scale, 1) ? miss / scale : 0;
      if (scores[i] > 0) violated++;
    }
    const section = quotient(violated + most - 1, most);
    let count = 0;
    for (let i = 0, left = 0; i < this.rows; i++) {
      if (scores[i] === 0) continue;
      if (left === 0) {
        out[count++] = i;
        left = section;
      } else if (scores[i] > scores[out[count - 1]]) out[count - 1] = i;
      left--;
    }
    return count;
  }

  /** Scales the column to a mean square near 1, and adds its squares to those of the rows. */
  private measureColumn(matrix: Matrix, j: i32): void {
    const index = matrix.index;
    const value = matrix.value;
    const rowSquares = this.scores;
    const from = matrix.start[j];
    const to = matrix.start[j + 1];
    let squares: f64 = 0;
    for (let p = from; p < to; p++) squares += value[p] * value[p];
    const scale: f64 = squares > 0 ? nearestPower(Math.sqrt(((to - from) as f64) / squares)) : 1;
    const share = (scale * scale) / (this.width as f64);
    for (let p = from; p < to; p++) rowSquares[index[p]] += share * value[p] * value[p];
    this.scale[j] = scale;
  }

  private copyColumn(matrix: Matrix, j: i32): void {
    const index = matrix.index;
    const value = matrix.value;
    const whole = this.whole;
    const rowFactor = this.scores;
    const scale = this.scale[j];
    for (let p = matrix.start[j], end = matrix.start[j + 1], at = this.place[j] * this.rows; p < end; p++) {
      whole[at + index[p]] = value[p] * scale * rowFactor[index[p]];
    }
  }

  /** `addColumns` on either copy by column. `columns` may be this object's own list. */
  private addStored(target: F64, factor: F64, columns: I32, count: i32, entries: F64): void {
    const folded = this.folded;
    const place = this.place;
    let listed = 0;
    for (let e = 0; e < count; e++) folded[place[columns[e]]] += this.sign[columns[e]] * factor[columns[e]];
    for (let e = 0; e < count; e++) {
      const c = place[columns[e]];
      if (folded[c] === 0) continue;
      this.list[listed++] = c;
      this.sums[c] = folded[c];
      folded[c] = 0;
    }
    this.addLines(target, this.sums, this.list, listed, entries);
  }

  /** target += Σ factor[k] · (line k of `entries`), for the first `count` lines k of a list. */
  private addLines(target: F64, factor: F64, list: I32, count: i32, entries: F64): void {
    const length = target.length;
    let e = 0;
    for (; e + 4 <= count; e += 4) addFourMultiples(target, factor, list, e, entries, length);
    for (; e < count; e++) subtractMultiple(target, -factor[list[e]], entries, list[e] * length, 0, length);
    this.work += PRODUCT_WORK * (count as f64) * (length as f64);
  }
}
