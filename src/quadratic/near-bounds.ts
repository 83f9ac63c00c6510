import type { Program } from "../model/program";

export function largest(values: Float64Array): number {
  let size = 0;
  for (let k = 0; k < values.length; k++) size = Math.max(size, Math.abs(values[k]));
  return size;
}

/**
 * Moves each value onto a bound that is nearer than `share` times the largest value. A bound that is met with a
 * multiplier of zero is in no active set, and would otherwise be missed by a rounding error.
 */
export function onNearBounds({ min, max }: Program, x: Float64Array, share: number): Float64Array {
  const noise = share * largest(x);
  return x.map((value, j) => (value - min[j] <= noise ? min[j] : max[j] - value <= noise ? max[j] : value));
}
