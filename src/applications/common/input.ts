// Checks and syntax that the applications' problems and files share.
import type { Cursor, Syntax } from "../../io/cursor";
import { checkKeys, describe, finiteNumber, refuse, wholeNumber } from "../../model/input";

/** Numbers between white space, with comments after "#", "%" or "//". */
export const PLAIN: Syntax = { comment: /(#|%|\/\/).*/ };

/** More data than the header announced means that the header, or our reading of it, is wrong. */
export function expectEnd(file: Cursor, after: string): void {
  if (!file.done) file.fail(`the file should end after ${after}, but goes on with ${describe(file.word("more"))}`);
}

/** Reads `count` things one by one, so that a wild count in a short file fails before it takes any memory. */
export function repeat<T>(count: number, read: (k: number) => T): T[] {
  const items: T[] = [];
  for (let k = 0; k < count; k++) items.push(read(k));
  return items;
}

/** Checks an array of objects with known keys. `check` gets each with its place, such as "links[3]". */
export function checkEach<T>(
  place: string,
  items: readonly T[],
  keys: readonly (keyof T & string)[],
  check: (item: T, place: string) => void,
): void {
  if (!Array.isArray(items)) refuse(place, "an array", items);
  for (let k = 0; k < items.length; k++) {
    checkKeys(`${place}[${k}]`, items[k], keys);
    check(items[k], `${place}[${k}]`);
  }
}

/** A size that is only a number costs nothing to mistype, so it is refused before any memory is set aside for it. */
export function checkSize(place: string, value: unknown, least: number, most: number): number {
  const size = wholeNumber(place, value, least);
  return size <= most ? size : refuse(place, `at most ${most}`, size);
}

/** Of nodes in a graph, or tasks in a schedule. */
export const MOST_NODES = 2_000_000;

export function checkIndex(place: string, value: number, count: number): void {
  if (!Number.isInteger(value) || value < 0 || value >= count) {
    refuse(place, `a whole number from 0 to ${count - 1}`, value);
  }
}

export function checkPositive(place: string, value: number): void {
  if (finiteNumber(place, value) <= 0) refuse(place, "a number above 0", value);
}

export function checkNonnegative(place: string, value: number): void {
  if (finiteNumber(place, value) < 0) refuse(place, "a number, 0 or more", value);
}
