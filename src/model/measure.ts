// How far a point is from feasible, and what multipliers prove, computed from the program alone.
//
// A violation is measured against the size of the terms that make it up, so that units do not matter. That size is
// capped by the program's largest limit (or cost), so that a huge point cannot excuse a violation, and it leaves out
// integer variables, which are exact, so that a large coefficient cannot either.
import type { Program } from "./program";

/** The share of a sum's terms that rounding can account for. No violation this small is held against a point. */
export const ROUNDING = 1e-14;
/** A reduced cost this small against its terms is noise from solving for y, however far away its bound is. */
const DUAL_NOISE = 1e-11;

/** The worst relative violation, and where it is. */
export interface Violation {
  error: number;
  kind: "row" | "bound" | "integer";
  at: number;
}

function record(worst: Violation, error: number, kind: Violation["kind"], at: number): void {
  if (error <= worst.error || worst.error === Infinity) return;
  worst.error = Number.isNaN(error) ? Infinity : error;
  worst.kind = kind;
  worst.at = at;
}

function largestFinite(values: Float64Array): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) {
    const size = Math.abs(values[k]);
    if (size > largest && size < Infinity) largest = size;
  }
  return largest;
}

export function objectiveOf({ cost, offset }: Program, x: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < cost.length; j++) sum += cost[j] * x[j];
  return sum + offset;
}

/** The worst violation of a row, a bound or integrality. */
export function primalViolation(program: Program, x: Float64Array): Violation {
  const { matrix, rowMin, rowMax, min, max, integer } = program;
  const { rows, cols, start, index, value } = matrix;
  const worst: Violation = { error: 0, kind: "row", at: -1 };
  // For each row: its activity, the size of its continuous terms, the size of its integer terms.
  const sums = new Float64Array(3 * rows);
  for (let j = 0; j < cols; j++) {
    const xj = x[j];
    const exact = integer?.[j] ?? 0;
    const outside = Number.isFinite(xj) ? Math.max(min[j] - xj, xj - max[j]) : Infinity;
    if (outside > 0) record(worst, exact ? outside : outside / (1 + Math.abs(xj)), "bound", j);
    if (exact && !Number.isInteger(xj)) record(worst, Infinity, "integer", j);
    if (xj === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = value[p] * xj;
      sums[3 * index[p]] += term;
      sums[3 * index[p] + 1 + exact] += Math.abs(term);
    }
  }
  let cap = -1;
  for (let i = 0; i < rows; i++) {
    const activity = sums[3 * i];
    const size = sums[3 * i + 1];
    const excess = Math.max(rowMin[i] - activity, activity - rowMax[i]) - ROUNDING * (size + sums[3 * i + 2]);
    if (excess <= 0) continue;
    if (cap < 0) cap = Math.max(largestFinite(rowMin), largestFinite(rowMax), largestFinite(min), largestFinite(max));
    record(worst, excess / (1 + Math.min(size, cap)), "row", i);
  }
  return worst;
}

/** The objective of x in place of a bound that differs from it by no more than the objective's own rounding. */
function withoutRounding(program: Program, x: Float64Array, bound: number): number {
  const { cost, offset } = program;
  let size = Math.abs(offset);
  for (let j = 0; j < cost.length; j++) size += Math.abs(cost[j] * x[j]);
  const objective = objectiveOf(program, x);
  return Math.abs(objective - bound) <= ROUNDING * size ? objective : bound;
}

export interface DualBound extends Violation {
  /** The Lagrangian bound. It holds as far as `error` is negligible. */
  readonly bound: number;
}

/**
 * The bound that row multipliers prove: offset + Σ yᵢ·(its limit) + Σ dⱼ·(its bound), with d = cost − Aᵀy.
 *
 * A multiplier that presses on an absent limit is taken as zero. A reduced cost that presses on an absent bound is a
 * violation, and is priced at `x` if there is one, where it adds nothing to the gap.
 */
export function dualBound(program: Program, y: Float64Array, x?: Float64Array): DualBound {
  const { matrix, cost, rowMin, rowMax, min, max } = program;
  const { rows, cols, start, index, value } = matrix;
  const worst: Violation = { error: 0, kind: "bound", at: -1 };
  const signed = new Float64Array(rows);
  let bound = 0;
  for (let i = 0; i < rows; i++) {
    const limit = y[i] > 0 ? rowMin[i] : rowMax[i];
    if (!Number.isFinite(y[i])) record(worst, Infinity, "row", i);
    if (!Number.isFinite(limit)) continue;
    signed[i] = y[i];
    bound += y[i] * limit;
  }
  const cap = largestFinite(cost);
  for (let j = 0; j < cols; j++) {
    let d = cost[j];
    let size = Math.abs(d);
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = value[p] * signed[index[p]];
      d -= term;
      size += Math.abs(term);
    }
    const limit = d > 0 ? min[j] : max[j];
    if (!Number.isFinite(limit)) {
      record(worst, (Math.abs(d) - ROUNDING * size) / (1 + Math.min(size, cap)), "bound", j);
      bound += d * (x ? x[j] : 0);
    } else bound += d * (x && Math.abs(d) <= DUAL_NOISE * size ? x[j] : limit);
  }
  bound += program.offset;
  return { error: worst.error, kind: worst.kind, at: worst.at, bound: x ? withoutRounding(program, x, bound) : bound };
}
