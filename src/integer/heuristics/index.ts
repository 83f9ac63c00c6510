import type { SearchLoop } from "../state";
import { boundRounding } from "./bound-rounding";
import { descent } from "./descent";
import { diving } from "./diving";
import type { Heuristic, Host, Moment } from "./heuristic";
import { localSearch } from "./local-search";
import { neighbourhoods } from "./neighbourhoods";
import { pump } from "./pump";
import { regions } from "./regions";
import { rounding } from "./rounding";

/** In the order in which they get their turn at each moment. */
const HEURISTICS: readonly Heuristic[] = [
  localSearch,
  boundRounding,
  rounding,
  diving,
  descent,
  neighbourhoods,
  regions,
  pump,
];

/** The heuristics of one search. */
export class Heuristics {
  private readonly prepared = new Map<Heuristic, ReturnType<Heuristic["prepare"]>>();

  constructor(private readonly host: Host) {}

  /** The runs that are due. Each is decided only when it is asked for, so it sees what the last one found. */
  *due(moment: Moment): Generator<SearchLoop<unknown>, undefined> {
    const { scheduler } = this.host.problem;
    for (const heuristic of HEURISTICS) {
      const { name } = heuristic;
      const work = scheduler.isOn(name) ? heuristic.allowance(moment, this.host, scheduler.tally(name)) : 0;
      if (work > 0) yield scheduler.runTask(name, this.improves(heuristic, work, moment));
    }
  }

  private *improves(heuristic: Heuristic, work: number, moment: Moment): SearchLoop<boolean> {
    const { state } = this.host.problem;
    const before = state.objective;
    const run = this.prepared.get(heuristic) ?? heuristic.prepare(this.host);
    this.prepared.set(heuristic, run);
    yield* run(work, moment);
    return this.host.problem.hasImprovedOn(before);
  }
}
