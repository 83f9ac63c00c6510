import { instantiateSync } from "@assemblyscript/loader";
import { MemoryError } from "../model/errors";
import type { Engine, F64Ref, I32Ref, Kernel, Ref, U8Ref } from "./engine";
import { binary } from "./generated/binary";

const MIB = 2 ** 20;
/** WebAssembly memory never shrinks, so an engine that has grown past this is left to its current users. */
const SPENT_BYTES = 256 * MIB;
/** Collect after allocating an eighth of the memory, or this much: a pass then costs little per byte. */
const COLLECT_BYTES = MIB;
/** An array's size in bytes is the 32-bit word before its data. */
const SIZE_OFFSET = 4;

interface Runtime {
  readonly memory: WebAssembly.Memory;
  __pin(object: Ref<unknown>): void;
  __unpin(object: Ref<unknown>): void;
  __collect(): void;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const { Buffer } = globalThis;
  if (Buffer) return Buffer.from(base64, "base64");
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

let compiled: WebAssembly.Module | undefined;

/** The WebAssembly backend. Growing memory detaches every view of it, so this class alone makes views. */
export class WasmEngine implements Engine {
  readonly kernel: Kernel & Runtime;
  private buffer: ArrayBuffer;
  private words: Uint32Array;
  private collectedAt = 0;
  private trapped = false;

  /** Throws where WebAssembly or its SIMD instructions are missing or forbidden. */
  constructor() {
    compiled ??= new WebAssembly.Module(decode(binary));
    this.kernel = instantiateSync(compiled).instance.exports as unknown as Kernel & Runtime;
    this.buffer = this.kernel.memory.buffer;
    this.words = new Uint32Array(this.buffer);
  }

  get spent(): boolean {
    return this.trapped || this.memory().byteLength > SPENT_BYTES;
  }

  f64(array: F64Ref): Float64Array {
    return new Float64Array(this.memory(), address(array), this.bytes(array) / 8);
  }

  i32(array: I32Ref): Int32Array {
    return new Int32Array(this.memory(), address(array), this.bytes(array) / 4);
  }

  u8(array: U8Ref): Uint8Array {
    return new Uint8Array(this.memory(), address(array), this.bytes(array));
  }

  pin(object: Ref<unknown>): void {
    this.kernel.__pin(object);
  }

  unpin(object: Ref<unknown>): void {
    if (!this.trapped) this.kernel.__unpin(object);
  }

  collect(): void {
    const allocated = this.kernel.allocatedBytes();
    if (this.trapped || allocated - this.collectedAt < Math.max(COLLECT_BYTES, this.memory().byteLength / 8)) return;
    this.kernel.__collect();
    this.collectedAt = allocated;
  }

  explain(error: unknown): unknown {
    if (!(error instanceof WebAssembly.RuntimeError)) return error;
    this.trapped = true;
    const failed = this.kernel.failedBytes();
    return failed > 0 ? new MemoryError(this.memory().byteLength + failed) : error;
  }

  private memory(): ArrayBuffer {
    if (this.words.length === 0) {
      this.buffer = this.kernel.memory.buffer;
      this.words = new Uint32Array(this.buffer);
    }
    return this.buffer;
  }

  private bytes(array: Ref<unknown>): number {
    return this.words[(address(array) - SIZE_OFFSET) / 4];
  }
}

/** An address above 2 GiB arrives as a negative integer. */
function address(object: Ref<unknown>): number {
  return (object as unknown as number) >>> 0;
}
