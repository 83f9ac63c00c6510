import type { Entries } from "../../cuts/entries";
import type { Region } from "../../cuts/region";
import { allocating, InputError } from "../../input/errors";
import {
  checkKeys,
  checkLength,
  finiteNumber,
  finiteVector,
  isList,
  type Limits,
  limitVector,
  refuse,
} from "../../input/values";
import type { Coefficients, SparseVector } from "../../model/model";
import { indices } from "../../structures/arrays";

/** A copy of a user's coefficients, which remembers the form that they came in. */
export interface Vector extends Entries {
  readonly dense: boolean;
}

/** Checks and copies coefficients of one length, and gives them back. */
export class Vectors {
  /** Shared by every vector that has no zero. */
  private readonly everyIndex: Int32Array;
  /** While a sparse vector is read: one more than the place of each index in it. */
  private readonly seen: Int32Array;

  constructor(readonly dimension: number) {
    this.everyIndex = allocating(() => indices(dimension));
    this.seen = allocating(() => new Int32Array(dimension));
  }

  read(place: string, coefficients: unknown): Vector {
    if (isList(coefficients)) return this.readDense(place, coefficients);
    if (typeof coefficients !== "object" || coefficients === null) {
      refuse(place, `an array of length ${this.dimension} or { index, value }`, coefficients);
    }
    checkKeys(place, coefficients, ["index", "value"]);
    return this.readSparse(place, coefficients as SparseVector);
  }

  write({ index, value, dense }: Vector): Coefficients {
    if (!dense) return { index: Array.from(index), value: Array.from(value) };
    const coefficients = new Array<number>(this.dimension).fill(0);
    for (let p = 0; p < index.length; p++) coefficients[index[p]] = value[p];
    return coefficients;
  }

  private readDense(place: string, coefficients: ArrayLike<unknown>): Vector {
    const values = finiteVector(place, coefficients, this.dimension);
    let count = 0;
    for (let i = 0; i < values.length; i++) if (values[i] !== 0) count++;
    if (count === values.length) {
      return { index: this.everyIndex, value: values === coefficients ? values.slice() : values, dense: true };
    }
    const index = new Int32Array(count);
    const value = new Float64Array(count);
    for (let i = 0, p = 0; p < count; i++) {
      if (values[i] === 0) continue;
      index[p] = i;
      value[p++] = values[i];
    }
    return { index, value, dense: true };
  }

  /** Entries with the same index add up. */
  private readSparse(place: string, given: SparseVector): Vector {
    const { seen, dimension } = this;
    if (!isList(given.index)) refuse(`${place}.index`, "an array", given.index);
    const { length } = given.index;
    checkLength(`${place}.value`, given.value, length);
    for (let p = 0; p < length; p++) {
      const i = given.index[p];
      if (!(Number.isInteger(i) && i >= 0 && i < dimension)) {
        refuse(`${place}.index[${p}]`, `a whole number from 0 to ${dimension - 1}`, i);
      }
      if (!Number.isFinite(given.value[p])) finiteNumber(`${place}.value[${p}]`, given.value[p]);
    }
    const index = new Int32Array(length);
    const value = new Float64Array(length);
    let count = 0;
    for (let p = 0; p < length; p++) {
      const i = given.index[p];
      seen[i] ||= ++count;
      index[seen[i] - 1] = i;
      value[seen[i] - 1] += given.value[p];
    }
    for (let p = 0; p < count; p++) seen[index[p]] = 0;
    if (count === length) return { index, value, dense: false };
    return { index: index.slice(0, count), value: value.slice(0, count), dense: false };
  }
}

export function readList<T>(place: string, list: unknown, read: (place: string, item: unknown) => T): T[] {
  if (!Array.isArray(list)) refuse(place, "an array (an empty one if there is nothing to add)", list);
  return Array.from(list, (item, k) => read(`${place}[${k}]`, item));
}

export function readLimits(
  dimension: number,
  min: Limits | undefined,
  max: Limits | undefined,
  absent: number,
): Region {
  const region = {
    min: limitVector("min", min, dimension, -Infinity, -absent),
    max: limitVector("max", max, dimension, Infinity, absent),
  };
  const crossed = region.min.findIndex((low, i) => low > region.max[i]);
  if (crossed < 0) return region;
  throw new InputError(`Variable ${crossed} has min ${region.min[crossed]} above max ${region.max[crossed]}`);
}

/** A box with an interior, [−1, 1] unless given. */
export function readBox(dimension: number, min: Limits | undefined, max: Limits | undefined): Region {
  const box = readLimits(dimension, min, max, 1);
  const flat = box.min.findIndex((low, i) => !(low < box.max[i] && box.max[i] - low < Infinity));
  if (flat < 0) return box;
  throw new InputError(
    `Variable ${flat} needs finite limits that differ, but has ${box.min[flat]} and ${box.max[flat]}`,
  );
}
