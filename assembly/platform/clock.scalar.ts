// The JavaScript twin of clock.ts.

export function now(): f64 {
  return 1e6 * performance.now();
}
