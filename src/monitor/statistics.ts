/** What one phase of a solve has done, over all the times that it ran. */
export interface PhaseStatistics {
  readonly calls: number;
  /** Without the phases inside it. */
  readonly seconds: number;
  /** Its pivots, Newton steps and nodes together. */
  readonly work: number;
  /** The calls that reached what the phase is for. */
  readonly successes: number;
  /** For a component of the integer search: its counted work, in about nanoseconds but the same on every run. */
  readonly effort?: number;
  /** The size of what it made: the reduced model for presolve, and the factor for an analysis. */
  readonly rows?: number;
  readonly columns?: number;
  readonly nonzeros?: number;
  readonly bytes?: number;
}

/** By the name of each phase, in the order of their first use. */
export type Statistics = Readonly<Record<string, PhaseStatistics>>;

export type Size = Pick<PhaseStatistics, "rows" | "columns" | "nonzeros" | "bytes">;

type Entry = { -readonly [Key in keyof PhaseStatistics]: PhaseStatistics[Key] };

/** Charges time and work to the innermost phase that is running. */
export class Ledger {
  readonly phases: Record<string, Entry> = {};
  private current: Entry | undefined;
  private seconds = 0;
  private work = 0;

  constructor(private readonly meter: { readonly seconds: number; readonly work: number }) {}

  run<T>(name: string, work: () => T, succeeded: (result: T) => boolean): T {
    const leave = this.enter(name);
    let isSuccess = false;
    try {
      const result = work();
      isSuccess = succeeded(result);
      return result;
    } finally {
      leave(isSuccess);
    }
  }

  /** Begins a phase, and returns the function that ends it. */
  enter(name: string): (succeeded: boolean, effort?: number) => void {
    const outer = this.current;
    const entry = this.entry(name);
    entry.calls++;
    this.switchTo(entry);
    return (succeeded, effort) => {
      if (succeeded) entry.successes++;
      if (effort !== undefined) entry.effort = (entry.effort ?? 0) + Math.round(effort);
      this.switchTo(outer);
    };
  }

  describe(name: string, size: Size): void {
    Object.assign(this.entry(name), size);
  }

  private entry(name: string): Entry {
    this.phases[name] ??= { calls: 0, seconds: 0, work: 0, successes: 0 };
    return this.phases[name];
  }

  private switchTo(next: Entry | undefined): void {
    const { seconds, work } = this.meter;
    if (this.current) {
      this.current.seconds += seconds - this.seconds;
      this.current.work += work - this.work;
    }
    [this.current, this.seconds, this.work] = [next, seconds, work];
  }
}
