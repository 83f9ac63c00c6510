import { explainAllocation } from "../input/errors";
import type { Backend } from "../input/options";
import type { Engine, F64Ref, I32Ref, Kernel, Ref, U8Ref } from "./engine";
import { createJsEngine } from "./js-engine";
import { type Blueprint, coreCount } from "./threads";
import { SPENT_BYTES, WasmEngine } from "./wasm-engine";

/** In milliseconds: once the caller has let go of its workspace, and again once idle helper threads have ended. */
const COLLECTION_DELAYS = [0, 3000];

let shared: WasmEngine | undefined;
let wasmRefused = false;
let wasmHasRun = false;
let owesCollection = false;

/**
 * Prompts the host to free a dropped engine. V8 does not count shared memory when it decides to collect, and an idle
 * process never collects at all. So two ordinary buffers are allocated: one starts a collection, and the next ends it.
 * Their pages are never touched.
 */
function promptCollection(): void {
  try {
    Array.from({ length: 2 }, () => new ArrayBuffer(SPENT_BYTES / 2));
  } catch {
    // A host that is short of memory has collected before it refuses.
  }
}

/** Lets go of a spent engine. Its memory returns to the host once its last workspace and its helpers are gone. */
function dropIfSpent(): void {
  if (!shared?.spent) return;
  shared = undefined;
  for (const milliseconds of COLLECTION_DELAYS) globalThis.setTimeout?.(promptCollection, milliseconds).unref?.();
  owesCollection = true;
}

function chooseEngine(backend: Backend | undefined): Engine {
  if (backend === "js" || (backend === undefined && wasmRefused)) return createJsEngine();
  dropIfSpent();
  // A loop of solves gives no timer a turn.
  if (owesCollection) promptCollection();
  owesCollection = false;
  try {
    shared ??= new WasmEngine();
    wasmHasRun = true;
    return shared;
  } catch (cause) {
    const error = explainAllocation(cause);
    const lacksMemory = error !== cause;
    if (backend === "wasm") {
      throw lacksMemory ? error : new Error('WebAssembly with SIMD cannot run here; use backend: "js"', { cause });
    }
    wasmRefused = !(lacksMemory && wasmHasRun);
    return createJsEngine();
  }
}

/**
 * One solve's hold on the kernel.
 *
 * Garbage is collected only in `collect` and `close`, of this workspace or any other, so a reference that is used
 * after user code or a nested solve has run must have been passed to `keep`, or be reachable from one that was.
 * A workspace that is never closed costs memory only until its engine is spent and replaced.
 */
export class Workspace {
  readonly backend: Backend;
  readonly kernel: Kernel;
  private readonly engine: Engine;
  private kept: Ref<unknown>[] = [];

  /**
   * Without a backend: WebAssembly where it can run, and JavaScript elsewhere. The kernel has one limit on threads,
   * so each workspace sets it to its own here, and again in `keep` and `collect`.
   */
  constructor(
    backend?: Backend,
    readonly threads = coreCount(),
  ) {
    this.engine = chooseEngine(backend);
    this.kernel = this.engine.kernel;
    this.backend = this.engine.backend;
    this.engine.useThreads(threads);
  }

  /** For a second kernel on another thread, if this solve may have one. */
  get blueprint(): Blueprint | undefined {
    return this.threads > 1 ? this.engine.blueprint : undefined;
  }

  /** Holds a new object, and all that it leads to, until `drop` or `close`. An object is kept at most once. */
  keep<T extends Ref<unknown>>(object: T): T {
    this.engine.useThreads(this.threads);
    this.engine.pin(object);
    this.kept.push(object);
    return object;
  }

  drop(object: Ref<unknown>): void {
    const at = this.kept.lastIndexOf(object);
    if (at < 0) return;
    this.kept.splice(at, 1);
    this.engine.unpin(object);
  }

  /** A view of a kernel array. It is valid only until the kernel next allocates: use it at once, or copy it. */
  f64(array: F64Ref): Float64Array {
    return this.engine.f64(array);
  }

  i32(array: I32Ref): Int32Array {
    return this.engine.i32(array);
  }

  u8(array: U8Ref): Uint8Array {
    return this.engine.u8(array);
  }

  /** A copy in the kernel, not yet kept. */
  putF64(values: ArrayLike<number>): F64Ref {
    const array = this.kernel.unsetF64(values.length);
    this.f64(array).set(values);
    return array;
  }

  putI32(values: ArrayLike<number>): I32Ref {
    const array = this.kernel.unsetI32(values.length);
    this.i32(array).set(values);
    return array;
  }

  putU8(values: ArrayLike<number>): U8Ref {
    const array = this.kernel.newU8(values.length);
    this.u8(array).set(values);
    return array;
  }

  /** Runs a kernel call that may give up after this many seconds. The caller must then see that the time is up. */
  within<T>(seconds: number, call: () => T): T {
    if (seconds === Infinity) return call();
    this.kernel.setDeadline(seconds);
    try {
      return call();
    } finally {
      this.kernel.setDeadline(Infinity);
    }
  }

  /** Lets the kernel free what is no longer kept. Cheap enough to call once per round of a long loop. */
  collect(): void {
    this.engine.useThreads(this.threads);
    this.engine.collect();
  }

  /** The error to throw in place of one caught around kernel calls: a trap for lack of memory says what was needed. */
  explain(error: unknown): unknown {
    return this.engine.explain(error);
  }

  close(): void {
    for (const object of this.kept) this.engine.unpin(object);
    this.kept = [];
    this.engine.collect();
    dropIfSpent();
  }
}

/** Runs synchronous work in a workspace of its own. */
export function withWorkspace<T>(backend: Backend | undefined, work: (workspace: Workspace) => T, threads?: number): T {
  const workspace = new Workspace(backend, threads);
  try {
    return work(workspace);
  } catch (error) {
    throw workspace.explain(error);
  } finally {
    workspace.close();
  }
}
