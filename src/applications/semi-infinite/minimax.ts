// Minimax approximation: the coefficients whose worst error over a domain is least. That error can be far below the
// solver's tolerance, so the work goes in passes:
//
// 1. Measure the error that the present coefficients leave, and scale it to size 1.
// 2. Approximate that by the exchange method, and add the result to the coefficients.
// 3. Take a lower bound from the duals. Stop when the gap is small beside the error itself.
import type { Status, Summary } from "../../index";
import { ORACLE_TOLERANCE } from "../../input/options";
import { dot } from "../../model/sparse";
import { largest, norm } from "../../numeric/numbers";
import type { ApplicationOptions } from "../common/input/options";
import { unlessHalted } from "../common/solving/checkpoint";
import { SolveSeries } from "../common/solving/series";
import { sum } from "../common/structures/lists";
import { type Exchanged, exchange } from "./exchange";
import { gridFor, type IndexedRow, mostPeaks, SampledFamily } from "./family";
import type { Grid, Interval } from "./grid";

/** A pass solves to the tolerance divided by this, so that its own error leaves room in the gap. */
const PASS_TIGHTENING = 10;

/** The error at a point is `target` − `basis`·coefficients, with any weight already in both. */
interface Terms {
  readonly basis: readonly number[];
  readonly target: number;
}

/** A part of the domain. */
export interface Piece {
  readonly box: readonly Interval[];
  readonly gridLines?: number | undefined;
  at(point: readonly number[]): Terms;
  /** The target alone, which costs far less than the basis does. */
  target(point: readonly number[]): number;
}

export interface Extremum {
  readonly point: readonly number[];
  /** Weighted, and positive where the target is above the approximation. */
  readonly error: number;
}

interface Minimax {
  readonly summary: Summary;
  readonly coefficients: Float64Array;
  readonly extrema: Extremum[];
}

/** The rows on the grid are dense: with this many terms they take 400 MB for each piece. */
export const MOST_TERMS = 1024;
/** Each pass gains about as many digits as the tolerance has, so a few reach rounding error. */
const MOST_PASSES = 6;

/** The errors at which the size of the error is locally greatest, and the error's own rounding. */
function measure(pieces: readonly Piece[], grids: readonly Grid[], coefficients: Float64Array) {
  let noise = 0;
  const extrema = pieces.flatMap((piece, k) => {
    const errorAt = (point: readonly number[]) => {
      const { basis, target } = piece.at(point);
      noise = Math.max(
        noise,
        basis.reduce((size, term, j) => size + Math.abs(term * coefficients[j]), Math.abs(target)),
      );
      return target - (basis.length > 0 ? dot(basis, coefficients) : 0);
    };
    const size = (point: readonly number[]) => Math.abs(errorAt(point));
    const peaks = grids[k].peaks(grids[k].points.map(size), size, mostPeaks(coefficients.length));
    return peaks.map(({ point }) => ({ point, error: errorAt(point) })).sort((a, b) => a.point[0] - b.point[0]);
  });
  return { extrema, worst: largest(extrema.map(({ error }) => error)), noise: 16 * Number.EPSILON * noise };
}

/** −e ≤ what is left of the target − basis·correction ≤ e, in the variables (correction, e). */
function errorRows({ basis, target }: Terms, coefficients: Float64Array, scale: number): IndexedRow[] {
  const left = (target - dot(basis, coefficients)) / scale;
  const beside = (sign: number) => {
    const row = new Array<number>(basis.length + 1).fill(sign);
    for (let j = 0; j < basis.length; j++) row[j] = basis[j];
    return row;
  };
  return [
    { coefficients: beside(1), min: left },
    { coefficients: beside(-1), max: left },
  ];
}

/**
 * What weights w at some points prove. For any coefficients c + d, the worst error is at least
 *
 *     (|Σ w·error(c)| − |r·d|) / Σ |w|,      r = Σ w·basis.
 *
 * The solver makes r vanish only to its tolerance. That is not enough when the terms are nearly dependent, since the
 * best d may then be as large as c while the error is tiny. So r is charged for a d of that size.
 */
function provenBound(pieces: readonly Piece[], active: Exchanged["active"], coefficients: Float64Array): number {
  const residual = new Float64Array(coefficients.length);
  const units = new Float64Array(coefficients.length);
  let weighted = 0;
  for (const { constraint, point, weight } of active) {
    const { basis, target } = pieces[constraint].at(point);
    weighted += weight * (target - dot(basis, coefficients));
    for (const [j, term] of basis.entries()) {
      residual[j] += weight * term;
      units[j] = Math.max(units[j], Math.abs(term));
    }
  }
  const residualCharge =
    norm(residual.map((r, j) => r / (units[j] || 1))) * norm(coefficients.map((c, j) => c * units[j]));
  return (Math.abs(weighted) - residualCharge) / (sum(active, ({ weight }) => Math.abs(weight)) || 1);
}

export async function minimax(given: readonly Piece[], terms: number, options: ApplicationOptions): Promise<Minimax> {
  const { tolerance = ORACLE_TOLERANCE } = options;
  const series = new SolveSeries(options);
  const grids = given.map(({ box, gridLines }) => gridFor("gridLines", box, terms, gridLines));
  const withoutBasis = given.map((piece) => ({
    ...piece,
    at: (point: readonly number[]) => ({ basis: [], target: piece.target(point) }),
  }));
  const pieces = given.map((piece) => ({
    ...piece,
    at(point: readonly number[]) {
      series.checkpoint();
      return piece.at(point);
    },
  }));
  let coefficients: Float64Array = new Float64Array(terms);
  let errors = measure(withoutBasis, grids, coefficients);
  series.improve(errors.worst);
  series.prove(0);

  let unproven: Status = "numerical-trouble";
  /** Says whether the error has fallen. */
  const refine = async (): Promise<boolean> => {
    const scale = errors.worst;
    const families = pieces.map(
      (piece, k) => new SampledFamily(grids[k], (point) => errorRows(piece.at(point), coefficients, scale)),
    );
    if (await series.pause()) return false;
    const cost = [...coefficients.map(() => 0), 1];
    const result = await series.run(
      (common) =>
        exchange({ cost }, families, { ...common, method: options.method, tolerance: tolerance / PASS_TIGHTENING }),
      ({ objective, bound }) => ({ objective: scale * objective, bound: scale * bound }),
    );
    series.checkpoint();
    if (result.x.length === 0) return false;
    const next = coefficients.map((value, j) => value + scale * result.x[j]);
    const measured = measure(pieces, grids, next);
    series.prove(provenBound(pieces, result.active, next) - measured.noise);
    if (!series.improve(measured.worst)) return false;
    [coefficients, errors, unproven] = [next, measured, "feasible"];
    return true;
  };
  const isClosed = () => errors.worst - series.bound <= tolerance * errors.worst + 2 * errors.noise;
  for (let pass = 0; pass < MOST_PASSES && !isClosed() && !series.monitor.interruption(); pass++) {
    if (!(await unlessHalted(refine))) break;
  }
  const status = isClosed() ? "optimal" : (series.monitor.interruption() ?? unproven);
  return { summary: series.summary(status), coefficients, extrema: errors.extrema };
}
