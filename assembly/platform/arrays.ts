// Arrays in linear memory. Indexing is unchecked, and a new array holds zeros.

export type F64 = StaticArray<f64>;
export type I32 = StaticArray<i32>;
export type U8 = StaticArray<u8>;

/** The allocator refuses a block of 1 GiB; this leaves room for its headers. */
const LARGEST_ARRAY: f64 = 1073741760;
/** Stands for an array's header and for the object that holds the array. */
const OVERHEAD: f64 = 64;

let allocated: f64 = 0;
let pending: f64 = 0;

function allocate<T>(length: i32, zeroed: bool): StaticArray<T> {
  pending = <f64>(<u32>length) * <f64>sizeof<T>();
  if (pending > LARGEST_ARRAY) unreachable();
  const array = zeroed
    ? new StaticArray<T>(length)
    : changetype<StaticArray<T>>(__new(<usize>pending, idof<StaticArray<T>>()));
  allocated += pending + OVERHEAD;
  pending = 0;
  return array;
}

/** Bytes ever allocated. The host times its collections by this. */
export function allocatedBytes(): f64 {
  return allocated;
}

/** After a trap: the size of the allocation that failed, or 0 if the trap had another cause. */
export function failedBytes(): f64 {
  return pending;
}

export function newF64(length: i32): F64 {
  return allocate<f64>(length, true);
}

export function newI32(length: i32): I32 {
  return allocate<i32>(length, true);
}

export function newU8(length: i32): U8 {
  return allocate<u8>(length, true);
}

/** An array of rubbish, for a caller that writes before it reads. Pages that are never touched cost nothing. */
export function unsetF64(length: i32): F64 {
  return allocate<f64>(length, false);
}

export function unsetI32(length: i32): I32 {
  return allocate<i32>(length, false);
}

function move<T>(source: StaticArray<T>, from: i32, target: StaticArray<T>, to: i32, count: i32): void {
  memory.copy(
    changetype<usize>(target) + ((<usize>to) << alignof<T>()),
    changetype<usize>(source) + ((<usize>from) << alignof<T>()),
    (<usize>count) << alignof<T>(),
  );
}

/** target[to, to + count) = source[from, from + count). The ranges may overlap. A plain loop wins on a few entries. */
export function copyF64(source: F64, from: i32, target: F64, to: i32, count: i32): void {
  move<f64>(source, from, target, to, count);
}

export function copyI32(source: I32, from: i32, target: I32, to: i32, count: i32): void {
  move<i32>(source, from, target, to, count);
}

export function copyU8(source: U8, from: i32, target: U8, to: i32, count: i32): void {
  move<u8>(source, from, target, to, count);
}

export function zeroF64(target: F64, from: i32, count: i32): void {
  memory.fill(changetype<usize>(target) + ((<usize>from) << 3), 0, (<usize>count) << 3);
}
