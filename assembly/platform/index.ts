// All that shared source may assume of its machine. See "One source, two backends" in docs/architecture.md.

import { copyF64, copyI32, copyU8, F64, I32, newF64, newI32, newU8, U8 } from "./arrays";
import { wrappingProduct } from "./numbers";

export * from "./arrays";
export * from "./numbers";

export function minInt(a: i32, b: i32): i32 {
  return a < b ? a : b;
}

export function maxInt(a: i32, b: i32): i32 {
  return a > b ? a : b;
}

/** Faster than Math.min, which must propagate NaN. Gives b if either is NaN. */
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

/** Faster than Math.max, which must propagate NaN. Gives b if either is NaN. */
export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** A new array of this length that starts with as much of `old` as fits. */
export function resizedF64(old: F64, length: i32): F64 {
  const array = newF64(length);
  copyF64(old, 0, array, 0, minInt(old.length, length));
  return array;
}

export function resizedI32(old: I32, length: i32): I32 {
  const array = newI32(length);
  copyI32(old, 0, array, 0, minInt(old.length, length));
  return array;
}

export function resizedU8(old: U8, length: i32): U8 {
  const array = newU8(length);
  copyU8(old, 0, array, 0, minInt(old.length, length));
  return array;
}

/** The same array if it holds this many entries, and otherwise a longer copy with room to grow. */
export function withRoom(array: F64, length: i32): F64 {
  if (length <= array.length) return array;
  return resizedF64(array, array.length === 0 ? length : length + (length >> 1));
}

/** A hash that stands in for random numbers, so that runs repeat. */
export function scrambled(k: i32): i32 {
  const bits = wrappingProduct(k + 1, 0x2c1b3c6d);
  return wrappingProduct(bits ^ (bits >> 15), 0x297a2d39);
}

/** The next state of a linear congruential generator. Only its high bits are any good. */
export function nextSeed(seed: i32): i32 {
  return (wrappingProduct(seed, 1664525) + 1013904223) | 0;
}
