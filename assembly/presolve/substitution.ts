// Rules that solve an equation for one of its variables and substitute that everywhere. The variable's bounds must not
// be lost. In a doubleton equation they pass to the other variable. Otherwise the column must be "implied free": its
// rows already enforce its bounds.
import { AT_MAX, AT_MIN, BASIC } from "../model/lp";
import { lockingRow } from "./columns";
import { pinRow, transferLimits } from "./limits";
import { Replay, SUBSTITUTING, sideTimes } from "./postsolve-stack";
import { FREE_COLUMNS } from "./rules";
import { CANCELLED, closeTo, finite, isWhole, NEGLIGIBLE, ROUNDING, sumOrZero } from "./tolerances";
import { WorkingModel } from "./working-model";

/** A pivot is at least this share of the largest entry in its row or in its column, which limits growth. */
const PIVOT_SHARE: f64 = 0.01;
/** It is also this share of the largest in its row: the variable's error is the row's divided by the pivot. */
const LEAST_PIVOT_SHARE: f64 = 1e-4;
/** How many entries a substitution may add to the model, less those that it removes. */
const FILL_LIMIT: i32 = 6;
/** The same for a column without bounds. It is higher because free variables slow an interior point method. */
const FREE_FILL_LIMIT: i32 = 12;
/**
 * Entries that are written onto existing ones are no fill. That is counted only up to this multiple of the fill
 * allowed.
 */
const MOST_OVERLAP: i32 = 4;
/**
 * The work charged for each entry of the row and the column, which is more than a visit because they stay on the stack.
 */
const SUBSTITUTION_WORK: i32 = 8;

/** a_j·x_j + a_k·x_k = b: one variable takes the other's bounds and its place. */
export function reduceDoubleton(d: WorkingModel, i: i32): bool {
  const rows = d.rows;
  const p = rows.start[i];
  // Merging the shorter column into the longer keeps a chain of such equations cheap.
  const shorter = d.cols.length[rows.index[p]] <= d.cols.length[rows.index[p + 1]] ? p : p + 1;
  const longer = 2 * p + 1 - shorter;
  return !d.isOverBudget && (solveDoubleton(d, i, shorter, longer) || solveDoubleton(d, i, longer, shorter));
}

function solveDoubleton(d: WorkingModel, i: i32, leaving: i32, staying: i32): bool {
  const j = d.rows.index[leaving];
  const a = d.rows.value[leaving];
  const other = d.rows.value[staying];
  if (Math.abs(a) < PIVOT_SHARE * Math.abs(other) || !suitsIntegers(d, i, j, a)) return false;
  if (!transferLimits(d, d.rows.index[staying], j, -other / a, d.rowMin[i] / a, d.cols.count + i, other)) return false;
  substitute(d, i, j, a);
  return true;
}

/** Substitutes each column of these lengths whose bounds its rows already enforce. */
export function substituteFreeColumns(d: WorkingModel, shortest: i32, longest: i32): void {
  const length = d.cols.length;
  for (let j = 0; j < length.length && d.uses(FREE_COLUMNS) && !d.isOverBudget; j++) {
    if (length[j] >= shortest && length[j] <= longest) substituteIfFree(d, j);
  }
}

function substituteIfFree(d: WorkingModel, j: i32): void {
  if (hasEquation(d, j)) {
    if (isImplied(d, j, AT_MIN, -1, 0) && isImplied(d, j, AT_MAX, -1, 0)) pivotAt(d, j, shortestEquation(d, j), AT_MIN);
  } else if (d.integer[j] === 0) {
    if (d.cost[j] >= 0) substituteByTightRow(d, j, -1);
    if (d.cost[j] <= 0 && d.columnGone[j] === 0) substituteByTightRow(d, j, 1);
  }
}

/** If one row alone keeps a free variable from where its cost draws it, that row is tight at some optimum. */
function substituteByTightRow(d: WorkingModel, j: i32, direction: f64): void {
  const p = lockingRow(d, j, direction);
  if (p < 0) return;
  const i = d.cols.index[p];
  const sign = direction * d.cols.value[p];
  const b = d.limitAhead(i, sign);
  if (isImplied(d, j, AT_MIN, i, b) && isImplied(d, j, AT_MAX, i, b)) pivotAt(d, j, p, sideTimes(AT_MAX, sign));
}

/** Substitutes column j by the row at position p, held at this limit, unless that would do harm. */
function pivotAt(d: WorkingModel, j: i32, p: i32, side: u8): void {
  const i = d.cols.index[p];
  const a = d.cols.value[p];
  if (!staysSparse(d, i, j) || !isStable(d, i, j, a) || !suitsIntegers(d, i, j, a)) return;
  if (!d.isEquation(i)) pinRow(d, i, side);
  substitute(d, i, j, a);
}

function hasEquation(d: WorkingModel, j: i32): bool {
  const index = d.cols.index;
  for (let p = d.cols.start[j], end = d.cols.end(j); p < end; p++) if (d.isEquation(index[p])) return true;
  return false;
}

/** The position in column j of its shortest equation, among those with a fair pivot if any has one. */
function shortestEquation(d: WorkingModel, j: i32): i32 {
  const cols = d.cols;
  const length = d.rows.length;
  const fair = PIVOT_SHARE * cols.largest(j);
  let best = -1;
  let bestScore = Infinity;
  for (let p = cols.start[j], end = cols.end(j); p < end; p++) {
    const i = cols.index[p];
    if (!d.isEquation(i)) continue;
    const score = (Math.abs(cols.value[p]) < fair ? length[i] + cols.count : length[i]) as f64;
    if (score >= bestScore) continue;
    best = p;
    bestScore = score;
  }
  return best;
}

/** Whether some row enforces this bound of column j, given that row `pinned`, unless it is −1, equals b. */
function isImplied(d: WorkingModel, j: i32, side: u8, pinned: i32, b: f64): bool {
  const bound = side === AT_MIN ? d.min[j] : d.max[j];
  if (!finite(bound)) return true;
  const cols = d.cols;
  const index = cols.index;
  const value = cols.value;
  const outwards: f64 = side === AT_MIN ? -1 : 1;
  const noise = closeTo(Math.abs(bound));
  for (let p = cols.start[j], end = cols.end(j); p < end; p++) {
    const i = index[p];
    const a = value[p];
    const limit = i === pinned ? b : d.limitAhead(i, outwards * a);
    if (!finite(limit) || !d.refresh(i)) continue;
    const implied = outwards * a > 0 ? d.activity.underMax(i, j, a, limit) : d.activity.overMin(i, j, a, limit);
    if (outwards * (implied - bound) <= noise) return true;
  }
  return false;
}

function isStable(d: WorkingModel, i: i32, j: i32, a: f64): bool {
  d.spend(d.rows.length[i]);
  const share = Math.abs(a) / d.rows.largest(i);
  return share >= PIVOT_SHARE || (share >= LEAST_PIVOT_SHARE && Math.abs(a) >= PIVOT_SHARE * d.cols.largest(j));
}

function suitsIntegers(d: WorkingModel, i: i32, j: i32, a: f64): bool {
  return !d.hasIntegers || (keepsIntegrality(d, i, j, a) && keepsDigits(d, i, j, a));
}

/** Whether the multiples of row i that go into the cost and the other rows are small enough to round harmlessly. */
function keepsDigits(d: WorkingModel, i: i32, j: i32, a: f64): bool {
  const rows = d.rows;
  const cols = d.cols;
  const limit = Math.max(
    finite(d.rowMin[i]) ? Math.abs(d.rowMin[i]) : 0,
    finite(d.rowMax[i]) ? Math.abs(d.rowMax[i]) : 0,
  );
  const size = (Math.max(cols.largest(j), Math.abs(d.cost[j])) / Math.abs(a)) * Math.max(rows.largest(i), limit);
  return ROUNDING * size <= NEGLIGIBLE;
}

/** An integer variable may go only if equation i makes it a whole combination of other integers. */
function keepsIntegrality(d: WorkingModel, i: i32, j: i32, a: f64): bool {
  if (d.integer[j] === 0) return true;
  const rows = d.rows;
  for (let p = rows.start[i], end = rows.end(i); p < end; p++) {
    if (d.integer[rows.index[p]] === 0 || !isWhole(rows.value[p] / a)) return false;
  }
  return isWhole(d.rowMin[i] / a);
}

function staysSparse(d: WorkingModel, i: i32, j: i32): bool {
  const rows = d.rows;
  const cols = d.cols;
  const limit = finite(d.min[j]) || finite(d.max[j]) ? FILL_LIMIT : FREE_FILL_LIMIT;
  let allowed = rows.length[i] + cols.length[j] - 1 + limit;
  const written = ((rows.length[i] - 1) as f64) * ((cols.length[j] - 1) as f64);
  if (written <= (allowed as f64)) return true;
  if (written > ((MOST_OVERLAP * allowed) as f64)) return false;
  for (let q = cols.start[j]; q < cols.end(j); q++) {
    if (cols.index[q] === i) continue;
    for (let p = rows.start[i]; p < rows.end(i); p++) {
      if (d.grid.find(cols.index[q], rows.index[p]) < 0 && --allowed < 0) return false;
    }
  }
  return true;
}

/** Puts x_j = (b − the rest of equation i) / a into the cost and the other rows. */
function substitute(d: WorkingModel, i: i32, j: i32, a: f64): void {
  const rows = d.rows;
  const cols = d.cols;
  const stack = d.stack;
  const b = d.rowMin[i];
  stack.putLine(cols, j, i);
  stack.put(d.cost[j]);
  stack.putLine(rows, i, j);
  stack.put(b);
  stack.put(a);
  stack.putInt(cols.count + i);
  stack.putInt(j);
  stack.putInt(SUBSTITUTING);

  const y = d.cost[j] / a;
  d.offset += y * b;
  for (let p = rows.start[i], end = rows.end(i); p < end; p++) {
    d.cost[rows.index[p]] = sumOrZero(d.cost[rows.index[p]], -y * rows.value[p], CANCELLED);
  }
  for (let p = cols.start[j], end = cols.end(j); p < end; p++) {
    if (cols.index[p] !== i) d.moveToLimits(cols.index[p], cols.value[p] / a, b);
  }
  d.spend(SUBSTITUTION_WORK * (rows.length[i] + cols.length[j]));
  d.touchColumnsOf(i);
  d.touchRowsOf(j);
  d.grid.eliminate(i, j);
  d.dropRow(i);
  d.dropColumn(j);
}

/** The equation gives x_j, and a reduced cost of zero gives the equation's dual. */
export function undoSubstituting(replay: Replay): void {
  const j = replay.takeInt();
  const row = replay.takeInt();
  const a = replay.take();
  replay.x[j] = replay.lessRow(replay.takeDatum()) / a;
  replay.dual[row] = replay.lessColumn(replay.takeDatum()) / a;
  replay.status[j] = BASIC;
  replay.status[row] = AT_MIN;
}
