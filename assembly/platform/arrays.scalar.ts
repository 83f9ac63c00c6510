// The JavaScript twin of arrays.ts: typed arrays, which the engine collects by itself.

export type F64 = Float64Array;
export type I32 = Int32Array;
export type U8 = Uint8Array;

/** Below this length a loop beats making a subarray. */
const SHORT = 32;

export function allocatedBytes(): f64 {
  return 0;
}

export function failedBytes(): f64 {
  return 0;
}

export function newF64(length: i32): F64 {
  return new Float64Array(length);
}

export function newI32(length: i32): I32 {
  return new Int32Array(length);
}

export function newU8(length: i32): U8 {
  return new Uint8Array(length);
}

export const unsetF64 = newF64;
export const unsetI32 = newI32;

export function copyF64(source: F64, from: i32, target: F64, to: i32, count: i32): void {
  if (source === target) target.copyWithin(to, from, from + count);
  else if (count >= SHORT) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}

export function copyI32(source: I32, from: i32, target: I32, to: i32, count: i32): void {
  if (source === target) target.copyWithin(to, from, from + count);
  else if (count >= SHORT) target.set(source.subarray(from, from + count), to);
  else for (let k = 0; k < count; k++) target[to + k] = source[from + k];
}

export function copyU8(source: U8, from: i32, target: U8, to: i32, count: i32): void {
  target.set(source.subarray(from, from + count), to);
}

export function zeroF64(target: F64, from: i32, count: i32): void {
  target.fill(0, from, from + count);
}
