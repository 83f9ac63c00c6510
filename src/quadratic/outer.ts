// The linear model that stands for a quadratic one in branch and cut. Around the relaxation's optimum c,
//
//     f(x) = f(c) + ∇f(c)·(x − c) + ½(x − c)ᵀH(x − c) ≥ f(c) + ∇f(c)·(x − c) + Σ weightₖ·wₖ²
//
// where each w is a variable's distance from c, or a sum of those. A new variable t stands for each w², and is held
// above it by cuts. Every cut holds for each integer point with t = w², and is loosened by its own rounding error.
import type { MasterRow } from "../cuts/cut";
import type { Program } from "../model/program";
import { REPRESENTATION } from "../model/tolerance";
import { compensatedDot } from "../numeric/compensated";
import { objectiveOf, ReducedCost, slopesAt } from "../proof/measure";
import { rowsOf, withRows } from "../vertex/restricted";
import { impliedBox } from "./implied-box";
import { largest } from "./near-bounds";
import type { Separable } from "./separable";

/** An error in the coefficient of a variable without a bound is charged as if it went this many units from c. */
const REACH = 1e3;
/** A slope below this share of its terms is rounding, which would leave the linear model without a bound. */
const FLAT = 1e-13;
/** A cut's slope is rounded to this, so that none is tiny and near ones coincide. Any slope gives a valid cut. */
const SLOPE_GRID = 2 ** -20;
/** A cut must raise its t by this share of 1 + t. */
const LEAST_GAIN = 1e-7;
/** Values at c that are typically smaller than this are taken for zeros, and say nothing about the units. */
const LEAST_UNIT = 1e-6;

/** One weight·w², with w = (the column − centre) / unit. */
interface Piece {
  readonly column: number;
  readonly centre: number;
  readonly unit: number;
  readonly weight: number;
  readonly isInteger: boolean;
  /** A binary variable that holds the column at 0 unless it is 1, or −1. */
  readonly indicator: number;
}

/** For each variable that cannot be negative, a binary z with a row x ≤ M·z, or −1. */
function indicatorsOf({ min, max, integer }: Program, rows: readonly MasterRow[]): Int32Array {
  const indicators = new Int32Array(min.length).fill(-1);
  for (const row of rows) {
    if (row.index.length !== 2) continue;
    for (const k of [0, 1]) {
      const [x, z] = [row.index[k], row.index[1 - k]];
      const closes = (row.value[k] > 0 ? row.max : row.min) === 0;
      if (closes && min[x] >= 0 && integer?.[z] && min[z] >= 0 && max[z] <= 1) indicators[x] = z;
    }
  }
  return indicators;
}

function rowOf(entries: readonly (readonly [column: number, value: number])[], min: number, max: number): MasterRow {
  const nonzero = entries.filter(([, value]) => value !== 0);
  return {
    index: Int32Array.from(nonzero, ([j]) => j),
    value: Float64Array.from(nonzero, ([, value]) => value),
    min,
    max,
  };
}

function powerOfTwoNear(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

export class OuterModel {
  /** Its columns are the program's, then the sums, then one t for each piece. */
  readonly master: Program;
  private readonly pieces: Piece[] = [];
  /** Each sum of distances from c, as the row that defines it, in which its own column comes last. */
  private readonly sums: MasterRow[] = [];

  constructor(
    private readonly program: Program,
    private readonly centre: Float64Array,
    { own, squares }: Separable,
  ) {
    const n = centre.length;
    const rows = rowsOf(program);
    const indicators = indicatorsOf(program, rows);
    const units = this.units();
    for (const [j, curvature] of own.entries()) {
      const [unit, isInteger] = [units[j], program.integer?.[j] === 1];
      if (curvature > 0)
        this.pieces.push({
          column: j,
          centre: centre[j],
          unit,
          weight: (curvature * unit * unit) / 2,
          isInteger,
          indicator: indicators[j],
        });
    }
    for (const { index, value } of squares) {
      const size = powerOfTwoNear(largest(Float64Array.from(index, (j, k) => value[k] * units[j])));
      const entries = Array.from(index, (j, k) => [j, value[k] / size] as const);
      const level = entries.reduce((sum, [j, entry]) => sum + entry * centre[j], 0);
      const column = n + this.sums.length;
      this.sums.push(rowOf([...entries, [column, -1]], level, level));
      this.pieces.push({ column, centre: 0, unit: 1, weight: (size * size) / 2, isInteger: false, indicator: -1 });
    }
    const extended = (first: Float64Array, sum: number, t: (piece: Piece) => number): Float64Array =>
      Float64Array.from([...first, ...this.sums.map(() => sum), ...this.pieces.map(t)]);
    const { slope, offset } = this.tangent(own, units, impliedBox(program, rows));
    const columns = {
      cost: extended(slope, 0, ({ weight }) => weight),
      offset,
      min: extended(program.min, -Infinity, () => 0),
      max: extended(program.max, Infinity, () => Infinity),
    };
    // With a cut on either side of c, the master is bounded wherever the relaxation is.
    const sides = this.pieces.flatMap(({ centre, unit }, k) => [
      this.cut(k, centre - unit),
      this.cut(k, centre + unit),
    ]);
    const integer = new Uint8Array(columns.cost.length);
    integer.set(program.integer ?? []);
    this.master = { ...withRows(columns, [...rows, ...this.sums, ...sides]), integer };
  }

  /** The master's point for a point of the program. */
  lift(x: Float64Array): Float64Array {
    const point = new Float64Array(this.master.cost.length);
    point.set(x);
    for (const [k, { index, value, min }] of this.sums.entries()) {
      point[x.length + k] = index.reduce((sum, j, at) => sum + value[at] * point[j], -min);
    }
    for (const [k, { column, centre, unit }] of this.pieces.entries()) {
      point[this.columnOf(k)] = ((point[column] - centre) / unit) ** 2;
    }
    return point;
  }

  /**
   * The deepest cut for each piece at a point of the master: all of them, or those that it violates by enough to
   * matter if the objective may fall short by `allowed`.
   */
  cutsAt(point: Float64Array, allowed: "all" | number): MasterRow[] {
    return this.pieces.flatMap(({ column, indicator, weight }, k) => {
      const openness = indicator < 0 ? 1 : point[indicator];
      if (openness <= LEAST_GAIN) return [];
      const cut = this.cut(k, Math.min(point[column] / openness, this.program.max[column] ?? Infinity));
      const shortfall = cut.index.reduce((sum, j, at) => sum - cut.value[at] * point[j], cut.min);
      if (allowed === "all") return [cut];
      const least = Math.max(LEAST_GAIN * (1 + point[this.columnOf(k)]), allowed / (weight * this.pieces.length));
      return shortfall > least ? [cut] : [];
    });
  }

  private columnOf(piece: number): number {
    return this.centre.length + this.sums.length + piece;
  }

  /**
   * The line through w² at two values a and b of the column v, which is t ≥ (a + b − 2c)·v − ab + c² in units. For a
   * tangent a = b. For an integer they are neighbours. With an indicator z the term ab becomes ab·z, which is the perspective
   * cut of Frangioni and Gentile (2006): it is the same where z = 1, and exact where z = v = 0.
   */
  private cut(k: number, at: number): MasterRow {
    const { column, centre, unit, isInteger, indicator } = this.pieces[k];
    const c = centre / unit;
    const a = isInteger ? Math.floor(at) : c + SLOPE_GRID * Math.round((at / unit - c) / SLOPE_GRID);
    const b = isInteger ? a + 1 : a;
    const slope = a - c + (b - c);
    // In this form the terms are as small as the distance from c allows.
    const level = indicator < 0 ? -(a - c) * (b - c) - slope * c : c * c;
    const error =
      4 * REPRESENTATION * (Math.abs(slope) * (Math.abs(a) + Math.abs(c) + 1) + (indicator < 0 ? 1 : a * b + c * c));
    return rowOf(
      [
        [this.columnOf(k), 1],
        [column, -slope / unit],
        [indicator, indicator < 0 ? 0 : a * b],
      ],
      level - error,
      Infinity,
    );
  }

  /** How far each variable may be expected to move: 1, or less for continuous ones whose values are all small. */
  private units(): Float64Array {
    const { integer, hessian } = this.program;
    const curved = this.centre.filter(
      (value, j) => value !== 0 && !integer?.[j] && hessian?.start[j] !== hessian?.start[j + 1],
    );
    const typical = Math.sqrt(curved.reduce((sum, value) => sum + value * value, 0) / curved.length);
    const unit = typical > LEAST_UNIT ? Math.min(1, powerOfTwoNear(typical)) : 1;
    return this.centre.map((_, j) => (integer?.[j] ? 1 : unit));
  }

  /** f(c) + ∇f(c)·(x − c), lowered by what rounding and negative curvature can take from it within the bounds. */
  private tangent(
    own: Float64Array,
    units: Float64Array,
    box: Pick<Program, "min" | "max">,
  ): { slope: Float64Array; offset: number } {
    const { program, centre } = this;
    const slopes = slopesAt(program, centre);
    const gradient = new ReducedCost(program.matrix, new Float64Array(program.matrix.rows), slopes);
    let charge = 0;
    const slope = program.cost.map((cost, j) => {
      const exact = gradient.of(j, cost);
      const kept = Math.abs(exact) <= FLAT * gradient.size ? 0 : exact;
      const range = Math.max(box.max[j] - centre[j], centre[j] - box.min[j]);
      const reach = range < Infinity ? range : REACH * units[j];
      const error = Math.abs(exact - kept) + Number.EPSILON * Math.abs(kept);
      charge += error * reach + (Math.max(0, -own[j]) * reach * reach) / 2;
      return kept;
    });
    const value = objectiveOf(program, centre, slopes) - charge;
    return { slope, offset: -compensatedDot(slope, centre, -value) };
  }
}
