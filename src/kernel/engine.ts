import type { Backend } from "../input/options";
import type * as Assembly from "./generated/scalar.js";
import type { Blueprint } from "./threads";

declare const referent: unique symbol;

/** An object that lives in the kernel: an address under WebAssembly, the object itself under JavaScript. */
export interface Ref<T> {
  readonly [referent]: T;
}

export type F64Ref = Ref<Float64Array>;
export type I32Ref = Ref<Int32Array>;
export type U8Ref = Ref<Uint8Array>;

type Argument<T> = T extends object ? Ref<T> : T;
/** WebAssembly returns a boolean as 0 or 1, so only its truth may be used. */
type Returned<T> = [T] extends [boolean] ? boolean | number : [T] extends [object] ? Ref<T> : T;

/** The functions of assembly/index.ts, with every object that crosses the seam made opaque. */
export type Kernel = {
  readonly [Name in keyof typeof Assembly]: (typeof Assembly)[Name] extends (...args: infer Args) => infer Result
    ? (...args: { [K in keyof Args]: Argument<Args[K]> }) => Returned<Result>
    : never;
};

/** The reference that a kernel function returns, as in `RefFrom<"createLp">`. */
export type RefFrom<Name extends keyof Kernel> = ReturnType<Kernel[Name]>;

/** One running copy of the kernel, with its memory. */
export interface Engine {
  readonly backend: Backend;
  readonly kernel: Kernel;
  /** Whether new work should go to a fresh engine, so that this one's memory can be returned. */
  readonly spent: boolean;
  /** Present where another thread can run the same code beside this one. */
  readonly blueprint?: Blueprint | undefined;
  f64(array: F64Ref): Float64Array;
  i32(array: I32Ref): Int32Array;
  u8(array: U8Ref): Uint8Array;
  /** The most threads for the kernel calls that follow. */
  useThreads(threads: number): void;
  pin(object: Ref<unknown>): void;
  unpin(object: Ref<unknown>): void;
  /** Frees what no pinned object leads to, once there is enough of it to be worth a pass. */
  collect(): void;
  /** The error to show for one that a kernel call threw. */
  explain(error: unknown): unknown;
}
