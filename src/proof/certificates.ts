// Checks of the certificates of infeasibility and unboundedness, in twice the precision. Neither depends on how the
// certificate is scaled. Each claim is a strict inequality, and must hold by more than the rounding of the model's
// decimals and the sums that should vanish, but do not quite, could account for.

import type { Program, SparseMatrix } from "../model/program";
import { stacked, transpose } from "../model/sparse";
import { FAR, valueUnit, writingError } from "../model/tolerance";
import { CompensatedSum, compensatedDot } from "../numeric/compensated";
import { padded } from "../structures/arrays";
import { Activities } from "./activities";
import { ReducedCost } from "./measure";
import { polished } from "./polish";

/** A certificate is made of doubles, so a sum that must vanish may keep this share of its terms. */
const CANCELLATION = 1e-12;
/** Such a remainder is charged as if its variable could be this many times the largest number in the proof. */
const REACH = 1e3;
/** The share of its terms that a compensated sum may still lose. */
const COMPENSATED = 1e-30;
/** Entries below these shares of the largest are tried as zeros, in turn: solvers leave noise where zeros belong. */
const NOISE_LEVELS = [1e-6, 1e-8, 1e-10, 1e-12, 1e-14, 0];
/** If none of those is a proof, these are tried again after polish.ts has corrected the other entries. */
const POLISHED_NOISE_LEVELS = [1e-8, 1e-13];

/** Whether some variable or row has a min above its max, which needs no multipliers. */
export function hasCrossedLimits({ min, max, rowMin, rowMax }: Program): boolean {
  for (let j = 0; j < min.length; j++) if (min[j] > max[j]) return true;
  for (let i = 0; i < rowMin.length; i++) if (rowMin[i] > rowMax[i]) return true;
  return false;
}

/** How far out a proof must still hold when a sum has not quite vanished, given the largest number that it uses. */
function reachBeyond(largest: number, unit: number): number {
  return REACH * Math.max(REACH * unit, largest);
}

/** Farkas: the rows give (Aᵀy)·x ≥ Σ yᵢ·(its limit), and no x within the bounds reaches that. */
export function provesInfeasible(program: Program, y: Float64Array): boolean {
  if (hasCrossedLimits(program)) return true;
  const { matrix, rowMin, rowMax, min, max } = program;
  const { rows, cols, start, index, value } = matrix;
  const margin = new CompensatedSum();
  let roundingError = 0;
  let largest = 0;
  let leftover = 0;
  const addTerm = (weight: number, limit: number): void => {
    margin.addProduct(weight, limit);
    roundingError += Math.abs(weight) * writingError(limit) + COMPENSATED * Math.abs(weight * limit);
    largest = Math.max(largest, Math.abs(limit));
  };
  for (let i = 0; i < rows; i++) if (y[i] !== 0) addTerm(y[i], y[i] > 0 ? rowMin[i] : rowMax[i]);
  const column = new ReducedCost(matrix, y);
  for (let j = 0; j < cols; j++) {
    const d = column.of(j, 0);
    if (column.size === 0) continue;
    const limit = d > 0 ? min[j] : max[j];
    const vanishes = Math.abs(d) <= CANCELLATION * column.size;
    if (vanishes && (d === 0 || Math.abs(limit) >= FAR)) leftover += Math.abs(d);
    else if (!Number.isFinite(limit)) return false;
    else {
      addTerm(d, limit);
      roundingError += Number.EPSILON * (Number.isSafeInteger(d) ? 0 : Math.abs(d * limit));
      for (let p = start[j]; p < start[j + 1]; p++)
        roundingError += writingError(value[p]) * Math.abs(y[index[p]] * limit);
    }
  }
  return margin.value > roundingError + leftover * reachBeyond(largest, valueUnit(program));
}

/** A ray must not feel the quadratic term, so for rays that term is the further rows H x = 0. */
export function withFlatRows(whole: Program): Program {
  if (!whole.hessian) return whole;
  const { hessian, ...program } = whole;
  const matrix = stacked(program.matrix, hessian);
  return {
    ...program,
    matrix,
    rowMin: padded(program.rowMin, matrix.rows),
    rowMax: padded(program.rowMax, matrix.rows),
  };
}

/** The objective falls along the ray, and no row or bound ever stops it. With a feasible point, that is "unbounded". */
export function provesRay(whole: Program, ray: Float64Array): boolean {
  const program = withFlatRows(whole);
  const { matrix, cost, rowMin, rowMax, min, max } = program;
  const { rows, cols, start, index, value } = matrix;
  const size = new Float64Array(rows);
  let roundingError = 0;
  let largest = 0;
  for (let j = 0; j < cols; j++) {
    if (ray[j] === 0) continue;
    if (Number.isFinite(ray[j] > 0 ? max[j] : min[j])) return false;
    roundingError += writingError(cost[j]) * Math.abs(ray[j]);
    largest = Math.max(largest, Math.abs(cost[j] * ray[j]));
    for (let p = start[j], end = start[j + 1]; p < end; p++) size[index[p]] += Math.abs(value[p] * ray[j]);
  }
  const activities = new Activities(program, ray);
  for (let i = 0; i < rows; i++) {
    const rise = -activities.distanceTo(i, 0);
    if (rise === 0 || !Number.isFinite(rise > 0 ? rowMax[i] : rowMin[i])) continue;
    if (!(Math.abs(rise) <= CANCELLATION * size[i])) return false;
    roundingError += (Math.abs(rise) / size[i]) * REACH * largest;
  }
  return compensatedDot(cost, ray) < -roundingError;
}

function tidy(
  raw: Float64Array,
  allowed: (k: number) => boolean,
  proves: (candidate: Float64Array) => boolean,
  sums: () => SparseMatrix,
): Float64Array | undefined {
  let largest = 0;
  for (let k = 0; k < raw.length; k++) if (allowed(k)) largest = Math.max(largest, Math.abs(raw[k]));
  const scaled = raw.map((entry, k) => (largest > 0 && allowed(k) ? entry / largest : 0));
  const without = (noise: number): Float64Array => scaled.map((entry) => (Math.abs(entry) > noise ? entry : 0));
  // The sparsest version that still proves the claim is the most readable one.
  for (const noise of NOISE_LEVELS) {
    const candidate = without(noise);
    if (proves(candidate)) return candidate;
  }
  const matrix = sums();
  for (const noise of POLISHED_NOISE_LEVELS) {
    const candidate = polished(matrix, without(noise));
    if (candidate && proves(candidate)) return candidate;
  }
  return undefined;
}

/** A solver's multipliers without their noise and with a largest entry of 1, if they then prove infeasibility. */
export function tidyFarkas(program: Program, y: Float64Array): Float64Array | undefined {
  const allowed = (i: number): boolean => Number.isFinite(y[i] > 0 ? program.rowMin[i] : program.rowMax[i]);
  return tidy(
    y,
    allowed,
    (candidate) => provesInfeasible(program, candidate),
    () => program.matrix,
  );
}

/** The same for a ray. */
export function tidyRay(whole: Program, ray: Float64Array): Float64Array | undefined {
  const program = withFlatRows(whole);
  const allowed = (j: number): boolean => !Number.isFinite(ray[j] > 0 ? program.max[j] : program.min[j]);
  return tidy(
    ray,
    allowed,
    (candidate) => provesRay(program, candidate),
    () => transpose(program.matrix),
  );
}
