// Rules that look at one row: empty, redundant, forcing and singleton ones, and bounds for its integers.
import { AT_MAX, AT_MIN, BASIC } from "../model/lp";
import { toInt } from "../platform";
import { fixColumn } from "./columns";
import { transferLimits } from "./limits";
import { FORCING_ROW, Replay, sideTimes } from "./postsolve-stack";
import { BOUND_TIGHTENING, DOUBLETON_EQUATIONS, FORCING_ROWS, REDUNDANT_ROWS, SINGLETON_ROWS } from "./rules";
import { reduceDoubleton } from "./substitution";
import { CLEAR_MISS, CLOSE, roundedDown, roundedUp, sumOrZero } from "./tolerances";
import { WorkingModel } from "./working-model";

/** An implied bound beyond this is of no use to branching, and only costs accuracy. */
const LARGEST_USEFUL_BOUND: f64 = 1e7;

export function reduceRow(d: WorkingModel, i: i32): void {
  d.measure(i);
  const activity = d.activity;
  const least = activity.least(i);
  const most = activity.most(i);
  const lowNoise = d.noise(i, activity.lowSize);
  const highNoise = d.noise(i, activity.highSize);
  const min = d.rowMin[i];
  const max = d.rowMax[i];
  const length = d.rows.length[i];
  if (least > max + lowNoise) noteInfeasible(d, i, least - max, activity.lowSize);
  else if (most < min - highNoise) noteInfeasible(d, i, min - most, activity.highSize);
  else if (dropSpareLimits(d, i, least + lowNoise >= min, most - highNoise <= max, REDUNDANT_ROWS)) return;
  else if (length === 1 && d.uses(SINGLETON_ROWS)) reduceSingleton(d, i);
  else if (least + lowNoise >= max && d.uses(FORCING_ROWS)) forceRow(d, i, AT_MAX);
  else if (most - highNoise <= min && d.uses(FORCING_ROWS)) forceRow(d, i, AT_MIN);
  else if (length === 2 && min === max && d.uses(DOUBLETON_EQUATIONS) && reduceDoubleton(d, i)) return;
  else if (d.hasIntegers && d.uses(BOUND_TIGHTENING)) tightenIntegers(d, i);
}

/** A row that misses by little stays as it is: the solver may yet meet it within its tolerance. */
function noteInfeasible(d: WorkingModel, i: i32, miss: f64, size: f64): void {
  if (miss <= CLEAR_MISS * (1 + size + d.moved[i])) return;
  d.infeasibleRow = i;
  d.isHalted = true;
}

/** Drops the limits of row i that always hold, and says whether the row is gone. An equation goes whole or stays. */
export function dropSpareLimits(d: WorkingModel, i: i32, minHolds: bool, maxHolds: bool, rule: i32): bool {
  if (!d.uses(rule) || (d.isEquation(i) && !(minHolds && maxHolds))) return false;
  const min = minHolds ? -Infinity : d.rowMin[i];
  const max = maxHolds ? Infinity : d.rowMax[i];
  if (min !== d.rowMin[i] || max !== d.rowMax[i] || (minHolds && maxHolds)) d.setLimits(i, min, max);
  return minHolds && maxHolds;
}

function reduceSingleton(d: WorkingModel, i: i32): void {
  const p = d.rows.start[i];
  if (transferLimits(d, d.rows.index[p], d.cols.count + i, d.rows.value[p], 0, -1, 0)) d.dropRow(i);
}

/** Row i reaches this limit only with every variable at a bound. */
function forceRow(d: WorkingModel, i: i32, side: u8): void {
  const rows = d.rows;
  d.stack.putLine(rows, i, -1);
  d.stack.putInt(side);
  d.stack.putInt(d.cols.count + i);
  d.stack.putInt(FORCING_ROW);
  while (rows.length[i] > 0) {
    const p = rows.end(i) - 1;
    fixColumn(d, rows.index[p], sideTimes(side, -rows.value[p]));
  }
  d.dropRow(i);
}

/** Finds the smallest dual that gives each reduced cost the sign for its bound. The column that sets it turns basic. */
export function undoForcingRow(replay: Replay): void {
  const row = replay.takeInt();
  const side = replay.takeInt() as u8;
  const count = replay.takeInt();
  const end = replay.at;
  replay.at -= 2 * count;
  const tape = replay.tape;
  const dual = replay.dual;
  let y: f64 = 0;
  let entering = -1;
  for (let p = replay.at; p < end; p += 2) {
    const ratio = dual[toInt(tape[p])] / tape[p + 1];
    if (side === AT_MIN ? ratio <= y : ratio >= y) continue;
    y = ratio;
    entering = toInt(tape[p]);
  }
  if (entering < 0) return;
  for (let p = replay.at; p < end; p += 2)
    dual[toInt(tape[p])] = sumOrZero(dual[toInt(tape[p])], -y * tape[p + 1], CLOSE);
  dual[row] = y;
  replay.status[row] = side;
  replay.status[entering] = BASIC;
}

function tightenIntegers(d: WorkingModel, i: i32): void {
  const activity = d.activity;
  const rows = d.rows;
  const noise = d.noise(i, activity.lowSize + activity.highSize);
  const lower = d.rowMin[i] - noise;
  const upper = d.rowMax[i] + noise;
  // Two rows can push a bound along one unit at a time.
  if (d.isOverBudget || !(activity.minCanImply(i, lower) || activity.maxCanImply(i, upper))) return;
  d.spend(rows.length[i]);
  for (let p = rows.start[i]; p < rows.end(i); p++) {
    const j = rows.index[p];
    if (d.integer[j] === 0) continue;
    const a = rows.value[p];
    const byMin = activity.overMin(i, j, a, lower);
    const byMax = activity.underMax(i, j, a, upper);
    const min = roundedUp(a > 0 ? byMin : byMax, a);
    const max = roundedDown(a > 0 ? byMax : byMin, a);
    d.tighten(
      j,
      Math.abs(min) <= LARGEST_USEFUL_BOUND ? min : -Infinity,
      Math.abs(max) <= LARGEST_USEFUL_BOUND ? max : Infinity,
    );
  }
}
