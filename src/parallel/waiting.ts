import { isNodeLike } from "../kernel/host";
import { now } from "../monitor/clock";

/** A signal may be any object with `aborted`, and a time limit has no event, so those who wait look this often. */
const POLL_MILLISECONDS = 10;

/** The promise's value, or undefined as soon as there is a reason to give up. It keeps the process alive meanwhile. */
export function waitFor<T>(promise: Promise<T>, givesUp: () => unknown): Promise<T | undefined> {
  let timer: ReturnType<typeof setInterval>;
  return new Promise<T | undefined>((resolve, reject) => {
    timer = setInterval(() => givesUp() && resolve(undefined), POLL_MILLISECONDS);
    promise.then(resolve, reject);
  }).finally(() => clearInterval(timer));
}

/** The promise's value, or undefined if it takes longer than this. */
export function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  const end = performance.now() + milliseconds;
  return waitFor(promise, () => performance.now() >= end);
}

/** Lets the messages and timers that are due run. A page would delay a timer by 4 ms, or a second in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (isNodeLike() || typeof MessageChannel === "undefined")
      return void (globalThis.setImmediate ?? setTimeout)(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(0);
  });
}

/** Asynchronous work on the calling thread gives timers and signals a turn this often. */
export const YIELD_MILLISECONDS = 25;

let yieldedAt = 0;

export function isYieldDue(): boolean {
  return now() - yieldedAt > YIELD_MILLISECONDS;
}

export async function yieldToEventLoop(): Promise<void> {
  await nextTask();
  yieldedAt = now();
}
