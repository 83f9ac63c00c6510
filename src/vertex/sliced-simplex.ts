import { PAUSE } from "../coroutine/blocking-work";
import { now } from "../monitor/clock";
import { Monitor } from "../monitor/monitor";
import { YIELD_MILLISECONDS } from "../parallel/waiting";
import type { SimplexSolver } from "../simplex/solver";

/** `solver.run`, with pauses for the event loop. They fall between its slices, so the pivots are the same. */
export function* runInSlices(
  solver: SimplexSolver,
  monitor: Monitor,
): Generator<never, ReturnType<SimplexSolver["run"]>, unknown> {
  for (;;) {
    const end = now() + YIELD_MILLISECONDS;
    const signal = {
      get aborted() {
        return now() > end;
      },
    };
    const stretch = new Monitor({ signal }, "min", monitor);
    const outcome = solver.run(stretch);
    monitor.takeCounts(stretch);
    if (outcome !== "aborted") return outcome;
    const interruption = monitor.interruption();
    if (interruption) return interruption;
    yield* PAUSE.run();
  }
}
