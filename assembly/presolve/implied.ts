// Bound tightening, on x and on y. The tighter bounds only show what is redundant: none enters the model.
import { AT_MAX, AT_MIN } from "../model/lp";
import { F64, I32, newF64, newI32, newU8, resizedF64, U8 } from "../platform";
import { Activity } from "./activity";
import { fixColumn } from "./columns";
import { pinRow } from "./limits";
import { dropSpareLimits } from "./rows";
import { BOUND_TIGHTENING, DOMINATED_COLUMNS } from "./rules";
import { closeTo, finite, NEGLIGIBLE, ROUNDING } from "./tolerances";
import { WorkingModel } from "./working-model";

/**
 * For each variable, the tightest bounds that any one line implies. It records which line, since a line must not be
 * found redundant through its own implications.
 */
class Implied {
  min: F64;
  max: F64;
  minSource: I32;
  maxSource: I32;
  /** Lines whose implications still hold. */
  trusted: U8;
  private activity: Activity;

  constructor(activity: Activity) {
    const variables = activity.min.length;
    this.min = resizedF64(activity.min, variables);
    this.max = resizedF64(activity.max, variables);
    this.minSource = newI32(variables);
    this.maxSource = newI32(variables);
    this.trusted = newU8(activity.lines.count);
    this.activity = activity;
  }

  /** Notes what follows from lower ≤ line k ≤ upper. The line has been measured. */
  learn(k: i32, lower: f64, upper: f64): void {
    const activity = this.activity;
    const byMin = activity.minCanImply(k, lower);
    const byMax = activity.maxCanImply(k, upper);
    if (!byMin && !byMax) return;
    const index = activity.lines.index;
    const value = activity.lines.value;
    this.trusted[k] = 1;
    for (let p = activity.lines.start[k], end = activity.lines.end(k); p < end; p++) {
      const a = value[p];
      if (byMin) this.offer(k, index[p], a > 0, activity.overMin(k, index[p], a, lower));
      if (byMax) this.offer(k, index[p], a < 0, activity.underMax(k, index[p], a, upper));
    }
  }

  private offer(k: i32, v: i32, isMin: bool, bound: f64): void {
    const bounds = isMin ? this.min : this.max;
    if (!(isMin ? bound > bounds[v] : bound < bounds[v])) return;
    const sources = isMin ? this.minSource : this.maxSource;
    bounds[v] = bound;
    sources[v] = k;
  }

  /** Whether the bounds that other lines imply keep sign·(line k) ≥ sign·limit. */
  keepsBeyond(k: i32, sign: f64, limit: f64): bool {
    const activity = this.activity;
    const lines = activity.lines;
    let margin = -sign * limit;
    let size = Math.abs(limit);
    for (let p = lines.start[k], end = lines.end(k); p < end; p++) {
      const v = lines.index[p];
      const a = sign * lines.value[p];
      const source = a > 0 ? this.minSource[v] : this.maxSource[v];
      const isTrusted = source !== k && this.trusted[source] !== 0;
      const bounds = a > 0 ? (isTrusted ? this.min : activity.min) : isTrusted ? this.max : activity.max;
      const term = a * bounds[v];
      if (term === -Infinity) return false;
      margin += term;
      size += Math.abs(term);
    }
    return margin >= (ROUNDING * size <= NEGLIGIBLE ? -closeTo(size) : ROUNDING * size * (lines.length[k] as f64));
  }
}

/** Drops the limits of rows that other rows enforce through the bounds they imply. */
export function removeImpliedRows(d: WorkingModel): void {
  if (!d.uses(BOUND_TIGHTENING)) return;
  const m = d.rows.count;
  const implied = new Implied(d.activity);
  for (let i = 0; i < m; i++) if (d.rowGone[i] === 0 && d.refresh(i)) implied.learn(i, d.rowMin[i], d.rowMax[i]);
  for (let i = 0; i < m; i++) {
    if (d.rowGone[i] !== 0 || d.isEquation(i)) continue;
    const minFollows = finite(d.rowMin[i]) && implied.keepsBeyond(i, 1, d.rowMin[i]);
    const maxFollows = finite(d.rowMax[i]) && implied.keepsBeyond(i, -1, d.rowMax[i]);
    if (!minFollows && !maxFollows) continue;
    implied.trusted[i] = 0;
    dropSpareLimits(d, i, minFollows || !finite(d.rowMin[i]), maxFollows || !finite(d.rowMax[i]), BOUND_TIGHTENING);
  }
}

/** A continuous column without a max requires a_jᵀy ≤ c_j, and one without a min the reverse. */
function impliedDuals(d: WorkingModel): Implied {
  const m = d.rows.count;
  const yMin = newF64(m);
  const yMax = newF64(m);
  for (let i = 0; i < m; i++) {
    if (finite(d.rowMax[i])) yMin[i] = -Infinity;
    if (finite(d.rowMin[i])) yMax[i] = Infinity;
  }
  const activity = new Activity(d.cols, yMin, yMax);
  const implied = new Implied(activity);
  for (let j = 0; j < d.cols.count; j++) {
    if (d.cols.length[j] === 0 || d.integer[j] !== 0 || (finite(d.min[j]) && finite(d.max[j]))) continue;
    activity.measure(j);
    implied.learn(j, finite(d.min[j]) ? -Infinity : d.cost[j], finite(d.max[j]) ? Infinity : d.cost[j]);
  }
  return implied;
}

/** Fixes the columns whose reduced cost has a known sign, and pins the rows whose dual cannot be zero. */
export function removeDominatedColumns(d: WorkingModel): void {
  if (!d.uses(DOMINATED_COLUMNS) || d.cols.count === 0) return;
  const y = impliedDuals(d);
  for (let j = 0; j < d.cols.count; j++) {
    if (d.cols.length[j] === 0) continue;
    if (finite(d.min[j]) && y.keepsBeyond(j, -1, d.cost[j])) fixColumn(d, j, AT_MIN);
    else if (finite(d.max[j]) && y.keepsBeyond(j, 1, d.cost[j])) fixColumn(d, j, AT_MAX);
    else continue;
    y.trusted[j] = 0;
  }
  const rows = d.rows;
  for (let i = 0; i < rows.count; i++) {
    if (d.rowGone[i] !== 0 || d.isEquation(i)) continue;
    if (y.min[i] > 0 && y.trusted[y.minSource[i]] !== 0 && finite(d.rowMin[i])) pinRow(d, i, AT_MIN);
    else if (y.max[i] < 0 && y.trusted[y.maxSource[i]] !== 0 && finite(d.rowMax[i])) pinRow(d, i, AT_MAX);
    else continue;
    // What these columns imply rested on the sign of y_i, which an equation no longer has.
    for (let p = rows.start[i]; p < rows.end(i); p++) y.trusted[rows.index[p]] = 0;
  }
}
