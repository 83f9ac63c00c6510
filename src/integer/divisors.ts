// What follows from sums of integer multiples moving in steps.
import type { Program } from "../model/program";
import { transpose } from "../model/sparse";

/** Denominators to try: whole numbers, small fractions, and decimals to six places. */
const SCALES = [1, 720, 1e3, 1e6];
/** How far from whole a scaled coefficient may be, relative to its size: the error of writing it in binary. */
const REPRESENTATION = 1e-15;
/** A limit that misses a step by no more than this counts as reaching it. */
const NEAR_STEP = 1e-7;

function scaledDivisor(values: Float64Array, scale: number): number {
  let divisor = 0;
  for (let k = 0; k < values.length; k++) {
    const scaled = Math.abs(values[k]) * scale;
    let rest = Math.round(scaled);
    if (Math.abs(scaled - rest) > REPRESENTATION * scaled || rest > 1e14) return 0;
    while (rest > 0 && divisor !== 1) {
      const next = divisor % rest;
      divisor = rest;
      rest = next;
    }
  }
  return divisor;
}

/** The largest number of which all are whole multiples, or 0 if there is none to be found. */
function commonDivisor(values: Float64Array): number {
  for (const scale of SCALES) {
    const divisor = scaledDivisor(values, scale);
    if (divisor > 0) return divisor / scale;
  }
  return 0;
}

/** The objective takes only the values offset + k·step. Without such a step, 0. */
export function objectiveStep({ cost, integer }: Pick<Program, "cost" | "integer">): number {
  for (let j = 0; j < cost.length; j++) if (cost[j] !== 0 && !integer?.[j]) return 0;
  return cost.some((c) => c !== 0) ? commonDivisor(cost) : 1;
}

/** The largest multiple of the step within an upper limit. A limit that is already one is left as it was written. */
function lastStep(limit: number, step: number): number {
  const slack = NEAR_STEP + 10 * REPRESENTATION * Math.abs(limit);
  const multiple = step * Math.floor((limit + slack) / step);
  return multiple < limit - slack ? multiple : limit;
}

/** Rounds integer variables' bounds, and the limits of rows that hold only such variables, inwards. They may cross. */
export function roundLimits<P extends Program>(program: P): P {
  const { integer } = program;
  const { start, index, value } = transpose(program.matrix);
  const rowMin = program.rowMin.slice();
  const rowMax = program.rowMax.slice();
  for (let i = 0; i < rowMin.length; i++) {
    let p = start[i];
    while (p < start[i + 1] && integer?.[index[p]]) p++;
    const step = p === start[i + 1] ? commonDivisor(value.subarray(start[i], p)) : 0;
    if (step === 0) continue;
    rowMin[i] = -lastStep(-rowMin[i], step);
    rowMax[i] = lastStep(rowMax[i], step);
  }
  const min = program.min.map((bound, j) => (integer?.[j] ? Math.ceil(bound - 1e-9) + 0 : bound));
  const max = program.max.map((bound, j) => (integer?.[j] ? Math.floor(bound + 1e-9) : bound));
  return { ...program, rowMin, rowMax, min, max };
}
