// Equalities, held exactly by working in their null space. Gauss-Jordan elimination solves each for one coordinate,
// its pivot, and the master never sees that coordinate: its value follows from the others.

import type { Halfspace } from "../cuts/cut";
import { accumulate, type Entries, product, sparse } from "../cuts/entries";
import type { Region } from "../cuts/region";
import { largest } from "../numeric/numbers";

/** An entry that elimination has cut to this share of its row is rounding error. */
const NOISE = 1e-11;
/**
 * Threshold pivoting: a pivot is at least this share of its row's largest entry. Among those, wide bounds are better.
 */
const THRESHOLD = 0.1;

/** y[pivot] = constant + a·y, which is the sum of the equalities with the weights in `origin`. */
interface Solved extends Entries {
  readonly pivot: number;
  readonly constant: number;
  readonly origin: Float64Array;
}

export class Equalities<Source> {
  private readonly solved = new Map<number, Solved>();

  /** `sides` has one side of each. Those that depend on others are left out, and may or may not agree with them. */
  constructor(
    readonly sides: readonly Halfspace<Source>[],
    { min, max }: Region,
  ) {
    const { length } = min;
    const rows = sides.map((side, k) => {
      // The coefficients, then the limit, then the weights of the equalities that the row is made of.
      const row = new Float64Array(length + 1 + sides.length);
      const scale = 1 / largest(side.value);
      accumulate(row, side.sign * scale, side);
      row[length] = scale * side.limit;
      row[length + 1 + k] = scale;
      return row;
    });
    const pivots = rows.map((row) => {
      const free = row.subarray(0, length).map((entry, j) => (min[j] < max[j] ? Math.abs(entry) : 0));
      const least = THRESHOLD * largest(free);
      if (!(least > NOISE)) return -1;
      const merit = (j: number): number => (free[j] < least ? 0 : free[j] / (1 + 1 / (max[j] - min[j])));
      const pivot = free.reduce((best, _, j) => (merit(j) > merit(best) ? j : best), 0);
      const divisor = row[pivot];
      for (let j = 0; j < row.length; j++) row[j] /= divisor;
      for (const other of rows) {
        const multiple = other[pivot];
        if (other === row || multiple === 0) continue;
        for (let j = 0; j < row.length; j++) {
          const left = other[j] - multiple * row[j];
          other[j] = Math.abs(left) < Number.EPSILON * 4 * Math.abs(other[j]) ? 0 : left;
        }
      }
      return pivot;
    });
    pivots.forEach((pivot, k) => {
      if (pivot < 0) return;
      const row = rows[k];
      const index = Int32Array.from(min.keys()).filter((j) => j !== pivot && row[j] !== 0);
      const value = Float64Array.from(index, (j) => -row[j]);
      this.solved.set(pivot, { pivot, index, value, constant: row[length], origin: row.slice(length + 1) });
    });
  }

  isPivot(coordinate: number): boolean {
    return this.solved.has(coordinate);
  }

  /** Whether the equalities alone decide its value. */
  fixes(coordinate: number): boolean {
    return this.solved.get(coordinate)?.index.length === 0;
  }

  /** Sets the pivots of a point, or with `constants` at 0 those of a direction, from its other coordinates. */
  complete(y: Float64Array, constants = 1): void {
    for (const row of this.solved.values()) y[row.pivot] = constants * row.constant + product(row, y);
  }

  /** a·y as a function of the coordinates that are not pivots. */
  substitute(entries: Entries, dimension: number): Entries & { readonly constant: number } {
    const { solved } = this;
    const { index, value } = entries;
    if (!index.some((j) => solved.has(j))) return { index, value, constant: 0 };
    const sum = new Float64Array(dimension);
    let constant = 0;
    for (let p = 0; p < index.length; p++) {
      const row = solved.get(index[p]);
      if (row === undefined) sum[index[p]] += value[p];
      else {
        accumulate(sum, value[p], row);
        constant += value[p] * row.constant;
      }
    }
    return { ...sparse(sum), constant };
  }

  /** The multiplier of each of `sides`, of either sign, such that adding them to a slope cancels it at every pivot. */
  multipliers(slope: Float64Array): Float64Array {
    const weights = new Float64Array(this.sides.length);
    for (const { pivot, origin } of this.solved.values()) {
      for (let k = 0; k < weights.length; k++) weights[k] -= slope[pivot] * origin[k];
    }
    return weights;
  }
}
