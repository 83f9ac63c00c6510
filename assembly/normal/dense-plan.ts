import { blockBytes } from "../dense/block";
import { columnLength, Matrix } from "../model/matrix";
import { greater, I32, maxInt, newI32, newU8 } from "../platform";
import {
  Cost,
  columnFactorTime,
  columnSolveTime,
  PACKED,
  panelFactorTime,
  panelSolveTime,
  SCATTERED,
  STREAMED,
} from "../sparse/cost";
import { identity, sortedByKey } from "../sparse/lists";
import { DenseSystem, isLong } from "./dense-system";
import { FactoredSystem, NormalPlan } from "./plan";

/** Disjoint rows are set apart only for a clear gain: a master must start again when a new column joins two of them. */
const DISJOINT_GAIN: f64 = 0.75;

/** A dense factor, of all rows or of those left after a set that no column shares. */
export class DensePlan extends NormalPlan {
  matrix: Matrix;
  /** Each row's place in the dense factor, or ~g for the g-th disjoint row. */
  place: I32;
  disjoint: i32 = 0;

  constructor(matrix: Matrix) {
    super();
    this.matrix = matrix;
    this.place = identity(matrix.rows);
    this.cost = denseCost(matrix, 0);
    this.measure();
  }

  /** Looks for disjoint rows, unless even the most that there could be would gain too little. */
  separateRows(): void {
    const matrix = this.matrix;
    let longest = 1;
    for (let j = 0; j < matrix.cols; j++) longest = maxInt(longest, columnLength(matrix, j));
    const target = DISJOINT_GAIN * this.cost.step;
    if (denseCost(matrix, maxInt(0, matrix.rows + 1 - longest)).step >= target) return;
    const place = newI32(matrix.rows);
    const disjoint = findDisjointRows(matrix, place);
    const cost = denseCost(matrix, disjoint);
    if (cost.step >= target) return;
    this.place = place;
    this.disjoint = disjoint;
    this.cost = cost;
    this.measure();
  }

  build(): FactoredSystem {
    return new DenseSystem(this.matrix, this.place, this.disjoint, this.cost);
  }

  private measure(): void {
    const matrix = this.matrix;
    const size = matrix.rows - this.disjoint;
    let long = 0;
    let shortEntries: f64 = 0;
    for (let j = 0; j < matrix.cols; j++) {
      if (isLong(columnLength(matrix, j), size)) long++;
      else shortEntries += columnLength(matrix, j) as f64;
    }
    const factor = 4 * (size as f64) * ((size + 140) as f64);
    const blocks = blockBytes(size, long);
    const links = blockBytes(size, this.disjoint);
    this.bytes = factor + blocks + links + 64 * shortEntries + 24 * (matrix.cols as f64) + 140 * (matrix.rows as f64);
    this.largestBytes = greater(factor, greater(blocks, links));
  }
}

function denseCost(matrix: Matrix, disjoint: i32): Cost {
  const size = matrix.rows - disjoint;
  const order = size as f64;
  const cost = new Cost();
  let long = disjoint as f64;
  for (let j = 0; j < matrix.cols; j++) {
    const count = columnLength(matrix, j);
    if (isLong(count, size)) long++;
    else {
      cost.factor += columnFactorTime(count as f64);
      cost.solve += columnSolveTime(count as f64);
    }
  }
  cost.factor += panelFactorTime(order, 0) + long * order * (0.5 * PACKED * (order + 4) + SCATTERED);
  cost.solve += panelSolveTime(order, 0) + 2 * long * (STREAMED * order + SCATTERED);
  return cost;
}

/** Takes rows greedily, the shortest first. Fills `place`, and returns how many it took. */
function findDisjointRows(matrix: Matrix, place: I32): i32 {
  const byRow = matrix.transposed();
  const length = newI32(matrix.rows);
  for (let i = 0; i < matrix.rows; i++) length[i] = columnLength(byRow, i);
  const order = sortedByKey(length, matrix.cols);
  const taken = newU8(matrix.cols);
  let disjoint = 0;
  for (let k = 0; k < matrix.rows; k++) {
    const i = order[k];
    const end = byRow.start[i + 1];
    let p = byRow.start[i];
    while (p < end && !taken[byRow.index[p]]) p++;
    if (p < end) continue;
    for (p = byRow.start[i]; p < end; p++) taken[byRow.index[p]] = 1;
    place[i] = ~disjoint++;
  }
  for (let i = 0, next = 0; i < matrix.rows; i++) if (place[i] >= 0) place[i] = next++;
  return disjoint;
}
