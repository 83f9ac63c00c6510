import { AT_MAX, AT_MIN, AT_ZERO, BASIC, Lp, Solution } from "../model/lp";
import { Matrix } from "../model/matrix";
import { F64, newF64, U8, zeroF64 } from "../platform";
import { Crossover } from "./crossover";
import { CUTOFF, INFEASIBLE, PIVOT_LIMIT, RUNNING } from "./outcomes";
import { Phases } from "./phases";
import { PrimalSimplex } from "./primal";
import { tableauOf, unscaled, withColumns, withoutRows, withRows } from "./reshape";
import { Snapshot } from "./snapshot";
import { Tableau } from "./tableau";

/** The counted work in one call from the driver: a few milliseconds, after which it can look at the clock. */
export const SLICE: f64 = 4e6;
const NO_LIMIT = 0x7fffffff;
/** The default for bounds and reduced costs in the scaled program, and the usual one among simplex codes. */
const FEASIBILITY_TOLERANCE: f64 = 1e-7;
/**
 * The true dual bound costs a solve. After it has fallen short of the cutoff, this many pivots pass before the next.
 */
const CUTOFF_PATIENCE = 5;
/**
 * Factors with more wear are renewed before `save`. They would be renewed in every probe, and could then not be wound
 * back.
 */
const MOST_SAVED_WEAR: f64 = 0.7;

/**
 * A program with a basis that outlives changes to it. All that goes in or comes out is unscaled.
 *
 * Variable k is a column for k < cols, and after that the activity of row k − cols. So a row's limits are the bounds
 * of its variable, and its multiplier is that variable's reduced cost.
 */
export class Simplex {
  /** For bounds and for reduced costs, in the scaled program. */
  tolerance: f64 = FEASIBILITY_TOLERANCE;
  /** A run ends with CUTOFF once the objective is proven to be at least this. */
  cutoff: f64 = Infinity;
  /** A run ends with PIVOT_LIMIT once `pivots` has reached this. */
  pivotLimit: i32 = NO_LIMIT;
  t: Tableau;
  phases: Phases;
  readonly offset: f64;
  /** Zero after a change of costs. */
  private costUnit: f64 = 0;
  /** Variables whose min exceeds their max. */
  private crossed: i32 = 0;
  private crossover: Crossover | null = null;
  private snapshot: Snapshot | null = null;
  private savedDualFeasible: bool = false;
  private savedCrossed: i32 = 0;
  /** Reduced costs for the true costs, while those in use are shifted. */
  private trueDuals: F64 = newF64(0);

  constructor(lp: Lp) {
    const t = tableauOf(lp);
    this.t = t;
    this.phases = new Phases(t);
    this.offset = lp.offset;
    this.countCrossed();
  }

  get rows(): i32 {
    return this.t.rows;
  }

  get cols(): i32 {
    return this.t.cols;
  }

  get pivots(): i32 {
    return this.t.pivots;
  }

  /** Roughly the nanoseconds spent so far, but the same in every run. */
  get work(): f64 {
    return this.t.factor.work;
  }

  /** Pivots until there is an outcome, or until this much work is done. */
  run(work: f64): i32 {
    const t = this.t;
    const phases = this.phases;
    const end = t.factor.work + work;
    let nextBound = 0;
    this.applyTolerances();
    const crossover = this.crossover;
    if (crossover !== null) {
      if (!crossover.run(work)) return RUNNING;
      this.endCrossover();
    }
    while (this.crossed === 0) {
      const wasBounding = phases.hasDualBound;
      if (wasBounding && phases.dual.objective + this.offset >= this.cutoff && t.pivots >= nextBound) {
        if (this.dualBound() >= this.cutoff) return CUTOFF;
        nextBound = t.pivots + CUTOFF_PATIENCE;
      }
      const pivots = t.pivots;
      const outcome = phases.step();
      if (outcome !== RUNNING) return outcome;
      if (phases.hasDualBound && !wasBounding) phases.dual.objective = t.dualObjective();
      if (t.pivots >= this.pivotLimit && t.pivots > pivots) return PIVOT_LIMIT;
      if (t.factor.work >= end) return RUNNING;
    }
    phases.dual.farkasSign = 0;
    return INFEASIBLE;
  }

  /** Has the next runs go from this point, optimal or nearly so, to a basis. Change nothing until they end. */
  startCrossover(interior: Solution): void {
    this.phases.interrupt();
    this.phases.cold = false;
    this.applyTolerances();
    this.crossover = new Crossover(this.t, this.phases.dual.ratio, interior);
  }

  /** Stops a crossover at the basis that it has reached. */
  endCrossover(): void {
    if (this.crossover !== null) (this.crossover as Crossover).finish();
    this.crossover = null;
  }

  /** Factorises the present basis and computes its point. With the tolerances set, noise then moves no variable. */
  refresh(): void {
    this.applyTolerances();
    this.t.refresh();
  }

  private applyTolerances(): void {
    const t = this.t;
    if (this.costUnit === 0) this.costUnit = t.costUnit();
    const dualTolerance = this.tolerance * this.costUnit;
    if (dualTolerance < t.dualTolerance) this.phases.dualFeasible = false;
    t.primalTolerance = this.tolerance;
    t.dualTolerance = dualTolerance;
    t.pivotTolerance = Math.min(this.tolerance, FEASIBILITY_TOLERANCE);
  }

  /** Has the next run start from fresh and more accurate factors, with refinement, and if asked without any scaling. */
  renew(dropScaling: bool): void {
    this.phases.interrupt();
    if (dropScaling) this.adopt(unscaled(this.t));
    this.t.discardFactors();
    this.t.factor.raisePivotThreshold();
    this.t.refining = true;
  }

  /** Makes the dual tolerance relative to this, whatever the costs are. */
  setCostUnit(unit: f64): void {
    this.phases.interrupt();
    this.t.givenCostUnit = unit;
    this.costUnit = 0;
  }

  setBounds(k: i32, min: f64, max: f64): void {
    const t = this.t;
    const lower = min / t.scale[k];
    const upper = max / t.scale[k];
    if (lower === t.min[k] && upper === t.max[k]) return;
    this.phases.interrupt();
    this.crossed += (lower > upper ? 1 : 0) - (t.min[k] > t.max[k] ? 1 : 0);
    t.min[k] = lower;
    t.max[k] = upper;
    t.setWorkingBounds(k, lower, upper, t.sideOf(k));
    if (t.dualViolation(k) > t.dualTolerance) this.phases.dualFeasible = false;
  }

  setCost(j: i32, cost: f64): void {
    const t = this.t;
    const scaled = cost * t.scale[j];
    if (scaled === t.cost[j]) return;
    this.phases.interrupt();
    this.phases.dualFeasible = false;
    t.restoreCosts();
    if (t.position[j] < 0) t.d[j] += scaled - t.cost[j];
    else t.dualStale = true;
    t.cost[j] = scaled;
    t.c[j] = scaled;
    this.costUnit = 0;
  }

  /** Column i of `byRow` is the i-th new row. The new rows are basic. */
  addRows(byRow: Matrix, min: F64, max: F64): void {
    this.adopt(withRows(this.t, byRow, min, max));
  }

  addColumns(matrix: Matrix, cost: F64, min: F64, max: F64): void {
    this.adopt(withColumns(this.t, matrix, cost, min, max));
  }

  removeRows(drop: U8): void {
    this.adopt(withoutRows(this.t, drop));
  }

  private adopt(t: Tableau): void {
    this.t = t;
    this.phases = new Phases(t);
    this.snapshot = null;
    this.costUnit = 0;
    this.countCrossed();
  }

  private countCrossed(): void {
    const t = this.t;
    this.crossed = 0;
    for (let k = 0; k < t.size; k++) if (t.min[k] > t.max[k]) this.crossed++;
  }

  status(k: i32): u8 {
    const t = this.t;
    if (t.position[k] >= 0) return BASIC;
    if (t.isFree(k)) return AT_ZERO;
    return (t.min[k] === t.max[k] || t.move[k] === 0 ? t.d[k] : t.move[k]) < 0 ? AT_MAX : AT_MIN;
  }

  getBasis(basis: U8): void {
    const move = this.t.move;
    const min = this.t.min;
    const max = this.t.max;
    for (let k = 0, size = this.t.size; k < size; k++) {
      basis[k] = move[k] > 0 && min[k] < max[k] ? AT_MIN : this.status(k);
    }
  }

  /** Any statuses will do: they are repaired where they are no basis. */
  setBasis(basis: U8): void {
    const t = this.t;
    this.phases.interrupt();
    this.phases.dualFeasible = false;
    // Most variables stay as they are when a scenario or a node is restored, and those cost no call.
    const position = t.position;
    const move = t.move;
    const size = t.size;
    for (let k = 0; k < size; k++) if ((basis[k] === BASIC) !== position[k] >= 0) t.setBasic(k, basis[k] === BASIC);
    for (let k = 0; k < size; k++) {
      const side: f64 = basis[k] === AT_MAX ? -1 : 1;
      if (basis[k] !== BASIC && move[k] !== side) t.moveToBound(k, side);
    }
    this.phases.cold = false;
  }

  /** Remembers the bounds, the basis and the point, until the costs or the shape change. */
  save(): void {
    const t = this.t;
    this.phases.interrupt();
    if (!t.factorStale && t.factor.wear() > MOST_SAVED_WEAR) t.refactor();
    t.refresh();
    if (this.snapshot === null) this.snapshot = new Snapshot(t);
    (this.snapshot as Snapshot).save();
    this.savedDualFeasible = this.phases.dualFeasible;
    this.savedCrossed = this.crossed;
  }

  restore(): void {
    this.phases.interrupt();
    (this.snapshot as Snapshot).restore();
    this.phases.dualFeasible = this.savedDualFeasible;
    this.crossed = this.savedCrossed;
  }

  min(k: i32): f64 {
    return this.t.min[k] * this.t.scale[k];
  }

  max(k: i32): f64 {
    return this.t.max[k] * this.t.scale[k];
  }

  cost(j: i32): f64 {
    return this.t.cost[j] / this.t.scale[j];
  }

  value(k: i32): f64 {
    return this.t.value(k) * this.t.scale[k];
  }

  reducedCost(k: i32): f64 {
    return this.t.d[k] / this.t.scale[k];
  }

  objective(): f64 {
    const t = this.t;
    let sum: f64 = 0;
    for (let j = 0; j < t.cols; j++) sum += t.cost[j] * t.value(j);
    return sum + this.offset;
  }

  /** The Lagrangian bound of the present basis, for the true costs and bounds. It holds in any state. */
  dualBound(): f64 {
    const t = this.t;
    const d = this.exactDuals();
    const min = t.min;
    const max = t.max;
    let sum: f64 = 0;
    for (let k = 0, size = t.size; k < size; k++) {
      if (d[k] === 0) continue;
      const limit = d[k] > 0 ? min[k] : max[k];
      sum += d[k] * (Math.abs(limit) === Infinity && Math.abs(d[k]) <= t.dualTolerance ? t.x[k] : limit);
    }
    return sum + this.offset;
  }

  private exactDuals(): F64 {
    const t = this.t;
    if (t.factorStale || t.dualStale) {
      this.phases.dualFeasible = false;
      t.refresh();
    }
    if (!t.costsShifted) return t.d;
    if (this.trueDuals.length !== t.size) this.trueDuals = newF64(t.size);
    t.computeDuals(t.cost, this.trueDuals);
    return this.trueDuals;
  }

  getValues(x: F64): void {
    for (let j = 0; j < this.cols; j++) x[j] = this.value(j);
  }

  /** The multipliers that `dualBound` rests on. */
  getDuals(y: F64): void {
    const d = this.exactDuals();
    for (let i = 0, k = this.cols; i < this.rows; i++, k++) y[i] = d[k] / this.t.scale[k];
  }

  getSolution(solution: Solution): void {
    this.getDuals(solution.y);
    this.getValues(solution.x);
    this.getBasis(solution.basis);
    solution.hasBasis = true;
  }

  /** After INFEASIBLE: multipliers, positive for a row's min, that prove it. */
  getFarkas(y: F64): void {
    const t = this.t;
    const dual = this.phases.dual;
    this.unscaleRho(dual.farkasSign, y);
    if (!t.refining || dual.farkasSign === 0) return;
    // The same row of B⁻¹, refined, is the duals for a cost on that one variable.
    const cost = newF64(t.size);
    const d = newF64(t.size);
    cost[dual.farkasVariable] = dual.farkasSign;
    t.computeDuals(cost, d);
    for (let i = 0, k = t.cols; i < t.rows; i++, k++) y[i] = (d[k] - cost[k]) / t.scale[k];
  }

  /** After UNBOUNDED: a direction in which the objective falls for ever. */
  getRay(ray: F64): void {
    const t = this.t;
    const primal = this.phases.primal as PrimalSimplex;
    zeroF64(ray, 0, t.cols);
    if (primal.entering < t.cols) ray[primal.entering] = primal.sign * t.scale[primal.entering];
    for (let r = 0; r < t.rows; r++) {
      const k = t.head[r];
      if (k < t.cols) ray[k] = -primal.sign * t.column.value[r] * t.scale[k];
    }
  }

  basicVariable(r: i32): i32 {
    return this.t.head[r];
  }

  /** Multipliers u for which Σ uᵢ(Aᵢx − sᵢ) has coefficient 1 for `basicVariable(r)` and 0 for the other basic ones. */
  inverseRow(r: i32, out: F64): void {
    this.t.computeRho(r);
    this.unscaleRho(this.t.scale[this.t.head[r]], out);
  }

  private unscaleRho(factor: f64, out: F64): void {
    const t = this.t;
    for (let i = 0; i < t.rows; i++) out[i] = (factor * t.rho.value[i]) / t.scale[t.cols + i];
  }
}
