// A simplex run from scratch records a "milestone" at fixed amounts of counted work. The milestones are therefore the
// same on any thread, and one thread can read from a shared log what it would have found by running the simplex itself.
import type { Kernel, RefFrom } from "../kernel/engine";
import type { Program } from "../model/program";

/** The first milestone is at this many counted seconds. */
const FIRST_SECONDS = 1e-3;
/** Each of the others is at this multiple of the one before, so a run passes its allowance by at most that factor. */
const GROWTH = 1.2;
/** That is enough for a day's work. */
const MOST_MILESTONES = 100;

/** Where a run stands. */
export interface Milestone {
  readonly seconds: number;
  readonly pivots: number;
  /** The basic variables outside their bounds. */
  readonly violations: number;
  /** Whether the dual method is mending those, so that their number shows its progress. */
  readonly isDual: boolean;
}

export function milestoneOf(kernel: Kernel, simplex: RefFrom<"createSimplex">): Milestone {
  return {
    seconds: kernel.simplexWork(simplex) / 1e9,
    pivots: kernel.simplexPivots(simplex),
    violations: kernel.simplexViolations(simplex),
    isDual: kernel.simplexEstimate(simplex) > -Infinity,
  };
}

/** The counted seconds of the first milestone after so many. */
export function nextMilestoneAt(seconds: number): number {
  let end = FIRST_SECONDS;
  while (end <= seconds) end *= GROWTH;
  return end;
}

/** The places in a log's `words`. This one counts the milestones before the last. */
export const MILESTONES = 0;
/** Counts the slices of work, so that the reader can tell a slow writer from a dead one. */
export const HEARTBEAT = 1;
/** The code of the outcome, which is set with the last milestone. */
export const OUTCOME = 2;
/** Set by the reader: the writer waits at any milestone beyond this many counted milliseconds. */
export const HORIZON = 3;
/** In place of an outcome, from a writer that cannot go on. */
export const FAILED = -1;

/** All in shared memory. The vectors are written once, with the outcome. */
export interface MilestoneLog {
  readonly words: Int32Array;
  /** The four fields of each milestone. */
  readonly milestones: Float64Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly basis: Uint8Array;
  /** The Farkas multipliers or the ray. */
  readonly certificate: Float64Array;
}

export function createLog({ matrix: { rows, cols } }: Program): MilestoneLog {
  const doubles = (length: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * length));
  return {
    words: new Int32Array(new SharedArrayBuffer(16)),
    milestones: doubles(4 * MOST_MILESTONES),
    x: doubles(cols),
    y: doubles(rows),
    basis: new Uint8Array(new SharedArrayBuffer(rows + cols)),
    certificate: doubles(Math.max(rows, cols)),
  };
}

/** Throws when the log is full. */
export function writeMilestone(
  { milestones }: MilestoneLog,
  k: number,
  { seconds, pivots, violations, isDual }: Milestone,
): void {
  milestones.set([seconds, pivots, violations, Number(isDual)], 4 * k);
}

export function readMilestone({ milestones }: MilestoneLog, k: number): Milestone {
  const [seconds, pivots, violations, isDual] = milestones.subarray(4 * k, 4 * k + 4);
  return { seconds, pivots, violations, isDual: isDual === 1 };
}
