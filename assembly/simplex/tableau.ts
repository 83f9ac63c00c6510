// The state that the primal and the dual simplex method and crossover share. The scaled program is
//     min cᵀx    over    [A −I] x = 0,  lower ≤ x ≤ upper
// so each row has a "logical" variable, which is its activity. Variables are numbered k, the logicals after the
// columns. Positions in the basis are numbered r, and head[r] is the variable at r. With B the basic columns and N the
// others:
//     xB = −B⁻¹N x           the values of the basic variables
//     d = c − [A −I]ᵀB⁻ᵀc_B  the reduced costs
//     ρ = B⁻ᵀeᵣ              from which the pivot row is ρᵀN
//     α                      the pivot row, or the pivot column B⁻¹a_q of the entering variable q
import { Matrix } from "../model/matrix";
import { copyF64, F64, greater, I32, lesser, newF64, newI32, nextSeed, zeroF64 } from "../platform";
import { Constraints } from "./constraints";
import { Factor } from "./factor";
import { PivotRow } from "./pivot-row";
import { Vector } from "./vector";

/** A column with no larger pivot than this depends on the others. */
export const SINGULAR: f64 = 1e-10;
/** Costs above this are so large that their rounding errors, not their units, must set the dual tolerance. */
const LARGE_COST: f64 = 1e5;
/** A residual is solved for at this scale, since a solve drops tiny entries. */
const MAGNIFICATION: f64 = 1073741824;
/** In a ratio test, a value already beyond its tolerance still has this share of it as room, so the step is positive. */
export const LEAST_ROOM: f64 = 0.01;

export class Tableau {
  readonly rows: i32;
  readonly cols: i32;
  readonly size: i32;
  a: Constraints;
  factor: Factor;
  scale: F64;

  /** The program's own costs and bounds. */
  cost: F64;
  min: F64;
  max: F64;
  /** The working costs and bounds, which differ from those while they are perturbed or shifted. */
  c: F64;
  lower: F64;
  upper: F64;
  costsShifted: bool = false;
  boundsShifted: bool = false;

  /** The values of the nonbasic variables. */
  x: F64;
  /** Reduced costs. Those of the logicals are the duals y. */
  d: F64;
  /** The way in which a variable can leave its bound: 1 or −1, and 0 if it is basic, fixed or free. */
  move: F64;
  /** −1 for a nonbasic variable. */
  position: I32;
  /** Whether some nonbasic variable may be free to move both ways. */
  hasFree: bool = false;

  /** The basic variable at each position, with its value and its working bounds. */
  head: I32;
  xB: F64;
  lowerB: F64;
  upperB: F64;
  /** Dual steepest-edge weights, ‖eᵣᵀB⁻¹‖². */
  weight: F64;
  /** The same by variable, while the positions change. */
  weightOf: F64;

  /** What must be computed again before the next pivot. */
  factorStale: bool = true;
  primalStale: bool = true;
  dualStale: bool = true;
  /** Σ aₖ·Δxₖ over the moves of nonbasic variables that xB does not show yet. */
  moved: Vector;
  /** Pivots since the point was computed from scratch. */
  age: i32 = 0;

  /** eᵣᵀB⁻¹, that row of the tableau, and B⁻¹aₖ for the variable that enters. */
  rho: Vector;
  row: PivotRow;
  column: Vector;
  /** For solves that are not part of a pivot. */
  spare: Vector;

  primalTolerance: f64 = 0;
  dualTolerance: f64 = 0;
  /** The least size of a pivot. */
  pivotTolerance: f64 = 0;
  /** Whether a computed point gets a step of iterative refinement. */
  refining: bool = false;
  /** In place of the unit that the costs suggest, unless it is 0. */
  givenCostUnit: f64 = 0;
  pivots: i32 = 0;
  /** Counts the singular bases and the other signs of numerical trouble. */
  setbacks: i32 = 0;
  private seed: i32 = 1;

  /** Takes over a scaled matrix from `newConstraintMatrix`. The caller fills in the program and the basic set. */
  constructor(matrix: Matrix, scale: F64) {
    const rows = matrix.rows;
    const size = rows + matrix.cols;
    this.rows = rows;
    this.cols = matrix.cols;
    this.size = size;
    this.a = new Constraints(matrix);
    this.factor = new Factor(rows, size);
    this.scale = scale;
    this.cost = newF64(size);
    this.min = newF64(size);
    this.max = newF64(size);
    this.c = newF64(size);
    this.lower = newF64(size);
    this.upper = newF64(size);
    this.x = newF64(size);
    this.d = newF64(size);
    this.move = newF64(size);
    this.position = newI32(size);
    this.head = newI32(size);
    this.xB = newF64(rows);
    this.lowerB = newF64(rows);
    this.upperB = newF64(rows);
    this.weight = newF64(rows);
    this.weightOf = newF64(size);
    this.moved = new Vector(rows);
    this.rho = new Vector(rows);
    this.row = new PivotRow(size);
    this.column = new Vector(rows);
    this.spare = new Vector(rows);
    this.position.fill(-1);
    this.weightOf.fill(1);
  }

  /** In [1, 2), the same on both backends. */
  random(): f64 {
    this.seed = nextSeed(this.seed);
    return 1 + ((this.seed >>> 8) as f64) / 16777216;
  }

  /** What a dual tolerance is relative to: 1, unless all costs are small or some are huge. */
  costUnit(): f64 {
    if (this.givenCostUnit > 0) return this.givenCostUnit;
    const cost = this.cost;
    let largest: f64 = 0;
    for (let j = 0, cols = this.cols; j < cols; j++) largest = greater(Math.abs(cost[j]), largest);
    return largest === 0 ? 1 : greater(lesser(largest, 1), largest / LARGE_COST);
  }

  value(k: i32): f64 {
    return this.position[k] < 0 ? this.x[k] : this.xB[this.position[k]];
  }

  isFree(k: i32): bool {
    return this.move[k] === 0 && this.lower[k] < this.upper[k] && this.position[k] < 0;
  }

  /** Puts a nonbasic variable at a bound: the upper one if `side` is negative and it has the choice. */
  placeAtBound(k: i32, side: f64): void {
    const lower = this.lower[k];
    const upper = this.upper[k];
    if (upper < Infinity && (side < 0 || lower === -Infinity)) {
      this.x[k] = upper;
      this.move[k] = lower < upper ? -1 : 0;
    } else if (lower > -Infinity) {
      this.x[k] = lower;
      this.move[k] = lower < upper ? 1 : 0;
    } else {
      this.x[k] = 0;
      this.move[k] = 0;
      this.hasFree = true;
    }
  }

  /** The same, with the basic variables to follow at the next `applyMoves`. */
  moveToBound(k: i32, side: f64): void {
    const old = this.x[k];
    this.placeAtBound(k, side);
    if (this.x[k] !== old && !this.primalStale) this.a.addColumn(k, this.x[k] - old, this.moved);
  }

  /** xB −= B⁻¹·moved, which stays in `moved` for the caller to clear. */
  applyMoves(): void {
    const moved = this.moved;
    this.factor.solve(moved, moved, false);
    this.subtractFromBasics(moved, 1);
  }

  subtractFromBasics(v: Vector, step: f64): void {
    const xB = this.xB;
    const index = v.index;
    const value = v.value;
    for (let e = 0, count = v.count; e < count; e++) xB[index[e]] -= step * value[index[e]];
  }

  /**
   * Marks the factors stale, and copies what is held by position into `x` and `weightOf`, where `factorize` finds it.
   */
  discardFactors(): void {
    if (this.factorStale) return;
    for (let r = 0; r < this.rows; r++) {
      this.x[this.head[r]] = this.xB[r];
      this.weightOf[this.head[r]] = this.weight[r];
    }
    this.factorStale = true;
  }

  /** Edits the basic set, which may have any size until `factorize`. */
  setBasic(k: i32, basic: bool): void {
    if (basic === this.position[k] >= 0) return;
    this.discardFactors();
    this.a.setBasic(k, basic);
    this.position[k] = basic ? 0 : -1;
    this.move[k] = 0;
    this.weightOf[k] = 1;
    this.primalStale = true;
    this.dualStale = true;
  }

  /**
   * Makes a basis of the basic set and keeps every value. A variable that drops out is left off its bounds.
   * Returns whether the set was a basis already.
   */
  factorize(smallestPivot: f64): bool {
    const head = this.head;
    const position = this.position;
    let count = this.rows;
    if (this.factorStale) {
      count = 0;
      for (let k = 0; k < this.size; k++) if (position[k] >= 0) head[count++] = k;
    } else this.discardFactors();
    this.a.arrange(position);
    const rank = this.factor.build(this.a, head, count, smallestPivot);
    const chosen = this.factor.lu.variableOfSlot;
    const regular = rank === count && rank === this.rows;
    if (!regular) {
      // A chosen variable is marked with position 1, and the others of the set with 0.
      for (let c = 0; c < count; c++) position[head[c]] = 0;
      for (let r = 0; r < this.rows; r++) {
        this.setBasic(chosen[r], true);
        position[chosen[r]] = 1;
      }
      for (let c = 0; c < count; c++) if (position[head[c]] === 0) this.setBasic(head[c], false);
    }
    for (let r = 0; r < this.rows; r++) this.occupy(r, chosen[r], this.x[chosen[r]], this.weightOf[chosen[r]]);
    this.factorStale = false;
    return regular;
  }

  private occupy(r: i32, k: i32, value: f64, weight: f64): void {
    this.head[r] = k;
    this.position[k] = r;
    this.xB[r] = value;
    this.lowerB[r] = this.lower[k];
    this.upperB[r] = this.upper[k];
    this.weight[r] = weight;
  }

  /** Factorises afresh. The point is then stale. */
  refactor(): void {
    if (!this.factorize(SINGULAR)) {
      this.setbacks++;
      this.placeFreeAtBounds();
    }
    this.primalStale = true;
    this.dualStale = true;
  }

  /** Moves each nonbasic variable that is between its bounds to the nearer one. */
  placeFreeAtBounds(): void {
    this.hasFree = false;
    for (let k = 0; k < this.size; k++) {
      if (this.position[k] < 0 && this.move[k] === 0)
        this.placeAtBound(k, this.lower[k] + this.upper[k] - 2 * this.x[k]);
    }
    this.primalStale = true;
  }

  /** Brings the factors and the point up to date, with as little work as that takes. */
  refresh(): void {
    if (this.factorStale) this.refactor();
    if (this.dualStale && this.primalStale) this.age = 0;
    if (this.dualStale) this.computeDuals(this.c, this.d);
    if (this.primalStale) this.computePrimals();
    else if (this.moved.count > 0) this.applyMoves();
    this.moved.clear();
    this.dualStale = false;
    this.primalStale = false;
  }

  /** xB = −B⁻¹N x */
  private computePrimals(): void {
    zeroF64(this.xB, 0, this.rows);
    this.correctPrimals(1);
    if (this.refining) this.correctPrimals(MAGNIFICATION);
  }

  /** xB −= B⁻¹[A −I] x */
  private correctPrimals(magnification: f64): void {
    const b = this.spare;
    b.clear();
    for (let k = 0, size = this.size; k < size; k++) {
      const x = this.value(k);
      if (x !== 0) this.a.addColumn(k, magnification * x, b);
    }
    this.factor.solve(b, b, false);
    this.subtractFromBasics(b, 1 / magnification);
  }

  /** d = c − [A −I]ᵀ B⁻ᵀc_B */
  computeDuals(c: F64, d: F64): void {
    const head = this.head;
    copyF64(c, 0, d, 0, this.size);
    this.correctDuals(d, 1);
    if (this.refining) this.correctDuals(d, MAGNIFICATION);
    for (let r = 0, rows = this.rows; r < rows; r++) d[head[r]] = 0;
  }

  /** d −= [A −I]ᵀ B⁻ᵀd_B */
  private correctDuals(d: F64, magnification: f64): void {
    const y = this.spare;
    const head = this.head;
    y.clear();
    for (let r = 0, rows = this.rows; r < rows; r++) if (d[head[r]] !== 0) y.add(r, magnification * d[head[r]]);
    this.factor.solveTransposed(y, false);
    this.a.subtractRows(y, 1 / magnification, d);
  }

  computeRho(r: i32): void {
    this.rho.clear();
    this.rho.add(r, 1);
    this.factor.solveTransposed(this.rho, true);
  }

  computeRow(): void {
    this.factor.work += (2 * this.row.compute(this.a, this.rho, this.head) + 6 * this.row.count) as f64;
  }

  computeColumn(k: i32): void {
    this.column.clear();
    this.a.addColumn(k, 1, this.column);
    this.factor.solve(this.column, this.column, true);
  }

  /** In place of `computeColumn`, for an exchange that moves no value: only entry r, after `computeRho(r)`. */
  computePivot(r: i32, k: i32): void {
    this.column.clear();
    this.a.addColumn(k, 1, this.column);
    this.column.add(r, this.factor.preparePivot(this.column));
  }

  /** The relative difference between ρᵀaₖ and (B⁻¹aₖ)ᵣ, which are the same pivot. */
  pivotError(r: i32, k: i32): f64 {
    const a = this.a;
    let alpha: f64 = 0;
    for (let p = a.start[k], end = a.start[k + 1]; p < end; p++) alpha += this.rho.value[a.index[p]] * a.value[p];
    return Math.abs(alpha / this.column.value[r] - 1);
  }

  /** Variable k takes position r with this value, after `computeRho` and `computeColumn`. The caller places the other. */
  exchange(r: i32, k: i32, value: f64): void {
    const leaving = this.head[r];
    this.factor.update(r, this.column.value[r]);
    this.a.setBasic(leaving, false);
    this.a.setBasic(k, true);
    this.position[leaving] = -1;
    this.occupy(r, k, value, this.weight[r]);
    this.move[k] = 0;
    this.d[k] = 0;
    this.pivots++;
    this.age++;
  }

  /** Changes a cost by as much as gives its nonbasic variable this reduced cost. */
  shiftCost(k: i32, reducedCost: f64): void {
    this.c[k] += reducedCost - this.d[k];
    this.d[k] = reducedCost;
    this.costsShifted = true;
  }

  restoreCosts(): void {
    if (!this.costsShifted) return;
    copyF64(this.cost, 0, this.c, 0, this.size);
    this.costsShifted = false;
    this.dualStale = true;
  }

  /** The side on which a variable stands, unless its reduced cost clearly wants the other. */
  sideOf(k: i32): f64 {
    return Math.abs(this.d[k]) > this.dualTolerance || this.move[k] === 0 ? this.d[k] : this.move[k];
  }

  /** Changes the working bounds. A nonbasic variable goes to the given side. */
  setWorkingBounds(k: i32, lower: f64, upper: f64, side: f64): void {
    const r = this.position[k];
    this.lower[k] = lower;
    this.upper[k] = upper;
    if (r < 0) this.moveToBound(k, side);
    else if (!this.factorStale) {
      this.lowerB[r] = lower;
      this.upperB[r] = upper;
    }
  }

  restoreBounds(): void {
    if (!this.boundsShifted) return;
    this.boundsShifted = false;
    this.primalStale = true;
    for (let k = 0; k < this.size; k++) this.setWorkingBounds(k, this.min[k], this.max[k], this.sideOf(k));
  }

  /** How far a nonbasic variable's reduced cost is on the wrong side of zero. */
  dualViolation(k: i32): f64 {
    return this.hasFree && this.isFree(k) ? Math.abs(this.d[k]) : -this.d[k] * this.move[k];
  }

  countViolations(): i32 {
    const tolerance = this.primalTolerance;
    let count = 0;
    for (let r = 0; r < this.rows; r++) {
      if (this.xB[r] < this.lowerB[r] - tolerance || this.xB[r] > this.upperB[r] + tolerance) count++;
    }
    return count;
  }

  isPrimalFeasible(): bool {
    const tolerance = this.primalTolerance;
    for (let r = 0; r < this.rows; r++) {
      if (this.xB[r] < this.lowerB[r] - tolerance || this.xB[r] > this.upperB[r] + tolerance) return false;
    }
    return true;
  }

  /** Σ dₖxₖ, which is cᵀx for the costs in use. */
  dualObjective(): f64 {
    const d = this.d;
    const x = this.x;
    let sum: f64 = 0;
    for (let k = 0, size = this.size; k < size; k++) sum += d[k] * x[k];
    return sum;
  }
}
