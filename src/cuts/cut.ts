// Cuts as the masters hold them. y is the master's point, and a is a cut's vector of coefficients.
import { WRITTEN_TOLERANCE } from "../input/options";
import { LARGEST_SCALE, ROUNDING } from "../model/tolerance";
import { type Entries, product, termSize } from "./entries";

/**
 * A violation counts once it exceeds this share of Σ |aᵢyᵢ| + |limit|, which is well above the rounding of that sum.
 */
export const VIOLATION = 1e-9;

export interface MasterRow extends Entries {
  readonly min: number;
  readonly max: number;
}

export interface MasterColumn extends Entries {
  readonly cost: number;
}

/**
 * The inequality sign·(a·y) ≤ limit: one side of a row, or the dual constraint of a column. `source` is what it was
 * made from.
 */
export class Halfspace<Source> implements Entries {
  readonly index: Int32Array;
  readonly value: Float64Array;
  /** Its index among the columns of the interior point master's matrix A, or −1 while that does not hold it. */
  column = -1;
  /** Whether the cuts together force it to hold with equality, so that interior points meet it only in the limit. */
  isImplicitEquality = false;
  /** The other side, if the two make an equality. */
  opposite: Halfspace<Source> | undefined;
  /**
   * Whether it can never take away the interior, as a cut that bounds a free variable z from below. It needs no shift.
   */
  keepsInterior = false;
  /** How often the master has reduced its shift, the amount by which it is relaxed. */
  tightenings = 0;
  /** Its hash, once a pool knows it. */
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

  /**
   * As `excludes`, for a constraint of the user's. The violation allowed does not grow without end with the terms:
   * large ones, such as timestamps, excuse only their rounding error.
   */
  rulesOut(y: Float64Array, share: number, floor = 0): boolean {
    const excess = this.excess(y);
    if (excess <= 0) return false;
    const size = termSize(this, y, floor) + Math.abs(this.limit);
    return excess > Math.min(share * size, WRITTEN_TOLERANCE * LARGEST_SCALE + ROUNDING * size);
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

/** A cut for each finite limit of each row. */
export function sidesOf<Row extends MasterRow>(rows: readonly Row[]): Halfspace<Row>[] {
  const sides: Halfspace<Row>[] = [];
  for (const row of rows) {
    if (row.max < Infinity) sides.push(new Halfspace(row, 1, row.max, row));
    if (row.min > -Infinity) sides.push(new Halfspace(row, -1, -row.min, row));
  }
  return sides;
}

/** One side of each equality among the cuts, and the cuts that are no part of one. */
export function splitEqualities<Source>(cuts: readonly Halfspace<Source>[]) {
  const sides = new Set<Halfspace<Source>>();
  for (const cut of cuts) if (cut.opposite && !sides.has(cut.opposite)) sides.add(cut);
  return { sides: [...sides], others: cuts.filter((cut) => !cut.opposite) };
}

/** The side of an equality that a multiplier of either sign belongs to. */
export function sideFor<Source>(cut: Halfspace<Source>, weight: number): Halfspace<Source> {
  return weight < 0 && cut.opposite ? cut.opposite : cut;
}
