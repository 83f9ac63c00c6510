/** 0, 1, …, length − 1 */
export function indices(length: number): Int32Array {
  const all = new Int32Array(length);
  for (let k = 0; k < length; k++) all[k] = k;
  return all;
}

/** The values at these places, with NaN for a place of −1. */
export function pick(values: Float64Array, at: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(at.length);
  for (let k = 0; k < at.length; k++) picked[k] = at[k] < 0 ? Number.NaN : values[at[k]];
  return picked;
}

/** The same values, and then `filler` up to this length. */
export function padded(values: Float64Array, length: number, filler = 0): Float64Array {
  const longer = new Float64Array(length).fill(filler, values.length);
  longer.set(values);
  return longer;
}
