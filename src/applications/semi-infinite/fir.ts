import type { CommonOptions, Summary } from "../../index";
import { checkKeys, finiteNumber, refuse } from "../../model/input";
import { COMMON_CHECKS, checkOptions } from "../../model/options";
import { checkEach, checkPositive, checkSize } from "../common/input";
import { type Extremum, MOST_TERMS, minimax, type Piece } from "./minimax";

/** Frequencies are in cycles per sample, from 0 to 0.5. */
export interface FilterBand {
  readonly from: number;
  readonly to: number;
  readonly gain: number;
  /** What the error in this band is multiplied by: 1 unless given. */
  readonly weight?: number;
}

export interface FilterDesign {
  readonly taps: number;
  /** In rising order. Between them, the response is free. */
  readonly bands: readonly FilterBand[];
}

/** `objective` is the worst weighted error, and no filter of this length and symmetry has one below `bound`. */
export interface FilterDesignResult extends Summary {
  /** The impulse response, which is symmetric. */
  readonly weights: Float64Array;
  /** The frequencies at which the error is locally greatest. */
  readonly extrema: Extremum[];
}

function checkDesign(design: FilterDesign): void {
  checkKeys("the problem", design, ["taps", "bands"]);
  checkSize("taps", design.taps, 1, 2 * MOST_TERMS);
  let reached = 0;
  checkEach("bands", design.bands, ["from", "to", "gain", "weight"], (band, place) => {
    for (const end of ["from", "to"] as const) {
      const valid = finiteNumber(`${place}.${end}`, band[end]) >= reached && band[end] <= 0.5;
      reached = valid ? band[end] : refuse(`${place}.${end}`, `from ${reached} to 0.5 cycles per sample`, band[end]);
    }
    finiteNumber(`${place}.gain`, band.gain);
    checkPositive(`${place}.weight`, band.weight ?? 1);
  });
  if (design.bands.length === 0) refuse("bands", "an array with a band or more", design.bands);
}

/** The equiripple FIR filter with linear phase. With an even number of taps, its gain at 0.5 is always 0. */
export async function designFilter(design: FilterDesign, options: CommonOptions = {}): Promise<FilterDesignResult> {
  checkDesign(design);
  checkOptions(options, COMMON_CHECKS);
  const { taps, bands } = design;
  const half = Math.ceil(taps / 2);
  // A tap and its mirror image, each this far from the middle, add 2·cos(2π·frequency·offset) to the response.
  const offsets = Array.from({ length: half }, (_, k) => (taps - 1) / 2 - k);
  const pieces = bands.map(
    ({ from, to, gain, weight = 1 }): Piece => ({
      box: [[from, to]],
      at: ([frequency]) => ({
        basis: offsets.map((offset) => weight * (offset === 0 ? 1 : 2 * Math.cos(2 * Math.PI * frequency * offset))),
        target: weight * gain,
      }),
    }),
  );
  const { summary, coefficients, extrema } = await minimax(pieces, half, options);
  const weights = Float64Array.from({ length: taps }, (_, k) => coefficients[Math.min(k, taps - 1 - k)]);
  return { ...summary, weights, extrema };
}
