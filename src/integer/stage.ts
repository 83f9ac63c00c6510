import { getLp, putLp } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import { presolve } from "../lp/presolve";
import type { Monitor } from "../model/monitor";
import type { Program } from "../model/program";
import { multiply } from "../model/sparse";
import { roundLimits } from "./divisors";

/** The share of a limit that presolve may have lost to rounding, and the most that is ever put down to that. */
const CHAIN_ERROR = 1e-9;
const LARGEST_NOISE = 1e-4;

/** A program that stands in for another, with the same objective values: presolved, restricted or rewritten. */
export interface Stage {
  readonly program: Program;
  /** For each column, the other program's column that always has the same value, or −1. */
  readonly columns: Int32Array;
  restore(x: Float64Array): Float64Array;
}

/** A stage with fewer rows and columns, which may hold memory in the kernel. */
export interface Reduction extends Stage {
  readonly rows: Int32Array;
  release(): void;
}

export function indices(length: number): Int32Array {
  const all = new Int32Array(length);
  for (let k = 0; k < length; k++) all[k] = k;
  return all;
}

export function pick(values: Float64Array, at: Int32Array): Float64Array {
  const picked = new Float64Array(at.length);
  for (let k = 0; k < at.length; k++) picked[k] = at[k] < 0 ? Number.NaN : values[at[k]];
  return picked;
}

export function unchanged(program: Program): Stage {
  return { program, columns: indices(program.matrix.cols), restore: (x) => x.slice() };
}

/** The stage that leads from `inner` through `outer`. */
export function compose(outer: Stage, inner: Stage): Stage {
  return {
    program: inner.program,
    columns: inner.columns.map((j) => (j < 0 ? j : outer.columns[j])),
    restore: (x) => outer.restore(inner.restore(x)),
  };
}

/** Moves the fixed columns into the limits and the offset. Unlike presolve, this is safe under rows yet to come. */
export function withoutFixed(program: Program): Reduction {
  const { matrix, min, max, cost, integer } = program;
  const columns = indices(matrix.cols).filter((j) => min[j] !== max[j]);
  const base = min.map((value, j) => (value === max[j] ? value : 0));
  const activity = multiply(matrix, base);
  const start = new Int32Array(columns.length + 1);
  for (const [k, j] of columns.entries()) start[k + 1] = start[k] + matrix.start[j + 1] - matrix.start[j];
  const index = new Int32Array(start[columns.length]);
  const value = new Float64Array(index.length);
  const used = new Uint8Array(matrix.rows);
  for (let k = 0, q = 0; k < columns.length; k++) {
    for (let p = matrix.start[columns[k]]; q < start[k + 1]; p++, q++) {
      index[q] = matrix.index[p];
      value[q] = matrix.value[p];
      used[index[q]] = 1;
    }
  }
  return {
    program: {
      matrix: { rows: matrix.rows, cols: columns.length, start, index, value },
      cost: pick(cost, columns),
      offset: base.reduce((sum, x, j) => sum + x * cost[j], program.offset),
      // An emptied row is left to the check of each point, which knows how much rounding to forgive.
      rowMin: program.rowMin.map((limit, i) => (used[i] ? limit - activity[i] : -Infinity)),
      rowMax: program.rowMax.map((limit, i) => (used[i] ? limit - activity[i] : Infinity)),
      min: pick(min, columns),
      max: pick(max, columns),
      integer: integer?.filter((_, j) => min[j] !== max[j]),
    },
    columns,
    rows: indices(matrix.rows),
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
  const used = new Uint8Array(matrix.rows);
  for (const i of matrix.index) used[i] = 1;
  for (let i = 0; i < matrix.rows; i++) {
    if (used[i]) continue;
    if (isNoise(rowMin[i], whole.rowMin[rows[i]])) rowMin[i] = 0;
    if (isNoise(-rowMax[i], whole.rowMax[rows[i]])) rowMax[i] = 0;
  }
  for (let j = 0; j < matrix.cols; j++) if (!integer?.[j] && isNoise(min[j] - max[j], max[j])) min[j] = max[j];
}

export function presolved(program: Program, workspace: Workspace, monitor: Monitor): Reduction {
  const integer = program.integer ?? new Uint8Array(program.matrix.cols);
  const result = presolve(workspace, putLp(workspace, program), { integer, monitor });
  const reduced = { ...getLp(workspace, result.lp), integer: result.integer };
  const rows = result.rows();
  forgiveRounding(reduced, program, rows);
  return {
    program: roundLimits(reduced),
    columns: result.columns(),
    rows,
    restore: (x) => result.restorePoint(x),
    release: () => result.release(),
  };
}
