import { F64, greater, I32, lesser, newF64, newI32, newU8, U8 } from "../../platform";
import { Relaxation } from "../relaxation";
import { SparseSum } from "../sparse-sum";
import { INTEGRALITY, OPEN_RANGE, SUM_ERROR } from "../tolerances";
import { CutBuilder } from "./builder";
import { VariableBounds } from "./variable-bounds";

/**
 * A sum of rows, relaxed to Σ aₖzₖ − Σ gₖsₖ ≤ rhs with integer z ≥ 0, continuous s ≥ 0 and g > 0: each z and s is the
 * distance of a variable from one of its bounds. A variable is a column or, past the columns, a row's activity.
 *
 * The integer terms are the first `count`; the continuous ones are the last, from `firstContinuous` on.
 */
export class Knapsack {
  count: i32 = 0;
  firstContinuous: i32 = 0;
  rhs: f64 = 0;
  /** The size of the terms that went into `rhs`. */
  size: f64 = 0;
  /** The most by which rounding can have made the knapsack too tight, at any point of the domain. */
  error: f64 = 0;
  weight: F64;
  /** The term's value at the relaxed point, and the most that it can be. */
  point: F64;
  range: F64;
  /** Σ gₖsₖ at the point, and Σ gₖ². */
  continuousPoint: f64 = 0;
  continuousSquares: f64 = 0;
  /** The number of continuous terms that are nearest to a variable bound, on the side on which they do not drop out. */
  outflows: i32 = 0;
  /** For a separator to fill with its cut's coefficients. */
  cut: F64;
  /** Twice the variable, plus one if the term is measured from its max. */
  private boundIndex: I32;
  private usesBinary: U8;
  private integers: SparseSum;
  private relaxation: Relaxation;
  private variableBounds: VariableBounds;
  private builder: CutBuilder;

  constructor(relaxation: Relaxation, variableBounds: VariableBounds, builder: CutBuilder, variables: i32) {
    this.relaxation = relaxation;
    this.variableBounds = variableBounds;
    this.builder = builder;
    this.weight = newF64(variables);
    this.point = newF64(variables);
    this.range = newF64(variables);
    this.cut = newF64(variables);
    this.boundIndex = newI32(variables);
    this.usesBinary = newU8(variables);
    this.integers = new SparseSum(variables);
  }

  /**
   * Takes sign·Σ (sum's terms) ≤ 0. False if it has a free variable, or no integer one off its bounds.
   * With `shedOutflows`, an outflow is dropped instead of measured from its variable bound, as in a flow cover.
   */
  load(sum: SparseSum, sign: f64, shedOutflows: bool): bool {
    const integers = this.integers;
    const x = this.relaxation.x;
    integers.clear();
    this.count = 0;
    this.firstContinuous = this.weight.length;
    this.rhs = 0;
    this.size = 0;
    this.error = 0;
    this.continuousPoint = 0;
    this.continuousSquares = 0;
    this.outflows = 0;
    for (let k = 0; k < sum.count; k++) {
      const variable = sum.index[k];
      const a = sign * sum.value[variable];
      const extent = variable < x.length ? this.relaxation.extent(variable) : 0;
      if (variable < x.length) this.size += sum.size[variable] * (1 + Math.abs(x[variable]));
      this.error += SUM_ERROR * sum.size[variable] * extent;
      if (sum.hasCancelled(variable)) {
        const limit = this.limit(a > 0 ? 2 * variable : 2 * variable + 1);
        if (Math.abs(limit) < Infinity) this.shift(a, limit);
        else this.error += Math.abs(a) * extent;
      } else if (this.isInteger(variable)) integers.add(variable, a);
      else this.addContinuous(variable, a, shedOutflows);
    }
    let inside = false;
    for (let k = 0; k < integers.count; k++) {
      const variable = integers.index[k];
      if (variable < x.length) this.error += SUM_ERROR * integers.size[variable] * this.relaxation.extent(variable);
      if (this.addInteger(variable, integers.value[variable])) inside = true;
    }
    return inside && this.size < Infinity;
  }

  /** Complements an integer term: measures it from its other bound. */
  flip(k: i32): void {
    this.shift(this.weight[k], this.range[k]);
    this.weight[k] = -this.weight[k];
    this.point[k] = this.range[k] - this.point[k];
    this.boundIndex[k] ^= 1;
  }

  /** Submits Σ cutₖzₖ − scale·Σ gₖsₖ ≤ rhs, in the model's columns. The error counts as one more such term. */
  emit(rhs: f64, scale: f64): bool {
    this.builder.begin(rhs + scale * this.error);
    for (let k = 0; k < this.count; k++) {
      if (this.cut[k] !== 0) this.restore(k, this.cut[k], Math.abs(this.cut[k]) + scale * Math.abs(this.weight[k]));
      else this.builder.raise(0, scale * Math.abs(this.weight[k]) * lesser(this.range[k], OPEN_RANGE));
    }
    for (let k = this.firstContinuous; k < this.weight.length; k++) {
      this.restore(k, -scale * this.weight[k], scale * this.weight[k]);
    }
    return this.builder.submit();
  }

  private isInteger(variable: i32): bool {
    const relaxation = this.relaxation;
    const row = variable - relaxation.domain.cols;
    if (row >= 0) return relaxation.pool.integral[relaxation.rowOf[row]] !== 0;
    if (relaxation.domain.integer[variable] === 0) return false;
    // A general integer that rests on a variable bound says more as a continuous variable.
    const bounds = this.variableBounds;
    const min = 2 * variable;
    const x = relaxation.x[variable];
    if (x - this.limit(min) < INTEGRALITY || this.limit(min + 1) - x < INTEGRALITY) return true;
    return bounds.distance[min] > INTEGRALITY && bounds.distance[min + 1] > INTEGRALITY;
  }

  private limit(boundIndex: i32): f64 {
    const relaxation = this.relaxation;
    const at = (boundIndex >> 1) - relaxation.domain.cols;
    if (at < 0) return relaxation.domain.global[boundIndex];
    const pool = relaxation.pool;
    const row = relaxation.rowOf[at];
    if ((boundIndex & 1) !== 0)
      return pool.integral[row] !== 0 ? Math.floor(pool.max[row] + INTEGRALITY) : pool.max[row];
    return pool.integral[row] !== 0 ? Math.ceil(pool.min[row] - INTEGRALITY) : pool.min[row];
  }

  private shift(a: f64, by: f64): void {
    this.rhs -= a * by;
    this.size += Math.abs(a * by);
    if (by !== 0) this.error += SUM_ERROR * (Math.abs(a * by) + Math.abs(this.rhs));
  }

  private addContinuous(variable: i32, a: f64, shedOutflows: bool): void {
    const bounds = this.variableBounds;
    const isColumn = variable < this.relaxation.domain.cols;
    const value = this.relaxation.simplex.value(variable);
    const min = 2 * variable;
    if (this.limit(min) === this.limit(min + 1)) {
      this.shift(a, this.limit(min));
      return;
    }
    const below = isColumn ? bounds.distance[min] : value - this.limit(min);
    const above = isColumn ? bounds.distance[min + 1] : this.limit(min + 1) - value;
    // On a tie, a variable bound beats a plain one, and then the side on which the term drops out.
    const dropping = a > 0 ? min : min + 1;
    let boundIndex = dropping;
    if (Math.abs(below - above) > INTEGRALITY) boundIndex = below < above ? min : min + 1;
    else if (isColumn && bounds.binary[boundIndex] < 0 && bounds.binary[boundIndex ^ 1] >= 0) boundIndex ^= 1;
    if (
      boundIndex !== dropping &&
      isColumn &&
      bounds.binary[boundIndex] >= 0 &&
      Math.abs(this.limit(dropping)) < Infinity
    ) {
      if (shedOutflows) boundIndex = dropping;
      this.outflows++;
    }
    const usesBinary = isColumn && bounds.binary[boundIndex] >= 0;
    if (usesBinary) this.integers.add(bounds.binary[boundIndex], a * bounds.slope[boundIndex]);
    this.shift(a, usesBinary ? bounds.base[boundIndex] : this.limit(boundIndex));
    const g = boundIndex === min ? -a : a;
    if (g < 0) return;
    const k = --this.firstContinuous;
    this.boundIndex[k] = boundIndex;
    this.usesBinary[k] = usesBinary ? 1 : 0;
    this.weight[k] = g;
    this.continuousPoint += g * greater(0, boundIndex === min ? below : above);
    this.continuousSquares += g * g;
  }

  /** Says whether the variable lies strictly between its bounds. */
  private addInteger(variable: i32, a: f64): bool {
    if (a === 0) return false;
    const min = this.limit(2 * variable);
    const max = this.limit(2 * variable + 1);
    const value = this.relaxation.simplex.value(variable);
    const fromMax = max - value < value - min;
    this.shift(a, fromMax ? max : min);
    if (min === max) return false;
    const k = this.count++;
    this.boundIndex[k] = 2 * variable + (fromMax ? 1 : 0);
    this.usesBinary[k] = 0;
    this.weight[k] = fromMax ? -a : a;
    this.point[k] = fromMax ? max - value : value - min;
    this.range[k] = max - min;
    return this.point[k] > INTEGRALITY;
  }

  /** Adds a term to the builder. Its coefficient was computed from numbers of this size. */
  private restore(k: i32, coefficient: f64, size: f64): void {
    const builder = this.builder;
    const relaxation = this.relaxation;
    const bounds = this.variableBounds;
    const boundIndex = this.boundIndex[k];
    const a = (boundIndex & 1) !== 0 ? -coefficient : coefficient;
    const row = (boundIndex >> 1) - relaxation.domain.cols;
    if (row < 0) builder.terms.addSized(boundIndex >> 1, a, size);
    else builder.terms.addSizedRow(relaxation.pool, relaxation.rowOf[row], a, size);
    const base = this.usesBinary[k] === 0 ? this.limit(boundIndex) : bounds.base[boundIndex];
    builder.raise(a * base, size * Math.abs(base));
    if (this.usesBinary[k] === 0) return;
    builder.terms.addSized(
      bounds.binary[boundIndex],
      -a * bounds.slope[boundIndex],
      size * Math.abs(bounds.slope[boundIndex]),
    );
  }
}
