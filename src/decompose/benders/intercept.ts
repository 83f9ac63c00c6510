// A cut's constant comes from the multipliers alone. Taking it as value − slope·x would trust the simplex's objective,
// and would lose its digits wherever x is far out or a slope is a big M.

import { WRITTEN_TOLERANCE } from "../../input/options";
import type { Program } from "../../model/program";
import { FAR, REPRESENTATION } from "../../model/tolerance";
import { CompensatedSum } from "../../numeric/compensated";
import { dualBound } from "../../proof/measure";

/** The quick bound is used only if rounding takes no more than this share from it, or from any reduced cost. */
const NEGLIGIBLE = 1e-12;
/** The terms of a reduced cost count up to this size. Larger ones excuse no larger an error. */
const LARGEST_SIZE = 1e4;

/**
 * `dualBound` in plain sums, which take a third of its time. Each reduced cost is taken at the worst end of its
 * rounding error. Nothing if that would lose much, or if a sign is wrong by more than rounding.
 */
function plainBound({ matrix, cost, min, max, rowMin, rowMax, offset }: Program, y: Float64Array): number | undefined {
  const { start, index, value, cols } = matrix;
  const bound = new CompensatedSum(offset);
  for (let i = 0; i < y.length; i++) if (y[i] !== 0) bound.addProduct(y[i], y[i] > 0 ? rowMin[i] : rowMax[i]);
  let lost = 0;
  for (let j = 0, p = 0; j < cols; j++) {
    let reduced = cost[j];
    let size = Math.abs(reduced);
    for (const end = start[j + 1]; p < end; p++) {
      const term = value[p] * y[index[p]];
      reduced -= term;
      size += Math.abs(term);
    }
    const error = (p - start[j] + 1) * Number.EPSILON * size;
    if (reduced >= error && min[j] === 0) continue;
    if (min[j] === 0 && max[j] === Infinity) {
      // The same wrong sign that `dualBound` forgives, with room to spare.
      if (reduced - error >= -NEGLIGIBLE * Math.min(size, LARGEST_SIZE)) continue;
      return undefined;
    }
    const reach = Math.abs(reduced) > error ? Math.abs(reduced > 0 ? min[j] : max[j]) : Math.max(-min[j], max[j]);
    if (!(reach < FAR)) return undefined;
    bound.addProduct(reduced, reduced > 0 ? min[j] : max[j]);
    lost += error * (Math.abs(reduced) > error ? reach : 3 * reach);
  }
  return lost <= NEGLIGIBLE * Math.abs(bound.value) ? bound.value - lost : undefined;
}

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
  const plain = plainBound(recourse, y);
  if (plain !== undefined) return plain - REPRESENTATION * (size + Math.abs(plain));
  const { bound, error } = dualBound(recourse, y, WRITTEN_TOLERANCE);
  return error <= WRITTEN_TOLERANCE ? bound - REPRESENTATION * (size + Math.abs(bound)) : -Infinity;
}
