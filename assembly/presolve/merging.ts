// Rules that fold a column into a parallel one, or into the slack of its only row.
import { AT_MAX, AT_MIN, AT_ZERO, BASIC } from "../model/lp";
import { greater, lesser } from "../platform";
import { fixColumn } from "./columns";
import { MERGING, Replay, sideTimes } from "./postsolve-stack";
import { SLACK_COLUMNS } from "./rules";
import { CLOSE, finite, isWhole, sumOrZero } from "./tolerances";
import { WorkingModel } from "./working-model";

/** A merged variable's error is its partner's divided by their ratio, so the ratio stays within this and its inverse. */
const LARGEST_RATIO: f64 = 1e4;
/** The work charged for each entry of the row, which is more than a visit because the entries stay on the stack. */
const SLACK_WORK: i32 = 8;

/** A column with one entry and no cost only widens its row. */
export function removeSlackColumns(d: WorkingModel): void {
  const cols = d.cols;
  for (let j = 0; j < cols.count && d.uses(SLACK_COLUMNS) && !d.isOverBudget; j++) {
    if (cols.length[j] !== 1 || d.cost[j] !== 0 || d.integer[j] !== 0 || d.min[j] === d.max[j]) continue;
    const i = cols.index[cols.start[j]];
    const r = -cols.value[cols.start[j]];
    d.spend(SLACK_WORK * d.rows.length[i]);
    if (d.rows.largest(i) > LARGEST_RATIO * Math.abs(r)) continue;
    d.stack.putLine(d.rows, i, j);
    merge(d, cols.count + i, d.rowMin[i], d.rowMax[i], j, r);
    d.setLimits(i, sumOrZero(d.rowMin[i], leastOf(d, j, r), CLOSE), sumOrZero(d.rowMax[i], -leastOf(d, j, -r), CLOSE));
  }
}

/** Column k is r times column j. Removes one of them if their costs and bounds allow it. */
export function reduceParallelColumns(d: WorkingModel, j: i32, k: i32, r: f64): void {
  const excess = sumOrZero(d.cost[k], -r * d.cost[j], CLOSE);
  if (fixIfDominated(d, j, k, r, excess) || fixIfDominated(d, k, j, 1 / r, -excess / r)) return;
  if (excess !== 0 || d.hasIntegers || Math.abs(r) > LARGEST_RATIO || Math.abs(r) * LARGEST_RATIO < 1) return;
  const min = sumOrZero(d.min[j], leastOf(d, k, r), CLOSE);
  const max = sumOrZero(d.max[j], -leastOf(d, k, -r), CLOSE);
  // Two halves of a free variable suit an interior method better than the whole.
  if ((!finite(min) && !finite(max)) || d.min[k] === d.max[k]) return;
  merge(d, j, d.min[j], d.max[j], k, r);
  d.min[j] = min;
  d.max[j] = max;
  d.columnAgenda.add(j);
}

/** The reduced costs obey d_k = r·d_j + excess, and a missing bound of column j gives d_j a sign. */
function fixIfDominated(d: WorkingModel, j: i32, k: i32, r: f64, excess: f64): bool {
  if (d.integer[j] !== 0 && (d.integer[k] === 0 || !isWhole(r))) return false;
  if (excess >= 0 && finite(d.min[k]) && !finite(leastOf(d, j, -r))) fixColumn(d, k, AT_MIN);
  else if (excess <= 0 && finite(d.max[k]) && !finite(leastOf(d, j, r))) fixColumn(d, k, AT_MAX);
  return d.columnGone[k] !== 0;
}

/** The least value of r·x_j. */
function leastOf(d: WorkingModel, j: i32, r: f64): f64 {
  return r * (r > 0 ? d.min[j] : d.max[j]);
}

/** From now on the slot `keeper`, which had these limits, stands for keeper + r·x_k. */
function merge(d: WorkingModel, keeper: i32, min: f64, max: f64, k: i32, r: f64): void {
  const stack = d.stack;
  stack.put(d.max[k]);
  stack.put(d.min[k]);
  stack.put(max);
  stack.put(min);
  stack.put(r);
  stack.putInt(k);
  stack.putInt(keeper);
  stack.putInt(MERGING);
  d.dropColumn(k);
}

/** Splits the sum so that at most one of the two parts is off its limits. */
export function undoMerging(replay: Replay): void {
  const keeper = replay.takeInt();
  const k = replay.takeInt();
  const r = replay.take();
  const min = replay.takeDatum();
  const max = replay.takeDatum();
  const kMin = replay.takeDatum();
  const kMax = replay.takeDatum();
  const x = replay.x;
  const status = replay.status;
  const sum = keeper < replay.cols ? x[keeper] : -replay.lessRow(0);
  const isAtLimit = replay.hasBasis && status[keeper] !== BASIC;
  replay.dual[k] = r * replay.dual[keeper];
  if (isAtLimit) status[k] = sideTimes(status[keeper], r);
  else if (!finite(kMin) && !finite(kMax)) status[k] = AT_ZERO;
  else status[k] = Math.abs(kMin) <= Math.abs(kMax) ? AT_MIN : AT_MAX;
  x[k] = status[k] === AT_MIN ? kMin : status[k] === AT_MAX ? kMax : 0;
  let kept = sum - r * x[k];
  if (!isAtLimit && (kept <= min || kept >= max)) {
    status[keeper] = kept <= min ? AT_MIN : AT_MAX;
    status[k] = BASIC;
    // A sum that is slightly out of range leaves its violation with the keeper, where the solver judged it.
    x[k] = greater(kMin, lesser(kMax, (sum - (kept <= min ? min : max)) / r));
    kept = sum - r * x[k];
  }
  if (keeper < replay.cols) x[keeper] = kept;
}
