// Checks on values that users hand in. Each takes the value's place, such as "constraints.wood.max", for its message.
import { allocating, InputError } from "./errors";

/** A limit of this size or more is no limit, as in other solvers and their files. */
export const INFINITE_LIMIT = 1e20;

/** The most rows, and the most variables: as many names as a JavaScript Map or Set can hold. */
export const MOST_NAMES = 2 ** 24;

/** One number for every entry, or a number each. */
export type Limits = number | ArrayLike<number>;

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Map) return "a Map";
  if (value instanceof Promise) return "a promise";
  return isList(value) ? `an array of length ${value.length}` : "an object";
}

export function refuse(place: string, expected: string, value: unknown): never {
  throw new InputError(`${place} must be ${expected}, but is ${describe(value)}`);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** Edits between two words, where swapping neighbours is one edit. */
export function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      table[i][j] = Math.min(
        table[i - 1][j] + 1,
        table[i][j - 1] + 1,
        table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? table[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return table[a.length][b.length];
}

/** The known word that was probably meant, if one is close. */
function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.slice(0, 64).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, typed.length / 2);
  for (const candidate of known) {
    const other = candidate.slice(0, 64).toLowerCase();
    const abbreviates =
      Math.min(typed.length, other.length) > 1 && (typed.startsWith(other) || other.startsWith(typed));
    const distance = Math.min(editDistance(typed, other), abbreviates ? 1.5 : Infinity);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** A sentence that offers the known word that was probably meant, after a space. Empty if none is close. */
export function suggestion(word: string, known: Iterable<string>): string {
  const guess = nearest(word, known);
  return guess === undefined ? "" : ` Did you mean ${describe(guess)}?`;
}

export function checkObject(place: string, value: unknown): asserts value is object {
  if (
    typeof value !== "object" ||
    value === null ||
    isList(value) ||
    value instanceof Map ||
    value instanceof Promise
  ) {
    refuse(place, "a plain object", value);
  }
}

/** An ignored key would be a silently different problem, so every key must be known. */
export function checkKeys(place: string, value: unknown, known: readonly string[]): void {
  checkObject(place, value);
  for (const key of Object.keys(value)) {
    if (known.includes(key)) continue;
    const hint = suggestion(key, known) || ` The known keys are ${known.join(", ")}.`;
    throw new InputError(`${place} has the unknown key ${describe(key)}.${hint}`);
  }
}

export function checkChoice(place: string, value: unknown, choices: readonly string[]): void {
  if (!choices.includes(value as string)) refuse(place, choices.map(describe).join(" or "), value);
}

export function checkBoolean(place: string, value: unknown): void {
  if (typeof value !== "boolean") refuse(place, "true or false", value);
}

export function checkFunction(place: string, value: unknown): void {
  if (typeof value !== "function") refuse(place, "a function", value);
}

export function finiteNumber(place: string, value: unknown): number {
  return Number.isFinite(value) ? (value as number) : refuse(place, "a finite number", value);
}

export function wholeNumber(place: string, value: unknown, least = 0): number {
  const valid = Number.isInteger(value) && (value as number) >= least;
  return valid ? (value as number) : refuse(place, `a whole number of at least ${least}`, value);
}

/** A number of rows or variables. It is checked before any array of that length is made. */
export function checkCount(place: string, value: unknown, least = 0): number {
  const count = wholeNumber(place, value, least);
  return count <= MOST_NAMES ? count : refuse(place, `at most ${MOST_NAMES}`, count);
}

export function checkLength(place: string, value: unknown, length: number): asserts value is ArrayLike<unknown> {
  if (!isList(value) || value.length !== length) refuse(place, `an array of length ${length}`, value);
}

/** The numbers as a Float64Array, which is the user's own if they gave one. */
export function finiteVector(place: string, value: unknown, length: number): Float64Array {
  checkLength(place, value, length);
  for (let k = 0; k < length; k++) if (!Number.isFinite(value[k])) finiteNumber(`${place}[${k}]`, value[k]);
  return value instanceof Float64Array ? value : new Float64Array(value as ArrayLike<number>);
}

/** A limit, or NaN for what cannot be one. `open` is the infinity that means "no limit" on this side. */
export function asLimit(value: unknown, open: number): number {
  if (typeof value !== "number") return Number.NaN;
  if (Math.abs(value) < INFINITE_LIMIT) return value;
  return value * open > 0 ? open : Number.NaN;
}

export function limit(place: string, value: unknown, open: number): number {
  const result = asLimit(value, open);
  return Number.isNaN(result) ? refuse(place, `${open} or a number below 1e20 in size`, value) : result;
}

/** A new array of limits, from one number, a number each, or nothing. */
export function limitVector(place: string, value: unknown, length: number, open: number, absent = open): Float64Array {
  const limits = allocating(() => new Float64Array(length));
  if (value === undefined) return limits.fill(absent);
  if (!isList(value)) return limits.fill(limit(place, value, open));
  checkLength(place, value, length);
  for (let k = 0; k < length; k++) {
    limits[k] = asLimit(value[k], open);
    if (Number.isNaN(limits[k])) limit(`${place}[${k}]`, value[k], open);
  }
  return limits;
}
