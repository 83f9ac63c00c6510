// The time limit, for work that cannot be cut into slices. Once it has passed, such work ends early with a result that
// is harmless to use and worth nothing. The driver sees the same clock, and so never builds an answer on one.
import { now } from "./clock";

let deadline: f64 = Infinity;

export function setDeadline(secondsLeft: f64): void {
  deadline = secondsLeft < Infinity ? now() + 1e9 * secondsLeft : Infinity;
}

/** Not for a helper thread, which has neither the variable nor the clock. */
export function isLate(): bool {
  return deadline < Infinity && now() > deadline;
}
