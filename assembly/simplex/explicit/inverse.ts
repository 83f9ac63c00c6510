import { addMultiple, dot, scale } from "../../dense/vectors";
import { copyF64, F64, I32, newF64, newI32, zeroF64 } from "../../platform";
import { isLate } from "../../platform/deadline";

/**
 * A square table M that gives some variables in terms of others: basic[p] = Σᵣ M[p][r]·nonbasic[r]. Between pivots
 * those are the basic columns and the active rows, and M is the inverse of the part of A where they cross.
 */
export class Inverse {
  size: i32 = 0;
  basic: I32;
  nonbasic: I32;
  rows: F64[] = [];

  /** During a pivot the table has a line more each way than the `most` that it has otherwise. */
  constructor(most: i32) {
    this.basic = newI32(most + 1);
    this.nonbasic = newI32(most + 1);
    for (let p = 0; p <= most; p++) this.rows.push(newF64(most + 1));
  }

  /** out = M v */
  times(v: F64, out: F64): void {
    for (let p = 0; p < this.size; p++) out[p] = dot(this.rows[p], v, this.size);
  }

  /** out = Mᵀ v */
  transposedTimes(v: F64, out: F64): void {
    zeroF64(out, 0, this.size);
    for (let p = 0; p < this.size; p++) if (v[p] !== 0) addMultiple(out, v[p], this.rows[p], this.size);
  }

  /**
   * Changes the basis, given the leaving variable's row, the entering one's column and the pivot where they cross. A
   * variable that the table lacks gets a line for the exchange, and one that it no longer needs loses its line.
   */
  update(leaving: i32, row: F64, entering: i32, column: F64, pivot: f64): void {
    const size = this.size;
    const rows = this.rows;
    const p = placeOf(this.basic, size, leaving);
    const r = placeOf(this.nonbasic, size, entering);
    let height = p === size ? size + 1 : size;
    const width = r === size ? size + 1 : size;
    this.basic[p] = leaving;
    this.nonbasic[r] = entering;
    copyF64(row, 0, rows[p], 0, size);
    for (let q = 0; q < size; q++) rows[q][r] = column[q];
    rows[p][r] = pivot;
    this.exchange(p, r, height, width);
    if (r < size) {
      const spare = rows[p];
      rows[p] = rows[--height];
      rows[height] = spare;
      this.basic[p] = this.basic[height];
    }
    if (p < size) {
      for (let q = 0; q < height; q++) rows[q][r] = rows[q][width - 1];
      this.nonbasic[r] = this.nonbasic[width - 1];
    }
    this.size = height;
  }

  /**
   * Turns the table about, by Gauss-Jordan elimination with partial pivoting. Variables from `firstRow` on start as the
   * basic ones. Returns false if it meets no pivot above `smallest`, or the time is up.
   */
  invert(firstRow: i32, smallest: f64): bool {
    const size = this.size;
    for (let r = 0; r < size; r++) {
      let best = -1;
      let largest = smallest;
      for (let p = 0; p < size; p++) {
        if (this.basic[p] < firstRow || !(Math.abs(this.rows[p][r]) > largest)) continue;
        best = p;
        largest = Math.abs(this.rows[p][r]);
      }
      if (best < 0 || isLate()) return false;
      this.exchange(best, r, size, size);
    }
    return true;
  }

  /** Jordan's exchange: solves equation p for variable r, and substitutes that in the others. */
  private exchange(p: i32, r: i32, height: i32, width: i32): void {
    const solved = this.rows[p];
    const inverse = 1 / solved[r];
    scale(solved, -inverse, width);
    solved[r] = inverse;
    for (let q = 0; q < height; q++) {
      const row = this.rows[q];
      const multiple = row[r];
      if (q === p || multiple === 0) continue;
      addMultiple(row, multiple, solved, width);
      row[r] = multiple * inverse;
    }
    const variable = this.basic[p];
    this.basic[p] = this.nonbasic[r];
    this.nonbasic[r] = variable;
  }
}

/** Where a variable is among the first `length` of a list, or `length` if it is not. */
export function placeOf(list: I32, length: i32, variable: i32): i32 {
  let place = 0;
  while (place < length && list[place] !== variable) place++;
  return place;
}
