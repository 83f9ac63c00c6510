import type { Incumbent } from "./incumbent";

/** A gap has made progress when it falls to this share of what it was. */
const PROGRESS = 0.9;

/** Counts the calls since a search last made progress, in its gap or in its objective. */
export class Stall {
  private last = { gap: Infinity, objective: Infinity, call: 0 };

  constructor(private readonly best: Incumbent<unknown>) {}

  /** Takes the number of the present call. A search may know of a gap that the incumbent has not been told of. */
  callsAt(call: number, gap = this.best.objective - this.best.wide.value): number {
    const { objective, allowedGap } = this.best;
    const { last } = this;
    if (last.call === 0 || gap < PROGRESS * last.gap || objective < last.objective - allowedGap) {
      this.last = { gap, objective, call };
    }
    return call - this.last.call;
  }
}
