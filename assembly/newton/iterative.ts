// The normal equations M dy = r − A D h without their factor, by preconditioned conjugate gradients. A "pass" is one
// iteration of those, and a "step" is one of the interior point method.
//
// The matrices whose factors fill in worst, those of expander graphs, are the ones on which this converges fastest. It
// slows down as the weights D spread, so the caller watches `spent` and `hasFailed`, and turns to a factor when that is
// the cheaper. All times are predicted nanoseconds.
import { addMultiple, dot, largest, scale } from "../dense/vectors";
import { SparseMap } from "../model/linear-map";
import { Matrix } from "../model/matrix";
import { copyF64, F64, greater, lesser, newF64, zeroF64 } from "../platform";
import { isLate } from "../platform/deadline";
import { Cost, columnSolveTime, STREAMED } from "../sparse/cost";
import { Preconditioner } from "./preconditioner";
import { Blocks, NewtonSystem } from "./system";

/** Vector operations on the rows in one pass. */
const ROW_OPERATIONS: f64 = 8;
/** A step may take this many times as long as the last. One that needs more shows that the next will be slow too. */
const SLOWDOWN: f64 = 8;
/** It is allowed this many passes however quick the last was. */
const LEAST_ALLOWED_PASSES: f64 = 1000;
/** The most that a step may take in any case. */
const MOST_PASSES: f64 = 20000;
/**
 * Conjugate gradients give way once a step costs this share of a factorisation. It is below 1 because, with the
 * diagonal preconditioner, each step is much slower than the last and has no correctors.
 */
const SLOW_SHARE: f64 = 0.45;
/** The clock is read once in this many passes. */
const WATCH_INTERVAL = 32;

export class IterativeSystem extends NewtonSystem {
  /** The predicted time of the last `factor` and of the passes since. */
  spent: f64 = 0;
  /** Whether one of those solves ran out of time before it was accurate. */
  private ranOut: bool = false;
  private predicted: Cost = new Cost();
  private mostAllowed: f64;
  private slowStep: f64;
  private allowance: f64 = 0;
  private hasFallback: bool;
  private weight: F64 = newF64(0);
  private ridge: f64 = 0;
  private preconditioner: Preconditioner;
  private error: F64;
  private search: F64;
  private image: F64;
  private lifted: F64;
  /** The last dy of this step. A corrector differs little from its predictor. */
  private guess: F64;
  private solves: i32 = 0;

  /** If the factor can take over, a step gives up once it has cost as much as that would, or on a sudden slowdown. */
  constructor(matrix: Matrix, factorTime: f64, hasFallback: bool) {
    super(new SparseMap(matrix));
    const longest = MOST_PASSES * passTime(matrix);
    this.mostAllowed = hasFallback ? lesser(factorTime, longest) : longest;
    this.slowStep = hasFallback ? SLOW_SHARE * factorTime : Infinity;
    this.hasFallback = hasFallback;
    this.preconditioner = new Preconditioner(matrix, lesser(factorTime, longest));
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

  /** Whether a step has taken too long, and no better preconditioner is left to try. */
  get hasFailed(): bool {
    const preconditioner = this.preconditioner;
    if (preconditioner.isHeavy) return this.ranOut;
    return (
      (this.ranOut || this.spent > this.slowStep) && preconditioner.threshold > lesser(this.slowStep, this.mostAllowed)
    );
  }

  /** The time that the passes of the next step will be allowed. */
  get nextAllowance(): f64 {
    const expected = greater(SLOWDOWN * this.spent, LEAST_ALLOWED_PASSES * this.predicted.solve);
    return this.hasFallback ? lesser(expected, this.mostAllowed) : this.mostAllowed;
  }

  factor(weight: F64, ridge: f64): i32 {
    const preconditioner = this.preconditioner;
    const allowance = this.nextAllowance;
    preconditioner.renew(weight, ridge, this.ranOut ? this.mostAllowed : this.spent - preconditioner.cost.factor);
    this.weight = weight;
    this.ridge = ridge;
    this.spent = preconditioner.cost.factor;
    this.allowance = lesser(this.spent + allowance, this.mostAllowed);
    this.solves = 0;
    this.ranOut = false;
    return 0;
  }

  /** Does nothing: `refine` is told the accuracy, and so does all the work. */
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
      this.spent += this.predicted.solve + this.preconditioner.cost.solve;
      if (this.spent > this.allowance || (pass % WATCH_INTERVAL === 0 && isLate())) {
        this.ranOut = true;
        return;
      }
      previous = this.nextDirection(previous);
      this.multiplySearch();
      const step = -previous / dot(search, image, m);
      addMultiple(error, step, image, m);
      addMultiple(dy, step, search, m);
    }
  }

  /** p = z + (eᵀz / previous)·p, for the error e and z = (preconditioner)⁻¹e. Returns eᵀz. */
  private nextDirection(previous: f64): f64 {
    const m = this.a.rows;
    const solved = this.image;
    this.preconditioner.apply(this.error, solved);
    const energy = dot(this.error, solved, m);
    scale(this.search, energy / previous, m);
    addMultiple(this.search, 1, solved, m);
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
