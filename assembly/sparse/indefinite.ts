import { Matrix } from "../model/matrix";
import { F64, I32, newF64 } from "../platform";

/** What a quasi-definite matrix has beyond a sum of squares, in the factor's order. */
export class Indefinite {
  /** The sign that each pivot must have. */
  sign: F64;
  diagonal: F64;
  private lower: Matrix;

  constructor(lower: Matrix) {
    this.lower = lower;
    this.sign = newF64(lower.cols).fill(1);
    this.diagonal = newF64(lower.cols);
  }

  /** Adds the entries of column j below the diagonal to a vector. */
  addColumn(j: i32, work: F64): void {
    const index = this.lower.index;
    const value = this.lower.value;
    for (let p = this.lower.start[j], end = this.lower.start[j + 1]; p < end; p++) work[index[p]] += value[p];
  }

  /** The same into a panel, where row i of column j is at place[i] + 4j. */
  placeColumn(j: i32, panel: F64, place: I32): void {
    const index = this.lower.index;
    const value = this.lower.value;
    for (let p = this.lower.start[j], end = this.lower.start[j + 1]; p < end; p++)
      panel[4 * j + place[index[p]]] += value[p];
  }
}
