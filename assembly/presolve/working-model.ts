import { Lp } from "../model/lp";
import { F64, newF64, newU8, resizedF64, U8 } from "../platform";
import { Activity } from "./activity";
import { Agenda, SHORT_LINE } from "./agenda";
import { Grid, Lines } from "./grid";
import { PostsolveStack } from "./postsolve-stack";
import { CLOSE, closeTo, finite, isExact, NEGLIGIBLE, ROUNDING, roundedDown, roundedUp, sumOrZero } from "./tolerances";

/** Rules whose cost is not linear stop after this many visits per entry, row and column of the model. */
const EFFORT: f64 = 40;
/** What even a tiny model may spend. */
const LEAST_EFFORT: f64 = 20000;

/** The model while it is being reduced, in the original numbering. Its edits keep the agendas up to date. */
export class WorkingModel {
  grid: Grid;
  rows: Lines;
  cols: Lines;
  cost: F64;
  min: F64;
  max: F64;
  rowMin: F64;
  rowMax: F64;
  offset: f64;
  integer: U8;
  hasIntegers: bool;
  rowGone: U8;
  columnGone: U8;
  /** Σ |what has been moved into a row's limits|, which is the scale of their rounding error. */
  moved: F64;
  activity: Activity;
  rowAgenda: Agenda;
  columnAgenda: Agenda;
  stack: PostsolveStack = new PostsolveStack();
  /** Rows and columns left. */
  size: i32;
  isEdited: bool = false;
  /** A row that no point within the bounds comes near to meeting, or −1. */
  infeasibleRow: i32 = -1;
  /** Whether the model is known to be infeasible, which ends the work. */
  isHalted: bool = false;
  private rules: i32;
  private effort: f64;
  /** Rows whose entries are as they were when last measured. */
  private measured: U8;
  /** Columns with a new bound whose rows have not been queued for it yet. */
  private tightened: U8;

  constructor(lp: Lp, integer: U8, rules: i32) {
    const m = lp.rows;
    const n = lp.cols;
    const grid = new Grid(lp.matrix);
    const min = resizedF64(lp.min, n);
    const max = resizedF64(lp.max, n);
    this.grid = grid;
    this.rows = grid.rows;
    this.cols = grid.cols;
    this.cost = resizedF64(lp.cost, n);
    this.min = min;
    this.max = max;
    this.rowMin = resizedF64(lp.rowMin, m);
    this.rowMax = resizedF64(lp.rowMax, m);
    this.offset = lp.offset;
    this.integer = integer;
    this.hasIntegers = integer.includes(1);
    this.rowGone = newU8(m);
    this.columnGone = newU8(n);
    this.moved = newF64(m);
    this.activity = new Activity(grid.rows, min, max);
    this.rowAgenda = new Agenda(grid.rows);
    this.columnAgenda = new Agenda(grid.cols);
    this.size = m + n;
    this.rules = rules;
    this.effort = LEAST_EFFORT + EFFORT * ((lp.matrix.nonzeros + m + n) as f64);
    this.measured = newU8(m);
    this.tightened = newU8(n);
    for (let j = 0; j < n; j++) {
      if (integer[j] !== 0) this.tighten(j, roundedUp(min[j], 1), roundedDown(max[j], 1));
      else if (min[j] > max[j]) this.isHalted = true;
    }
    for (let i = 0; i < m; i++) if (lp.rowMin[i] > lp.rowMax[i]) this.isHalted = true;
  }

  uses(rule: i32): bool {
    return (this.rules & rule) !== 0 && !this.isHalted;
  }

  get isOverBudget(): bool {
    return this.grid.work > this.effort;
  }

  spend(entries: i32): void {
    this.grid.work += entries as f64;
  }

  isEquation(i: i32): bool {
    return this.rowMin[i] === this.rowMax[i];
  }

  /** The limit of row i that an entry of this sign runs into as its variable grows. */
  limitAhead(i: i32, sign: f64): f64 {
    return sign > 0 ? this.rowMax[i] : this.rowMin[i];
  }

  /** The rounding error to allow when a limit of row i is compared with terms of this size. */
  noise(i: i32, size: f64): f64 {
    return closeTo(size + this.moved[i]);
  }

  measure(i: i32): void {
    this.activity.measure(i);
    this.measured[i] = 1;
  }

  /** Brings row i's activity up to date, unless the row is long and the effort is spent. */
  refresh(i: i32): bool {
    if (this.measured[i] !== 0) return true;
    if (this.rows.length[i] > SHORT_LINE && this.isOverBudget) return false;
    this.spend(this.rows.length[i]);
    this.measure(i);
    return true;
  }

  /** Announces a change to every row of column j. */
  touchRowsOf(j: i32): void {
    const index = this.cols.index;
    for (let p = this.cols.start[j], end = this.cols.end(j); p < end; p++) {
      this.measured[index[p]] = 0;
      this.rowAgenda.add(index[p]);
    }
  }

  touchColumnsOf(i: i32): void {
    const index = this.rows.index;
    for (let p = this.rows.start[i], end = this.rows.end(i); p < end; p++) this.columnAgenda.add(index[p]);
  }

  /** Narrows column j's bounds. Its rows are queued once, when its turn comes, however often this is called. */
  tighten(j: i32, min: f64, max: f64): void {
    if (min > this.min[j] || max < this.max[j]) {
      if (min > this.min[j]) this.min[j] = min;
      if (max < this.max[j]) this.max[j] = max;
      this.tightened[j] = 1;
      this.isEdited = true;
      this.columnAgenda.add(j);
    }
    if (this.min[j] > this.max[j]) this.isHalted = true;
  }

  announceBounds(j: i32): void {
    if (this.tightened[j] !== 0) this.touchRowsOf(j);
    this.tightened[j] = 0;
  }

  /** A row left without limits is dropped. */
  setLimits(i: i32, min: f64, max: f64): void {
    if (!finite(min) && !finite(max)) {
      this.dropRow(i);
      return;
    }
    if ((!finite(min) && finite(this.rowMin[i])) || (!finite(max) && finite(this.rowMax[i]))) this.touchColumnsOf(i);
    this.rowMin[i] = min;
    this.rowMax[i] = max;
    this.isEdited = true;
    this.rowAgenda.add(i);
  }

  /** Moves the constant term a·x of row i into its limits. */
  moveToLimits(i: i32, a: f64, x: f64): void {
    this.rowMin[i] = sumOrZero(this.rowMin[i], -a * x, CLOSE) - this.errorOf(this.rowMin[i], a, x);
    this.rowMax[i] = sumOrZero(this.rowMax[i], -a * x, CLOSE) + this.errorOf(this.rowMax[i], a, x);
    this.moved[i] += Math.abs(a * x);
  }

  /** How far limit − a·x must move outwards in order to lose no integer point. */
  private errorOf(limit: f64, a: f64, x: f64): f64 {
    const size = Math.abs(limit) + Math.abs(a * x);
    if (!this.hasIntegers || ROUNDING * size <= NEGLIGIBLE || !finite(limit)) return 0;
    return isExact(limit) && isExact(a) && isExact(x) && isExact(size) ? 0 : 0.5 * ROUNDING * size;
  }

  dropRow(i: i32): void {
    this.touchColumnsOf(i);
    this.rows.clear(i, this.cols);
    this.rowGone[i] = 1;
    this.size--;
    this.isEdited = true;
  }

  dropColumn(j: i32): void {
    this.touchRowsOf(j);
    this.cols.clear(j, this.rows);
    this.columnGone[j] = 1;
    this.size--;
    this.isEdited = true;
  }
}
