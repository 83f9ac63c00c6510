import { addMultiple, dot, largest } from "../dense/vectors";
import { SparseMap } from "../model/linear-map";
import { Matrix } from "../model/matrix";
import { copyF64, F64, greater, lesser, newF64, zeroF64 } from "../platform";
import { isLate } from "../platform/deadline";
import { Cost, columnSolveTime, STREAMED } from "../sparse/cost";
import { Blocks, NewtonSystem } from "./system";

/** Vector operations on the rows in one pass. */
const ROW_OPERATIONS: f64 = 8;
/** A step that takes this many times the passes of the last, and more than this number, shows that the next will too. */
const SLOWDOWN: f64 = 8;
const FIRST_PASSES: f64 = 1000;
/** The clock is read once in this many passes. */
const WATCH_INTERVAL = 32;

/**
 * The normal equations without a factor, by conjugate gradients with the diagonal of A D Aᵀ as preconditioner.
 *
 * The matrices whose factors fill in worst, those of expanders, are the ones on which this converges fastest. It slows
 * down as D spreads, so the caller watches `spent` and `hasFailed`, and turns to a factor when that is the cheaper.
 */
export class IterativeSystem extends NewtonSystem {
  /** The predicted time of the passes since the last `factor`. */
  spent: f64 = 0;
  /** Whether one of those solves ran out of time before it was accurate. */
  hasFailed: bool = false;
  private matrix: Matrix;
  private predicted: Cost = new Cost();
  private mostAllowed: f64;
  private allowance: f64 = 0;
  private hasFallback: bool;
  private weight: F64 = newF64(0);
  private ridge: f64 = 0;
  private inverseDiagonal: F64;
  private error: F64;
  private search: F64;
  private image: F64;
  private lifted: F64;
  /** The last dy of this step. A corrector differs little from its predictor. */
  private guess: F64;
  private solves: i32 = 0;

  /** The solves of one step give up after this much predicted time, or if a factor can take over, on a sudden slowdown. */
  constructor(matrix: Matrix, mostAllowed: f64, hasFallback: bool) {
    super(new SparseMap(matrix));
    this.matrix = matrix;
    this.mostAllowed = mostAllowed;
    this.hasFallback = hasFallback;
    this.inverseDiagonal = newF64(matrix.rows);
    this.error = newF64(matrix.rows);
    this.search = newF64(matrix.rows);
    this.image = newF64(matrix.rows);
    this.guess = newF64(matrix.rows);
    this.lifted = newF64(matrix.cols);
    this.predicted.solve = passTime(matrix);
  }

  cost(): Cost {
    return this.predicted;
  }

  reserve(): void {}

  factor(weight: F64, ridge: f64): i32 {
    const matrix = this.matrix;
    const diagonal = this.inverseDiagonal.fill(ridge);
    for (let j = 0; j < matrix.cols; j++) {
      for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p++) {
        diagonal[matrix.index[p]] += weight[j] * matrix.value[p] * matrix.value[p];
      }
    }
    for (let i = 0; i < matrix.rows; i++) diagonal[i] = 1 / diagonal[i];
    this.weight = weight;
    this.ridge = ridge;
    const expected = greater(SLOWDOWN * this.spent, FIRST_PASSES * this.predicted.solve);
    this.allowance = this.hasFallback ? lesser(expected, this.mostAllowed) : this.mostAllowed;
    this.spent = 0;
    this.solves = 0;
    this.hasFailed = false;
    return 0;
  }

  /** All the work is refinement's, which knows the accuracy. */
  solve(_side: Blocks, _d: Blocks, _otherSide: Blocks | null, _other: Blocks | null): void {}

  refine(side: Blocks, d: Blocks, primalAccuracy: f64, _dualAccuracy: f64): bool {
    const m = this.a.rows;
    if (this.solves++ < 2) zeroF64(d.y, 0, m);
    else copyF64(this.guess, 0, d.y, 0, m);
    this.expand(side, d);
    this.a.multiply(d.x, this.error);
    addMultiple(this.error, -1, side.y, m);
    this.converge(d.y, primalAccuracy);
    this.expand(side, d);
    copyF64(d.y, 0, this.guess, 0, m);
    return true;
  }

  /** dx = D (h + Aᵀdy) */
  private expand(side: Blocks, d: Blocks): void {
    const weight = this.weight;
    const h = side.x;
    const dx = d.x;
    this.a.multiplyTransposed(d.y, dx);
    for (let j = 0, n = this.a.cols; j < n; j++) dx[j] = weight[j] * (h[j] + dx[j]);
  }

  private converge(dy: F64, accuracy: f64): void {
    const m = this.a.rows;
    const error = this.error;
    const search = this.search;
    const image = this.image;
    let previous: f64 = Infinity;
    zeroF64(search, 0, m);
    for (let pass = 1; !(largest(error, m) <= accuracy); pass++) {
      this.spent += this.predicted.solve;
      if (this.spent > this.allowance || (pass % WATCH_INTERVAL === 0 && isLate())) {
        this.hasFailed = true;
        return;
      }
      previous = this.turn(previous);
      this.multiplySearch();
      const step = -previous / dot(search, image, m);
      addMultiple(error, step, image, m);
      addMultiple(dy, step, search, m);
    }
  }

  /** The next direction of search. Returns the error's energy. */
  private turn(previous: f64): f64 {
    const error = this.error;
    const search = this.search;
    const inverse = this.inverseDiagonal;
    let energy: f64 = 0;
    for (let i = 0; i < error.length; i++) energy += error[i] * error[i] * inverse[i];
    const share = energy / previous;
    for (let i = 0; i < error.length; i++) search[i] = error[i] * inverse[i] + share * search[i];
    return energy;
  }

  private multiplySearch(): void {
    const weight = this.weight;
    const lifted = this.lifted;
    this.a.multiplyTransposed(this.search, lifted);
    for (let j = 0; j < lifted.length; j++) lifted[j] *= weight[j];
    this.a.multiply(lifted, this.image);
    addMultiple(this.image, this.ridge, this.search, this.a.rows);
  }
}

/** The predicted time of one pass of conjugate gradients. */
export function passTime(matrix: Matrix): f64 {
  const lines = (matrix.rows + matrix.cols) as f64;
  return (
    columnSolveTime(matrix.nonzeros as f64) +
    0.5 * lines * columnSolveTime(0) +
    ROW_OPERATIONS * STREAMED * (matrix.rows as f64)
  );
}
