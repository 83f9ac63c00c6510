// Every part of the integer search that can be switched off is a component with a name. All of them run through here,
// which counts their calls, work and successes, shares out the work, and reports to the user's statistics.
import type { Ledger } from "../monitor/statistics";
import type { Parameters } from "./parameters";
import type { SearchLoop } from "./state";

export interface Tally {
  calls: number;
  /** In about nanoseconds, but the same on every run. */
  work: number;
  successes: number;
}

export class Scheduler {
  /** Work that was done outside the search's own relaxation. */
  outsideWork = 0;
  private readonly tallies: Record<string, Tally> = {};

  constructor(
    readonly parameters: Parameters,
    private readonly ledger: Ledger | undefined,
    /** The work that the search's relaxation has done. */
    private readonly relaxationWork: () => number = () => 0,
  ) {}

  get work(): number {
    return this.relaxationWork() + this.outsideWork;
  }

  isOn(name: string): boolean {
    return !this.parameters.off.includes(name);
  }

  tally(name: string): Tally {
    this.tallies[name] ??= { calls: 0, work: 0, successes: 0 };
    return this.tallies[name];
  }

  /** Whether a component is on, and has had less than this much work. */
  affords(name: string, work: number): boolean {
    return this.tally(name).work < work && this.isOn(name);
  }

  /** Runs a component, unless it is off. Both say whether it succeeded. */
  run(name: string, state: () => boolean): boolean {
    if (!this.isOn(name)) return false;
    const end = this.begin(name);
    let succeeded = false;
    try {
      succeeded = state();
      return succeeded;
    } finally {
      end(succeeded);
    }
  }

  /** The same for one that may need the oracle. */
  *runTask(name: string, loop: SearchLoop<boolean>): SearchLoop<boolean> {
    if (!this.isOn(name)) return false;
    const end = this.begin(name);
    let succeeded = false;
    try {
      succeeded = yield* loop;
      return succeeded;
    } finally {
      end(succeeded);
    }
  }

  private begin(name: string): (succeeded: boolean) => void {
    const tally = this.tally(name);
    const before = this.work;
    const leave = this.ledger?.enter(name);
    return (succeeded) => {
      const work = this.work - before;
      tally.calls++;
      tally.work += work;
      if (succeeded) tally.successes++;
      leave?.(succeeded, work);
    };
  }
}
