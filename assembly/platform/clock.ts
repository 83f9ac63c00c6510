declare function nanoseconds(): f64;

/** In nanoseconds. It may decide who does the work and when to give up, but never an answer. */
export function now(): f64 {
  return nanoseconds();
}
