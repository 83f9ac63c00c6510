// Planes below a convex function, and their weighted sums, which prove bounds.
import { Halfspace } from "../../cuts/cut";
import { type Entries, product } from "../../cuts/entries";
import type { Region } from "../../cuts/region";
import { REPRESENTATION } from "../../model/tolerance";
import { clamp } from "../../numeric/numbers";

/** One term of a function at one point. */
export interface TermValue {
  readonly value: number;
  readonly subgradient: Entries;
  /** How far the value may lie below the truth. */
  readonly error?: number;
  readonly data?: unknown;
}

/** The plane slope·x − limit, which is nowhere above one term f of the function. */
export class Minorant {
  constructor(
    readonly term: number,
    readonly slope: Entries,
    readonly limit: number,
    readonly data: unknown,
    /** The call that gave it, or 0 for an earlier run. */
    readonly call: number,
    /** How far the value at that call may lie below the truth. */
    readonly error = 0,
  ) {}

  static at(x: Float64Array, { value, subgradient, data, error }: TermValue, term: number, call: number): Minorant {
    return new Minorant(term, subgradient, product(subgradient, x) - value, data, call, error);
  }

  valueAt(x: Float64Array): number {
    return product(this.slope, x) - this.limit;
  }

  /** The cut on (x, z), where z has a coordinate for each term. */
  toCut(dimension: number): Halfspace<Minorant> {
    const count = this.slope.index.length;
    const index = new Int32Array(count + 1);
    const value = new Float64Array(count + 1);
    index.set(this.slope.index);
    value.set(this.slope.value);
    index[count] = dimension + this.term;
    value[count] = -1;
    const cut = new Halfspace<Minorant>({ index, value }, 1, this.limit, this);
    cut.keepsInterior = true;
    return cut;
  }
}

/** cost·x + offset + ½ Σ curvature·x², which is nowhere above the written part of an objective. */
export interface WrittenPart {
  readonly cost: Float64Array;
  readonly offset: number;
  readonly curvature?: Float64Array | undefined;
}

/** The least of slope·x + ½·curvature·x² between two limits. */
export function leastBetween(slope: number, curvature: number, min: number, max: number): number {
  const x = curvature > 0 ? clamp(-slope / curvature, min, max) : slope > 0 ? min : max;
  return x * (slope + (curvature * x) / 2);
}

/** sum += weight·a, and size += |weight·a| */
function accumulateWithSizes(sum: Float64Array, size: Float64Array, weight: number, { index, value }: Entries): void {
  for (let p = 0; p < index.length; p++) {
    const term = weight * value[p];
    sum[index[p]] += term;
    size[index[p]] += Math.abs(term);
  }
}

/** The written part plus a weighted sum of cuts: a function that is nowhere above the objective on the feasible set. */
export class Aggregate<Source> {
  readonly slope: Float64Array;
  /** A bound over the whole feasible set, where a solver has proved one with these weights. */
  floor = -Infinity;
  private readonly constant: number;
  /** How far rounding may have moved each entry of the slope. Without an interior, weights are huge and cancel. */
  private readonly slopeError: Float64Array;

  /** Scales `weights`, in place, so that those of each term sum to 1. */
  constructor(
    readonly cuts: readonly Halfspace<Source>[],
    readonly weights: Float64Array,
    private readonly written: WrittenPart,
    terms: number,
  ) {
    const dimension = written.cost.length;
    const totals = new Float64Array(terms);
    cuts.forEach(({ source }, k) => {
      if (source instanceof Minorant) totals[source.term] += weights[k];
    });
    const sum = new Float64Array(dimension + terms);
    sum.set(written.cost);
    const size = sum.map(Math.abs);
    let constant = totals.includes(0) ? -Infinity : written.offset;
    cuts.forEach((cut, k) => {
      if (cut.source instanceof Minorant) weights[k] /= totals[cut.source.term];
      accumulateWithSizes(sum, size, cut.sign * weights[k], cut);
      constant -= weights[k] * (cut.limit + REPRESENTATION * Math.abs(cut.limit));
    });
    this.slope = sum.subarray(0, dimension);
    this.slopeError = size.map((terms) => REPRESENTATION * terms);
    this.constant = constant;
  }

  /** Its least value over a bounded region. */
  boundOver({ min, max }: Region): number {
    let bound = this.constant;
    const { curvature } = this.written;
    const { slope, slopeError } = this;
    for (let i = 0; i < min.length; i++) {
      const bend = curvature?.[i] ?? 0;
      bound += Math.min(
        leastBetween(slope[i] - slopeError[i], bend, min[i], max[i]),
        leastBetween(slope[i] + slopeError[i], bend, min[i], max[i]),
      );
    }
    return Number.isNaN(bound) ? this.floor : Math.max(bound, this.floor);
  }
}
