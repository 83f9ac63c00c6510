import { Block, CHUNK, rowAt } from "../dense/block";
import { padded } from "../dense/panel";
import { F64, I32, newF64, newI32, zeroF64 } from "../platform";
import { identity } from "../sparse/lists";
import { Tableau } from "./tableau";

/** After this many exchanges the basis is factored again, which clears their rounding errors. */
const MOST_EXCHANGES: i32 = 2 * CHUNK;
/** Nanoseconds for a multiply-add in the micro-kernel, and for each entry of a row on its way through. */
const PRODUCT_WORK: f64 = 0.1;
const ENTRY_WORK: f64 = 6;

/**
 * Exchanges that are made on rows of the tableau, while the factors stay those of the first basis.
 *
 * A run of dual pushes is Gaussian elimination on the rows of the variables that are pushed. Where A is full, so are
 * those rows, and eliminating four at a time in the micro-kernel is far quicker than updating a sparse LU.
 */
export class DenseExchanges {
  private t: Tableau;
  /** Column s is the s-th pivot row, over its pivot. */
  private pivotRows: Block;
  private entering: I32 = newI32(MOST_EXCHANGES);
  private leaving: I32 = newI32(MOST_EXCHANGES);
  /** The rows in hand, interleaved: entry k of the i-th is rows[4k + i]. */
  private rows: F64;
  private multipliers: F64 = newF64(4 * MOST_EXCHANGES);
  private everyVariable: I32;

  constructor(t: Tableau) {
    const pivotRows = new Block(t.size);
    this.t = t;
    this.pivotRows = pivotRows;
    this.rows = newF64(4 * t.size);
    this.everyVariable = identity(padded(t.size));
  }

  /** Whether four more exchanges might not fit. */
  get isFull(): bool {
    return this.pivotRows.cols + 4 > MOST_EXCHANGES;
  }

  /** Takes in hand the present rows of up to four variables, which were basic when the factors were made. */
  load(variables: I32, count: i32): void {
    const t = this.t;
    const rows = this.rows;
    zeroF64(rows, 0, rows.length);
    for (let i = 0; i < count; i++) {
      t.computeRho(t.position[variables[i]]);
      t.computeRow();
      const index = t.row.index;
      const value = t.row.value;
      for (let e = 0, end = t.row.count; e < end; e++) rows[4 * index[e] + i] = value[e];
    }
    this.findMultipliers();
    this.pivotRows.subtractTimesFour(this.multipliers, this.everyVariable, rows);
    for (let s = 0; s < this.pivotRows.cols; s++) zeroF64(rows, 4 * this.entering[s], 4);
    t.factor.work += 4 * (t.size as f64) * (ENTRY_WORK + PRODUCT_WORK * (this.pivotRows.cols as f64));
  }

  /** Makes the i-th row in hand the tableau's pivot row. */
  useAsPivotRow(i: i32): void {
    this.t.row.take(this.rows, i);
  }

  /** Variable q takes the place of k, whose row is the i-th in hand. The caller has placed k. */
  exchange(i: i32, k: i32, q: i32): void {
    const pivotRows = this.pivotRows;
    const rows = this.rows;
    const s = pivotRows.cols++;
    pivotRows.reserve(s + 1);
    const value = pivotRows.value;
    const at = pivotRows.columnAt(s);
    const inverse = 1 / rows[4 * q + i];
    const m1 = rows[4 * q + 1];
    const m2 = rows[4 * q + 2];
    const m3 = rows[4 * q + 3];
    rows[4 * k + i] = 1;
    // The rows up to the i-th are done with, so it does no harm to change them too.
    for (let j = 0, size = this.t.size; j < size; j++) {
      const entry = rows[4 * j + i] * inverse;
      value[at + rowAt(j)] = entry;
      rows[4 * j + 1] -= m1 * entry;
      rows[4 * j + 2] -= m2 * entry;
      rows[4 * j + 3] -= m3 * entry;
    }
    zeroF64(rows, 4 * q, 4);
    this.entering[s] = q;
    this.leaving[s] = k;
    this.t.move[q] = 0;
    this.t.d[q] = 0;
    this.t.pivots++;
  }

  /** Enters the exchanges in the basic set, which must then be factored. */
  commit(): void {
    const t = this.t;
    for (let s = 0; s < this.pivotRows.cols; s++) {
      const side = t.move[this.leaving[s]];
      t.setBasic(this.leaving[s], false);
      t.placeAtBound(this.leaving[s], side);
    }
    for (let s = 0; s < this.pivotRows.cols; s++) t.setBasic(this.entering[s], true);
    this.pivotRows.cols = 0;
  }

  /** The multiple of each pivot row that clears its variable from each row in hand, by forward substitution. */
  private findMultipliers(): void {
    const pivotRows = this.pivotRows;
    const value = pivotRows.value;
    const m = this.multipliers;
    for (let s = 0; s < pivotRows.cols; s++) {
      const q = this.entering[s];
      for (let i = 0; i < 4; i++) m[4 * s + i] = this.rows[4 * q + i];
      for (let earlier = 0, at = rowAt(q); earlier < s; earlier++) {
        const entry = value[pivotRows.columnAt(earlier) + at];
        for (let i = 0; i < 4; i++) m[4 * s + i] -= m[4 * earlier + i] * entry;
      }
    }
  }
}
