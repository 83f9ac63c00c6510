// Reading input as loosely as the packages that dikin stands in for. Where they would ignore something that looks like a
// mistake, so do we, with a warning. Where they would compute with NaN, we refuse.
import { describe, editDistance, limit, refuse } from "../input/values";
import { clamp } from "../numeric/numbers";

/**
 * The type of a field that may be absent, though the original's types say that it is there. Only this one lets a program
 * both leave it out and read it as a number.
 */
// biome-ignore lint/suspicious/noExplicitAny: programs that were written against either set of types must compile
export type LooseNumber = any;

/** Generated input could otherwise fill the console, and the set of what has been said. */
const MOST_WARNINGS = 100;
const warned = new Set<string>();

/** Says each thing once in a process. */
export function warn(entryPoint: string, text: string): void {
  const message = `dikin/${entryPoint}: ${text}`;
  if (warned.size >= MOST_WARNINGS || warned.has(message)) return;
  warned.add(message);
  console.warn(message);
}

/** From this length on, a key that is two edits from a real one is still taken for a slip. */
const LONG_KEY = 7;
const plain = (key: string): string => key.slice(0, 64).toLowerCase().replace(/[-_ ]/g, "");

/**
 * Makes a check that warns of an object's keys that are nearly, but not quite, one of `known`. `mistaken` has further
 * words that people use, each with the real key, or with "" if the package has nothing of the kind.
 */
export function nearMisses(
  entryPoint: string,
  what: string,
  known: readonly string[],
  mistaken: Readonly<Record<string, string>> = {},
): (object: object) => void {
  const meant = (key: string): string | undefined => {
    const typed = plain(key);
    if (Object.hasOwn(mistaken, typed)) return mistaken[typed];
    return known.find((real) => editDistance(typed, plain(real)) <= (real.length < LONG_KEY ? 1 : 2));
  };
  const seen = new Set(known);
  return (object) => {
    for (const key of Object.keys(object)) {
      if (seen.has(key) || (object as Record<string, unknown>)[key] === undefined) continue;
      if (seen.size < MOST_WARNINGS) seen.add(key);
      const real = meant(key);
      if (real === undefined) continue;
      warn(entryPoint, `the key ${describe(key)} of ${what} is ignored.${real && ` Did you mean ${describe(real)}?`}`);
    }
  };
}

/** What people write for the keys `min`, `max` and `equal`. */
export const MISTAKEN_LIMITS = {
  ...Object.fromEntries(["minimum", "lower", "lb", "gte"].map((word) => [word, "min"])),
  ...Object.fromEntries(["maximum", "upper", "ub", "lte"].map((word) => [word, "max"])),
  eq: "equal",
};

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** The value as JavaScript's arithmetic reads it: "3" is 3, true is 1 and null is 0. NaN if it cannot. */
export function asNumber(value: unknown): number {
  return typeof value === "symbol" || (isObject(value) && !("valueOf" in value)) ? Number.NaN : Number(value);
}

/** The place is a function, since it is needed only for the message. */
export function looseCoefficient(place: () => string, value: unknown): number {
  const number = asNumber(value);
  return Number.isFinite(number) ? number : refuse(place(), "a finite number", value);
}

/** `open` is the infinity that means "no limit" on this side. */
export function looseLimit(place: string, value: unknown, open: number): number {
  const number = asNumber(value);
  return limit(place, Number.isNaN(number) ? value : number, open);
}

/** An option that is a number of 0 or more, or else has this value. */
export function looseSetting(value: unknown, otherwise: number): number {
  const number = value === null ? Number.NaN : asNumber(value);
  return number >= 0 ? number : otherwise;
}

/** YALPS and javascript-lp-solver report their numbers as multiples of a `precision`. */
export function rounded(value: number, precision: number): number {
  const scale = Math.round(1 / precision);
  const multiple = Math.round(value * scale) / scale;
  return Number.isFinite(multiple) ? multiple + 0 : value;
}

/** The originals put a variable exactly on its bound, where ours may be a rounding error outside. 0 is left alone. */
export function withinBounds(
  x: Float64Array,
  { min, max }: Readonly<Record<"min" | "max", ArrayLike<number>>>,
): Float64Array {
  return x.map((value, j) => (value === 0 ? 0 : clamp(value, min[j], max[j])));
}
