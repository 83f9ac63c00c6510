import type { Region } from "../../cuts/region";
import type { Aggregate } from "./minorant";

/** The best bound that any aggregate has proven over a region, which moves with the best point. */
export class LowerBound<Source> {
  readonly region: Region;
  aggregate: Aggregate<Source> | undefined;
  value = -Infinity;

  constructor(
    private readonly limits: Region,
    /** The region reaches this many units from the best point, or on to a limit that is within `reach`² units. */
    private readonly reach: number,
  ) {
    this.region = { min: limits.min.slice(), max: limits.max.slice() };
  }

  moveTo(best: Float64Array, unit: Float64Array): void {
    const { limits, region, reach } = this;
    for (let i = 0; i < best.length; i++) {
      const distance = reach * unit[i];
      region.min[i] = best[i] - limits.min[i] <= reach * distance ? limits.min[i] : best[i] - distance;
      region.max[i] = limits.max[i] - best[i] <= reach * distance ? limits.max[i] : best[i] + distance;
    }
    this.value = this.aggregate?.boundOver(region) ?? -Infinity;
  }

  consider(aggregate: Aggregate<Source>): void {
    const value = aggregate.boundOver(this.region);
    if (value <= this.value) return;
    this.aggregate = aggregate;
    this.value = value;
  }
}
