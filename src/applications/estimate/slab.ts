import type { Cut } from "../../index";
import { InputError } from "../../index";
import { checkKeys, finiteNumber, finiteVector } from "../../input/values";
import { dot } from "../../model/sparse";
import { checkPositive } from "../common/input/checks";
import { Shortlist } from "../common/structures/lists";

/** A measurement: |output − inputs·parameters| ≤ error. */
export interface Sample {
  readonly inputs: ArrayLike<number>;
  readonly output: number;
  /** The problem's own unless given. */
  readonly error?: number;
}

/** Every consistent value of a parameter lies within it. An end is infinite where the samples do not limit it. */
export interface ParameterInterval {
  readonly min: number;
  readonly max: number;
}

/** A sample over its error: |normal·parameters − middle| ≤ 1. */
export class Slab {
  private constructor(
    /** The sample's place among all that were offered. */
    readonly index: number,
    readonly normal: Float64Array,
    readonly middle: number,
  ) {}

  static of(place: string, sample: Sample, index: number, dimension: number, usualError: number | undefined): Slab {
    checkKeys(place, sample, ["inputs", "output", "error"]);
    const { error = usualError } = sample;
    if (error === undefined)
      throw new InputError(`${place}.error is needed, since the problem has no error of its own`);
    checkPositive(`${place}.error`, error);
    const output = finiteNumber(`${place}.output`, sample.output);
    // Rounding in our own sums must not shut out a point that the sample allows.
    const width = error + (dimension + 1) * Number.EPSILON * Math.abs(output);
    const normal = finiteVector(`${place}.inputs`, sample.inputs, dimension).map((input) => input / width);
    return new Slab(index, normal, output / width);
  }

  /** With no input but zeros, it allows all parameters or none. */
  get blind(): boolean {
    return this.normal.every((entry) => entry === 0);
  }

  get cut(): Cut<Slab> {
    return { coefficients: this.normal, min: this.middle - 1, max: this.middle + 1, data: this };
  }

  /** How far inside the point is; negative outside. */
  slack(point: Float64Array): number {
    return 1 - Math.abs(dot(this.normal, point) - this.middle);
  }

  /** Whether the whole box is strictly inside, so that the sample can never matter again. */
  encloses(box: readonly ParameterInterval[]): boolean {
    let centre = 0;
    let radius = 0;
    for (let j = 0; j < box.length; j++) {
      if (this.normal[j] === 0) continue;
      centre += (this.normal[j] * (box[j].max + box[j].min)) / 2;
      radius += (Math.abs(this.normal[j]) * (box[j].max - box[j].min)) / 2;
    }
    return Math.abs(centre - this.middle) + radius < 1;
  }
}

/** The `count` slabs that score least, of those that score below the limit. */
export function lowest(slabs: readonly Slab[], score: (slab: Slab) => number, limit: number, count: number): Slab[] {
  const list = new Shortlist<Slab>(count, limit);
  for (const slab of slabs) list.offer(slab, score(slab));
  return list.best();
}
