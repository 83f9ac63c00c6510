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

/** Lets the messages and timers that are due run. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
}
