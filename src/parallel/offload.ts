// A whole job on a worker, so that the caller's event loop runs meanwhile. src/dispatch/thread.ts is the other side.

import type { Progress, Solution, SolveOptions } from "../input/options";
import { canShareMemory, coreCount } from "../kernel/threads";
import type { Interruption, Monitor } from "../monitor/monitor";
import { type PlainError, reviveError } from "./errors";
import { loadProgram } from "./program";
import { Thread } from "./thread";
import { waitFor, within } from "./waiting";

/** The entries of `Assignment.flags`: 1 to ask for the best point so far, and the number of reports dealt with. */
export const STOP = 0;
export const HEARD = 1;

export interface Assignment<Job> {
  readonly job: Job;
  readonly timeLimit: number | undefined;
  /** Absent where memory cannot be shared. A job in lockstep then gets `{ stop: true }` as a message. */
  readonly flags: Int32Array | undefined;
  /** Whether the worker waits until each report has been dealt with. */
  readonly lockstep: boolean;
  /** For a job that is begun again: the `workOf` the last report that the user has had. */
  readonly seen: number | undefined;
}

export type WorkerMessage<T> =
  | { readonly started: true }
  | { readonly progress: Progress }
  | { readonly solution: Solution }
  | { readonly result: T }
  | { readonly error: PlainError };

export interface Offloading<Job, T> extends Pick<SolveOptions, "onProgress" | "onSolution"> {
  /** Plain data, which nobody changes afterwards. */
  readonly job: Job;
  /** Holds the time limit and the signal. It gets the counts of work from the reports. */
  readonly monitor: Monitor;
  /**
   * Whether the job is to act as on the calling thread: stop at the very report that is declined, with its best point.
   */
  readonly lockstep?: boolean;
  readonly seen?: number | undefined;
  /** Does the job on the calling thread, since no worker can start for this reason. */
  withoutWorker(reason: string): T | Promise<T>;
  /** The outcome of a job that was cut off with nothing to show. */
  cutOff(status: Interruption): T;
}

/** How far a job has come, whatever the clock says. */
export function workOf({ oracleCalls, newtonSteps, pivots, nodes }: Progress): number {
  return oracleCalls + newtonSteps + pivots + nodes;
}

/** How long a stopped worker has to hand in its best point. */
const GRACE_MILLISECONDS = 250;

/** At least this many jobs run at once. Even on few cores, a short solve should not have to wait for a long one. */
const FEWEST_TURNS = 4;
/**
 * A stopped job in lockstep gets so many milliseconds, and more for each second that it has run. A decomposition puts
 * its best point together only once it is stopped, which takes up to a tenth of its time so far. A flag is sure to be
 * seen. A message may never be, by a job that does not return to its event loop, so the wait is then shorter.
 */
const LOCKSTEP_GRACE = { byFlag: { least: 2000, perSecond: 200 }, byMessage: { least: 400, perSecond: 100 } };

let running = 0;
const queue = new Set<() => void>();

/** Waits until a worker is to be had. False if the monitor interrupts first. */
async function takeTurn(monitor: Monitor): Promise<boolean> {
  if (running < Math.max(FEWEST_TURNS, coreCount())) return ++running > 0;
  let grant = (): void => {};
  const granted = new Promise<void>((resolve) => {
    grant = resolve;
  });
  queue.add(grant);
  await waitFor(granted, () => monitor.interruption());
  return !queue.delete(grant);
}

function passTurn(): void {
  const [next] = queue;
  if (queue.delete(next)) next();
  else running--;
}

function lockstepGrace(seconds: number, byFlag: boolean): number {
  const { least, perSecond } = LOCKSTEP_GRACE[byFlag ? "byFlag" : "byMessage"];
  return least + perSecond * seconds;
}

/** Undefined for a job that was stopped and did not answer in time, and an Error if the worker never began it. */
async function runOnWorker<Job, T>(offloading: Offloading<Job, T>): Promise<{ result: T } | Error | undefined> {
  const { job, monitor, onProgress, onSolution, lockstep = false, seen } = offloading;
  const flags = canShareMemory() ? new Int32Array(new SharedArrayBuffer(8)) : undefined;
  let started = false;
  let declined = false;
  const isStopped = (): boolean => declined || monitor.interruption() === "aborted";
  const tell = (user: () => unknown): void => {
    declined ||= user() === false;
    if (!flags) return;
    if (isStopped()) Atomics.store(flags, STOP, 1);
    Atomics.add(flags, HEARD, 1);
    Atomics.notify(flags, HEARD);
  };
  const hearProgress = (progress: Progress): void => {
    const { oracleCalls, newtonSteps, pivots, nodes } = progress;
    Object.assign(monitor, { oracleCalls, newtonSteps, pivots, nodes });
    tell(() => onProgress?.({ ...progress, seconds: monitor.seconds }));
  };

  let thread!: Thread<Assignment<Job> | { stop: true }, WorkerMessage<T>>;
  const finished = new Promise<{ result: T } | Error>((resolve, reject) => {
    const hear = (message: WorkerMessage<T> | Error): void => {
      if (message instanceof Error) {
        if (started) throw message;
        resolve(message);
      } else if ("started" in message) started = true;
      else if ("progress" in message) hearProgress(message.progress);
      else if ("solution" in message) tell(() => onSolution?.(message.solution));
      else {
        thread.release();
        if ("result" in message) resolve(message);
        else reject(reviveError(message.error));
      }
    };
    thread = Thread.take(loadProgram, (message) => {
      try {
        hear(message);
      } catch (error) {
        thread.terminate();
        reject(error);
      }
    });
  });
  const timeLimit = monitor.remaining < Infinity ? Math.max(0, monitor.remaining) : undefined;
  thread.send({ job, timeLimit, flags, lockstep: lockstep && onProgress !== undefined, seen });

  let outcome = await waitFor(finished, isStopped);
  if (!outcome && (flags || lockstep)) {
    if (flags) Atomics.store(flags, STOP, 1);
    else thread.send({ stop: true });
    const grace = lockstep ? lockstepGrace(monitor.seconds, flags !== undefined) : GRACE_MILLISECONDS;
    outcome = await within(grace, finished);
  }
  if (!outcome) thread.terminate();
  return outcome;
}

export async function offload<Job, T>(offloading: Offloading<Job, T>): Promise<T> {
  const { monitor } = offloading;
  const isWanted = offloading.seen !== undefined || monitor.interruption() !== "aborted";
  const admitted = isWanted && (await takeTurn(monitor));
  if (!admitted) return offloading.cutOff(monitor.interruption() ?? "aborted");
  const outcome = await runOnWorker(offloading).finally(passTurn);
  if (outcome instanceof Error) return offloading.withoutWorker(outcome.message);
  return outcome ? outcome.result : offloading.cutOff("aborted");
}
