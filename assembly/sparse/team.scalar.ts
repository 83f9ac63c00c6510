// The JavaScript twin of team.ts. Its objects cannot be shared, so one thread does everything.
import { I32 } from "../platform";
import { ParallelLoop } from "./parallel-loop";

export function teamLimit(_threads: i32, _sleeps: bool): void {}

export function lanesFor(_work: f64): i32 {
  return 1;
}

export function runLoop(loop: ParallelLoop, tasks: i32, lanes: i32, _work: f64): void {
  runShortLoop(loop, tasks, lanes);
}

export function runShortLoop(loop: ParallelLoop, tasks: i32, _lanes: i32): void {
  for (let task = 0; task < tasks; task++) loop.run(task, 0);
  loop.leave(0);
}

export function teamHelp(_lane: i32): void {}

export function announce(_pending: I32, _k: i32): void {}

export function isAnnounced(_pending: I32, _k: i32): bool {
  return true;
}

export function awaitAnnounced(_pending: I32, _k: i32): void {}

export function teamLend(_threads: i32): void {}
