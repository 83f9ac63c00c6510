// A cut's constant comes from the multipliers alone. Taking it as value − slope·x would trust the simplex's objective,
// and would lose its digits wherever x is far out or a slope is a big M.
import { dualBound } from "../../model/measure";
import { WRITTEN_TOLERANCE } from "../../model/options";
import type { Program } from "../../model/program";
import { REPRESENTATION } from "../../model/tolerance";

/**
 * The bound that y proves on the recourse when x = 0, less what rounding the cut's numbers can gain, or −Infinity.
 * Multipliers that press on no limit become zero in place, so that the slope is formed from the same ones.
 */
export function interceptOf(recourse: Program, y: Float64Array): number {
  const { rowMin, rowMax } = recourse;
  let size = 0;
  for (let i = 0; i < y.length; i++) {
    const limit = y[i] > 0 ? rowMin[i] : rowMax[i];
    if (Number.isFinite(limit)) size += Math.abs(y[i] * limit);
    else y[i] = 0;
  }
  const { bound, error } = dualBound(recourse, y, WRITTEN_TOLERANCE);
  return error <= WRITTEN_TOLERANCE ? bound - REPRESENTATION * (size + Math.abs(bound)) : -Infinity;
}
