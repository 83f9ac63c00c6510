import { matrixOf } from "../support/models";
import type { Random } from "../support/random";
import type { Dense } from "./judge";
import { dot, Rational } from "./rational";

/** A number with this many decimal places. */
export function decimal(random: Random, low: number, high: number, places: number) {
  return Number(random.between(low, high).toFixed(places));
}

/** a·b as a person would write it, without the error of multiplying doubles. */
export function product(a: number, b: number) {
  return Rational.written(a).times(Rational.written(b)).toNumber();
}

/** A model in the making, around a planted point. */
export class Draft implements Dense {
  cost: number[] = [];
  rows: number[][] = [];
  rowMin: number[] = [];
  rowMax: number[] = [];
  min: number[] = [];
  max: number[] = [];
  integer: boolean[] = [];
  /** The judge uses it only if it is exactly feasible, which some families spoil on purpose. */
  planted: number[] = [];

  column({ cost = 0, min = 0, max = Infinity, integer = false, planted = 0 }) {
    for (const row of this.rows) row.push(0);
    this.min.push(min);
    this.max.push(max);
    this.integer.push(integer);
    this.planted.push(planted);
    return this.cost.push(cost) - 1;
  }

  /** Terms are pairs of a column and its coefficient. */
  row(terms: number[][], min: number, max: number) {
    this.rows.push(this.dense(terms));
    this.rowMin.push(min);
    this.rowMax.push(max);
  }

  /** A row whose limits lie this far below and above its value at the planted point. */
  rowAround(terms: number[][], below: number, above: number) {
    const activity = dot(this.dense(terms).map(Rational.written), this.planted.map(Rational.written));
    const limit = (step: number) => (Number.isFinite(step) ? activity.plus(Rational.written(step)).toNumber() : step);
    this.row(terms, limit(-below), limit(above));
  }

  private dense(terms: number[][]) {
    const row = this.cost.map(() => 0);
    for (const [j, a] of terms) row[j] = a;
    return row;
  }
}

export function toModel({ cost, rows, rowMin, rowMax, min, max, integer }: Dense) {
  return { cost, matrix: matrixOf(rows, cost.length), rowMin, rowMax, min, max, integer };
}
