import { ROUNDING } from "../model/measure";
import type { SparseMatrix } from "../model/program";

/** A sparse vector that names no index twice. */
export interface Entries {
  readonly index: Int32Array;
  readonly value: Float64Array;
}

export interface MasterRow extends Entries {
  readonly min: number;
  readonly max: number;
}

export interface MasterColumn extends Entries {
  readonly cost: number;
}

/** a·y. Every scan of the cuts comes down to this, and two sums do not wait for each other as one would. */
export function product({ index, value }: Entries, y: Float64Array): number {
  const { length } = index;
  let even = length % 2 === 1 ? value[0] * y[index[0]] : 0;
  let odd = 0;
  for (let p = length % 2; p < length; p += 2) {
    even += value[p] * y[index[p]];
    odd += value[p + 1] * y[index[p + 1]];
  }
  return even + odd;
}

/** Σ |aᵢ|·max(|yᵢ|, floor): what an error in a·y is measured against. */
export function termSize({ index, value }: Entries, y: Float64Array, floor = 0): number {
  let sum = 0;
  for (let p = 0; p < index.length; p++) sum += Math.abs(value[p]) * Math.max(Math.abs(y[index[p]]), floor);
  return sum;
}

/** sum += weight·a */
export function accumulate(sum: Float64Array, weight: number, { index, value }: Entries): void {
  for (let p = 0; p < index.length; p++) sum[index[p]] += weight * value[p];
}

export function length(values: Float64Array): number {
  let sum = 0;
  for (let p = 0; p < values.length; p++) sum += values[p] * values[p];
  return Math.sqrt(sum);
}

export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** A copy of as many of the point's first entries as there are limits, moved within them. */
export function clamped(point: Float64Array, { min, max }: { min: Float64Array; max: Float64Array }): Float64Array {
  const within = new Float64Array(min.length);
  for (let i = 0; i < within.length; i++) within[i] = clamp(point[i], min[i], max[i]);
  return within;
}

export function countEntries(vectors: readonly Entries[]): number {
  let count = 0;
  for (const { index } of vectors) count += index.length;
  return count;
}

/** The matrix with these columns. */
export function matrixOf(rows: number, columns: readonly Entries[]): SparseMatrix {
  const nonzeros = countEntries(columns);
  const start = new Int32Array(columns.length + 1);
  const index = new Int32Array(nonzeros);
  const value = new Float64Array(nonzeros);
  let next = 0;
  columns.forEach((column, j) => {
    for (let p = 0; p < column.index.length; p++) {
      if (column.value[p] === 0) continue;
      index[next] = column.index[p];
      value[next++] = column.value[p];
    }
    start[j + 1] = next;
  });
  return { rows, cols: columns.length, start, index: index.subarray(0, next), value: value.subarray(0, next) };
}

/** sign·(a·y) ≤ limit: one side of a row, or the dual constraint of a column. It is a column of the master. */
export class Halfspace<Source> implements Entries {
  readonly index: Int32Array;
  readonly value: Float64Array;
  /** Its column in the master, or −1. */
  column = -1;
  /** Whether the cuts leave no room across it, as for an equality, so that points meet it only in the limit. */
  thin = false;
  /** Whether it can never take away the interior, so that it needs no shift. */
  safe = false;
  /** How often its shift has been cut back. */
  tightenings = 0;
  key = 0;

  constructor(
    entries: Entries,
    readonly sign: 1 | -1,
    public limit: number,
    readonly source: Source,
  ) {
    this.index = entries.index;
    this.value = entries.value;
  }

  /** Positive where y violates it. */
  excess(y: Float64Array): number {
    return this.sign * product(this, y) - this.limit;
  }

  /** Whether y violates it by more than this share of its terms. */
  excludes(y: Float64Array, share: number, floor = 0): boolean {
    const excess = this.excess(y);
    return excess > 0 && excess > share * (termSize(this, y, floor) + Math.abs(this.limit));
  }

  /** Whether y violates it or lies on it, as far as rounding can tell. */
  touches(y: Float64Array): boolean {
    return this.excess(y) >= -ROUNDING * (termSize(this, y) + Math.abs(this.limit));
  }

  toRow(): MasterRow {
    const { index, value, sign, limit } = this;
    return { index, value, min: sign > 0 ? -Infinity : -limit, max: sign > 0 ? limit : Infinity };
  }

  /** The parallel cut through y. */
  through(y: Float64Array): Halfspace<Source> {
    return new Halfspace(this, this.sign, this.limit + this.excess(y), this.source);
  }
}

/** The sides that the rows have. */
export function sidesOf<Row extends MasterRow>(rows: readonly Row[]): Halfspace<Row>[] {
  const sides: Halfspace<Row>[] = [];
  for (const row of rows) {
    if (row.max < Infinity) sides.push(new Halfspace(row, 1, row.max, row));
    if (row.min > -Infinity) sides.push(new Halfspace(row, -1, -row.min, row));
  }
  return sides;
}
