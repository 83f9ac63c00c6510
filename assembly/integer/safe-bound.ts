import { copyF64, F64, greater, lesser, newF64 } from "../platform";
import { Simplex } from "../simplex";
import { Domain } from "./domain";
import { RowPool } from "./row-pool";
import { FAR, SUM_ERROR } from "./tolerances";

/**
 * A reduced cost that presses on an absent bound is zero within this share of its terms: a tenth of the user's rule.
 */
const DUAL_TOLERANCE: f64 = 1e-9;
/** Where the column has no cost, those terms count as at least this share of a cost's unit. */
const LEAST_SCALE: f64 = 1e-4;
/** They count as at most this, as in src/model/tolerance.ts. */
const LARGEST_SCALE: f64 = 10;
/** Duals come from a solve, and carry this many times the error of their sum. */
const DUAL_ROUNDINGS: f64 = 4;
/** That is forgiven up to this share of the column's cost, or of this share of the objective, as in the user's rule. */
const CEILING: f64 = 1e-6;

/**
 * A bound that holds however wrong the simplex's duals are: Neumaier and Shcherbina (2004).
 *
 * For any y, the objective is at least Σ yᵢ·(its limit) + Σ dⱼ·(its bound), with d = c − Aᵀy. Here d is formed afresh
 * from the unscaled rows, and every sum is lowered by a bound on its own rounding error.
 */
export class SafeBound {
  value: f64 = -Infinity;
  /** How much of what `value` lacks is rounding error, which no better basis would mend. */
  error: f64 = 0;
  /** 1, or the largest cost if that is less. */
  costUnit: f64 = 1;
  reducedCost: F64;
  /** The running size of each reduced cost's sum. */
  size: F64;
  private cost: F64;
  private costSize: F64;

  constructor(cost: F64) {
    this.reducedCost = newF64(cost.length);
    this.size = newF64(cost.length);
    this.cost = newF64(cost.length);
    this.costSize = newF64(cost.length);
    this.setCosts(cost);
  }

  setCosts(cost: F64): void {
    let largest: f64 = 0;
    for (let j = 0; j < this.cost.length; j++) {
      this.cost[j] = cost[j];
      this.costSize[j] = Math.abs(cost[j]);
      largest = greater(this.costSize[j], largest);
    }
    this.costUnit = largest > 0 ? lesser(largest, 1) : 1;
  }

  /** Begins with y = 0. */
  start(offset: f64): void {
    copyF64(this.cost, 0, this.reducedCost, 0, this.cost.length);
    copyF64(this.costSize, 0, this.size, 0, this.cost.length);
    this.value = offset;
    this.error = SUM_ERROR * Math.abs(offset);
  }

  /** A multiplier that presses on an absent limit is taken as zero. */
  addRow(pool: RowPool, row: i32, y: f64): void {
    const limit = y > 0 ? pool.min[row] : pool.max[row];
    if (Math.abs(limit) === Infinity) return;
    const index = pool.index;
    const value = pool.value;
    const d = this.reducedCost;
    const size = this.size;
    for (let p = pool.start[row], end = pool.start[row + 1]; p < end; p++) {
      const j = index[p];
      const term = y * value[p];
      const sum = d[j] - term;
      d[j] = sum;
      size[j] += Math.abs(term) + Math.abs(sum);
    }
    this.value += y * limit;
    this.error += SUM_ERROR * (Math.abs(y * limit) + Math.abs(this.value));
  }

  /** Prices the columns at the domain's bounds. */
  finish(simplex: Simplex, domain: Domain): void {
    const bounds = domain.bounds;
    const d = this.reducedCost;
    const size = this.size;
    let objective: f64 = 0;
    let hasObjective = false;
    let value = this.value;
    let sizes: f64 = 0;
    for (let j = 0, cols = d.length; j < cols; j++) {
      const side = d[j] > 0 ? 2 * j : 2 * j + 1;
      let at = bounds[side];
      // Where rounding may have turned the sign, the other bound is the one that counts.
      if (Math.abs(d[j]) < SUM_ERROR * size[j] && Math.abs(bounds[side ^ 1]) < FAR) {
        sizes += size[j] * Math.abs(bounds[side ^ 1]);
      }
      if (at === 0) continue;
      if (Math.abs(at) >= FAR) {
        if (!hasObjective) objective = simplex.objective();
        hasObjective = true;
        if (this.isNegligible(j, this.cost[j], objective)) at = simplex.value(j);
      }
      if (Math.abs(at) === Infinity) {
        this.value = -Infinity;
        return;
      }
      value += d[j] * at;
      sizes += size[j] * Math.abs(at) + Math.abs(value);
    }
    this.error += SUM_ERROR * sizes;
    this.value = value - this.error;
  }

  private isNegligible(j: i32, cost: f64, objective: f64): bool {
    const size = this.size[j];
    const scale = lesser(greater(size, cost === 0 ? LEAST_SCALE * this.costUnit : 0), LARGEST_SCALE);
    const own = greater(greater(Math.abs(cost), 1), CEILING * Math.abs(objective));
    const rounding = lesser(DUAL_ROUNDINGS * SUM_ERROR * size, CEILING * own);
    return Math.abs(this.reducedCost[j]) <= greater(DUAL_TOLERANCE * scale, rounding);
  }
}
