import { Halt } from "../../../coroutine/run";
import type { Backend, CommonOptions, Progress, Sense, Status, Summary } from "../../../index";
import { OracleError } from "../../../index";
import { withWorkspace } from "../../../kernel/workspace";
import { costUnit } from "../../../model/tolerance";
import { type Interruption, Monitor } from "../../../monitor/monitor";
import { isYieldDue, yieldToEventLoop } from "../../../parallel/waiting";
import { summarize } from "../../../result/present";
import { checkpointOf } from "./checkpoint";

/** What the progress of one call says about the whole problem. `stop` ends that call alone. */
type View = (progress: Progress) => { objective?: number; bound?: number; stop?: boolean };

/** The best so far of a run whose oracle has stopped at a checkpoint. */
function halted<R extends Summary>(error: unknown): R {
  if (!(error instanceof OracleError && error.cause instanceof Halt)) throw error;
  return { ...(error.result as R), status: error.cause.status };
}

/**
 * Several calls of the solver as one solve: they share a clock, a stream of progress and a summary.
 * Values are a minimiser's. Only the user sees them in the sense given.
 */
export class SolveSeries {
  /** The value of the best solution so far. */
  objective = Infinity;
  /** The best proven bound so far. */
  bound = -Infinity;
  readonly monitor: Monitor;
  readonly checkpoint: () => void;
  /** That of the last call of the solver, and "heuristic" before the first. */
  method: Summary["method"] = "heuristic";
  /** An objective below this counts as zero. */
  private unit = 1;
  private backend: Backend | undefined;

  constructor(
    private readonly options: CommonOptions,
    sense: Sense = "min",
  ) {
    this.monitor = new Monitor(options, sense);
    this.checkpoint = checkpointOf(this.monitor);
  }

  /** Calls a solver with the options that tie it to this solve. */
  async run<R extends Summary>(solver: (options: CommonOptions) => R | Promise<R>, view?: View): Promise<R> {
    const { monitor } = this;
    const { tolerance, backend, threads, signal } = this.options;
    const count = monitor.followCounts("oracleCalls", "newtonSteps", "pivots", "nodes");
    const onProgress = (progress: Progress) => {
      count(progress);
      const { objective = Infinity, bound = -Infinity, stop = false } = view?.(progress) ?? {};
      const best = Math.min(this.objective, objective);
      const interruption = monitor.report(best, Math.min(best, Math.max(this.bound, bound)));
      return !stop && interruption !== "aborted";
    };
    const timeLimit = monitor.interruption() ? 0 : Math.max(0, monitor.remaining);
    const result = await (async () => solver({ tolerance, backend, threads, signal, timeLimit, onProgress }))().catch(
      halted<R>,
    );
    count(result);
    monitor.columnsGenerated += result.columnsGenerated;
    this.backend = result.backend;
    this.method = result.method;
    return result;
  }

  /** For work outside the solver: gives timers and signals a turn if one is due, and says whether to stop. */
  async pause(): Promise<Interruption | undefined> {
    if (isYieldDue()) await yieldToEventLoop();
    return this.monitor.interruption();
  }

  /** The same, with a report of progress. */
  async report(): Promise<Interruption | undefined> {
    await this.pause();
    return this.monitor.report(this.objective, Math.min(this.objective, this.bound));
  }

  /** Has gaps measured against these costs if they are all tiny. Otherwise any solution would look optimal. */
  scaleTo(costs: ArrayLike<number>): void {
    this.unit = costUnit({ cost: Float64Array.from(costs) });
  }

  /** Whether a difference in the objective is at most this share of the best solution's value. */
  isWithin(difference: number, gap: number): boolean {
    return this.objective < Infinity && difference <= gap * Math.max(this.unit, Math.abs(this.objective));
  }

  /** Records a solution's value, and says whether it is the best so far. */
  improve(objective: number): boolean {
    if (!(objective < this.objective)) return false;
    this.objective = objective;
    return true;
  }

  prove(bound: number): void {
    if (bound > this.bound) this.bound = bound;
  }

  /** Whether the bound has come within this relative gap of the best solution, or has ruled out any solution. */
  closed(gap: number): boolean {
    return this.bound >= this.objective || this.isWithin(this.objective - this.bound, gap);
  }

  /** Whether there is no need, or no time, for another call. Even one that stops at once takes time to set up. */
  ended(gap: number): boolean {
    return this.closed(gap) || this.monitor.interruption() !== undefined;
  }

  /** The summary. `otherwise` is the status if the gap is still open and nothing has interrupted the solve. */
  conclude(gap: number, otherwise: Status): Summary {
    if (this.closed(gap)) return this.summary(this.objective === Infinity ? "infeasible" : "optimal");
    const unproven = this.objective === Infinity ? "numerical-trouble" : "feasible";
    const claims = otherwise === "optimal" || otherwise === "feasible" || otherwise === "infeasible";
    return this.summary(this.monitor.interruption() ?? (claims ? unproven : otherwise));
  }

  summary(status: Status): Summary {
    const { objective, method, monitor } = this;
    const verdict = { status, objective, bound: Math.min(this.bound, objective), method };
    this.backend ??= withWorkspace(this.options.backend, ({ backend }) => backend);
    return summarize(verdict, monitor.sense, monitor, this.backend);
  }
}

/** A result's common fields alone. */
export function summaryOf(result: Summary): Summary {
  const { status, objective, bound, gap, seconds, backend, method } = result;
  const { oracleCalls, newtonSteps, columnsGenerated, pivots, nodes } = result;
  const work = { oracleCalls, newtonSteps, columnsGenerated, pivots, nodes };
  return { status, objective, bound, gap, ...work, seconds, backend, method };
}
