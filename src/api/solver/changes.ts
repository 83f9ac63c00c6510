// Reads the changes that a user asks for. All of a call is read before any of it is applied.

import { checkPrice } from "../../check/extensions";
import { forEachTerm, readCondition, readVariable, rowLimits, VARIABLE_KEYS } from "../../check/named";
import { InputError } from "../../input/errors";
import {
  checkBoolean,
  checkChoice,
  checkKeys,
  checkLength,
  checkObject,
  finiteNumber,
  finiteVector,
  isList,
  refuse,
} from "../../input/values";
import { BASIS_STATUSES } from "../../model/answer";
import type { Indicator, SparseVector } from "../../model/model";
import type { Basis } from "../../result/result";
import { Vectors } from "../oracle/vectors";
import type { Axis } from "./axis";
import type { NewColumn, NewLimits, NewRow } from "./types";
import type { Statuses } from "./warm-start";

const LIMIT_KEYS = ["min", "max", "equal"];
const ROW_KEYS = ["name", "terms", "coefficients", ...LIMIT_KEYS, "soft", "when"];
const COLUMN_KEYS = ["name", "cost", "terms", "coefficients", ...VARIABLE_KEYS];

/** A new row or column. */
export interface Addition {
  readonly name: string | undefined;
  readonly entries: SparseVector;
  readonly min: number;
  readonly max: number;
  readonly cost?: number;
  readonly integer?: boolean;
  readonly semicontinuous?: boolean;
  readonly soft?: number | undefined;
  readonly when?: Omit<Indicator, "row"> | undefined;
}

function readEntries(
  place: string,
  { terms, coefficients }: NewRow | NewColumn,
  across: Axis,
  vectors: () => Vectors,
): SparseVector {
  if (terms !== undefined && coefficients !== undefined) {
    throw new InputError(`${place} has both "terms" and "coefficients"`);
  }
  if (coefficients !== undefined) return vectors().read(`${place}.coefficients`, coefficients);
  const byIndex = new Map<number, number>();
  forEachTerm(`${place}.terms`, terms === undefined ? {} : terms, (name, coefficient) => {
    byIndex.set(across.find(`${place}.terms`, name), coefficient);
  });
  return { index: [...byIndex.keys()], value: [...byIndex.values()] };
}

/** Reads a list of rows or columns, or an object of them by name. */
function readAdditions<T extends NewRow | NewColumn>(
  call: string,
  given: unknown,
  keys: readonly string[],
  [along, across]: readonly [Axis, Axis],
  readRest: (place: string, item: T) => Omit<Addition, "name" | "entries">,
): Addition[] {
  const names = new Set<string>();
  let vectors: Vectors | undefined;
  const read = (place: string, item: T, key?: string): Addition => {
    checkKeys(place, item, keys);
    if (key !== undefined && (item.name ?? key) !== key) throw new InputError(`${place} has a second name`);
    const name = key ?? item.name;
    along.checkNewName(place, name, names);
    const entries = readEntries(place, item, across, () => (vectors ??= new Vectors(across.length)));
    return { name, entries, ...readRest(place, item) };
  };
  if (Array.isArray(given)) return Array.from(given, (item, k) => read(`${call}[${k}]`, item));
  checkObject(call, given);
  return Object.entries(given).map(([key, item]) => read(`${call}.${key}`, item, key));
}

export function readRows(given: unknown, rows: Axis, columns: Axis): Addition[] {
  return readAdditions<NewRow>("rows", given, ROW_KEYS, [rows, columns], (place, row) => {
    if (row.terms === undefined && row.coefficients === undefined) {
      throw new InputError(`${place} needs "terms" or "coefficients"`);
    }
    const [min, max] = rowLimits(place, row);
    const soft = row.soft === undefined ? undefined : checkPrice(`${place}.soft`, row.soft);
    const find = (at: string, name: string): number => columns.find(at, name);
    return {
      min,
      max,
      soft,
      when: row.when === undefined ? undefined : readCondition(`${place}.when`, row.when, find),
    };
  });
}

export function readColumns(given: unknown, columns: Axis, rows: Axis): Addition[] {
  return readAdditions<NewColumn>("columns", given, COLUMN_KEYS, [columns, rows], (place, column) => {
    const { cost = 0 } = column;
    return { cost: finiteNumber(`${place}.cost`, cost), ...readVariable(place, column) };
  });
}

/** For each row or column, its index once the listed ones are gone, or −1 for those. */
export function readRemovals(call: string, axis: Axis, keys: unknown): Int32Array {
  if (!isList(keys)) refuse(call, "an array of names or indices", keys);
  const places = new Int32Array(axis.length);
  for (let k = 0; k < keys.length; k++) places[axis.find(`${call}[${k}]`, keys[k])] = -1;
  let next = 0;
  return places.map((place) => (place < 0 ? -1 : next++));
}

export function readBasis(basis: Basis, rows: Axis, columns: Axis): Statuses {
  checkKeys("basis", basis, ["columns", "rows"]);
  const codes = (side: keyof Basis, { length }: Axis): Uint8Array => {
    checkLength(`basis.${side}`, basis[side], length);
    return Uint8Array.from(basis[side], (status, k) => {
      checkChoice(`basis.${side}[${k}]`, status, BASIS_STATUSES);
      return BASIS_STATUSES.indexOf(status);
    });
  };
  return { columns: codes("columns", columns), rows: codes("rows", rows) };
}

/** Reads one key and its value, or an object of them. */
function readKeyed<T>(
  call: string,
  axis: Axis,
  first: unknown,
  second: unknown,
  read: (place: string, index: number, value: unknown) => T,
): T[] {
  if (typeof first !== "object" || second !== undefined) {
    const index = axis.find(`The ${axis.kind}`, first);
    return [read(call, index, second)];
  }
  checkObject(call, first);
  return Object.entries(first).map(([key, value]) => read(`${call}.${key}`, axis.find(call, key), value));
}

export function readLimits(call: string, axis: Axis, first: unknown, second: unknown): [number, number, number][] {
  return readKeyed(call, axis, first, second, (place, index, value) => {
    checkKeys(place, value, LIMIT_KEYS);
    const given = value as NewLimits;
    const [min, max] = rowLimits(place, given);
    if (given.equal !== undefined) return [index, min, max];
    return [
      index,
      given.min === undefined ? axis.min.values[index] : min,
      given.max === undefined ? axis.max.values[index] : max,
    ];
  });
}

export function readCosts(columns: Axis, first: unknown, second: unknown): [index: number, cost: number][] {
  if (second === undefined && isList(first)) return [...finiteVector("costs", first, columns.length).entries()];
  if (second === undefined && isList((first as Partial<SparseVector> | undefined)?.index)) {
    const { index, value } = new Vectors(columns.length).read("costs", first);
    return Array.from(index, (j, p) => [j, value[p]]);
  }
  return readKeyed("costs", columns, first, second, (place, index, cost) => [index, finiteNumber(place, cost)]);
}

export function readIntegers(columns: Axis, first: unknown, second: unknown): [index: number, integer: boolean][] {
  return readKeyed("integer", columns, first, second, (place, index, integer) => {
    checkBoolean(place, integer);
    return [index, integer === true];
  });
}
