// Stopping work that is of no use half done, such as set-up or a call of an oracle.
import { Halt } from "../../../coroutine/run";
import type { Monitor } from "../../../monitor/monitor";

/** Seconds that such work may go on after an interruption, so that a small problem always gets its first answer. */
const GRACE = 0.15;

/** Makes a function for the work to call often. It throws a `Halt` shortly after an interruption. */
export function checkpointOf(monitor: Monitor): () => void {
  let since = Infinity;
  return () => {
    const interruption = monitor.interruption();
    if (!interruption) return;
    since = Math.min(since, monitor.seconds);
    if (monitor.seconds > since + GRACE) throw new Halt(interruption);
  };
}

/** A job's result, or nothing if it stops at a checkpoint. */
export async function unlessHalted<T>(job: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await job();
  } catch (error) {
    if (error instanceof Halt) return undefined;
    throw error;
  }
}
