// Semi-continuous variables, special ordered sets and indicator constraints. Each is a choice between convex cases, so
// the points that meet them all are a union of pieces, and each piece is a plain program.
import type { Extensions } from "../model/extensions";
import type { Indicator } from "../model/model";
import type { CheckedModel, Program } from "../model/program";

interface Interval {
  readonly min: number;
  readonly max: number;
}

export interface Switches {
  /** Each variable is 0, or in its interval. */
  readonly semicontinuous: readonly (Interval & { readonly column: number })[];
  readonly sos: NonNullable<Extensions["sos"]>;
  /** Each row is in its interval when its variable has the value. */
  readonly indicators: readonly (Interval & Indicator)[];
}

export function switchesOf({ program, extensions = {} }: CheckedModel): Switches {
  const { min, max, rowMin, rowMax } = program;
  const { semicontinuous: flags = [], sos = [], indicators = [] } = extensions;
  return {
    semicontinuous: [...flags].flatMap((flag, j) => (flag ? { column: j, min: min[j], max: max[j] } : [])),
    sos,
    indicators: indicators.map((each) => ({ ...each, min: rowMin[each.row], max: rowMax[each.row] })),
  };
}

/** The program with limits that can be written to. */
export function withOwnLimits(program: Program): Program {
  const { min, max, rowMin, rowMax } = program;
  return { ...program, min: min.slice(), max: max.slice(), rowMin: rowMin.slice(), rowMax: rowMax.slice() };
}

/** A program that contains every piece: semi-continuous variables reach to 0, and switched rows have no limits. */
export function withoutSwitches(program: Program, { semicontinuous, indicators }: Switches): Program {
  const open = withOwnLimits(program);
  for (const { column, min, max } of semicontinuous) {
    open.min[column] = Math.min(min, 0);
    open.max[column] = Math.max(max, 0);
  }
  for (const { row } of indicators) {
    open.rowMin[row] = -Infinity;
    open.rowMax[row] = Infinity;
  }
  return open;
}

/** The piece of `withoutSwitches` that a point lies in or nearest to, and that a ray from it would have to stay in. */
export function pieceAt(open: Program, switches: Switches, x: Float64Array, ray?: Float64Array): Program {
  const piece = withOwnLimits(open);
  const confine = (j: number, min: number, max: number): void => {
    piece.min[j] = Math.max(piece.min[j], min);
    piece.max[j] = Math.min(piece.max[j], max);
  };
  for (const { column, min, max } of switches.semicontinuous) {
    const isOn = Math.max(min - x[column], x[column] - max, 0) <= Math.abs(x[column]) && min <= max;
    confine(column, isOn ? min : 0, isOn ? max : 0);
  }
  for (const { type, columns } of switches.sos) {
    const sizes = columns.map((j) => Math.abs(x[j]) + Math.abs(ray?.[j] ?? 0));
    const windows = type === 1 ? sizes : sizes.map((size, k) => size + (sizes[k + 1] ?? 0));
    const first = windows.reduce((best, size, k) => (size > windows[best] ? k : best), 0);
    for (const [k, j] of columns.entries()) if (k < first || k >= first + type) confine(j, 0, 0);
  }
  for (const { row, column, value, min, max } of switches.indicators) {
    if (Math.round(x[column]) !== value) continue;
    piece.rowMin[row] = min;
    piece.rowMax[row] = max;
  }
  return piece;
}
