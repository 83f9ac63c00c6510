import { dot } from "../model/sparse";
import { Halfspace } from "./cut";
import { accumulate, type Entries, product } from "./entries";
import type { Region } from "./region";

/** One term of a function at one point. */
export interface TermValue {
  readonly value: number;
  readonly subgradient: Entries;
  readonly data?: unknown;
}

/** slope·x − f(x) ≤ limit, for one term f. */
export class Minorant {
  constructor(
    readonly term: number,
    readonly slope: Entries,
    readonly limit: number,
    readonly data: unknown,
    /** The call that gave it, or 0 for an earlier run. */
    readonly call: number,
  ) {}

  static at(x: Float64Array, { value, subgradient, data }: TermValue, term: number, call: number): Minorant {
    return new Minorant(term, subgradient, product(subgradient, x) - value, data, call);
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
    cut.safe = true;
    return cut;
  }
}

/** A weighted sum of cuts: an affine function that is nowhere above the objective on the feasible set. */
export class Aggregate<Source> {
  readonly slope: Float64Array;
  private readonly constant: number;

  /** Scales `weights`, in place, so that those of each term sum to 1. */
  constructor(
    readonly cuts: readonly Halfspace<Source>[],
    readonly weights: Float64Array,
    linear: { readonly cost: Float64Array; readonly offset: number },
    terms: number,
  ) {
    const dimension = linear.cost.length;
    const totals = new Float64Array(terms);
    cuts.forEach(({ source }, k) => {
      if (source instanceof Minorant) totals[source.term] += weights[k];
    });
    const sum = new Float64Array(dimension + terms);
    sum.set(linear.cost);
    let constant = totals.includes(0) ? -Infinity : linear.offset;
    cuts.forEach((cut, k) => {
      if (cut.source instanceof Minorant) weights[k] /= totals[cut.source.term];
      accumulate(sum, cut.sign * weights[k], cut);
      constant -= weights[k] * cut.limit;
    });
    this.slope = sum.subarray(0, dimension);
    this.constant = constant;
  }

  valueAt(x: Float64Array): number {
    return this.constant + dot(this.slope, x);
  }

  /** Its least value over a bounded region. */
  boundOver({ min, max }: Region): number {
    let bound = this.constant;
    for (let i = 0; i < min.length; i++) bound += this.slope[i] * (this.slope[i] > 0 ? min[i] : max[i]);
    return Number.isNaN(bound) ? -Infinity : bound;
  }
}
