// The columns and rows that a builder has so far, and the range of values that each column can take.

import type { SparseMatrix } from "../model/program";
import { transpose } from "../model/sparse";
import { ROUNDING } from "../model/tolerance";
import { Fault } from "./expand";

/** A big-M is rounded up to so many bits after its first, which makes it at most 2% larger. */
const BIG_M_BITS = 6;
/** The first size of the arrays of entries. */
const FIRST_ENTRIES = 256;
/** Searching a list for each of so many terms is quicker than hashing it. */
const FEW_TERMS = 8;

/** constant + Σ value[k]·x[index[k]], with each column once. */
export interface Affine {
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly constant: number;
}

/** A row that is yet to be added. */
export type Row = readonly [name: string, affine: Affine, min: number, max: number];

/** What is known of the values of a column or an expression. */
export interface Range {
  readonly min: number;
  readonly max: number;
  readonly isWhole: boolean;
  /** For an infinite side: the bound that is missing, as in `"x" has no max`. */
  readonly noMin?: string | undefined;
  readonly noMax?: string | undefined;
}

export interface Declaration {
  readonly min: number;
  readonly max: number;
  readonly integer: boolean;
  readonly semicontinuous?: boolean;
}

export function single(column: number, value = 1, constant = 0): Affine {
  return { index: [column], value: [value], constant };
}

/** a + factor·b */
export function combine(a: Affine, factor: number, b: Affine): Affine {
  const [index, value] = [[...a.index], [...a.value]];
  const places = b.index.length > FEW_TERMS ? new Map(index.map((j, k) => [j, k])) : undefined;
  for (let k = 0; k < b.index.length; k++) {
    const place = places ? (places.get(b.index[k]) ?? -1) : a.index.indexOf(b.index[k]);
    if (place >= 0) value[place] += factor * b.value[k];
    else value[index.push(b.index[k]) - 1] = factor * b.value[k];
  }
  return { index, value, constant: a.constant + factor * b.constant };
}

/** At least the most by which an expression in this range can pass a limit on one side, for a big-M. */
export function excess(range: Range, side: "min" | "max", limit: number, purpose: string): number {
  const most = side === "max" ? range.max - limit : limit - range.min;
  if (most === Infinity) {
    throw new Fault(
      `needs a big-M for ${purpose}, but ${side === "max" ? range.noMax : range.noMin} to work it out from`,
    );
  }
  if (most === 0) return 0;
  // A number of few bits, which a limit can be added to without rounding.
  const unit = Math.min(2 ** (Math.floor(Math.log2(Math.abs(most))) - BIG_M_BITS), 1);
  return Math.ceil(most / unit) * unit;
}

export class Table {
  readonly columnNames: string[] = [];
  /** The members of a family share theirs. */
  readonly declarations: Declaration[] = [];
  readonly rowNames: string[] = [];
  readonly rowMin: number[] = [];
  readonly rowMax: number[] = [];
  readonly soft = new Map<number, number>();
  /** For a column that stands for a function, the range of that function. Its own bounds say nothing. */
  readonly ranges = new Map<number, Range>();
  /** The entries by row, in arrays that double when they are full. */
  private readonly start = [0];
  private index = new Int32Array(FIRST_ENTRIES);
  private value = new Float64Array(FIRST_ENTRIES);

  addColumn(name: string, declaration: Declaration): number {
    this.declarations.push(declaration);
    return this.columnNames.push(name) - 1;
  }

  addBinary(name: string): number {
    return this.addColumn(name, { min: 0, max: 1, integer: true });
  }

  /** Takes back the columns from this one on, which no row has yet. */
  dropColumns(first: number): void {
    for (let j = first; j < this.columnNames.length; j++) this.ranges.delete(j);
    this.columnNames.length = first;
    this.declarations.length = first;
  }

  addRow([name, { index, value, constant }, min, max]: Row): number {
    let end = this.start[this.rowNames.length];
    if (end + index.length > this.index.length) this.makeRoom(2 * (end + index.length));
    for (let k = 0; k < index.length; k++) {
      if (value[k] === 0) continue;
      this.index[end] = index[k];
      this.value[end++] = value[k];
    }
    this.start.push(end);
    this.rowMin.push(min - constant);
    this.rowMax.push(max - constant);
    return this.rowNames.push(name) - 1;
  }

  matrix(): SparseMatrix {
    const { index, value, columnNames, rowNames } = this;
    return transpose({
      rows: columnNames.length,
      cols: rowNames.length,
      start: new Int32Array(this.start),
      index,
      value,
    });
  }

  private makeRoom(entries: number): void {
    const { index, value } = this;
    [this.index, this.value] = [new Int32Array(entries), new Float64Array(entries)];
    this.index.set(index);
    this.value.set(value);
  }

  /** Each side is rounded outwards, unless whole numbers make it exact. */
  rangeOf({ index, value, constant }: Affine): Range {
    let [min, max, size] = [constant, constant, Math.abs(constant)];
    let isWhole = Number.isInteger(constant);
    let isExact = isWhole;
    let noMin: string | undefined;
    let noMax: string | undefined;
    for (let k = 0; k < index.length; k++) {
      const [j, a] = [index[k], value[k]];
      if (a === 0) continue;
      const own = this.ranges.get(j) ?? this.rangeOfColumn(j);
      const [low, high] = a > 0 ? [own.min, own.max] : [own.max, own.min];
      min += a * low;
      max += a * high;
      noMin ??= a > 0 ? own.noMin : own.noMax;
      noMax ??= a > 0 ? own.noMax : own.noMin;
      isWhole &&= own.isWhole && Number.isInteger(a);
      for (const bound of [low, high]) {
        if (bound === 0 || !Number.isFinite(bound)) continue;
        size += Math.abs(a * bound);
        isExact &&= Number.isInteger(a) && Number.isInteger(bound);
      }
    }
    const error = isExact && size <= Number.MAX_SAFE_INTEGER ? 0 : ROUNDING * index.length * size;
    return { min: min - error, max: max + error, isWhole, noMin, noMax };
  }

  private rangeOfColumn(j: number): Range {
    const { min, max, integer, semicontinuous } = this.declarations[j];
    const [low, high] = semicontinuous ? [Math.min(min, 0), Math.max(max, 0)] : [min, max];
    const lacks = (bound: number, side: string) =>
      Number.isFinite(bound) ? undefined : `the variable ${JSON.stringify(this.columnNames[j])} has no ${side}`;
    return {
      min: integer ? Math.ceil(low) : low,
      max: integer ? Math.floor(high) : high,
      isWhole: integer,
      noMin: lacks(min, "min"),
      noMax: lacks(max, "max"),
    };
  }
}
