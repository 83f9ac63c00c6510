// A proximal step is short in the Euclidean norm, which suits variables in like units. Where the function is far
// steeper in some than in others, each is weighted by its steepest slope instead.
import type { Entries } from "../../../cuts/entries";

/** Slopes count as unlike when their logarithms have this standard deviation. */
const UNLIKE = 1.3;
/** A weight is the slope to minus this power. 2 undoes a change of units, and 1 suits a sum of unlike squares. */
const POWER = 1.5;

export class Units {
  private readonly steepest: Float64Array;

  constructor(dimension: number) {
    this.steepest = new Float64Array(dimension);
  }

  note({ index, value }: Entries): void {
    const { steepest } = this;
    for (let p = 0; p < index.length; p++) steepest[index[p]] = Math.max(steepest[index[p]], Math.abs(value[p]));
  }

  /**
   * New weights, with which a step along the steepest slopes gains as much as with the old. If slopes are alike, the
   * old.
   */
  reshaped(old: Float64Array): Float64Array {
    const { steepest } = this;
    const logs = steepest.filter((slope) => slope > 0).map(Math.log);
    const mean = logs.reduce((sum, log) => sum + log, 0) / logs.length;
    const variance = logs.reduce((sum, log) => sum + (log - mean) ** 2, 0) / logs.length;
    if (!(variance > UNLIKE ** 2)) return old;
    const shape = steepest.map((slope) => (slope > 0 ? Math.exp(POWER * (mean - Math.log(slope))) : 1));
    const gain = (weights: Float64Array): number =>
      steepest.reduce((sum, slope, j) => sum + weights[j] * slope ** 2, 0);
    const factor = gain(old) / gain(shape);
    return shape.map((weight) => factor * weight);
  }
}
