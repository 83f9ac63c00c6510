import type { Summary } from "../../index";
import { checkKeys, finiteNumber, finiteVector, refuse } from "../../input/values";
import { checkEach, checkNotEmpty, checkPositive, checkSize } from "../common/input/checks";
import { type ApplicationOptions, checkApplicationOptions } from "../common/input/options";
import type { Interval } from "./grid";
import { type Extremum, MOST_TERMS, minimax, type Piece } from "./minimax";

export interface FilterBand {
  /** Frequencies in cycles per sample, from 0 to 0.5. */
  readonly over: Interval;
  readonly gain: number;
  /** What the error in this band is multiplied by: 1 unless given. */
  readonly weight?: number;
}

export interface FilterDesignProblem {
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

function checkDesign(problem: FilterDesignProblem): void {
  checkKeys("The problem", problem, ["taps", "bands"]);
  checkSize("taps", problem.taps, 1, 2 * MOST_TERMS);
  let reached = 0;
  checkEach("bands", problem.bands, ["over", "gain", "weight"], (band, place) => {
    for (const [k, end] of finiteVector(`${place}.over`, band.over, 2).entries()) {
      if (end < reached || end > 0.5) refuse(`${place}.over[${k}]`, `from ${reached} to 0.5 cycles per sample`, end);
      reached = end;
    }
    finiteNumber(`${place}.gain`, band.gain);
    checkPositive(`${place}.weight`, band.weight ?? 1);
  });
  checkNotEmpty("bands", problem.bands, "band");
}

/** The equiripple FIR filter with linear phase. With an even number of taps, its gain at 0.5 is always 0. */
export async function designFilter(
  problem: FilterDesignProblem,
  options: ApplicationOptions = {},
): Promise<FilterDesignResult> {
  checkDesign(problem);
  checkApplicationOptions(options);
  const { taps, bands } = problem;
  const half = Math.ceil(taps / 2);
  // A tap and its mirror image, each this far from the middle, add 2·cos(2π·frequency·offset) to the response.
  const offsets = Array.from({ length: half }, (_, k) => (taps - 1) / 2 - k);
  const pieces = bands.map(
    ({ over, gain, weight = 1 }): Piece => ({
      box: [over],
      target: () => weight * gain,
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
