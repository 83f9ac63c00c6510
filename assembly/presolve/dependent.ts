// Equations that are combinations of others.
//
// 1. An equation with a column to itself is independent. Setting those aside, again and again, leaves the "core".
// 2. Sparse Gaussian elimination runs on the core, under a limit on its work.
// 3. A row that becomes empty, with a right side of zero, shows an equation that can be dropped.
//
// Andersen, "Finding all linearly dependent rows in large-scale linear programming" (1995).
import { Matrix, newMatrix } from "../model/matrix";
import { F64, I32, newF64, newI32, newU8, U8 } from "../platform";
import { Agenda } from "./agenda";
import { Grid } from "./grid";
import { DEPENDENT_ROWS } from "./rules";
import { CANCELLED, NEGLIGIBLE } from "./tolerances";
import { WorkingModel } from "./working-model";

/** Entries searched per entry of the core. The solvers cope with dependent rows, so the search must stay cheap. */
const EFFORT: f64 = 20;
/** Elimination stops when every column is longer than this: what is left is filling in. */
const LONGEST_PIVOT_COLUMN: i32 = 8;
/** The usual threshold of a sparse LU, against the largest entry in the column. */
const PIVOT_SHARE: f64 = 0.1;

/** Flags the equations that may be dependent, and counts them by column. One that has a column to itself is not. */
function findCore(d: WorkingModel, inCore: U8, count: I32): void {
  const rows = d.rows;
  const cols = d.cols;
  // The exclusive or of a column's rows in the core names the last one left.
  const owner = newI32(cols.count);
  for (let i = 0; i < rows.count; i++) {
    if (rows.length[i] === 0 || !d.isEquation(i)) continue;
    inCore[i] = 1;
    for (let p = rows.start[i], end = rows.end(i); p < end; p++) {
      count[rows.index[p]]++;
      owner[rows.index[p]] ^= i;
    }
  }
  const stack = newI32(cols.count);
  let top = 0;
  for (let j = 0; j < cols.count; j++) if (count[j] === 1) stack[top++] = j;
  while (top > 0) {
    const single = stack[--top];
    if (count[single] === 0) continue;
    const i = owner[single];
    inCore[i] = 0;
    for (let p = rows.start[i], end = rows.end(i); p < end; p++) {
      const j = rows.index[p];
      owner[j] ^= i;
      if (--count[j] === 1) stack[top++] = j;
    }
  }
}

/** The core's entries in the model's numbering, or null if elimination could not even start. */
function coreMatrix(d: WorkingModel, inCore: U8, count: I32): Matrix | null {
  const cols = d.cols;
  let nonzeros = 0;
  let canStart = false;
  for (let j = 0; j < cols.count; j++) {
    nonzeros += count[j];
    if (count[j] > 0 && count[j] <= LONGEST_PIVOT_COLUMN) canStart = true;
  }
  if (!canStart) return null;
  const core = newMatrix(d.rows.count, cols.count, nonzeros);
  for (let j = 0, q = 0; j < cols.count; j++) {
    for (let p = cols.start[j], end = cols.end(j); p < end && count[j] > 0; p++) {
      if (inCore[cols.index[p]] === 0) continue;
      core.index[q] = cols.index[p];
      core.value[q++] = cols.value[p];
    }
    core.start[j + 1] = q;
  }
  return core;
}

class Elimination {
  grid: Grid;
  /** What has been added to each right-hand side, and the size of those terms. */
  added: F64;
  size: F64;
  /** For each row, the longest equation that went into it and into no other row: the best one to drop. */
  longest: I32;
  private model: WorkingModel;
  private inCore: U8;
  private agenda: Agenda;
  private effort: f64;

  constructor(d: WorkingModel, core: Matrix, inCore: U8) {
    const grid = new Grid(core);
    this.grid = grid;
    this.added = newF64(core.rows);
    this.size = newF64(core.rows);
    this.longest = newI32(core.rows);
    this.model = d;
    this.inCore = inCore;
    this.agenda = new Agenda(grid.cols);
    this.effort = EFFORT * (core.nonzeros as f64);
    for (let i = 0; i < core.rows; i++) this.longest[i] = i;
  }

  /** Pivots on the shortest columns first. */
  run(): void {
    const length = this.grid.cols.length;
    const agenda = this.agenda;
    for (let limit = 2; limit <= LONGEST_PIVOT_COLUMN; limit++) {
      for (let j = 0; j < length.length; j++) if (length[j] > 0 && length[j] <= limit) agenda.add(j);
      while (!agenda.isEmpty) {
        if (this.grid.work > this.effort) return;
        const j = agenda.take();
        if (length[j] > 0 && length[j] <= limit) this.pivotOn(j);
      }
    }
  }

  private pivotOn(j: i32): void {
    const rows = this.grid.rows;
    const cols = this.grid.cols;
    const threshold = PIVOT_SHARE * cols.largest(j);
    let best = -1;
    for (let p = cols.start[j]; p < cols.end(j); p++) {
      if (Math.abs(cols.value[p]) < threshold) continue;
      if (best < 0 || rows.length[cols.index[p]] < rows.length[cols.index[best]]) best = p;
    }
    const i = cols.index[best];
    const b = this.model.rowMin[i];
    const rhs = b + this.added[i];
    const size = Math.abs(b) + this.size[i];
    for (let p = cols.start[j]; p < cols.end(j); p++) {
      const multiplier = cols.value[p] / cols.value[best];
      this.added[cols.index[p]] -= multiplier * rhs;
      this.size[cols.index[p]] += Math.abs(multiplier) * size;
    }
    if (cols.length[j] === 2) {
      const k = cols.index[2 * cols.start[j] + 1 - best];
      const length = this.model.rows.length;
      if (length[this.longest[i]] > length[this.longest[k]]) this.longest[k] = this.longest[i];
    }
    for (let p = rows.start[i]; p < rows.end(i); p++) this.agenda.add(rows.index[p]);
    this.inCore[i] = 0;
    this.grid.eliminate(i, j);
  }
}

export function removeDependentRows(d: WorkingModel): void {
  if (!d.uses(DEPENDENT_ROWS)) return;
  const inCore = newU8(d.rows.count);
  const count = newI32(d.cols.count);
  findCore(d, inCore, count);
  const core = coreMatrix(d, inCore, count);
  if (core === null) return;
  const elimination = new Elimination(d, core, inCore);
  elimination.run();
  for (let i = 0; i < core.rows; i++) {
    if (inCore[i] === 0 || elimination.grid.rows.length[i] > 0) continue;
    // An equation that contradicts the others stays, for the solver to prove it.
    if (Math.abs(d.rowMin[i] + elimination.added[i]) > Math.min(CANCELLED * elimination.size[i], NEGLIGIBLE)) continue;
    d.dropRow(elimination.longest[i]);
  }
}
