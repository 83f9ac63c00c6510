// One binary is embedded: plain SIMD on private memory. A few of its bytes are changed here for engines that offer
// more.
import { loadBinary } from "./binary";
import { landmarks } from "./generated/landmarks";

/** The flags of a memory that has a maximum and is shared. */
const SHARED_LIMITS = 3;
const NOP = 0x01;
const RELAXED_MADD = [0xfd, 0x87, 0x02];
/** From an f64x2.mul to the f64x2.add of its product: three bytes, and two that fetch the other term. */
const MUL_TO_ADD = 5;

/** The kernel, compiled. Throws where WebAssembly or its SIMD instructions are missing or forbidden. */
export class Compiled {
  readonly module: WebAssembly.Module;
  private readonly bytes: Uint8Array<ArrayBuffer> | undefined;
  private withoutData: WebAssembly.Module | undefined;

  constructor(shared: boolean) {
    const binary = loadBinary();
    if (!ArrayBuffer.isView(binary)) {
      this.module = binary;
      return;
    }
    const bytes = binary as Uint8Array<ArrayBuffer>;
    if (shared) bytes[landmarks.memoryLimits] = SHARED_LIMITS;
    if (hasMultiplyAdd()) {
      for (const at of landmarks.multiplyAdds) bytes.fill(NOP, at, at + 3).set(RELAXED_MADD, at + MUL_TO_ADD);
    }
    this.module = new WebAssembly.Module(bytes);
    this.bytes = bytes;
  }

  /** The same code without the data section, which would overwrite the memory that a helper joins. */
  get helperModule(): WebAssembly.Module | undefined {
    this.withoutData ??= this.bytes && new WebAssembly.Module(this.bytes.subarray(0, landmarks.dataSection));
    return this.withoutData;
  }
}

/** Whether relaxed SIMD gives a·b + c. Its drafts, which some engines keep behind a flag, gave a + b·c. */
function hasMultiplyAdd(): boolean {
  // (func (export "f") (param f64 f64 f64) (result f64)): lane 0 of the relaxed_madd of its arguments, splatted.
  const splat = (local: number) => [0x20, local, 0xfd, 0x14];
  const body = [0, ...splat(0), ...splat(1), ...splat(2), ...RELAXED_MADD, 0xfd, 0x21, 0, 0x0b];
  const probe = Uint8Array.of(
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...[1, 8, 1, 0x60, 3, 0x7c, 0x7c, 0x7c, 1, 0x7c],
    ...[3, 2, 1, 0],
    ...[7, 5, 1, 1, 0x66, 0, 0],
    ...[10, body.length + 2, 1, body.length, ...body],
  );
  if (!WebAssembly.validate(probe)) return false;
  const { f } = new WebAssembly.Instance(new WebAssembly.Module(probe)).exports;
  return (f as (a: number, b: number, c: number) => number)(2, 3, 5) === 11;
}
