import { I32, newI32 } from "../platform";

/** Ends a linked list, and stands for the parent of a root. */
export const NONE: i32 = -1;

/** 0, 1, 2, … */
export function identity(length: i32): I32 {
  const array = newI32(length);
  for (let k = 0; k < length; k++) array[k] = k;
  return array;
}

export function inverted(order: I32): I32 {
  const place = newI32(order.length);
  for (let k = 0; k < order.length; k++) place[order[k]] = k;
  return place;
}

/** Turns counts into the places where their groups start. Returns the total. */
export function startsFromCounts(counts: I32): i32 {
  let total = 0;
  for (let k = 0; k < counts.length; k++) {
    const count = counts[k];
    counts[k] = total;
    total += count;
  }
  return total;
}

/** The positions of `key` in rising order of their keys, which lie in [0, limit]. Ties keep their order. */
export function sortedByKey(key: I32, limit: i32): I32 {
  const next = newI32(limit + 1);
  const order = newI32(key.length);
  for (let k = 0; k < key.length; k++) next[key[k]]++;
  startsFromCounts(next);
  for (let k = 0; k < key.length; k++) order[next[key[k]]++] = k;
  return order;
}
