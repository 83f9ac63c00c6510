import type { Extensions } from "./extensions";
import type { Sense } from "./model";

/** Compressed by column, with no zero entry and no row twice in a column. Rows may come in any order. */
export interface SparseMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly value: Float64Array;
}

/**
 * What every solver works on: minimise cost·x + offset over rowMin ≤ Ax ≤ rowMax and min ≤ x ≤ max.
 * The arrays may be the user's own, so nothing writes to them.
 */
export interface Program {
  readonly matrix: SparseMatrix;
  readonly cost: Float64Array;
  readonly offset: number;
  readonly rowMin: Float64Array;
  readonly rowMax: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** 1 for each integer variable. Absent when there is none. */
  readonly integer?: Uint8Array | undefined;
  /**
   * H, symmetric and with both triangles, for a further term ½xᵀHx. Only src/quadratic/ solves a program that has one.
   */
  readonly hessian?: SparseMatrix | undefined;
}

/** A user's model after its checks. For "max", the program's objective is the user's negated. */
export interface CheckedModel {
  readonly program: Program;
  readonly sense: Sense;
  readonly name?: string | undefined;
  readonly rowNames?: readonly string[] | undefined;
  readonly columnNames?: readonly string[] | undefined;
  /** Present only from `checkExtendedModel`. The program is then not the whole model: see restate.ts. */
  readonly extensions?: Extensions | undefined;
}

/** Turns a value between the user's sense and the program's, either way, and never gives −0. */
export function inSense(sense: Sense, value: number): number {
  return sense === "max" ? 0 - value : value + 0;
}

export function vectorInSense(sense: Sense, values: Float64Array): Float64Array {
  const turned = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) turned[k] = inSense(sense, values[k]);
  return turned;
}

export function relaxed(program: Program): Program {
  return program.integer ? { ...program, integer: undefined } : program;
}

/** The same points, all of them equally good. */
export function withoutCosts({ hessian, ...program }: Program): Program {
  return { ...program, cost: new Float64Array(program.cost.length), offset: 0 };
}

export function rowLabel({ rowNames }: Pick<CheckedModel, "rowNames">, row: number): string {
  return `row ${rowNames ? JSON.stringify(rowNames[row]) : row}`;
}

export function columnLabel({ columnNames }: Pick<CheckedModel, "columnNames">, column: number): string {
  return `variable ${columnNames ? JSON.stringify(columnNames[column]) : column}`;
}
