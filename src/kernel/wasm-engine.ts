import { explainAllocation, MemoryError, refusedMemory } from "../input/errors";
import { now } from "../monitor/clock";
import { Compiled } from "./compile";
import type { Engine, F64Ref, I32Ref, Kernel, Ref, U8Ref } from "./engine";
import { landmarks } from "./generated/landmarks";
import { isNodeLike } from "./host";
import { type Blueprint, canShareMemory, maySleep, startHelper } from "./threads";

const MIB = 2 ** 20;
/** WebAssembly memory never shrinks, so an engine that has grown past this is left to its current users. */
export const SPENT_BYTES = 256 * MIB;
/**
 * Collect after allocating an eighth of the memory, or this much: a pass then costs little, and small solves stay in
 * cache.
 */
const COLLECT_BYTES = MIB / 4;
/** An array's size in bytes is the 32-bit word before its data. */
const SIZE_OFFSET = 4;
/** All 4 GiB. */
const MOST_PAGES = 65536;
const LIMITS = { initial: landmarks.initialPages, maximum: MOST_PAGES };
const SHARED_LIMITS = { ...LIMITS, shared: true };
const MOST_BYTES = 4096 * MIB;
/** The allocator rounds a request up by as much as a sixteenth. */
const ROUNDING = 17 / 16;
/** It refuses a request of 1 GiB. */
const MOST_ARRAY_BYTES = 1023 * MIB;

interface Runtime {
  start(): void;
  __pin(object: Ref<unknown>): void;
  __unpin(object: Ref<unknown>): void;
  __collect(): void;
}

/** By whether the memory is shared. */
const compilations = new Map<boolean, Compiled>();

/** Shared where threads can use it, unless the host will not reserve its whole range, as it must for that. */
function createMemory(): { memory: WebAssembly.Memory; shared: boolean } {
  try {
    if (canShareMemory()) return { memory: new WebAssembly.Memory(SHARED_LIMITS), shared: true };
  } catch {
    // One thread will serve.
  }
  return { memory: new WebAssembly.Memory(LIMITS), shared: false };
}

/** The WebAssembly backend. Growing memory can detach every view of it, so this class alone makes views. */
export class WasmEngine implements Engine {
  readonly backend = "wasm";
  readonly kernel: Kernel & Runtime;
  readonly blueprint: Blueprint | undefined;
  private readonly memory: WebAssembly.Memory;
  private readonly shared: boolean;
  private readonly maySleep = maySleep();
  private words: Uint32Array;
  private buffer: ArrayBuffer;
  private collectedAt = 0;
  private trapped = false;

  /** Throws where WebAssembly or its SIMD instructions are missing or forbidden. */
  constructor() {
    const { memory, shared } = createMemory();
    const compiled = compilations.get(shared) ?? new Compiled(shared);
    compilations.set(shared, compiled);
    const team = {
      startHelper: (lane: number) => startHelper({ module: compiled.helperModule, memory, lane }),
    };
    const clock = { nanoseconds: () => 1e6 * now() };
    const instance = new WebAssembly.Instance(compiled.module, { env: { memory }, team, clock });
    this.kernel = instance.exports as unknown as Kernel & Runtime;
    this.kernel.start();
    this.memory = memory;
    this.shared = shared;
    if (shared && this.maySleep && isNodeLike()) this.blueprint = { module: compiled.module, limits: SHARED_LIMITS };
    this.buffer = memory.buffer;
    this.words = new Uint32Array(this.buffer);
  }

  get spent(): boolean {
    return this.trapped || this.memory.buffer.byteLength > SPENT_BYTES;
  }

  f64(array: F64Ref): Float64Array {
    const bytes = this.measure(array);
    return new Float64Array(this.buffer, address(array), bytes / 8);
  }

  i32(array: I32Ref): Int32Array {
    const bytes = this.measure(array);
    return new Int32Array(this.buffer, address(array), bytes / 4);
  }

  u8(array: U8Ref): Uint8Array {
    const bytes = this.measure(array);
    return new Uint8Array(this.buffer, address(array), bytes);
  }

  useThreads(threads: number): void {
    if (this.shared) this.kernel.teamLimit(threads, this.maySleep);
  }

  pin(object: Ref<unknown>): void {
    this.kernel.__pin(object);
  }

  unpin(object: Ref<unknown>): void {
    if (!this.trapped) this.kernel.__unpin(object);
  }

  collect(): void {
    const allocated = this.kernel.allocatedBytes();
    if (this.trapped || allocated - this.collectedAt < Math.max(COLLECT_BYTES, this.memory.buffer.byteLength / 8))
      return;
    this.kernel.__collect();
    this.collectedAt = allocated;
  }

  explain(error: unknown): unknown {
    if (!(error instanceof WebAssembly.RuntimeError)) return explainAllocation(error);
    this.trapped = true;
    const failed = this.kernel.failedBytes();
    if (failed === 0) return error;
    const held = this.memory.buffer.byteLength;
    const fits = failed <= MOST_ARRAY_BYTES && held + ROUNDING * failed <= MOST_BYTES;
    return fits ? refusedMemory(held + failed, error) : new MemoryError(held + failed);
  }

  /** An array's size in bytes. It also renews `buffer` if memory has grown to hold the array. */
  private measure(array: Ref<unknown>): number {
    const word = (address(array) - SIZE_OFFSET) / 4;
    if (word >= this.words.length || word + 1 + this.words[word] / 4 > this.words.length) {
      this.buffer = this.memory.buffer;
      this.words = new Uint32Array(this.buffer);
    }
    return this.words[word];
  }
}

/** An address above 2 GiB arrives as a negative integer. */
function address(object: Ref<unknown>): number {
  return (object as unknown as number) >>> 0;
}
