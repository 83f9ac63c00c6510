// How a run ends. src/simplex/outcomes.ts names them in the same order.

/** The slice of work is used up: run again. */
export const RUNNING = 0;
export const OPTIMAL = 1;
export const INFEASIBLE = 2;
export const UNBOUNDED = 3;
/** The objective is proven to be at or above the cutoff. */
export const CUTOFF = 4;
export const PIVOT_LIMIT = 5;
/** Rounding errors keep undoing the progress. */
export const STALLED = 6;
