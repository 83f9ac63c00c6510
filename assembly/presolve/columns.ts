// Rules that look at one column. A row "locks" a variable in a direction if moving that way can violate it.
//
// - A column whose bounds are equal is fixed.
// - Dual fixing: a column that no row locks in its cheaper direction is fixed at that bound.
// - If that bound is infinite and the cost is zero, the column can meet all its rows, and they go with it.
import { AT_MAX, AT_MIN, AT_ZERO, BASIC } from "../model/lp";
import { FIXING, FORCING_COLUMN, Replay, sideTimes } from "./postsolve-stack";
import { FIXED_COLUMNS, UNOPPOSED_COLUMNS } from "./rules";
import { finite } from "./tolerances";
import { WorkingModel } from "./working-model";

export function reduceColumn(d: WorkingModel, j: i32): void {
  if (d.min[j] === d.max[j] && d.uses(FIXED_COLUMNS)) {
    fixColumn(d, j, AT_MIN);
    return;
  }
  d.announceBounds(j);
  if (!d.uses(UNOPPOSED_COLUMNS)) return;
  const cost = d.cost[j];
  const falls = cost >= 0 && lockingRow(d, j, -1) === NONE;
  const rises = cost <= 0 && lockingRow(d, j, 1) === NONE;
  if (falls && finite(d.min[j])) fixColumn(d, j, AT_MIN);
  else if (rises && finite(d.max[j])) fixColumn(d, j, AT_MAX);
  // With a cost, the column is a ray, and stays for the solver to find.
  else if ((falls || rises) && cost === 0 && (d.integer[j] === 0 || d.cols.length[j] === 0)) {
    removeForcingColumn(d, j, rises ? 1 : -1);
  }
}

const NONE: i32 = -1;
const SEVERAL: i32 = -2;

/** The position in column j of the only row that locks it in this direction. Negative if none or several do. */
export function lockingRow(d: WorkingModel, j: i32, direction: f64): i32 {
  const index = d.cols.index;
  const value = d.cols.value;
  let found = NONE;
  for (let p = d.cols.start[j], end = d.cols.end(j); p < end; p++) {
    if (!finite(d.limitAhead(index[p], direction * value[p]))) continue;
    if (found !== NONE) return SEVERAL;
    found = p;
  }
  return found;
}

/** Removes column j at one of its bounds, or at zero. */
export function fixColumn(d: WorkingModel, j: i32, side: u8): void {
  const x: f64 = side === AT_MIN ? d.min[j] : side === AT_MAX ? d.max[j] : 0;
  const cols = d.cols;
  const stack = d.stack;
  stack.putLine(cols, j, -1);
  stack.put(d.cost[j]);
  stack.put(x);
  stack.putInt(side);
  stack.putInt(j);
  stack.putInt(FIXING);
  if (x !== 0) for (let p = cols.start[j]; p < cols.end(j); p++) d.moveToLimits(cols.index[p], cols.value[p], x);
  d.offset += d.cost[j] * x;
  d.dropColumn(j);
}

export function undoFixing(replay: Replay): void {
  const j = replay.takeInt();
  replay.status[j] = replay.takeInt() as u8;
  replay.x[j] = replay.takeDatum();
  replay.dual[j] = replay.lessColumn(replay.takeDatum());
}

/** A column that costs nothing and can go for ever in a direction that helps all its rows takes them with it. */
function removeForcingColumn(d: WorkingModel, j: i32, direction: f64): void {
  const cols = d.cols;
  const stack = d.stack;
  while (cols.length[j] > 0) {
    const p = cols.end(j) - 1;
    const i = cols.index[p];
    stack.putLine(d.rows, i, j);
    stack.put(d.limitAhead(i, -direction * cols.value[p]));
    stack.put(cols.value[p]);
    stack.put(direction);
    stack.putInt(cols.count + i);
    stack.putInt(j);
    stack.putInt(FORCING_COLUMN);
    d.dropRow(i);
  }
  fixColumn(d, j, finite(d.min[j]) ? AT_MIN : finite(d.max[j]) ? AT_MAX : AT_ZERO);
}

/** Moves the column just far enough to meet one of its rows. */
export function undoForcingColumn(replay: Replay): void {
  const j = replay.takeInt();
  const row = replay.takeInt();
  const direction = replay.take();
  const a = replay.take();
  const needed = replay.lessRow(replay.takeDatum()) / a;
  if (!(direction * (needed - replay.x[j]) > 0)) return;
  replay.x[j] = needed;
  replay.status[replay.status[j] === BASIC ? replay.stopper : j] = BASIC;
  replay.status[row] = sideTimes(AT_MIN, direction * a);
  replay.stopper = row;
}
