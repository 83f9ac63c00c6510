import { getLp, putLp } from "../../kernel/transfer";
import type { Workspace } from "../../kernel/workspace";
import { presolve } from "../../lp/presolve";
import type { Program, SparseMatrix } from "../../model/program";
import type { Monitor } from "../../monitor/monitor";
import { compensatedDot } from "../../numeric/compensated";
import { Activities } from "../../proof/activities";
import { primalViolation } from "../../proof/measure";
import { indices } from "../../structures/arrays";
import { Restrictor } from "../../transform/restrict";
import { inWholeNumbers } from "./divisors";

/** The share of a limit that presolve may have lost to rounding. */
const CHAIN_ERROR = 1e-9;
/** The most that is ever forgiven for that. */
const LARGEST_NOISE = 1e-4;
/** This far from zero, a variable's rounding errors begin to show in the relaxation. */
const DISTANT = 1e7;

/** A program that stands in for another, with the same objective values: presolved, restricted or rewritten. */
export interface Reformulation {
  readonly program: Program;
  /** For each column, the other program's column that always has the same value, or −1. */
  readonly columns: Int32Array;
  /** If present, each column has that value times its factor. */
  readonly factors?: Float64Array | undefined;
  restore(x: Float64Array): Float64Array;
}

/** A reformulation with fewer rows and columns, which may hold memory in the kernel. */
export interface Reduction extends Reformulation {
  readonly rows: Int32Array;
  release(): void;
}

export function unchanged(program: Program): Reformulation {
  return { program, columns: indices(program.matrix.cols), restore: (x) => x.slice() };
}

/**
 * Measures each variable that lies far from zero, as a timestamp does, from its nearer bound. That is done only in
 * whole numbers, where it is exact: a large decimal carries an error that would be hidden once it looked small.
 */
export function nearOrigin(program: Program): Reformulation {
  const { matrix, min, max, cost, offset } = program;
  const origin = min.map((low, j) => (low >= DISTANT ? low : max[j] <= -DISTANT ? max[j] : 0));
  const isExact = (datum: number): boolean =>
    !Number.isFinite(datum) || Math.abs(datum) < DISTANT || Number.isSafeInteger(datum);
  const isMovable = (j: number): boolean =>
    isExact(min[j]) &&
    isExact(max[j]) &&
    matrix.value.subarray(matrix.start[j], matrix.start[j + 1]).every(Number.isSafeInteger);
  const moved = indices(matrix.cols).filter((j) => origin[j] !== 0);
  if (
    moved.length === 0 ||
    !moved.every(isMovable) ||
    !program.rowMin.every(isExact) ||
    !program.rowMax.every(isExact)
  ) {
    return unchanged(program);
  }
  const activities = new Activities(program, origin);
  return {
    program: {
      ...program,
      offset: compensatedDot(cost, origin, offset),
      min: min.map((bound, j) => bound - origin[j]),
      max: max.map((bound, j) => bound - origin[j]),
      rowMin: program.rowMin.map((limit, i) => activities.distanceTo(i, limit)),
      rowMax: program.rowMax.map((limit, i) => activities.distanceTo(i, limit)),
    },
    columns: indices(matrix.cols).map((j) => (origin[j] === 0 ? j : -1)),
    restore: (x) => x.map((value, j) => value + origin[j]),
  };
}

/** The reformulation that leads from `inner` through `outer`. */
export function compose(outer: Reformulation, inner: Reformulation): Reformulation {
  const factorOf = (j: number, k: number): number => (outer.factors?.[j] ?? 1) * (inner.factors?.[k] ?? 1);
  return {
    factors: (outer.factors ?? inner.factors) && Float64Array.from(inner.columns, factorOf),
    program: inner.program,
    columns: inner.columns.map((j) => (j < 0 ? j : outer.columns[j])),
    restore: (x) => outer.restore(inner.restore(x)),
  };
}

function rowsInUse({ rows, cols, start, index }: SparseMatrix): Uint8Array {
  const used = new Uint8Array(rows);
  for (let p = 0; p < start[cols]; p++) used[index[p]] = 1;
  return used;
}

/** Whether the fixed variables violate a row that has no others. `withoutFixed` hides such a row from the search. */
export function violatesFixedRow(program: Program, tolerance: number): boolean {
  const { matrix, min, max } = program;
  const restrictor = new Restrictor(program);
  const [rows, columns] = [indices(matrix.rows), indices(matrix.cols)];
  const free = columns.filter((j) => min[j] !== max[j]);
  const used = rowsInUse(restrictor.matrix(rows, free));
  const fixed = restrictor.program(
    rows.filter((i) => !used[i]),
    columns.filter((j) => min[j] === max[j]),
  );
  return primalViolation(fixed, fixed.min).error > tolerance;
}

/** Moves the fixed columns into the limits and the offset. Unlike presolve, this is safe under rows yet to come. */
export function withoutFixed(program: Program): Reduction {
  const { matrix, min, max, cost, offset } = program;
  const rows = indices(matrix.rows);
  const columns = indices(matrix.cols).filter((j) => min[j] !== max[j]);
  const base = min.map((value, j) => (value === max[j] ? value : 0));
  const fixed = new Activities(program, base);
  const free = new Restrictor(program).program(rows, columns, compensatedDot(cost, base, offset));
  const used = rowsInUse(free.matrix);
  // An emptied row is left to the check of each point. Any other keeps the room that its fixed terms gave it.
  const shifted = (limits: Float64Array, outwards: number): Float64Array =>
    limits.map((limit, i) => {
      if (!used[i] || !Number.isFinite(limit)) return outwards * Infinity;
      const rest = fixed.distanceTo(i, limit);
      return rest === limit ? limit : rest + (outwards * fixed.rounding(i, limit)) / 2;
    });
  return {
    program: { ...free, rowMin: shifted(free.rowMin, -1), rowMax: shifted(free.rowMax, 1) },
    columns,
    rows,
    restore(x) {
      const whole = base.slice();
      for (let k = 0; k < columns.length; k++) whole[columns[k]] = x[k];
      return whole;
    },
    release() {},
  };
}

/**
 * Long chains of substitutions can leave an emptied row, or a continuous variable, infeasible by their rounding errors.
 * The reduced program no longer shows how large the terms were, so these are judged against the whole one.
 */
function forgiveRounding(
  { matrix, rowMin, rowMax, min, max, integer }: Program,
  whole: Program,
  rows: Int32Array,
): void {
  const isNoise = (miss: number, size: number): boolean =>
    miss > 0 && miss <= Math.min(CHAIN_ERROR * (1 + Math.abs(size)), LARGEST_NOISE);
  const used = rowsInUse(matrix);
  for (let i = 0; i < matrix.rows; i++) {
    if (used[i]) continue;
    if (isNoise(rowMin[i], whole.rowMin[rows[i]])) rowMin[i] = 0;
    if (isNoise(-rowMax[i], whole.rowMax[rows[i]])) rowMax[i] = 0;
  }
  for (let j = 0; j < matrix.cols; j++) if (!integer?.[j] && isNoise(min[j] - max[j], max[j])) min[j] = max[j];
}

export function linearlyPresolved(program: Program, workspace: Workspace, monitor: Monitor): Reduction {
  const integer = program.integer ?? new Uint8Array(program.matrix.cols);
  const result = presolve(workspace, putLp(workspace, program), { integer, monitor });
  const reduced = { ...getLp(workspace, result.lp), integer: result.integer };
  const rows = result.rows();
  forgiveRounding(reduced, program, rows);
  return {
    program: inWholeNumbers(reduced),
    columns: result.columns(),
    rows,
    restore: (x) => result.restorePoint(x),
    release: () => result.release(),
  };
}
