import type { Halfspace, MasterRow } from "../../cuts/cut";
import { InputError } from "../../input/errors";
import { checkKeys, INFINITE_LIMIT, limit } from "../../input/values";
import type { Coefficients } from "../../model/model";
import { largest } from "../../numeric/numbers";
import { readList, type Vector, type Vectors } from "./vectors";

/** min ≤ coefficients·x ≤ max */
export interface Cut<Data = unknown> {
  readonly coefficients: Coefficients;
  readonly min?: number;
  readonly max?: number;
  /** Anything: it comes back with the cut. */
  readonly data?: Data;
}

/** A cut with its multiplier in a result's proof. It can start another run. */
export interface WeightedCut<Data = unknown> extends Cut<Data> {
  readonly weight: number;
}

export interface CheckedCut<Data> extends MasterRow, Vector {
  readonly data: Data | undefined;
}

const CUT_KEYS = ["coefficients", "min", "max", "data", "weight"];

/** The scale of a cut does not matter, so a huge limit counts as none only if it is huge beside the coefficients. */
function readLimit(place: string, given: unknown, open: number, size: number): number {
  if (given === undefined) return open;
  return typeof given === "number" && Math.abs(given) < INFINITE_LIMIT * size ? given : limit(place, given, open);
}

export function readCut<Data>(vectors: Vectors, place: string, given: unknown): CheckedCut<Data> {
  checkKeys(place, given, CUT_KEYS);
  const cut = given as Cut<Data>;
  const { index, value, dense } = vectors.read(`${place}.coefficients`, cut.coefficients);
  const size = largest(value);
  if (size === 0) throw new InputError(`${place} is a zero cut: all its coefficients are 0`);
  if (cut.min === undefined && cut.max === undefined) throw new InputError(`${place} needs "min" or "max"`);
  const min = readLimit(`${place}.min`, cut.min, -Infinity, size);
  const max = readLimit(`${place}.max`, cut.max, Infinity, size);
  return { index, value, dense, min, max, data: cut.data };
}

export function readCuts<Data>(vectors: Vectors, place: string, cuts: unknown): CheckedCut<Data>[] {
  return readList(place, cuts, (at, cut) => readCut<Data>(vectors, at, cut));
}

export function withData<T extends object, Data>(fields: T, data: Data | undefined): T & { data?: Data } {
  return data === undefined ? fields : { ...fields, data };
}

export function writeCut<Data>(
  vectors: Vectors,
  cut: CheckedCut<Data>,
  { min, max }: Pick<MasterRow, "min" | "max"> = cut,
): Cut<Data> {
  const limits = { ...(min > -Infinity && { min }), ...(max < Infinity && { max }) };
  return withData({ coefficients: vectors.write(cut), ...limits }, cut.data);
}

/** One side of a cut, with a weight that is not negative. */
export function writeSide<Data>(
  vectors: Vectors,
  side: Halfspace<CheckedCut<Data>>,
  weight: number,
): WeightedCut<Data> {
  return { ...writeCut(vectors, side.source, side.toRow()), weight };
}
