import { clamp } from "../numeric/numbers";

/** The least and the greatest value of each coordinate. */
export interface Region {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/** A copy of as many of the point's first entries as the region has coordinates, moved within it. */
export function clamped(point: Float64Array, { min, max }: Region): Float64Array {
  const within = new Float64Array(min.length);
  for (let i = 0; i < within.length; i++) within[i] = clamp(point[i], min[i], max[i]);
  return within;
}

export function copyOf({ min, max }: Region): Region {
  return { min: min.slice(), max: max.slice() };
}
