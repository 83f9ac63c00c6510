// Mixed-integer rounding of a knapsack (knapsack.ts). Dividing it by a number and rounding gives a valid cut.
//
// 1. Try as the divisor 1, and the weights of the terms that are off their bounds. Keep the one whose cut is deepest.
// 2. Try a half, a quarter and an eighth of that.
// 3. Try complementing each term that is off its bounds.
//
// Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs" (2001).
import { greater, newF64 } from "../../platform";
import { INTEGRALITY, LEAST_EFFICACY } from "../tolerances";
import { Knapsack } from "./knapsack";

/** Nearer an integer than this, the right-hand side gives a cut that is weak or has wild coefficients. */
const LEAST_FRACTION: f64 = 0.005;
/** Past this many divisors in size, the fraction of the right-hand side is mostly rounding error. */
const LARGEST_QUOTIENT: f64 = 1e9;
/** The most divisors that step 1 tries. Each costs a pass over the knapsack. */
const MOST_DIVISORS: i32 = 8;
/** The most terms that step 3 tries, at the same cost. */
const MOST_FLIPS: i32 = 20;
/** A term with a wider range is not complemented, which would swamp the right-hand side. */
const WIDEST_FLIP: f64 = 1e4;
/** A smaller weight is not tried as the divisor. */
const LEAST_DIVISOR: f64 = 1e-6;
/** Divisors, and the depths of their cuts, count as equal within this share. */
const TIE: f64 = 1e-9;

const tried = newF64(MOST_DIVISORS);

/**
 * ⌊a⌋ + max(0, frac(a) − f₀) / (1 − f₀), with scale = 1 / (1 − f₀). It is measured from ⌈a⌉, so that a tiny negative a
 * keeps its digits: it may weigh a row whose coefficients are huge.
 */
function rounded(a: f64, scale: f64): f64 {
  const above = Math.ceil(a);
  return greater(Math.floor(a), above - (above - a) * scale);
}

/** How far the cut for this divisor lies from the point, in the knapsack's own variables. */
function efficacy(knapsack: Knapsack, divisor: f64): f64 {
  const inverse = 1 / divisor;
  const whole = Math.floor(knapsack.rhs * inverse);
  const f0 = knapsack.rhs * inverse - whole;
  if (f0 < LEAST_FRACTION || f0 > 1 - LEAST_FRACTION || knapsack.size * inverse > LARGEST_QUOTIENT) return 0;
  const scale = 1 / (1 - f0);
  const weight = knapsack.weight;
  const point = knapsack.point;
  let violation = -whole - knapsack.continuousPoint * inverse * scale;
  let squares = knapsack.continuousSquares * inverse * scale * inverse * scale;
  for (let k = 0, count = knapsack.count; k < count; k++) {
    const a = rounded(weight[k] * inverse, scale);
    violation += a * point[k];
    squares += a * a;
  }
  return squares > 0 ? violation / Math.sqrt(squares) : 0;
}

/** Lists 1, and the distinct weights of the terms that are off their bounds. */
function listDivisors(knapsack: Knapsack): i32 {
  let count = 1;
  tried[0] = 1;
  for (let k = 0; k < knapsack.count && count < MOST_DIVISORS; k++) {
    if (knapsack.point[k] <= INTEGRALITY) continue;
    const divisor = Math.abs(knapsack.weight[k]);
    let known = divisor < LEAST_DIVISOR;
    for (let t = 0; t < count && !known; t++) known = Math.abs(tried[t] - divisor) < TIE * divisor;
    if (!known) tried[count++] = divisor;
  }
  return count;
}

/** Submits the best rounding that it finds. On a tableau row, the divisor 1 gives Gomory's mixed-integer cut. */
export function separateMir(knapsack: Knapsack): bool {
  let best = LEAST_EFFICACY;
  let divisor: f64 = 0;
  const count = listDivisors(knapsack);
  for (let t = 0; t < count + 3; t++) {
    if (t === count && divisor === 0) return false;
    if (t === count) tried[0] = divisor;
    const candidate = t < count ? tried[t] : tried[0] / ((2 << (t - count)) as f64);
    const value = efficacy(knapsack, candidate);
    if (value <= best) continue;
    best = value * (1 + TIE);
    divisor = candidate;
  }
  for (let k = 0, flips = 0; k < knapsack.count && flips < MOST_FLIPS; k++) {
    if (knapsack.point[k] <= INTEGRALITY || knapsack.range[k] > WIDEST_FLIP) continue;
    flips++;
    knapsack.flip(k);
    const value = efficacy(knapsack, divisor);
    if (value > best) best = value * (1 + TIE);
    else knapsack.flip(k);
  }
  const whole = Math.floor(knapsack.rhs / divisor);
  const f0 = knapsack.rhs / divisor - whole;
  const scale = 1 / (1 - f0);
  for (let k = 0; k < knapsack.count; k++) knapsack.cut[k] = rounded(knapsack.weight[k] / divisor, scale);
  return knapsack.emit(whole, scale / divisor);
}
