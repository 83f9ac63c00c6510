// Tableaus from a program, and from another tableau with more or fewer rows and columns.
import { Lp } from "../model/lp";
import { Matrix } from "../model/matrix";
import { copyF64, copyI32, F64, greater, I32, newF64, newI32, U8 } from "../platform";
import { newConstraintMatrix } from "./constraints";
import { chooseScale, equilibrate, nearestPower } from "./scaling";
import { Tableau } from "./tableau";

/** Nanoseconds to copy an entry into a new tableau. */
const COPY_WORK: f64 = 10;
/** A variable's bounds, cost and values count as this many entries. */
const ENTRIES_PER_VARIABLE = 10;

/** Writes the columns of `source`, scaled, as the columns of `target` from `first` on. */
function appendScaled(source: Matrix, scale: F64, target: Matrix, first: i32): void {
  const index = source.index;
  const value = source.value;
  const toIndex = target.index;
  const toValue = target.value;
  const cols = target.cols;
  let q = target.start[first];
  for (let j = 0; j < source.cols; j++) {
    const factor = scale[first + j];
    for (let p = source.start[j], end = source.start[j + 1]; p < end; p++, q++) {
      toIndex[q] = index[p];
      toValue[q] = (value[p] * factor) / scale[cols + index[p]];
    }
    target.start[first + j + 1] = q;
  }
}

/** Gives a new variable its unscaled cost and bounds. A row's starts in the basis, and a column near zero. */
function define(t: Tableau, k: i32, cost: f64, min: f64, max: f64): void {
  const scale = t.scale[k];
  t.cost[k] = cost * scale;
  t.c[k] = t.cost[k];
  t.min[k] = min / scale;
  t.max[k] = max / scale;
  t.lower[k] = t.min[k];
  t.upper[k] = t.max[k];
  if (k >= t.cols) t.setBasic(k, true);
  else t.placeAtBound(k, Math.abs(max) - Math.abs(min));
}

export function tableauOf(lp: Lp): Tableau {
  const scale = newF64(lp.cols + lp.rows);
  const matrix = newConstraintMatrix(lp.rows, lp.cols, lp.matrix.nonzeros);
  chooseScale(lp.matrix, scale);
  appendScaled(lp.matrix, scale, matrix, 0);
  const t = new Tableau(matrix, scale);
  for (let j = 0; j < t.cols; j++) define(t, j, lp.cost[j], lp.min[j], lp.max[j]);
  for (let i = 0; i < t.rows; i++) define(t, t.cols + i, 0, lp.rowMin[i], lp.rowMax[i]);
  return t;
}

/** A tableau in which variable k of the old one is variable place[k], if that is not negative. */
function successor(old: Tableau, place: I32, matrix: Matrix, scale: F64): Tableau {
  const t = new Tableau(matrix, scale);
  old.restoreBounds();
  old.discardFactors();
  for (let from = 0; from < old.size; from++) {
    const k = place[from];
    if (k < 0) continue;
    scale[k] = old.scale[from];
    t.cost[k] = old.cost[from];
    t.c[k] = old.cost[from];
    t.min[k] = old.min[from];
    t.max[k] = old.max[from];
    t.lower[k] = old.min[from];
    t.upper[k] = old.max[from];
    t.setBasic(k, old.position[from] >= 0);
    t.x[k] = old.x[from];
    t.d[k] = old.d[from];
    t.move[k] = old.move[from];
    t.weightOf[k] = old.weightOf[from];
  }
  t.hasFree = old.hasFree;
  t.pivots = old.pivots;
  t.givenCostUnit = old.givenCostUnit;
  t.dualTolerance = old.dualTolerance;
  t.factor.work = old.factor.work + COPY_WORK * ((matrix.nonzeros + ENTRIES_PER_VARIABLE * t.size) as f64);
  return t;
}

/** The places of the old variables when this many columns come after the old ones. */
function placesAround(old: Tableau, columns: i32): I32 {
  const place = newI32(old.size);
  for (let k = 0; k < old.size; k++) place[k] = k < old.cols ? k : k + columns;
  return place;
}

export function withColumns(old: Tableau, added: Matrix, cost: F64, min: F64, max: F64): Tableau {
  const cols = old.cols + added.cols;
  const nonzeros = old.a.start[old.cols];
  const scale = newF64(cols + old.rows);
  copyF64(old.scale, old.cols, scale, cols, old.rows);
  for (let j = 0; j < added.cols; j++) scale[old.cols + j] = equilibrate(added, j, scale, cols);
  const matrix = newConstraintMatrix(old.rows, cols, nonzeros + added.nonzeros);
  copyI32(old.a.start, 0, matrix.start, 0, old.cols + 1);
  copyI32(old.a.index, 0, matrix.index, 0, nonzeros);
  copyF64(old.a.value, 0, matrix.value, 0, nonzeros);
  appendScaled(added, scale, matrix, old.cols);
  const t = successor(old, placesAround(old, added.cols), matrix, scale);
  for (let j = 0; j < added.cols; j++) define(t, old.cols + j, cost[j], min[j], max[j]);
  return t;
}

/** The scale that gives a new row a largest entry near 1. */
function rowScale(byRow: Matrix, i: i32, scale: F64): f64 {
  let largest: f64 = 0;
  for (let p = byRow.start[i]; p < byRow.start[i + 1]; p++) {
    largest = greater(Math.abs(byRow.value[p]) * scale[byRow.index[p]], largest);
  }
  return largest > 0 ? nearestPower(largest) : 1;
}

export function withRows(old: Tableau, byRow: Matrix, min: F64, max: F64): Tableau {
  const a = old.a;
  const scale = newF64(old.size + byRow.cols);
  for (let i = 0; i < byRow.cols; i++) scale[old.size + i] = rowScale(byRow, i, old.scale);
  const added = new Matrix(old.cols, byRow.cols, byRow.start, byRow.index, byRow.value).transposed();
  const matrix = newConstraintMatrix(old.rows + byRow.cols, old.cols, a.start[old.cols] + added.nonzeros);
  for (let j = 0, q = 0; j < old.cols; j++) {
    for (let p = a.start[j]; p < a.start[j + 1]; p++, q++) {
      matrix.index[q] = a.index[p];
      matrix.value[q] = a.value[p];
    }
    for (let p = added.start[j]; p < added.start[j + 1]; p++, q++) {
      matrix.index[q] = old.rows + added.index[p];
      matrix.value[q] = (added.value[p] * old.scale[j]) / scale[old.size + added.index[p]];
    }
    matrix.start[j + 1] = q;
  }
  const t = successor(old, placesAround(old, 0), matrix, scale);
  for (let i = 0; i < byRow.cols; i++) define(t, old.size + i, 0, min[i], max[i]);
  return t;
}

export function withoutRows(old: Tableau, drop: U8): Tableau {
  const a = old.a;
  const cols = old.cols;
  const place = newI32(old.size);
  let size = 0;
  for (let k = 0; k < old.size; k++) place[k] = k >= cols && drop[k - cols] !== 0 ? -1 : size++;
  const matrix = newConstraintMatrix(size - cols, cols, a.start[cols]);
  for (let j = 0, q = 0; j < cols; j++) {
    for (let p = a.start[j]; p < a.start[j + 1]; p++) {
      const k = place[cols + a.index[p]];
      if (k < 0) continue;
      matrix.index[q] = k - cols;
      matrix.value[q++] = a.value[p];
    }
    matrix.start[j + 1] = q;
  }
  return successor(old, place, matrix, newF64(size));
}

/** The same program and basis in the user's units, where the tolerances mean what the final check means. */
export function unscaled(old: Tableau): Tableau {
  const a = old.a;
  const matrix = newConstraintMatrix(old.rows, old.cols, a.start[old.cols]);
  for (let j = 0; j < old.cols; j++) {
    for (let p = a.start[j]; p < a.start[j + 1]; p++) {
      matrix.index[p] = a.index[p];
      matrix.value[p] = (a.value[p] * old.scale[old.cols + a.index[p]]) / old.scale[j];
    }
    matrix.start[j + 1] = a.start[j + 1];
  }
  const t = successor(old, placesAround(old, 0), matrix, newF64(old.size));
  for (let k = 0; k < t.size; k++) {
    const scale = t.scale[k];
    t.scale[k] = 1;
    t.cost[k] /= scale;
    t.c[k] = t.cost[k];
    t.min[k] *= scale;
    t.max[k] *= scale;
    t.setWorkingBounds(k, t.min[k], t.max[k], t.move[k]);
  }
  return t;
}
