// The Newton system by an L·D·Lᵀ factor of the augmented system. augmented-plan.ts gives the matrix, in which s marks
// the short columns and k the kept ones. A solve eliminates the short columns from the right side, solves with the
// factor, and recovers their dx. Iterative refinement then removes the error of the regularisation.
import { addMultiple } from "../dense/vectors";
import { SparseMap } from "../model/linear-map";
import { Matrix, newMatrix } from "../model/matrix";
import { copyI32, F64, greater, I32, maxInt, minInt, newF64, newI32, zeroF64 } from "../platform";
import { Cholesky } from "../sparse/cholesky";
import { Cost } from "../sparse/cost";
import { Indefinite } from "../sparse/indefinite";
import { inverted, NONE, startsFromCounts } from "../sparse/lists";
import { Structure } from "../sparse/structure";
import { termsOf } from "../sparse/terms";
import { AugmentedPlan } from "./augmented-plan";
import { Refinement } from "./refinement";
import { Blocks, DirectSystem } from "./system";

/**
 * A row may be eliminated before the kept column that gives it its weight, and its pivot is then the ridge alone. So
 * both diagonals get this many times the ridge that the normal equations need, and refinement removes it.
 */
const RIDGE_FACTOR: f64 = 1e4;
/** The most steps of plain iterative refinement, each of which costs a solve. */
const MOST_CORRECTIONS = 4;
/** Refinement stops at a step that leaves more than this share of the error. */
const LEAST_GAIN: f64 = 0.5;

export class AugmentedSystem extends DirectSystem {
  private matrix: Matrix;
  private coupling: Matrix;
  private predicted: Cost;
  /** Where each row, and each column, stands in the factor. NONE for a short column. */
  private rowPlace: I32;
  private columnPlace: I32;
  private rest: Indefinite;
  private cholesky: Cholesky;
  private weight: F64 = newF64(0);
  private work: F64;
  private error: Blocks = new Blocks();
  private correction: Blocks = new Blocks();
  private refinement: Refinement = new Refinement();

  constructor(plan: AugmentedPlan) {
    super(new SparseMap(plan.matrix));
    const layout = plan.layout;
    const place = inverted(layout.order);
    const columnPlace = newI32(plan.matrix.cols);
    for (let j = 0; j < columnPlace.length; j++) columnPlace[j] = plan.node[j] === NONE ? NONE : place[plan.node[j]];
    const rest = new Indefinite(lowerEntries(plan, place, columnPlace));
    for (let j = 0; j < columnPlace.length; j++) if (columnPlace[j] !== NONE) rest.sign[columnPlace[j]] = -1;
    const structure = new Structure(layout, termsOf(plan.patternByRow, layout.order));
    this.matrix = plan.matrix;
    this.coupling = plan.coupling;
    this.predicted = plan.cost;
    this.rowPlace = place;
    this.columnPlace = columnPlace;
    this.rest = rest;
    this.cholesky = new Cholesky(layout, structure, termsOf(plan.shortByRow, layout.order), [], rest, plan.cost);
    this.work = newF64(2 * layout.size);
    this.reserve();
  }

  cost(): Cost {
    return this.predicted;
  }

  reserve(): void {
    this.error.fit(this.a);
    this.correction.fit(this.a);
    this.refinement.reserve(this.a);
  }

  factor(weight: F64, ridge: f64): i32 {
    const place = this.columnPlace;
    const diagonal = this.rest.diagonal;
    for (let j = 0; j < place.length; j++) if (place[j] !== NONE) diagonal[place[j]] = -1 / weight[j];
    this.weight = weight;
    this.cholesky.factor(weight, RIDGE_FACTOR * ridge);
    return 0;
  }

  solve(side: Blocks, d: Blocks, otherSide: Blocks | null, other: Blocks | null): void {
    const size = this.cholesky.size;
    this.reduce(side, d, 0);
    if (other !== null) this.reduce(otherSide as Blocks, other, size);
    this.solveWork(other !== null ? 2 : 1);
    this.expand(d, 0);
    if (other !== null) this.expand(other, size);
  }

  refine(side: Blocks, d: Blocks, primalAccuracy: f64, dualAccuracy: f64): bool {
    const a = this.a;
    const error = this.error;
    const correction = this.correction;
    const initial = this.measureDual(side, d);
    let size = initial;
    for (let k = 0; k < MOST_CORRECTIONS && size > dualAccuracy; k++) {
      a.multiply(d.x, error.y);
      addMultiple(error.y, -1, side.y, a.rows);
      this.solve(error, correction, null, null);
      addMultiple(d.x, -1, correction.x, a.cols);
      addMultiple(d.y, -1, correction.y, a.rows);
      const before = size;
      size = this.measureDual(side, d);
      if (size < LEAST_GAIN * before) continue;
      if (size < before) break;
      addMultiple(d.x, 1, correction.x, a.cols);
      addMultiple(d.y, 1, correction.y, a.rows);
      break;
    }
    return this.refinement.refine(this, side.y, primalAccuracy, d) > primalAccuracy || initial > dualAccuracy;
  }

  solveForRows(r: F64, d: Blocks): void {
    const work = this.work;
    const place = this.rowPlace;
    zeroF64(work, 0, this.cholesky.size);
    zeroF64(d.x, 0, this.a.cols);
    for (let i = 0, m = this.a.rows; i < m; i++) work[place[i]] = r[i];
    this.solveWork(1);
    this.expand(d, 0);
  }

  /** Leaves the first equation's error in `error.x`, and returns its size. A short column has none. */
  private measureDual(side: Blocks, d: Blocks): f64 {
    const place = this.columnPlace;
    const weight = this.weight;
    const error = this.error.x;
    const h = side.x;
    const dx = d.x;
    let size: f64 = 0;
    for (let j = 0; j < place.length; j++) {
      if (place[j] === NONE) continue;
      error[j] = columnTimes(this.coupling, j, dx) + (dx[j] / weight[j] - columnTimes(this.matrix, j, d.y) - h[j]);
      size = greater(Math.abs(error[j]), size);
    }
    return size;
  }

  /** Leaves Dₛhₛ in d.x, and the right side (r − AₛDₛhₛ, −hₖ) at `at`. */
  private reduce(side: Blocks, d: Blocks, at: i32): void {
    const columnPlace = this.columnPlace;
    const rowPlace = this.rowPlace;
    const weight = this.weight;
    const work = this.work;
    const h = side.x;
    const r = side.y;
    const dx = d.x;
    const image = d.y;
    for (let j = 0; j < columnPlace.length; j++) {
      dx[j] = columnPlace[j] === NONE ? weight[j] * h[j] : 0;
      if (columnPlace[j] !== NONE) work[at + columnPlace[j]] = -h[j];
    }
    this.a.multiply(dx, image);
    for (let i = 0, m = this.a.rows; i < m; i++) work[at + rowPlace[i]] = r[i] - image[i];
  }

  private solveWork(count: i32): void {
    const cholesky = this.cholesky;
    const work = this.work;
    const pivot = cholesky.pivot;
    const size = cholesky.size;
    cholesky.solves.forward(work, count);
    for (let at = 0; at < count * size; at += size) for (let k = 0; k < size; k++) work[at + k] /= pivot[k];
    cholesky.solves.backward(work, count);
  }

  private expand(d: Blocks, at: i32): void {
    const columnPlace = this.columnPlace;
    const rowPlace = this.rowPlace;
    const weight = this.weight;
    const work = this.work;
    const start = this.matrix.start;
    const index = this.matrix.index;
    const value = this.matrix.value;
    const dx = d.x;
    const dy = d.y;
    for (let i = 0, m = this.a.rows; i < m; i++) dy[i] = work[at + rowPlace[i]];
    for (let j = 0; j < columnPlace.length; j++) {
      if (columnPlace[j] !== NONE) {
        dx[j] += work[at + columnPlace[j]];
        continue;
      }
      let sum: f64 = 0;
      for (let p = start[j], end = start[j + 1]; p < end; p++) sum += value[p] * dy[index[p]];
      dx[j] += weight[j] * sum;
    }
  }
}

function columnTimes(matrix: Matrix, j: i32, x: F64): f64 {
  const index = matrix.index;
  const value = matrix.value;
  let sum: f64 = 0;
  for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p++) sum += value[p] * x[index[p]];
  return sum;
}

/** The entries of Aₖ and of −C, below the diagonal in the factor's order. */
function lowerEntries(plan: AugmentedPlan, place: I32, columnPlace: I32): Matrix {
  const matrix = plan.matrix;
  const coupling = plan.coupling;
  const size = plan.layout.size;
  const next = newI32(size + 1);
  let lower = newMatrix(0, 0, 0);
  // The first pass counts, and the second fills.
  for (let pass = 0; pass < 2; pass++) {
    for (let j = 0; j < matrix.cols; j++) {
      const own = columnPlace[j];
      if (own === NONE) continue;
      for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
        const q = next[minInt(own, place[matrix.index[p]])]++;
        if (pass === 0) continue;
        lower.index[q] = maxInt(own, place[matrix.index[p]]);
        lower.value[q] = matrix.value[p];
      }
      for (let p = coupling.start[j]; p < coupling.start[j + 1]; p++) {
        if (columnPlace[coupling.index[p]] < own) continue;
        const q = next[own]++;
        if (pass === 0) continue;
        lower.index[q] = columnPlace[coupling.index[p]];
        lower.value[q] = -coupling.value[p];
      }
    }
    if (pass > 0) break;
    lower = newMatrix(size, size, startsFromCounts(next));
    copyI32(next, 0, lower.start, 0, size + 1);
  }
  return lower;
}
