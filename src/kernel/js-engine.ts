import { explainAllocation } from "../input/errors";
import type { Engine, Kernel } from "./engine";
import * as scalar from "./generated/scalar.js";

const nothing = (): void => {};

/** The pure-JavaScript backend. A reference is the object itself, and the host collects the garbage. */
export function createJsEngine(): Engine {
  return {
    backend: "js",
    kernel: scalar as unknown as Kernel,
    spent: false,
    f64: (array) => array as unknown as Float64Array,
    i32: (array) => array as unknown as Int32Array,
    u8: (array) => array as unknown as Uint8Array,
    useThreads: nothing,
    pin: nothing,
    unpin: nothing,
    collect: nothing,
    explain: explainAllocation,
  };
}
