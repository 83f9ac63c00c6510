import type { Interruption } from "../monitor/monitor";

/** By their codes in assembly/simplex/outcomes.ts. The first means that the work goes on. */
export const OUTCOMES = [undefined, "optimal", "infeasible", "unbounded", "cutoff", "pivot-limit", "stalled"] as const;

/** How a run ended, in the solver's own opinion. */
export type Outcome = NonNullable<(typeof OUTCOMES)[number]> | Interruption;
