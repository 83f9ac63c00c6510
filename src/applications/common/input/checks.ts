// Checks that the applications' problems share.
import { checkKeys, finiteNumber, isList, refuse, wholeNumber } from "../../../input/values";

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

export function checkNotEmpty(place: string, items: unknown, item: string): asserts items is ArrayLike<unknown> {
  if (!isList(items) || items.length === 0) refuse(place, `an array with at least one ${item}`, items);
}
