// Geometric scaling for the interior point method. Rows and columns take turns, and each is divided by the geometric
// mean of its least and its largest entry.
import { Matrix } from "../model/matrix";
import { F64, greater, lesser, newF64 } from "../platform";

/** Further passes save no iterations. */
const PASSES = 3;
/** An entry below this share of the largest in its row or column does not drag the scale any further down. */
const NEGLIGIBLE: f64 = 1e-6;

/** Factors that bring the entries of diag(row)·A·diag(column) close to 1 in size. */
export class Scaling {
  row: F64;
  column: F64;
  private least: F64;
  private most: F64;

  constructor(matrix: Matrix) {
    this.row = newF64(matrix.rows).fill(1);
    this.column = newF64(matrix.cols).fill(1);
    this.least = newF64(matrix.rows);
    this.most = newF64(matrix.rows);
    for (let pass = 0; pass < PASSES; pass++) {
      if (this.balanceRows(matrix) === 1 && pass === 0) break;
      this.balanceColumns(matrix);
    }
  }

  /**
   * Caps the column factors so that no scaled √Qⱼⱼ exceeds their geometric mean. A column with tiny entries would
   * otherwise get a huge curvature.
   */
  capForQuadratic(quadratic: Matrix): void {
    const column = this.column;
    const root = newF64(quadratic.cols);
    let logs: f64 = 0;
    let count: f64 = 0;
    for (let j = 0; j < quadratic.cols; j++) {
      for (let p = quadratic.start[j], end = quadratic.start[j + 1]; p < end; p++) {
        if (quadratic.index[p] === j) root[j] = Math.sqrt(quadratic.value[p]);
      }
      if (root[j] === 0) continue;
      logs += doublings(root[j] * column[j]);
      count++;
    }
    let most: f64 = 1;
    for (let k: f64 = 0.5; k < Math.abs(logs / count); k++) most *= logs > 0 ? 2 : 0.5;
    for (let j = 0; j < quadratic.cols; j++) if (root[j] > 0) column[j] = lesser(column[j], most / root[j]);
  }

  /** Puts the geometric mean of each row's least and largest entry at 1. Returns how far from 1 any entry was. */
  private balanceRows(matrix: Matrix): f64 {
    const start = matrix.start;
    const index = matrix.index;
    const value = matrix.value;
    const column = this.column;
    const least = this.least.fill(Infinity);
    const most = this.most.fill(0);
    for (let j = 0, cols = matrix.cols; j < cols; j++) {
      const factor = column[j];
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const i = index[p];
        const size = Math.abs(value[p]) * factor;
        least[i] = lesser(size, least[i]);
        most[i] = greater(size, most[i]);
      }
    }
    let spread: f64 = 1;
    for (let i = 0; i < matrix.rows; i++) {
      if (most[i] === 0) continue;
      this.row[i] = 1 / middle(least[i], most[i]);
      spread = greater(spread, greater(most[i], 1 / least[i]));
    }
    return spread;
  }

  private balanceColumns(matrix: Matrix): void {
    const start = matrix.start;
    const index = matrix.index;
    const value = matrix.value;
    const row = this.row;
    for (let j = 0, cols = matrix.cols; j < cols; j++) {
      let least: f64 = Infinity;
      let most: f64 = 0;
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const size = Math.abs(value[p]) * row[index[p]];
        least = lesser(size, least);
        most = greater(size, most);
      }
      if (most > 0) this.column[j] = 1 / middle(least, most);
    }
  }
}

/** About log₂, without the tables that Math.log would add to the module. */
function doublings(value: f64): f64 {
  let count: f64 = 0;
  for (let rest = value; rest > 1.4 && rest < Infinity; rest *= 0.5) count++;
  for (let rest = value; rest < 0.7 && rest > 0; rest *= 2) count--;
  return count;
}

function middle(least: f64, most: f64): f64 {
  return Math.sqrt(greater(least, most * NEGLIGIBLE)) * Math.sqrt(most);
}
