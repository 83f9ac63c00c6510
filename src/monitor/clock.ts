// The clock for time limits. Some hosts, Cloudflare Workers among them, stop theirs while code runs. There, time is
// estimated from the work that the solvers count.

/** More counted work than this without a tick means that the clock has stopped. The coarsest tick every 100 ms. */
const STOPPED_MILLISECONDS = 120;
/** What a loop is taken to do between two readings, beyond the work that it counts. */
const READING_MILLISECONDS = 0.01;
/**
 * Counts leave out presolve and the drivers, and assume warm code on a fast core. Real time was 2.5 to 5 times theirs.
 */
const UNDERCOUNT = 3;

let lastReading = Number.NaN;
/** The work since the host's clock last moved. */
let counted = 0;
/** The time that the host's clock has missed in all its stops. */
let missed = 0;
let stopped = false;

/** Milliseconds. It never runs slower than the host's clock. */
export function now(): number {
  const reading = performance.now();
  if (reading !== lastReading) {
    lastReading = reading;
    counted = 0;
    stopped = false;
  } else {
    counted += READING_MILLISECONDS;
    stopped ||= counted > STOPPED_MILLISECONDS;
    if (stopped) {
      missed += counted;
      counted = 0;
    }
  }
  return reading + missed;
}

/** Tells the clock of work that has just been done, in seconds as counted from operations. */
export function spend(seconds: number): void {
  counted += 1000 * UNDERCOUNT * seconds;
}
