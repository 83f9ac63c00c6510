// Where a convex problem's master starts, before any factorisation can measure its cuts.

import type { Entries } from "../../cuts/entries";
import type { Region } from "../../cuts/region";
import { clamp } from "../../numeric/numbers";

/** A start keeps this share of the radius, or of the width between its limits, away from a limit. */
const MARGIN = 0.25;
/** The first box lets one variable change the function by at most this many times its size. */
const FIRST_CHANGE = 100;

export function startInside(x: Float64Array, { min, max }: Region, radius: Float64Array): Float64Array {
  return x.map((value, i) => {
    const margin = MARGIN * Math.min(radius[i], max[i] - min[i]);
    return clamp(value, min[i] + margin, max[i] - margin);
  });
}

/** Shrinks the radius of variables so steep that a step across the box might overflow the function. */
export function restrainSteep(radius: Float64Array, slope: Float64Array, values: Float64Array): void {
  const size = values.reduce((sum, value) => sum + Math.abs(value), 1);
  for (let i = 0; i < radius.length; i++) radius[i] = Math.min(radius[i], (FIRST_CHANGE * size) / Math.abs(slope[i]));
}

/** The radius across a cut of the Dikin ellipsoid that the box alone gives at y. */
export function widthAcross(y: Float64Array, { min, max }: Region, radius: Float64Array): (cut: Entries) => number {
  const room = radius.map((half, i) => Math.min(half, y[i] - min[i], max[i] - y[i]));
  return ({ index, value }) => {
    let sum = 0;
    for (let p = 0; p < index.length; p++) sum += (value[p] * room[index[p]]) ** 2;
    return Math.sqrt(sum);
  };
}
