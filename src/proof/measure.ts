// How far a point is from feasible, and what multipliers prove, from the program alone and by the rule in
// src/model/tolerance.ts.

import { AT_MIN, AT_ZERO, BASIC } from "../model/answer";
import { Slopes } from "../model/hessian";
import type { Program, SparseMatrix } from "../model/program";
import { costUnit, FAR, LARGEST_SCALE, limitScale, ROUNDING, roundingAllowance, valueUnit } from "../model/tolerance";
import { CompensatedSum, compensatedDot, productError, sumError } from "../numeric/compensated";
import { clamp } from "../numeric/numbers";
import { Activities } from "./activities";

/**
 * The scale of a column without a cost is at least this share of a cost's unit, since all of its terms may be noise.
 */
const LEAST_COLUMN_SCALE = 1e-4;
/** Duals come from a solve, and carry this many times the error of a rounding. */
const DUAL_ROUNDINGS = 4;
/** Beside an objective this many times its size, a reduced cost is as good as zero. */
const OBJECTIVE_TO_COST = 1e6;
/** A reduced cost within this share of its terms is noise, however near its bound is. */
const DUAL_NOISE = 1e-11;

/** The worst violation, and where it is. */
export interface Violation {
  /** The least tolerance that allows it. */
  error: number;
  /** Its size in the model's own units. */
  miss: number;
  kind: "row" | "bound" | "integer";
  at: number;
}

export interface PrimalViolation extends Violation {
  /** The largest miss of a row that was forgiven as rounding. */
  forgiven: number;
}

function record(worst: Violation, miss: number, scale: number, kind: Violation["kind"], at: number): void {
  const error = miss / scale;
  if (error <= worst.error || worst.error === Infinity) return;
  worst.error = Number.isNaN(error) ? Infinity : error;
  worst.miss = miss;
  worst.kind = kind;
  worst.at = at;
}

/** What a quadratic term adds to the costs at x. Undefined for a linear program. */
export function slopesAt({ hessian }: Program, x: Float64Array | undefined): Slopes | undefined {
  return hessian && x && new Slopes(hessian, x);
}

export function objectiveOf(program: Program, x: Float64Array, slopes = slopesAt(program, x)): number {
  const { cost, offset } = program;
  if (!slopes) return compensatedDot(cost, x, offset);
  const sum = new CompensatedSum(offset);
  for (let j = 0; j < cost.length; j++) sum.addProduct(cost[j], x[j]);
  slopes.addSquareTo(sum, 0.5);
  return sum.value;
}

/** The point itself if it lies within its bounds, and otherwise the nearest one that does. Integers stay whole. */
export function withinBounds({ min, max, integer }: Program, x: Float64Array): Float64Array {
  const inside = (value: number, j: number): number => (integer?.[j] ? value : clamp(value, min[j], max[j]));
  for (let j = 0; j < x.length; j++) {
    if (x[j] < min[j] || x[j] > max[j]) return x.map(inside);
  }
  return x;
}

/**
 * The worst violation of a row, a bound or integrality. Rows are judged once the point is within its bounds, so that a
 * large coefficient cannot turn a small miss of a bound into room in a row.
 */
export function primalViolation(
  program: Program,
  x: Float64Array,
  activities = new Activities(program, withinBounds(program, x)),
): PrimalViolation {
  const { rowMin, rowMax, min, max, integer } = program;
  const worst: PrimalViolation = { error: 0, miss: 0, kind: "row", at: -1, forgiven: 0 };
  let unit = 0;
  for (let j = 0; j < min.length; j++) {
    if (!Number.isFinite(x[j])) record(worst, Infinity, 1, "bound", j);
    else if (integer?.[j] && !Number.isInteger(x[j])) record(worst, Infinity, 1, "integer", j);
    else if (x[j] < min[j] || x[j] > max[j]) {
      const bound = x[j] < min[j] ? min[j] : max[j];
      const miss = Math.abs(x[j] - bound);
      unit ||= valueUnit(program);
      if (miss > roundingAllowance(Math.abs(bound), 1)) record(worst, miss, limitScale(bound, unit), "bound", j);
    }
  }
  for (let i = 0; i < rowMin.length; i++) {
    const short = activities.distanceTo(i, rowMin[i]);
    const over = -activities.distanceTo(i, rowMax[i]);
    const limit = short > over ? rowMin[i] : rowMax[i];
    const miss = Math.max(short, over);
    if (miss <= 0) continue;
    if (miss <= activities.rounding(i, limit)) worst.forgiven = Math.max(worst.forgiven, miss);
    else record(worst, miss, activities.scale(i, limit), "row", i);
  }
  return worst;
}

/** The most by which a point misses a row, in the row's own units. */
export function largestMiss(program: Program, x: Float64Array): number {
  const { rowMin, rowMax } = program;
  const activities = new Activities(program, x);
  return rowMin.reduce(
    (most, min, i) => Math.max(most, activities.distanceTo(i, min), -activities.distanceTo(i, rowMax[i])),
    0,
  );
}

/**
 * The first variable of a feasible point that is not where a basis puts it, or −1. Past the columns, a variable is a
 * row's activity. This only tells one side from another, so it is relative.
 */
export function misplaced(
  { min, max, rowMin, rowMax }: Program,
  x: Float64Array,
  activities: Activities,
  basis: ArrayLike<number>,
  tolerance: number,
): number {
  for (let k = 0; k < basis.length; k++) {
    if (basis[k] === BASIC) continue;
    const i = k - x.length;
    const limit =
      basis[k] === AT_ZERO ? 0 : basis[k] === AT_MIN ? (i < 0 ? min[k] : rowMin[i]) : i < 0 ? max[k] : rowMax[i];
    const distance = i < 0 ? limit - x[k] : activities.distanceTo(i, limit);
    const rounding = i < 0 ? 0 : ROUNDING * activities.inexactSize(i, limit);
    const allowed = tolerance * (LARGEST_SCALE + Math.abs(limit)) + rounding;
    if (!(Number.isFinite(limit) && Math.abs(distance) <= allowed)) return k;
  }
  return -1;
}

/** One column's cost + (Hx)ⱼ − aᵀy in twice the precision, and the size of those terms. */
export class ReducedCost {
  size = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly y: Float64Array,
    private readonly slopes?: Slopes,
  ) {}

  of(j: number, cost: number): number {
    const { y, slopes } = this;
    const { start, index, value } = this.matrix;
    let high = cost;
    let low = 0;
    let size = Math.abs(cost);
    if (slopes) {
      high += slopes.high[j];
      low = sumError(cost, slopes.high[j], high) + slopes.low[j];
      size += slopes.size[j];
    }
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const multiplier = -y[index[p]];
      if (multiplier === 0) continue;
      const term = value[p] * multiplier;
      const sum = high + term;
      low += sumError(high, term, sum) + productError(value[p], multiplier, term);
      high = sum;
      size += Math.abs(term);
    }
    this.size = size;
    return high + low;
  }
}

export interface DualBound extends Violation {
  /** The Lagrangian bound. It holds as far as `error` is negligible. */
  readonly bound: number;
  /** The largest reduced cost that points to a better x and was accepted as negligible, over its scale. */
  readonly overlooked: number;
}

/**
 * The bound that row multipliers prove: offset + Σ yᵢ·(its limit) + Σ dⱼ·(its bound), with d = cost − Aᵀy.
 *
 * A multiplier that presses on an absent limit is taken as zero. A reduced cost that presses on an absent bound is a
 * violation, and so may be one that presses on a far bound. It is priced at the feasible point `x`, if there is one,
 * where it adds nothing to the gap.
 *
 * A convex quadratic term lies above its tangent at x, so the same holds with cost + Hx for the cost, less ½xᵀHx.
 * Without a point, that is the tangent at 0.
 */
export function dualBound(
  program: Program,
  y: Float64Array,
  tolerance: number,
  x?: Float64Array,
  slopes = slopesAt(program, x),
): DualBound {
  const { matrix, cost, rowMin, rowMax, min, max } = program;
  const worst: Violation = { error: 0, miss: 0, kind: "bound", at: -1 };
  const signed = new Float64Array(matrix.rows);
  const bound = new CompensatedSum(program.offset);
  for (let i = 0; i < matrix.rows; i++) {
    const limit = y[i] > 0 ? rowMin[i] : rowMax[i];
    if (!Number.isFinite(y[i])) record(worst, Infinity, 1, "row", i);
    if (y[i] === 0 || !Number.isFinite(limit)) continue;
    signed[i] = y[i];
    bound.addProduct(y[i], limit);
  }
  const unit = costUnit(program);
  slopes?.addSquareTo(bound, -0.5);
  const varying = x && (slopes ? objectiveOf(program, x, slopes) - program.offset : compensatedDot(cost, x));
  const negligible = Math.abs(varying ?? 0) / OBJECTIVE_TO_COST;
  const reduced = new ReducedCost(matrix, signed, slopes);
  let overlooked = 0;
  for (let j = 0; j < matrix.cols; j++) {
    const d = reduced.of(j, cost[j]);
    const limit = d > 0 ? min[j] : max[j];
    const value = x ? x[j] : clamp(0, min[j], max[j]);
    if (d === 0 || limit === value) {
      if (d !== 0 && limit !== 0) bound.addProduct(d, limit);
      continue;
    }
    const miss = Math.abs(d);
    const scale = clamp(reduced.size, cost[j] === 0 ? LEAST_COLUMN_SCALE * unit : 0, LARGEST_SCALE);
    const isRounding =
      miss <= roundingAllowance(DUAL_ROUNDINGS * reduced.size, Math.max(Math.abs(cost[j]), negligible));
    const isAbsent = !Number.isFinite(limit);
    const isForgiven = Math.abs(limit - value) >= FAR / 2 ? miss <= tolerance * scale : miss <= DUAL_NOISE * scale;
    if (isAbsent && !isRounding) record(worst, miss, scale, "bound", j);
    const isZero = isAbsent || isRounding || isForgiven;
    const counts = !isRounding && (isZero || miss > tolerance * scale);
    if (counts) overlooked = Math.max(overlooked, miss / Math.max(Math.min(reduced.size, LARGEST_SCALE), unit));
    bound.addProduct(d, isZero ? value : limit);
  }
  return { ...worst, overlooked, bound: x ? withoutRounding(program, x, bound.value, slopes) : bound.value };
}

/** The objective of x in place of a bound that differs from it only because x is made of doubles. */
function withoutRounding(program: Program, x: Float64Array, bound: number, slopes?: Slopes): number {
  const { cost } = program;
  const objective = objectiveOf(program, x, slopes);
  let size = Math.abs(objective);
  for (let j = 0; j < cost.length; j++) size += Math.abs((cost[j] + (slopes?.high[j] ?? 0)) * x[j]);
  return Math.abs(objective - bound) <= roundingAllowance(size, Math.abs(objective)) ? objective : bound;
}
