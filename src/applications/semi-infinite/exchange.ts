// The exchange method for a linear program with infinitely many constraints.
//
// 1. Solve with the constraints at a few points of each grid.
// 2. Find the local maxima of the violation, on the grid and then by climbing from there.
// 3. Add the constraints at those points, and solve again, until none is violated.
//
// Hettich and Kortanek, "Semi-infinite programming: theory, methods, and applications" (1993).
import { type Cut, generateRows, type Limits, type Sense, type Summary } from "../../index";
import { ORACLE_TOLERANCE } from "../../input/options";
import { isProven } from "../../model/answer";
import type { ApplicationOptions } from "../common/input/options";
import { summaryOf } from "../common/solving/series";
import { noRows } from "../common/structures/matrices";
import { type IndexedRow, type SampledFamily, violation } from "./family";

/** A semi-infinite program without its families of constraints. */
export interface OrdinaryPart {
  /** "min" unless given. */
  readonly sense?: Sense;
  readonly cost: ArrayLike<number>;
  /** Variables are free unless limited. */
  readonly min?: Limits;
  readonly max?: Limits;
  /** Ordinary constraints. */
  readonly cuts?: readonly Cut[];
}

interface ActivePoint {
  /** The family's place in `constraints`. */
  readonly constraint: number;
  readonly point: readonly number[];
  /** The dual of the constraint at this point. */
  readonly weight: number;
}

export interface Exchanged extends Summary {
  /** At a limit, the last point tried, which may still violate constraints. */
  readonly x: Float64Array;
  /** The points whose constraints prove the bound. */
  readonly active: ActivePoint[];
}

type Source = Omit<ActivePoint, "weight">;

/** The first model has about this many points of each grid for each variable, so that it is seldom unbounded. */
const FIRST_POINTS = 3;

/** A row may vanish at a point, as t·x ≥ 0 does at 0, but a cut may not. It then says nothing, or the impossible. */
function asCuts(row: IndexedRow, tolerance: number): IndexedRow[] {
  const zeros = new Float64Array(row.coefficients.length);
  if (zeros.some((_, j) => row.coefficients[j] !== 0)) return [row];
  if (violation(row, zeros) <= tolerance) return [];
  const coefficients = zeros.with(0, 1);
  return [
    { coefficients, max: -1 },
    { coefficients, min: 1 },
  ];
}

/** Row generation in which each call adds every local peak of the violation. */
export async function exchange(
  { sense, cost, min = -Infinity, max, cuts: ordinary = [] }: OrdinaryPart,
  families: readonly SampledFamily[],
  options: ApplicationOptions,
): Promise<Exchanged> {
  const { tolerance = ORACLE_TOLERANCE } = options;
  const rowsAt = (constraint: number, point: readonly number[]) =>
    families[constraint]
      .rowsAt(point)
      .flatMap((row) => asCuts(row, tolerance))
      .map((row) => ({ ...row, data: { constraint, point } }));
  const first = families.flatMap(({ grid: { points } }, k) => {
    const stride = Math.ceil(points.length / (FIRST_POINTS * cost.length));
    return points.filter((_, p) => p % stride === 0 || p === points.length - 1).flatMap((point) => rowsAt(k, point));
  });
  let latest: Float64Array = new Float64Array(0);
  const separate = (x: Float64Array) => {
    latest = x.slice();
    return families
      .flatMap((family, k) =>
        family.worstPoints(x).flatMap(({ point, height }) => (height > 0 ? rowsAt(k, point) : [])),
      )
      .filter((row) => violation(row, x) > 0);
  };

  const model = { matrix: noRows(cost.length), sense, cost, min, max };
  const cuts: Cut<Source>[] = [...ordinary.map((cut) => ({ ...cut, data: undefined })), ...first];
  // From vertices this is Remez's exchange, which converges quadratically. From centres it takes ten times the calls.
  const method = options.method === "interior" ? "interior" : "simplex";
  const result = await generateRows({ model, cuts, separate }, { ...options, method });
  return {
    ...summaryOf(result),
    x: result.x.length > 0 || isProven(result.status) ? result.x : latest,
    active: result.cuts.flatMap(({ data, weight }) => (data && weight !== 0 ? { ...data, weight } : [])),
  };
}
