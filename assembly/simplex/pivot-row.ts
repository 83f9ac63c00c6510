import { F64, I32, newF64, newI32, toInt } from "../platform";
import { Constraints } from "./constraints";
import { DenseRows } from "./dense-rows";
import { LISTED_ZERO, TINY, Vector } from "./vector";

/** With more products than this share of the variables, one scan for the nonzeros beats listing them as they come. */
const DENSE_ROW: f64 = 0.3;
/** The time of a product with a full row, against that of one with a sparse row. */
const DENSE_PRODUCT: f64 = 0.25;
/** The fixed cost of making a full copy of A, in products. Each of its entries costs two more. */
const LEAST_COPY_WORK: f64 = 1e4;

/** ρᵀ[A −I] over the nonbasic variables, packed: entry e is value[e], for variable index[e]. */
export class PivotRow {
  index: I32;
  value: F64;
  count: i32 = 0;
  private sum: F64;

  private denseRows: DenseRows | null = null;
  /** Products so far. */
  private spent: f64 = 0;

  constructor(size: i32) {
    this.index = newI32(size + 1);
    this.value = newF64(size + 1);
    this.sum = newF64(size);
  }

  /** `head` lists the basic variables. Returns the work, in sparse products. */
  compute(a: Constraints, rho: Vector, head: I32): i32 {
    const rowStart = a.rowStart;
    const rowSplit = a.rowSplit;
    const rows = rho.index;
    let products = 0;
    for (let e = 0, count = rho.count; e < count; e++) products += rowSplit[rows[e]] - rowStart[rows[e]];
    const area = (rho.count as f64) * ((this.sum.length - rowSplit.length) as f64);
    this.spent += products as f64;
    if (rho.count >= 4 && (products as f64) > DENSE_PRODUCT * area && this.hasDenseRows(a)) {
      (this.denseRows as DenseRows).accumulate(rho, this.sum);
      for (let r = 0; r < rowSplit.length; r++) this.sum[head[r]] = 0;
      this.packAll();
      return toInt(DENSE_PRODUCT * area);
    }
    if ((products as f64) > DENSE_ROW * (this.sum.length as f64)) {
      this.accumulate(a, rho);
      this.packAll();
    } else this.packListed(this.accumulateAndList(a, rho));
    return products;
  }

  /** Becomes the i-th of four interleaved rows that were computed elsewhere. */
  take(rows: F64, i: i32): void {
    const sum = this.sum;
    for (let k = 0, size = sum.length; k < size; k++) sum[k] = rows[4 * k + i];
    this.packAll();
  }

  /** Makes the full copy once pricing has cost as much as that will, if the matrix is dense enough. */
  private hasDenseRows(a: Constraints): bool {
    if (this.denseRows !== null) return true;
    const rows = a.rowSplit.length;
    const cols = this.sum.length - rows;
    const area = (rows as f64) * (cols as f64);
    if (this.spent < 2 * area + LEAST_COPY_WORK || (a.start[cols] as f64) < DENSE_PRODUCT * area) return false;
    this.denseRows = new DenseRows(a, rows, cols);
    return true;
  }

  private accumulate(a: Constraints, rho: Vector): void {
    const rowIndex = a.rowIndex;
    const rowValue = a.rowValue;
    const sum = this.sum;
    for (let e = 0; e < rho.count; e++) {
      const i = rho.index[e];
      const factor = rho.value[i];
      for (let q = a.rowStart[i], end = a.rowSplit[i]; q < end; q++) sum[rowIndex[q]] += factor * rowValue[q];
    }
  }

  private packAll(): void {
    const index = this.index;
    const value = this.value;
    const sum = this.sum;
    let count = 0;
    for (let k = 0, size = sum.length; k < size; k++) {
      const entry = sum[k];
      sum[k] = 0;
      index[count] = k;
      value[count] = entry;
      count += Math.abs(entry) > TINY ? 1 : 0;
    }
    this.count = count;
  }

  private accumulateAndList(a: Constraints, rho: Vector): i32 {
    const rowIndex = a.rowIndex;
    const rowValue = a.rowValue;
    const index = this.index;
    const sum = this.sum;
    let listed = 0;
    for (let e = 0; e < rho.count; e++) {
      const i = rho.index[e];
      const factor = rho.value[i];
      for (let q = a.rowStart[i], end = a.rowSplit[i]; q < end; q++) {
        const k = rowIndex[q];
        const old = sum[k];
        index[listed] = k;
        listed += Math.abs(old) <= 0 ? 1 : 0;
        sum[k] = old + factor * rowValue[q] + LISTED_ZERO;
      }
    }
    return listed;
  }

  private packListed(listed: i32): void {
    const index = this.index;
    const value = this.value;
    const sum = this.sum;
    let count = 0;
    for (let e = 0; e < listed; e++) {
      const k = index[e];
      const entry = sum[k];
      sum[k] = 0;
      index[count] = k;
      value[count] = entry;
      count += Math.abs(entry) > TINY ? 1 : 0;
    }
    this.count = count;
  }

  /** d −= step · this */
  subtractFrom(d: F64, step: f64): void {
    const index = this.index;
    const value = this.value;
    for (let e = 0, count = this.count; e < count; e++) d[index[e]] -= step * value[e];
  }
}
