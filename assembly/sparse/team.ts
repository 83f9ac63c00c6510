// Helper threads, which src/kernel/threads.ts starts on the same memory. A "lane" is a thread's number, and lane 0 is
// the caller. The caller of a loop never waits for a helper to start: it claims tasks like any other thread, and does
// them all if no helper comes.
//
// On cores that are busy with other work, threads hold each other up. So when a shared loop proves slower than one
// thread would be, the team "rests": the next few loops run on the caller alone.
import { I32 } from "../platform";
import { now } from "../platform/clock";
import { ParallelLoop } from "./parallel-loop";

/** Asks the host for a thread that will call `teamHelp(lane)`. */
declare function startHelper(lane: i32): void;

/** The most threads, for which the shared words have room. */
const MOST_LANES: i32 = 16;
/** The least predicted work, in nanoseconds, that repays waking a thread. */
const WORK_PER_LANE: f64 = 3e5;
/** One more thread is started each time this much work has gone without it. */
const WORK_TO_START: f64 = 2e7;
/** A helper with nothing to do for so many nanoseconds ends, and so lets go of the memory. */
const IDLE_TIME: i64 = 2_000_000_000;
/** A wait spins this often, some milliseconds, and then naps so many nanoseconds at a time to give up its core. */
const SPINS: i32 = 20_000_000;
const NAP: i64 = 50_000;
/** After sharing has been slower than working alone, at most so many loops are done alone before it is tried again. */
const LONGEST_REST: i32 = 64;

// The words that the threads share.
const BOARD: usize = memory.data(24 + 4 * MOST_LANES, 64);
/** Counts the loops. Idle helpers sleep on it. */
const ROUND = BOARD;
/** The open loop, or 0. */
const JOB = BOARD + 4;
const TASKS = BOARD + 8;
const LANES = BOARD + 12;
const NEXT_TASK = BOARD + 16;
/** Helpers that may be inside the loop. */
const BUSY = BOARD + 20;
/** For each lane, whether it has a helper, running or on its way. */
const HIRED = BOARD + 24;
/** Each rest is this many times as long as the one before, until sharing pays again. */
const REST_GROWTH: i32 = 4;
/** The weight of the latest loop in the running mean `paceAlone`. */
const PACE_SMOOTHING: f64 = 0.25;

let threadLimit: i32 = 1;
/** Threads that count towards the limit, but are busy with other work. */
let lent: i32 = 0;
/** A page's main thread may not sleep. */
let maySleep: bool = false;
let unaidedWork: f64 = 0;
/** The time that one thread takes, over the time predicted. It is measured during rests. */
let paceAlone: f64 = 2.5;
let resting: i32 = 0;
let nextRest: i32 = 1;

export function teamLimit(threads: i32, sleeps: bool): void {
  threadLimit = min(threads, MOST_LANES);
  maySleep = sleeps;
}

export function teamLend(threads: i32): void {
  lent = threads;
}

/** The threads that a loop of this predicted time can use. */
export function lanesFor(work: f64): i32 {
  return max(1, <i32>min(<f64>threadLimit, work / WORK_PER_LANE));
}

/** Runs every task, on at most so many lanes. `work` is the predicted time on one. */
export function runLoop(loop: ParallelLoop, tasks: i32, lanes: i32, work: f64): void {
  lanes = min(lanes, threadLimit - lent);
  if (lanes < 2) {
    runAlone(loop, tasks);
    return;
  }
  hire(lanes, work);
  const started = now();
  if (resting > 0) runAlone(loop, tasks);
  else runTogether(loop, tasks, lanes);
  const pace = (now() - started) / work;
  if (resting > 0) {
    resting--;
    paceAlone += PACE_SMOOTHING * (pace - paceAlone);
  } else if (pace > paceAlone) {
    resting = nextRest;
    nextRest = min(REST_GROWTH * nextRest, LONGEST_REST);
  } else nextRest = max(nextRest >> 1, 1);
}

/** The same for a short loop among long ones: it takes the helpers that those have hired, and rests when they do. */
export function runShortLoop(loop: ParallelLoop, tasks: i32, lanes: i32): void {
  lanes = min(lanes, threadLimit - lent);
  if (lanes > 1 && resting === 0 && atomic.load<i32>(HIRED + 4)) runTogether(loop, tasks, lanes);
  else runAlone(loop, tasks);
}

function runAlone(loop: ParallelLoop, tasks: i32): void {
  for (let task = 0; task < tasks; task++) loop.run(task, 0);
  loop.leave(0);
}

function runTogether(loop: ParallelLoop, tasks: i32, lanes: i32): void {
  atomic.store<i32>(TASKS, tasks);
  atomic.store<i32>(LANES, lanes);
  atomic.store<i32>(NEXT_TASK, 0);
  atomic.store<usize>(JOB, changetype<usize>(loop));
  atomic.add<i32>(ROUND, 1);
  atomic.notify(ROUND);
  claimTasks(loop, 0);
  atomic.store<usize>(JOB, 0);
  awaitZero(BUSY);
}

/** A helper's whole life. */
export function teamHelp(lane: i32): void {
  maySleep = true;
  let round: i32;
  do {
    round = atomic.load<i32>(ROUND);
    atomic.add<i32>(BUSY, 1);
    const loop = atomic.load<usize>(JOB);
    if (loop !== 0 && lane < atomic.load<i32>(LANES)) claimTasks(changetype<ParallelLoop>(loop), lane);
    atomic.sub<i32>(BUSY, 1);
    // The next loop is usually a few solves away, and a sleeper may be woken on the caller's own core.
    for (let spins = 0; spins < SPINS && atomic.load<i32>(ROUND) === round; spins++);
  } while (atomic.wait<i32>(ROUND, round, IDLE_TIME) !== AtomicWaitResult.TIMED_OUT);
  atomic.store<i32>(HIRED + 4 * lane, 0);
}

/** Clears pending[k], and shows other threads all that this one wrote before. */
export function announce(pending: I32, k: i32): void {
  atomic.store<i32>(changetype<usize>(pending) + 4 * k, 0);
}

export function isAnnounced(pending: I32, k: i32): bool {
  return atomic.load<i32>(changetype<usize>(pending) + 4 * k) === 0;
}

export function awaitAnnounced(pending: I32, k: i32): void {
  awaitZero(changetype<usize>(pending) + 4 * k);
}

function hire(lanes: i32, work: f64): void {
  let lane = 1;
  while (lane < lanes && atomic.load<i32>(HIRED + 4 * lane)) lane++;
  if (lane === lanes) return;
  unaidedWork += work;
  for (; lane < lanes && unaidedWork >= WORK_TO_START; lane++) {
    if (atomic.xchg<i32>(HIRED + 4 * lane, 1)) continue;
    unaidedWork -= WORK_TO_START;
    startHelper(lane);
  }
}

function claimTasks(loop: ParallelLoop, lane: i32): void {
  const tasks = atomic.load<i32>(TASKS);
  for (let task = atomic.add<i32>(NEXT_TASK, 1); task < tasks; task = atomic.add<i32>(NEXT_TASK, 1)) {
    loop.run(task, lane);
  }
  loop.leave(lane);
}

function awaitZero(word: usize): void {
  let spins = 0;
  for (let value = atomic.load<i32>(word); value !== 0; value = atomic.load<i32>(word)) {
    if (spins < SPINS) spins++;
    else if (maySleep) atomic.wait<i32>(word, value, NAP);
  }
}
