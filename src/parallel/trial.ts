// A job of unknown length first gets a short trial on the calling thread, since a worker takes longer to start than
// most small jobs take in all. A job that overruns is dropped and begun again on a worker. Either way it takes the same
// steps, so the clock decides only where they are taken.

import type { CommonOptions, Progress } from "../input/options";
import { canStartWorkers } from "../kernel/host";
import type { Program } from "../model/program";
import { Monitor } from "../monitor/monitor";
import { type Offloading, offload, workOf } from "./offload";
import { nextTask } from "./waiting";

/** The length of the trial: short enough not to hold up the caller's event loop for long. */
const TRIAL_MILLISECONDS = 40;
/** On a larger model, one step between two looks at the signal can outlast the whole trial. */
const MOST_ENTRIES = 10_000;

/** Unwinds a job at once, where an interruption would have it finish its best answer first. */
export class Overrun {}

function deservesTrial({ matrix: { rows, cols, start } }: Program): boolean {
  return start[cols] + rows + cols <= MOST_ENTRIES && canStartWorkers();
}

/**
 * A signal that throws an `Overrun` when it is read after the trial's time, unless `parent` is ending the job anyway.
 */
export function trialSignal(parent: Monitor): NonNullable<CommonOptions["signal"]> {
  let end: number | undefined;
  return {
    get aborted() {
      // The time starts at the first look, after the kernel has been compiled.
      end ??= performance.now() + TRIAL_MILLISECONDS;
      if (performance.now() > end && !parent.interruption()) throw new Overrun();
      return false;
    },
  };
}

export interface TrialSettings<Job, T> extends Pick<Offloading<Job, T>, "job" | "monitor" | "onProgress" | "cutOff"> {
  /** What the job solves, for its size. */
  readonly program: Program;
  /** Does the job on the calling thread. A trial should start no thread. */
  here(monitor: Monitor, isTrial: boolean): T | Promise<T>;
}

/** The job on the calling thread if it is short, and otherwise on a worker. No report is made twice. */
export async function withoutBlocking<Job, T>({ program, here, ...offloading }: TrialSettings<Job, T>): Promise<T> {
  const { monitor, onProgress } = offloading;
  let seen: number | undefined;
  if (deservesTrial(program)) {
    const note = (progress: Progress): unknown => {
      seen = workOf(progress);
      return onProgress?.(progress);
    };
    try {
      return await here(new Monitor({ signal: trialSignal(monitor), onProgress: note }, monitor.sense, monitor), true);
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
    }
  }
  // Checking or trying the model and sending it are each long enough for one turn.
  await nextTask();
  return offload({
    ...offloading,
    seen,
    lockstep: true,
    withoutWorker(reason) {
      const onward = (progress: Progress): unknown => workOf(progress) <= (seen ?? -1) || onProgress?.(progress);
      return here(
        Object.assign(new Monitor({ onProgress: onward }, monitor.sense, monitor), { blocked: reason }),
        false,
      );
    },
  });
}
