import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { openColumn, pushEntry } from "../normal/columns";
import { greater, I32, newI32 } from "../platform";
import { Cost, columnFactorTime, columnSolveTime, SCATTERED } from "../sparse/cost";
import { Layout } from "../sparse/layout";
import { NONE } from "../sparse/lists";
import { chooseLayout } from "../sparse/ordering";

/** Coupled columns with this share of all their possible entries are analysed as one dense block. */
const DENSE_SHARE: f64 = 0.4;

/**
 * The analysis of the augmented system, with its short columns already eliminated:
 *
 *     [ Aₛ Dₛ Aₛᵀ + δI        Aₖ      ]
 *     [      Aₖᵀ        −(Dₖ⁻¹ + C)  ]
 *
 * The kept columns, k, are the long ones and those that C couples. Any ordering would take the others first, and this
 * way they cost it nothing. The matrix is quasi-definite, so L·D·Lᵀ exists in every order (Vanderbei, 1995), and the
 * ordering is free to put each kept column wherever it causes the least fill.
 */
export class AugmentedPlan {
  matrix: Matrix;
  coupling: Matrix;
  /** Each column's node, after the rows' own, or NONE for a short one. */
  node: I32;
  /** The short columns, by node. The kept ones are empty. */
  shortByRow: Matrix;
  /** The same with further columns that stand for the rest of the pattern. */
  patternByRow: Matrix;
  layout: Layout;
  cost: Cost = new Cost();
  bytes: f64;
  largestBytes: f64;

  /** `coupling` is C, with both triangles. A column is long above `longest`. For the last two see `chooseLayout`. */
  constructor(matrix: Matrix, coupling: Matrix, longest: i32, steps: f64, timeToBeat: f64) {
    const node = newI32(matrix.cols).fill(NONE);
    let size = matrix.rows;
    for (let j = 0; j < matrix.cols; j++) {
      if (columnLength(matrix, j) > longest || columnLength(coupling, j) > 0) node[j] = size++;
    }
    const pattern = shortColumns(matrix, node, size);
    const shortByRow = pattern.transposed();
    addLinks(pattern, matrix, node);
    addCoupling(pattern, coupling, node);
    const patternByRow = pattern.transposed();
    const layout = chooseLayout(pattern, patternByRow, steps, 1, timeToBeat);
    const entries = (matrix.nonzeros + coupling.nonzeros) as f64;
    this.matrix = matrix;
    this.coupling = coupling;
    this.node = node;
    this.shortByRow = shortByRow;
    this.patternByRow = patternByRow;
    this.layout = layout;
    this.bytes =
      8 * layout.panelEntries + 4 * layout.panelRows + 24 * (layout.thinEntries + 3 * entries) + 200 * (size as f64);
    this.largestBytes = 8 * greater(layout.panelEntries, layout.thinEntries);
    this.measure();
  }

  private measure(): void {
    const matrix = this.matrix;
    const cost = this.cost;
    cost.factor = this.layout.cost.factor + SCATTERED * (this.coupling.nonzeros as f64);
    for (let j = 0; j < matrix.cols; j++) {
      const length = columnLength(matrix, j) as f64;
      cost.factor += this.node[j] === NONE ? columnFactorTime(length) : SCATTERED * length;
      cost.solve += columnSolveTime(length);
    }
    cost.solve += this.layout.cost.solve;
  }
}

function shortColumns(matrix: Matrix, node: I32, size: i32): Matrix {
  const short = newMatrix(size, 0, 0);
  for (let j = 0; j < matrix.cols; j++) {
    const end = node[j] === NONE ? matrix.start[j + 1] : 0;
    openColumn(short, columnLength(matrix, j));
    for (let p = matrix.start[j]; p < end; p++) pushEntry(short, matrix.index[p], matrix.value[p]);
  }
  return short;
}

/** A column with two entries stands for the one entry that joins them. */
function addPair(pattern: Matrix, a: i32, b: i32): void {
  openColumn(pattern, 2);
  pushEntry(pattern, a, 1);
  pushEntry(pattern, b, 1);
}

function addLinks(pattern: Matrix, matrix: Matrix, node: I32): void {
  for (let j = 0; j < matrix.cols; j++) {
    if (node[j] === NONE) continue;
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) addPair(pattern, matrix.index[p], node[j]);
  }
}

function addCoupling(pattern: Matrix, coupling: Matrix, node: I32): void {
  let coupled = 0;
  for (let j = 0; j < coupling.cols; j++) if (columnLength(coupling, j) > 0) coupled++;
  const isDense = (coupling.nonzeros as f64) > DENSE_SHARE * (coupled as f64) * (coupled as f64);
  if (isDense) openColumn(pattern, coupled);
  for (let j = 0; j < coupling.cols; j++) {
    if (isDense && columnLength(coupling, j) > 0) pushEntry(pattern, node[j], 1);
    for (let p = coupling.start[j]; p < coupling.start[j + 1] && !isDense; p++) {
      if (coupling.index[p] > j) addPair(pattern, node[j], node[coupling.index[p]]);
    }
  }
}
