// Starting the kernel's helper threads, in Node and in cross-origin-isolated pages. See assembly/sparse/team.ts.
import { isNodeLike, nodeModule, startBlobWorker } from "./host";

/** What a helper needs to join a kernel. */
export interface HelperSetup {
  readonly module: WebAssembly.Module | undefined;
  readonly memory: WebAssembly.Memory;
  readonly lane: number;
}

/** What a thread needs to run a kernel of its own. */
export interface Blueprint {
  readonly module: WebAssembly.Module;
  readonly limits: WebAssembly.MemoryDescriptor;
}

/** A helper's program is text, so that no bundler has to find a file for it, and none can rewrite it. */
const HELPER_PROGRAM = `({ module, memory, lane }) =>
  new WebAssembly.Instance(module, { env: { memory }, team: { startHelper() {} }, clock: { nanoseconds() {} } })
    .exports.teamHelp(lane)`;

/** Whether threads can share memory here. */
export function canShareMemory(): boolean {
  if (typeof SharedArrayBuffer === "undefined") return false;
  return isNodeLike() || (globalThis.crossOriginIsolated === true && typeof Worker !== "undefined");
}

let cores: number | undefined;

export function coreCount(): number {
  cores ??= nodeModule("node:os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
  return cores;
}

/** Whether this thread may sleep, which a page's main thread may not. */
export function maySleep(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
    return true;
  } catch {
    return false;
  }
}

/** A helper that fails to start is not missed, since the caller of a parallel loop can do all of it. */
export function startHelper(posting: HelperSetup): void {
  try {
    const threads = nodeModule("node:worker_threads");
    if (threads) startNodeThread(threads.Worker, HELPER_PROGRAM, posting);
    else startBrowserHelper(posting);
  } catch {
    // A permission or a content security policy forbids workers.
  }
}

/**
 * Runs a program, which finds its data in `posting`, on a thread that can start while this one is busy. Only Node has
 * those. Returns the function that stops it, or undefined if there is no such thread.
 */
export function startKernelThread(program: string, posting: Blueprint): (() => void) | undefined {
  try {
    const threads = nodeModule("node:worker_threads");
    const worker = threads && startNodeThread(threads.Worker, `(posting) => { ${program} }`, posting);
    return worker && (() => void worker.terminate());
  } catch {
    return undefined;
  }
}

type NodeThread = typeof import("node:worker_threads").Worker;

function startNodeThread(Thread: NodeThread, main: string, workerData: object): InstanceType<NodeThread> {
  const source = `(${main})(process.getBuiltinModule("node:worker_threads").workerData)`;
  // Without the user's flags and environment, which could preload their code.
  const worker = new Thread(source, { eval: true, workerData, execArgv: [], env: {} });
  worker.on("error", () => {});
  worker.unref();
  return worker;
}

function startBrowserHelper(posting: HelperSetup): void {
  const worker = startBlobWorker(`onmessage = ({ data }) => { postMessage(0); (${HELPER_PROGRAM})(data); close(); }`);
  worker.onerror = (event) => event.preventDefault();
  worker.postMessage(posting);
}
