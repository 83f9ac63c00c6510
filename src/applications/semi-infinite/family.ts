import { checkFunction, checkKeys, finiteVector, limit, refuse, wholeNumber } from "../../input/values";
import { dot } from "../../model/sparse";
import { Grid, type Interval, type Peak } from "./grid";

/**
 * The grid on an interval has at least this many points, and that on a box this many times the square of its dimension.
 */
const LEAST_GRID_POINTS = 1024;
/** An error swings about once for each variable, and this many points resolve a swing. */
const POINTS_PER_VARIABLE = 24;

/** min ≤ coefficients·x ≤ max */
export interface IndexedRow {
  readonly coefficients: ArrayLike<number>;
  readonly min?: number;
  readonly max?: number;
}

/** A constraint for every point of an interval or a box. */
export interface ConstraintFamily {
  /** An interval, or one for each side of a box. */
  readonly over: Interval | readonly Interval[];
  /** The constraint at a point, or several. It gets an argument for each side of the box. */
  readonly at: (...point: number[]) => IndexedRow | readonly IndexedRow[];
  /** Grid lines along each side. The search can miss a violation that is narrower than their spacing. */
  readonly gridLines?: number;
}

/** Each point of a grid keeps its rows, so this bounds the memory. */
const MOST_POINTS = 2_000_000;

export function checkBox(place: string, over: ConstraintFamily["over"]): readonly Interval[] {
  const nested = Array.isArray(over) && Array.isArray(over[0]);
  const box = (nested ? over : [over]) as readonly Interval[];
  box.forEach((side, k) => {
    const name = nested ? `${place}[${k}]` : place;
    const [from, to] = finiteVector(name, side, 2);
    if (to < from) refuse(`${name}[1]`, `at least ${from}`, to);
  });
  return box;
}

/** Enough lines for a function that swings once for each variable, and more where that is cheap. */
export function gridFor(place: string, box: readonly Interval[], variables: number, gridLines?: number): Grid {
  const lines =
    gridLines ??
    Math.ceil(Math.max(LEAST_GRID_POINTS * box.length ** 2, POINTS_PER_VARIABLE * variables) ** (1 / box.length));
  if (wholeNumber(place, lines, 2) ** box.length > MOST_POINTS) {
    refuse(place, `small enough for a grid of ${MOST_POINTS} points`, lines);
  }
  return new Grid(box, lines);
}

/** Peaks beyond this many are rounding error on a flat stretch, since a vertex has one for each variable. */
export function mostPeaks(variables: number): number {
  return 4 * variables + 20;
}

export function violation({ coefficients, min = -Infinity, max = Infinity }: IndexedRow, x: Float64Array): number {
  const activity = dot(coefficients, x);
  return Math.max(activity - max, min - activity);
}

/** A family with its rows on a grid, and the search for the points where x does worst. */
export class SampledFamily {
  private readonly sampled: (readonly IndexedRow[])[];

  constructor(
    readonly grid: Grid,
    readonly rowsAt: (point: readonly number[]) => readonly IndexedRow[],
  ) {
    this.sampled = grid.points.map((point) => rowsAt(point));
  }

  /** The local maxima of the violation, which is negative where there is room. */
  worstPoints(x: Float64Array): Peak[] {
    const worst = (rows: readonly IndexedRow[]) =>
      rows.reduce((most, row) => Math.max(most, violation(row, x)), -Infinity);
    return this.grid.peaks(this.sampled.map(worst), (point) => worst(this.rowsAt(point)), mostPeaks(x.length));
  }
}

/** A user's family, whose every row is checked and copied as it comes. */
export function sampleFamily(
  place: string,
  { over, at, gridLines }: ConstraintFamily,
  variables: number,
): SampledFamily {
  checkFunction(`${place}.at`, at);
  const grid = gridFor(`${place}.gridLines`, checkBox(`${place}.over`, over), variables, gridLines);
  return new SampledFamily(grid, (point) => {
    const call = `${place}.at(${point.join(", ")})`;
    return [at(...point)].flat().map((row) => {
      checkKeys(call, row, ["coefficients", "min", "max"]);
      if (row.min === undefined && row.max === undefined) refuse(call, "a row with a min or a max", row);
      return {
        coefficients: finiteVector(`${call}.coefficients`, row.coefficients, variables).slice(),
        min: limit(`${call}.min`, row.min ?? -Infinity, -Infinity),
        max: limit(`${call}.max`, row.max ?? Infinity, Infinity),
      };
    });
  });
}
