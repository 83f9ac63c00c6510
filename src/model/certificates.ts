// Checks of the two certificates. Neither depends on how rows, columns or the certificate itself are scaled.
import { ROUNDING } from "./measure";
import type { Program } from "./program";

/** A sum that must vanish may keep this share of its terms: the proof is exact for a matrix this close to the user's. */
const CANCELLATION = 1e-9;
/** Entries below these shares of the largest are tried as zeros, in turn: solvers leave noise where zeros belong. */
const NOISE_LEVELS = [0, 1e-14, 1e-12, 1e-10, 1e-8, 1e-6];

/** Whether some variable or row has a min above its max, which needs no multipliers. */
export function hasCrossedLimits({ min, max, rowMin, rowMax }: Program): boolean {
  for (let j = 0; j < min.length; j++) if (min[j] > max[j]) return true;
  for (let i = 0; i < rowMin.length; i++) if (rowMin[i] > rowMax[i]) return true;
  return false;
}

/** Farkas: the rows give (Aᵀy)·x ≥ Σ yᵢ·(its limit), and no x within the bounds reaches that. */
export function provesInfeasible(program: Program, y: Float64Array): boolean {
  if (hasCrossedLimits(program)) return true;
  const { matrix, rowMin, rowMax, min, max } = program;
  const { rows, cols, start, index, value } = matrix;
  let margin = 0;
  let doubt = 0;
  for (let i = 0; i < rows; i++) {
    if (y[i] === 0) continue;
    const term = y[i] * (y[i] > 0 ? rowMin[i] : rowMax[i]);
    margin += term;
    doubt += ROUNDING * Math.abs(term);
  }
  for (let j = 0; j < cols; j++) {
    let sum = 0;
    let size = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = value[p] * y[index[p]];
      sum += term;
      size += Math.abs(term);
    }
    const limit = sum > 0 ? max[j] : min[j];
    if (Math.abs(sum) <= ROUNDING * size) continue;
    if (Number.isFinite(limit)) {
      margin -= sum * limit;
      doubt += ROUNDING * size * Math.abs(limit);
    } else if (!(Math.abs(sum) <= CANCELLATION * size)) return false;
  }
  return margin > doubt;
}

/** The objective falls along the ray, and no row or bound ever stops it. With a feasible point, that is "unbounded". */
export function provesRay({ matrix, cost, rowMin, rowMax, min, max }: Program, ray: Float64Array): boolean {
  const { rows, cols, start, index, value } = matrix;
  const sum = new Float64Array(rows);
  const size = new Float64Array(rows);
  let slope = 0;
  let doubt = 0;
  for (let j = 0; j < cols; j++) {
    if (ray[j] === 0) continue;
    if (Number.isFinite(ray[j] > 0 ? max[j] : min[j])) return false;
    slope += cost[j] * ray[j];
    doubt += CANCELLATION * Math.abs(cost[j] * ray[j]);
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      sum[index[p]] += value[p] * ray[j];
      size[index[p]] += Math.abs(value[p] * ray[j]);
    }
  }
  for (let i = 0; i < rows; i++) {
    const blocked = Number.isFinite(sum[i] > 0 ? rowMax[i] : rowMin[i]);
    if (blocked && !(Math.abs(sum[i]) <= CANCELLATION * size[i])) return false;
  }
  return slope < -doubt;
}

function tidy(
  raw: Float64Array,
  allowed: (k: number) => boolean,
  proves: (candidate: Float64Array) => boolean,
): Float64Array | undefined {
  let largest = 0;
  for (let k = 0; k < raw.length; k++) if (allowed(k)) largest = Math.max(largest, Math.abs(raw[k]));
  const scaled = raw.map((entry, k) => (largest > 0 && allowed(k) ? entry / largest : 0));
  // The sparsest version that still proves the claim is the most readable one.
  for (let level = NOISE_LEVELS.length - 1; level >= 0; level--) {
    const candidate = scaled.map((entry) => (Math.abs(entry) > NOISE_LEVELS[level] ? entry : 0));
    if (proves(candidate)) return candidate;
  }
  return undefined;
}

/** A solver's multipliers without their noise and with a largest entry of 1, if they then prove infeasibility. */
export function tidyFarkas(program: Program, y: Float64Array): Float64Array | undefined {
  const allowed = (i: number): boolean => Number.isFinite(y[i] > 0 ? program.rowMin[i] : program.rowMax[i]);
  return tidy(y, allowed, (candidate) => provesInfeasible(program, candidate));
}

/** The same for a ray. */
export function tidyRay(program: Program, ray: Float64Array): Float64Array | undefined {
  const allowed = (j: number): boolean => !Number.isFinite(ray[j] > 0 ? program.max[j] : program.min[j]);
  return tidy(ray, allowed, (candidate) => provesRay(program, candidate));
}
