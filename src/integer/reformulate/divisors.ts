// A sum of whole multiples of integer variables moves in steps of their common divisor. So a row's limits can be
// rounded inwards to a step, and a bound on the objective can be rounded up to one.

import { WRITTEN_TOLERANCE } from "../../input/options";
import type { Program } from "../../model/program";
import { transpose } from "../../model/sparse";
import { LARGEST_SCALE, limitScale, ROUNDING } from "../../model/tolerance";
import { divisorAt, isWholeAt, wholeScale } from "../../numeric/decimals";
import { clamp, largest } from "../../numeric/numbers";

/** A limit that was computed may miss a step by this share of the step, as far as the tolerance could ever allow. */
const NEAR_STEP = 0.01;
/** An integer variable's bound that misses a whole number by this much or less is taken to be that number. */
const BOUND_NOISE = 1e-9;

/** The objective takes only the values offset + k·step. Without such a step, 0. */
export function objectiveStep({ cost, integer }: Pick<Program, "cost" | "integer">): number {
  for (let j = 0; j < cost.length; j++) if (cost[j] !== 0 && !integer?.[j]) return 0;
  if (cost.every((c) => c === 0)) return 1;
  const scale = wholeScale(cost);
  return scale && divisorAt(scale, cost) / scale;
}

/** How a row of integer variables becomes whole numbers without a common divisor: times `scale`, over `divisor`. */
interface Stepping {
  readonly scale: number;
  readonly divisor: number;
  readonly widest: number;
}

/** The most steps within an upper limit. A limit that falls short of one by less than a row may miss reaches it. */
function lastStep(limit: number, { scale, divisor, widest }: Stepping): number {
  if (!Number.isFinite(limit)) return limit;
  const allowed = WRITTEN_TOLERANCE * limitScale(limit, widest);
  const slack = clamp((NEAR_STEP * divisor) / scale, allowed, WRITTEN_TOLERANCE * LARGEST_SCALE);
  const units = isWholeAt(scale, limit)
    ? Math.round(limit * scale) + Math.floor(slack * scale)
    : Math.floor((limit + slack + ROUNDING * Math.abs(limit)) * scale);
  // A quotient of large whole numbers could round up to the next one, but a remainder is exact.
  const rest = units % divisor;
  return (units - rest) / divisor - (rest < 0 ? 1 : 0);
}

/**
 * The same integer points, with each row of integer variables in whole numbers where its decimals allow that, and with
 * those rows' limits and the integer variables' bounds rounded inwards. They may cross.
 */
export function inWholeNumbers<P extends Program>(program: P): P {
  const { integer, matrix } = program;
  const { start, index, value } = transpose(matrix);
  const rowMin = program.rowMin.slice();
  const rowMax = program.rowMax.slice();
  const steppings: (Stepping | undefined)[] = [];
  for (let i = 0; i < rowMin.length; i++) {
    let p = start[i];
    while (p < start[i + 1] && integer?.[index[p]]) p++;
    if (p < start[i + 1] || p === start[i]) continue;
    const row = value.subarray(start[i], p);
    const scale = wholeScale(row);
    if (scale === 0) continue;
    const stepping = { scale, divisor: divisorAt(scale, row), widest: largest(row) };
    rowMin[i] = 0 - lastStep(-rowMin[i], stepping);
    rowMax[i] = lastStep(rowMax[i], stepping);
    steppings[i] = stepping;
  }
  const whole = matrix.value.map((a, p) => {
    const stepping = steppings[matrix.index[p]];
    return stepping ? Math.round(a * stepping.scale) / stepping.divisor : a;
  });
  const min = program.min.map((bound, j) => (integer?.[j] ? Math.ceil(bound - BOUND_NOISE) + 0 : bound));
  const max = program.max.map((bound, j) => (integer?.[j] ? Math.floor(bound + BOUND_NOISE) : bound));
  return { ...program, matrix: { ...matrix, value: whole }, rowMin, rowMax, min, max };
}
