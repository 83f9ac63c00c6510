// The numbers that people write are decimals, which doubles only approximate. Scaled to whole numbers they are exact.
import { largest } from "./numbers";

/** Denominators to try, in turn: decimals to nine places, and small fractions. */
const SCALES = [1, 10, 100, 1e3, 720, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
/** Up to this size, it is no coincidence if a whole number over the scale gives exactly the double. */
const MOST_DIGITS = 1e14;
/** Up to this size, it is none even if the double is a few roundings away, as 0.1 + 0.2 is from 3 tenths. */
const MOST_DIGITS_IF_COMPUTED = 1e11;
/** Those few roundings, as a share of the number. */
const COMPUTING_ERROR = 4 * Number.EPSILON;
/** Other fractions are recognised up to this numerator. Beyond it some fraction fits any number by chance. */
const LARGEST_NUMERATOR = 1e7;
/** How closely such a fraction must fit, as a share of the largest number. */
const ELIMINATION_ERROR = 16 * Number.EPSILON;

/** Whether scale·value is a whole number, but for the rounding of the value to a double. */
export function isWholeAt(scale: number, value: number): boolean {
  if (scale === 1 && Number.isSafeInteger(value)) return true;
  const scaled = Math.abs(value) * scale;
  const whole = Math.round(scaled);
  if (whole <= MOST_DIGITS_IF_COMPUTED) return Math.abs(scaled - whole) <= COMPUTING_ERROR * scaled;
  return whole <= MOST_DIGITS && whole / scale === Math.abs(value);
}

/** A factor that makes all of these numbers whole, or 0 if there is none to be found. */
export function wholeScale(values: ArrayLike<number>): number {
  for (const scale of SCALES) {
    let k = 0;
    while (k < values.length && isWholeAt(scale, values[k])) k++;
    if (k === values.length) return scale;
  }
  return commonDenominator(values);
}

/** For fractions that elimination has left: the product of their denominators, or 0 if that grows too large. */
function commonDenominator(values: ArrayLike<number>): number {
  const widest = largest(values);
  let scale = 1;
  for (let k = 0; k < values.length; k++) {
    const value = Math.abs(values[k]) * scale;
    // The denominators of the continued fraction's convergents.
    let [before, denominator] = [0, 1];
    for (let rest = value; ; [before, denominator] = [denominator, before + Math.floor(rest) * denominator]) {
      const size = denominator * scale * widest;
      if (!(size <= LARGEST_NUMERATOR)) return 0;
      const whole = Math.round(value * denominator);
      if (whole > 0 === value > 0 && Math.abs(value * denominator - whole) <= ELIMINATION_ERROR * size) break;
      rest = 1 / (rest - Math.floor(rest));
    }
    scale *= denominator;
  }
  return scale;
}

/** The greatest common divisor of the numbers once `scale` has made them whole. 0 if they are all 0. */
export function divisorAt(scale: number, values: ArrayLike<number>): number {
  let divisor = 0;
  for (let k = 0; k < values.length && divisor !== 1; k++) {
    for (let rest = Math.round(Math.abs(values[k]) * scale); rest > 0; ) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor;
}
