import type { CommonOptions, SolveOptions } from "../input/options";
import { relativeGap, type Status } from "../model/answer";
import type { Sense } from "../model/model";
import { inSense } from "../model/program";
import { now } from "./clock";
import { Ledger } from "./statistics";

export type Interruption = "time-limit" | "aborted";

/** The kinds of work that a monitor counts. */
export type Count = "oracleCalls" | "newtonSteps" | "columnsGenerated" | "pivots" | "nodes";

/** The clock, the user's wish to stop and the count of work, for one call of a solving function. */
export class Monitor {
  oracleCalls = 0;
  /** Factorisations of the master, or of the model itself when it is written down. */
  newtonSteps = 0;
  columnsGenerated = 0;
  pivots = 0;
  nodes = 0;
  /** Why work that was meant for a worker ran on the calling thread. */
  blocked: string | undefined;
  /** Present when the user has asked for statistics. */
  readonly ledger: Ledger | undefined;
  private readonly started = now();
  /** Set by `stop`. */
  private stoppedAs: Status | undefined;
  private objective = Infinity;
  private bound = -Infinity;
  private polishing = false;

  constructor(
    private readonly options: CommonOptions & Pick<SolveOptions, "statistics" | "iterationLimit">,
    /** The user's sense. Solvers report as minimisers. */
    public sense: Sense = "min",
    private readonly parent?: Monitor,
  ) {
    this.ledger = options.statistics ? new Ledger(this) : undefined;
  }

  get work(): number {
    return this.pivots + this.newtonSteps + this.nodes;
  }

  get seconds(): number {
    return (now() - this.started) / 1000;
  }

  /** Seconds until the time limit; Infinity without one. */
  get remaining(): number {
    const { timeLimit } = this.options;
    return Math.min(timeLimit === undefined ? Infinity : timeLimit - this.seconds, this.parent?.remaining ?? Infinity);
  }

  /** Pivots and Newton steps until the limit on them; Infinity without one. */
  get iterationsLeft(): number {
    const { iterationLimit } = this.options;
    return iterationLimit === undefined ? Infinity : iterationLimit - this.pivots - this.newtonSteps;
  }

  /** Interrupts the solve. Solvers see "aborted", which `explain` turns into this status. */
  stop(status: Status): void {
    this.stoppedAs ??= status;
  }

  /** The status to show the user for a solver's. */
  explain(status: Status): Status {
    return status === "aborted" ? (this.stoppedAs ?? status) : status;
  }

  /** Why to stop now, if at all. Every loop that can run for long asks this. */
  interruption(): Interruption | undefined {
    const { signal, timeLimit } = this.options;
    if (this.iterationsLeft <= 0) this.stop("iteration-limit");
    if (this.stoppedAs || signal?.aborted) return "aborted";
    if (timeLimit !== undefined && this.seconds >= timeLimit) return "time-limit";
    return this.parent?.interruption();
  }

  /** Tells the user where the minimisation stands, and says whether to stop. */
  report(objective: number, bound: number): Interruption | undefined {
    if (!this.polishing) {
      this.objective = objective;
      this.bound = bound;
    }
    const answer = this.options.onProgress?.({
      objective: inSense(this.sense, this.objective),
      bound: inSense(this.sense, this.bound),
      gap: relativeGap(this.objective, this.bound),
      oracleCalls: this.oracleCalls,
      newtonSteps: this.newtonSteps,
      pivots: this.pivots,
      nodes: this.nodes,
      seconds: this.seconds,
    });
    if (answer === false) this.stop("aborted");
    return this.interruption();
  }

  /** The same, from a loop that only waits. */
  repeatReport(): Interruption | undefined {
    return this.interruption() ?? this.report(this.objective, this.bound);
  }

  /** Runs work under a name in the statistics. */
  phase<T>(name: string, work: () => T, succeeded: (result: T) => boolean = () => true): T {
    return this.ledger ? this.ledger.run(name, work, succeeded) : work();
  }

  /** Runs work that only polishes the answer. Its own figures mean little, so its reports repeat the last ones. */
  polish<T>(work: () => T): T {
    const { polishing } = this;
    this.polishing = true;
    try {
      return work();
    } finally {
      this.polishing = polishing;
    }
  }

  /** A monitor for a subproblem: it stops when this one does, reports nothing and keeps its own counts. */
  nested(): Monitor {
    return new Monitor({}, "min", this);
  }

  /** Moves a subproblem's pivots and Newton steps, and any other counts named, from its monitor to this one. */
  takeCounts(nested: Monitor, ...others: Count[]): void {
    for (const count of ["pivots", "newtonSteps", ...others] as const) {
      this[count] += nested[count];
      nested[count] = 0;
    }
  }

  /**
   * For a solve elsewhere that reports running totals. The function sets each count to its value now plus that total.
   */
  followCounts<C extends Count>(...counts: C[]): (totals: Readonly<Record<C, number>>) => void {
    const before = counts.map((count) => this[count]);
    return (totals) => {
      for (const [k, count] of counts.entries()) this[count] = before[k] + totals[count];
    };
  }
}
