import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";

/** Whole terms of this size in all are added without rounding. */
const LARGEST_EXACT = 1e15;

/** A program whose rows and bounds a rule may change in place. Rows and columns keep their numbers. */
export interface Editable extends Pick<Program, "cost" | "min" | "max"> {
  readonly integer: Uint8Array;
  /** A rule replaces a row, and never writes to its arrays. */
  readonly rows: MasterRow[];
  /** The same entries by column, as they were before the rule began. */
  readonly matrix: Program["matrix"];
}

/** A reduction for integer programs. It keeps at least one optimum, and every point that it keeps was feasible. */
export interface Rule {
  readonly name: string;
  /** Whether it takes too long for the many small searches of the heuristics. */
  readonly isCostly?: boolean;
  /** Says whether it changed anything. */
  apply(program: Editable): boolean;
}

/** A row that the linear presolve will remove. */
export const DROPPED: MasterRow = {
  index: new Int32Array(0),
  value: new Float64Array(0),
  min: -Infinity,
  max: Infinity,
};

/** Whether a row has only integer variables and whole coefficients, small enough for its sums to be exact. */
export function isWholeRow(
  { index, value }: MasterRow,
  { integer, min, max }: Pick<Program, "integer" | "min" | "max">,
): boolean {
  let size = 0;
  for (let k = 0; k < index.length; k++) {
    const j = index[k];
    if (!integer?.[j] || !Number.isInteger(value[k])) return false;
    size += Math.abs(value[k]) * (Math.abs(min[j]) + (max[j] < Infinity ? Math.abs(max[j]) : 0));
  }
  return size < LARGEST_EXACT;
}

/** The least of sign·(the row's activity) within the bounds. */
export function leastActivity(
  { index, value }: MasterRow,
  sign: number,
  { min, max }: Pick<Program, "min" | "max">,
): number {
  let least = 0;
  for (let k = 0; k < index.length; k++) least += sign * value[k] * (sign * value[k] > 0 ? min : max)[index[k]];
  return least;
}

/** The upper limit of sign·(the row's activity). */
export function limitOf(row: MasterRow, sign: number): number {
  return sign > 0 ? row.max : -row.min;
}
