// The dual simplex method, in the symbols of tableau.ts. It keeps the reduced costs feasible and removes the basic
// variables' violations of their bounds. One iteration:
//
// 1. Choose the leaving position r with the largest violation² / wᵣ, where wᵣ = ‖ρ‖² is the steepest-edge weight.
// 2. Compute ρ and the pivot row.
// 3. Choose the entering variable q by the ratio test of dual-ratio.ts. If there is none, ρ proves infeasibility.
// 4. Compute the pivot column, and τ = B⁻¹ρ for the weights. If row and column disagree on the pivot, factorise again.
// 5. Update d, flip the variables whose breakpoints were passed, update xB and w, and exchange.
//
// Costs are perturbed against degeneracy, and shifted where a reduced cost is slightly wrong. phases.ts undoes both.
//
// Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear programming" (1992). Koberstein, "The dual simplex
// method, techniques for a fast and stable implementation" (2005).
import { greater, lesser } from "../platform";
import { DualRatio } from "./dual-ratio";
import { INFEASIBLE, OPTIMAL, RUNNING } from "./outcomes";
import { Shortlist } from "./shortlist";
import { Tableau } from "./tableau";
import { Vector } from "./vector";

/** The relative size of a cost's perturbation: well above the tolerance, and small enough to leave little to undo. */
const PERTURBATION: f64 = 5e-7;
/** Steps of length zero in a row, after which the costs are perturbed: for the first time, and again. */
const FIRST_STALL = 8;
const LATER_STALL = 200;
/** With costs on less than this share of the columns, the first rows / 2 pivots go unperturbed. See `perturbOrWait`. */
const FEW_COSTS: f64 = 0.01;
/** If the chosen row's updated weight proves below this share of its true value, the row is chosen again. */
const WEIGHT_ERROR: f64 = 0.25;
/** A violation below this share of its tolerance is rounding error, and not worth a shift that must be undone. */
export const ROUNDED_ZERO: f64 = 1e-5;
/** The update of a weight can cancel to zero or less, so its result is held above this. */
const LEAST_WEIGHT: f64 = 1e-4;
/** The pivot comes from a row and from a column. They may differ by this share before the factors are renewed. */
export const PIVOT_ERROR: f64 = 1e-7;
/** With fresh factors, a row is given up only for a difference of this share. */
const UNUSABLE_PIVOT_ERROR: f64 = 1e-2;
/** Before a program is called infeasible or unbounded, the least size of a pivot is lowered to this share. */
export const LAST_RESORT: f64 = 1e-2;
/** Stands for a step without a limit. It is finite so that it can be multiplied by zero. */
const ENDLESS: f64 = 1e100;
/** In the first phase a free variable is boxed this widely, so that it is the first to become basic. */
const FREE_BOX: f64 = 1000;
/**
 * A perturbation is in proportion to its cost only up to this many cost units, so that a huge cost gets no huge one.
 */
const LARGEST_PERTURBED_COST: f64 = 100;
/** An inaccurate pivot within this many updates is blamed on the factorisation, whose threshold then rises. */
const EARLY_UPDATES = 10;
/** A row proves infeasibility without new factors if it reproduces xB to this share of the violation. */
const PROOF_AGREEMENT: f64 = 1e-6;
/** After a pivot column with more than rows / 2^SCAN_SHIFT entries, scanning all rows beats keeping the shortlist. */
const SCAN_SHIFT = 3;

export class DualSimplex {
  ratio: DualRatio;
  /** cᵀx for the costs in use, if the caller has set it at the start. */
  objective: f64 = 0;
  /** After INFEASIBLE, the Farkas multipliers are `rho` times this. */
  farkasSign: f64 = 0;
  /** The basic variable whose row `rho` then is. */
  farkasVariable: i32 = 0;
  /** Whether a violated row was set aside for want of a safe pivot. */
  skippedRow: bool = false;
  private t: Tableau;
  private violated: Shortlist;
  /** B⁻¹ρ */
  private tau: Vector;
  private stall: i32 = 0;
  private perturbed: bool = false;
  /** No stall counts until the tableau has made this many pivots. */
  private unperturbedUntil: i32 = 0;
  /** Whether the last pivot changed so many rows that a list of the best is not worth keeping. */
  private scanning: bool = true;

  constructor(t: Tableau) {
    this.t = t;
    this.ratio = new DualRatio(t.size);
    this.violated = new Shortlist(t.weight);
    this.tau = new Vector(t.rows);
  }

  /** Starts from the tableau's point, which must be dual feasible. */
  start(): void {
    this.stall = 0;
    this.perturbed = this.perturbed && this.t.costsShifted;
    this.measureAll();
  }

  /**
   * Boxes every variable so that any basis is dual feasible, and the objective is minus the sum of the true program's
   * dual violations (Fourer; Koberstein).
   */
  boxForFirstPhase(): void {
    const t = this.t;
    t.primalStale = true;
    t.boundsShifted = true;
    for (let k = 0; k < t.size; k++) {
      const width: f64 = t.min[k] === -Infinity && t.max[k] === Infinity ? FREE_BOX : 1;
      t.setWorkingBounds(k, t.min[k] === -Infinity ? -width : 0, t.max[k] === Infinity ? width : 0, t.sideOf(k));
    }
    t.refresh();
  }

  /** Makes the point dual feasible: by the other bound where there is one, and otherwise by a shift of the cost. */
  enforceFeasibility(): void {
    const t = this.t;
    const tolerance = t.dualTolerance;
    for (let k = 0, size = t.size; k < size; k++) {
      if (!(t.dualViolation(k) > tolerance)) continue;
      if (t.upper[k] - t.lower[k] < Infinity) t.moveToBound(k, t.d[k]);
      else t.shiftCost(k, t.move[k] * tolerance * t.random());
    }
    t.refresh();
  }

  /** Moves each nonbasic cost by a little, away from making its variable enter. */
  perturb(strength: f64): void {
    const t = this.t;
    const unit = t.costUnit();
    const share = strength * PERTURBATION;
    for (let k = 0, size = t.size; k < size; k++) {
      if (t.move[k] === 0) continue;
      const amount = t.move[k] * share * (lesser(Math.abs(t.c[k]), LARGEST_PERTURBED_COST * unit) + unit) * t.random();
      t.shiftCost(k, t.d[k] + amount);
      this.objective += amount * t.x[k];
    }
    this.perturbed = true;
    this.stall = 0;
  }

  /**
   * Perturbs the costs for a start from scratch. With hardly any costs, though, the task is to find a feasible point, and
   * a perturbation would turn it into optimising a random objective. Ties are then better broken by the largest pivot.
   */
  perturbOrWait(): void {
    const t = this.t;
    let costs = 0;
    for (let j = 0; j < t.cols; j++) if (t.cost[j] !== 0) costs++;
    if ((costs as f64) < FEW_COSTS * (t.cols as f64)) this.unperturbedUntil = t.pivots + (t.rows >> 1);
    else this.perturb(1);
  }

  /** One pivot, or one step towards being able to make it. */
  iterate(): i32 {
    const t = this.t;
    if (t.factor.wear() >= 1) this.reinvert();
    if (this.stall > (this.perturbed ? LATER_STALL : FIRST_STALL) && t.pivots >= this.unperturbedUntil) this.perturb(1);
    const r = this.chooseRow();
    if (r < 0) return OPTIMAL;
    t.computeRow();
    const sign: f64 = t.xB[r] > t.upperB[r] ? 1 : -1;
    const target = sign > 0 ? t.upperB[r] : t.lowerB[r];
    const slope = Math.abs(t.xB[r] - target) - 0.5 * t.primalTolerance;
    let breakpoint = this.ratio.choose(t, sign, slope, ENDLESS, t.pivotTolerance);
    if (breakpoint < 0) {
      if (t.factor.updates > 0 && !this.provesInfeasible(r, sign, target)) return this.reinvert();
      breakpoint = this.ratio.choose(t, sign, slope, ENDLESS, LAST_RESORT * t.pivotTolerance);
      this.farkasSign = sign;
      this.farkasVariable = t.head[r];
      if (breakpoint < 0) return INFEASIBLE;
    }
    const q = t.row.index[this.ratio.entry[breakpoint]];
    const alpha = t.row.value[this.ratio.entry[breakpoint]];
    t.computeColumn(q);
    t.factor.solve(t.rho, this.tau, false);
    const error = Math.abs(t.column.value[r] / alpha - 1);
    if (!(error <= PIVOT_ERROR) && t.factor.updates > 0) {
      if (t.factor.updates < EARLY_UPDATES) t.factor.raisePivotThreshold();
      return this.reinvert();
    }
    if (!(error <= UNUSABLE_PIVOT_ERROR)) return this.skip(r);
    this.stepDual(r, q, alpha, this.ratio.ratio[breakpoint], target);
    this.stepPrimal(r, q, sign, target);
    return RUNNING;
  }

  /** The row with the steepest edge, whose row of B⁻¹ is then in `rho`. */
  private chooseRow(): i32 {
    const t = this.t;
    while (true) {
      const r = this.scanning ? this.violated.bestOfAll() : this.violated.best();
      if (r < 0) return r;
      t.computeRho(r);
      const estimate = t.weight[r];
      t.weight[r] = greater(t.rho.squaredNorm(), 1e-30);
      if (!(estimate < WEIGHT_ERROR * t.weight[r])) return r;
    }
  }

  /** Whether the row alone, without the updated point, shows the violation, and has no entry too small to judge. */
  private provesInfeasible(r: i32, sign: f64, target: f64): bool {
    const t = this.t;
    const row = t.row;
    let value: f64 = 0;
    for (let e = 0; e < row.count; e++) {
      const k = row.index[e];
      const alpha = sign * row.value[e] * t.move[k];
      if (alpha > LAST_RESORT * t.pivotTolerance && alpha <= t.pivotTolerance) return false;
      value -= row.value[e] * t.x[k];
    }
    return Math.abs(value - t.xB[r]) < PROOF_AGREEMENT * Math.abs(t.xB[r] - target);
  }

  /** Factorises again, and recomputes the point from the new factors. */
  private reinvert(): i32 {
    const t = this.t;
    t.refactor();
    t.refresh();
    this.enforceFeasibility();
    this.measureAll();
    this.objective = t.dualObjective();
    return RUNNING;
  }

  private skip(r: i32): i32 {
    this.violated.violation[r] = 0;
    this.skippedRow = true;
    this.t.factor.raisePivotThreshold();
    return RUNNING;
  }

  /** d −= θ·α, and each variable whose breakpoint is passed goes to its other bound. */
  private stepDual(r: i32, q: i32, alpha: f64, length: f64, target: f64): void {
    const t = this.t;
    const ratio = this.ratio;
    this.stall = Math.abs(t.d[q]) > t.dualTolerance ? 0 : this.stall + 1;
    if (length <= 0) {
      this.shiftCostToZero(q);
      return;
    }
    for (let b = 0; b < ratio.passed; b++) if (ratio.ratio[b] < 0) this.shiftCostToZero(t.row.index[ratio.entry[b]]);
    const theta = t.d[q] / alpha;
    t.row.subtractFrom(t.d, theta);
    t.d[t.head[r]] = -theta;
    this.objective += theta * (t.xB[r] - target);
    for (let b = 0; b < ratio.passed; b++) {
      if (!(ratio.ratio[b] < length)) continue;
      const k = t.row.index[ratio.entry[b]];
      this.objective += t.d[k] * t.move[k] * (t.upper[k] - t.lower[k]);
      t.moveToBound(k, -t.move[k]);
    }
  }

  /** Makes a reduced cost that is wrong within the tolerance zero. Acting on it would lower the dual objective. */
  private shiftCostToZero(k: i32): void {
    const t = this.t;
    if (Math.abs(t.d[k]) <= ROUNDED_ZERO * t.dualTolerance) return;
    this.objective -= t.d[k] * t.x[k];
    t.shiftCost(k, 0);
  }

  /** Takes the leaving variable to its bound, and changes the basis. */
  private stepPrimal(r: i32, q: i32, sign: f64, target: f64): void {
    const t = this.t;
    const leaving = t.head[r];
    const pivot = t.column.value[r];
    const weight = t.weight[r] / (pivot * pivot);
    this.scanning = t.column.count > t.rows >> SCAN_SHIFT;
    this.violated.stale = this.violated.stale || this.scanning;
    if (t.moved.count > 0) {
      t.applyMoves();
      for (let e = 0; e < t.moved.count; e++) this.measure(t.moved.index[e]);
      t.moved.clear();
    }
    const step = (t.xB[r] - target) / pivot;
    this.updateRows(step, weight, -2 / pivot);
    t.weight[r] = greater(weight, LEAST_WEIGHT);
    t.exchange(r, q, t.x[q] + step);
    t.placeAtBound(leaving, -sign);
    this.measure(r);
  }

  /** xB −= step·α and wᵢ += αᵢ·(αᵢ·wᵣ/αᵣ² − 2τᵢ/αᵣ), in one pass over the entering column α. */
  private updateRows(step: f64, weightFactor: f64, tauFactor: f64): void {
    const t = this.t;
    const index = t.column.index;
    const alpha = t.column.value;
    const tau = this.tau.value;
    const xB = t.xB;
    const lowerB = t.lowerB;
    const upperB = t.upperB;
    const weight = t.weight;
    const violated = this.violated;
    const violation = violated.violation;
    const tolerance = t.primalTolerance;
    const listing = !violated.stale;
    for (let e = 0, count = t.column.count; e < count; e++) {
      const i = index[e];
      const x = xB[i] - step * alpha[i];
      xB[i] = x;
      weight[i] = greater(weight[i] + alpha[i] * (alpha[i] * weightFactor + tauFactor * tau[i]), LEAST_WEIGHT);
      violation[i] = squaredViolation(x, lowerB[i], upperB[i], tolerance);
      if (listing) violated.offer(i);
    }
  }

  private measure(r: i32): void {
    const t = this.t;
    this.violated.violation[r] = squaredViolation(t.xB[r], t.lowerB[r], t.upperB[r], t.primalTolerance);
    if (!this.violated.stale) this.violated.offer(r);
  }

  private measureAll(): void {
    const t = this.t;
    const violation = this.violated.violation;
    for (let r = 0; r < t.rows; r++) {
      violation[r] = squaredViolation(t.xB[r], t.lowerB[r], t.upperB[r], t.primalTolerance);
    }
    this.violated.stale = true;
    this.skippedRow = false;
  }
}

function squaredViolation(x: f64, lower: f64, upper: f64, tolerance: f64): f64 {
  if (lower - x > tolerance) return (lower - x) * (lower - x);
  return x - upper > tolerance ? (x - upper) * (x - upper) : 0;
}
