// The whole program of a BackgroundSimplex's thread, which scripts/build-worker.js bundles into text. It has a kernel
// of its own, since a simplex allocates, which a thread on the caller's memory may not.
import type { F64Ref, Kernel, Ref } from "../kernel/engine";
import type { Blueprint } from "../kernel/threads";
import { putLp } from "../kernel/transfer";
import type { Program } from "../model/program";
import {
  FAILED,
  HEARTBEAT,
  HORIZON,
  MILESTONES,
  type MilestoneLog,
  milestoneOf,
  nextMilestoneAt,
  OUTCOME,
  writeMilestone,
} from "./milestones";
import { OUTCOMES } from "./outcomes";

export interface ThreadInput extends Blueprint {
  readonly program: Program;
  readonly log: MilestoneLog;
}

declare const posting: ThreadInput;

function runSimplex({ module, limits, program, log }: ThreadInput): void {
  const memory = new WebAssembly.Memory(limits);
  const imports = { env: { memory }, team: { startHelper() {} }, clock: { nanoseconds() {} } };
  const kernel = new WebAssembly.Instance(module, imports).exports as unknown as Kernel & { start(): void };
  kernel.start();
  const address = (array: Ref<unknown>): number => (array as unknown as number) >>> 0;
  const filled = <T>(array: Ref<T>, View: typeof Float64Array | typeof Int32Array, values: ArrayLike<number>) => {
    new View(memory.buffer, address(array), values.length).set(values);
    return array;
  };
  const putF64 = (values: ArrayLike<number>) => filled(kernel.unsetF64(values.length), Float64Array, values);
  const putI32 = (values: ArrayLike<number>) => filled(kernel.unsetI32(values.length), Int32Array, values);
  const simplex = kernel.createSimplex(putLp({ kernel, putF64, putI32 }, program));
  const { words } = log;

  const copy = (fill: (from: typeof simplex, out: F64Ref) => void, to: Float64Array): void => {
    const out = kernel.newF64(to.length);
    fill(simplex, out);
    to.set(new Float64Array(memory.buffer, address(out), to.length));
  };
  // In the order in which the caller would ask a solver of its own, since asking for the duals can refresh the point.
  const writeEnding = (code: number): void => {
    if (OUTCOMES[code] === "infeasible") copy(kernel.simplexFarkas, log.certificate);
    if (OUTCOMES[code] === "unbounded") copy(kernel.simplexRay, log.certificate);
    else copy(kernel.simplexDuals, log.y);
    copy(kernel.simplexValues, log.x);
    const basis = address(kernel.simplexBasis(simplex));
    log.basis.set(new Uint8Array(memory.buffer, basis, log.basis.length));
  };
  const awaitHorizon = (seconds: number): void => {
    for (let horizon = Atomics.load(words, HORIZON); horizon <= 1000 * seconds; horizon = Atomics.load(words, HORIZON))
      Atomics.wait(words, HORIZON, horizon);
  };

  for (let k = 0, code = 0; code === 0; k++) {
    const seconds = kernel.simplexWork(simplex) / 1e9;
    const end = kernel.simplexWork(simplex) + 1e9 * (nextMilestoneAt(seconds) - seconds);
    awaitHorizon(seconds);
    do {
      code = kernel.simplexRun(simplex, end - kernel.simplexWork(simplex));
      Atomics.add(words, HEARTBEAT, 1);
    } while (code === 0 && kernel.simplexWork(simplex) < end);
    writeMilestone(log, k, milestoneOf(kernel, simplex));
    if (code !== 0) writeEnding(code);
    Atomics.store(words, code === 0 ? MILESTONES : OUTCOME, code === 0 ? k + 1 : code);
    Atomics.notify(words, MILESTONES);
  }
}

try {
  runSimplex(posting);
} catch {
  Atomics.store(posting.log.words, OUTCOME, FAILED);
}
