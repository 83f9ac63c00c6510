// A result as people should read it: with 0 where arithmetic has left a remainder such as −9.094947018e−13.
//
// Smallness alone does not make a number noise: 1e-12 is the answer to 1e12·x ≥ 1. A value or a dual counts as 0 only
// if it is small and nothing that it enters would notice. Solution files and --json keep every number as it is.
import type { FileModel } from "../io/draft/file-model";
import { costUnit, valueUnit } from "../model/tolerance";
import { largest } from "../numeric/numbers";
import type { Result } from "../result/result";

/** Below this share of its unit, a number is less than the default tolerance vouches for. */
const SMALL = 1e-9;
/** A term below this share of a limit or a cost changes nothing that the default tolerance can see. */
const UNNOTICED = 1e-7;
/** What is left of a sum whose terms cancel, as a share of those terms. */
const CANCELLED = 1e-12;

export type Figures = Pick<Result, "objective" | "bound" | "gap" | "x" | "y" | "reducedCosts" | "activities">;

/** The least of a unit and these numbers of the model, in size. Zeros say nothing of scale. */
function finest(unit: number, first: number, second = first): number {
  return Math.min(unit, Math.abs(first) || unit, Math.abs(second) || unit);
}

/** Whether the predicate holds for each entry of a column, given its row and its size. */
function everyEntry({ matrix }: FileModel, column: number, holds: (row: number, size: number) => boolean): boolean {
  for (let p = matrix.start[column]; p < matrix.start[column + 1]; p++) {
    if (!holds(matrix.index[p], Math.abs(matrix.value[p]))) return false;
  }
  return true;
}

function cleanValues(model: FileModel, x: Float64Array): Float64Array {
  const { cost, min, max, rowMin, rowMax } = model;
  const unit = valueUnit(model);
  const objectiveUnit = unit * costUnit(model);
  return x.map((value, j) => {
    if (value === 0) return 0;
    const size = Math.abs(value);
    const isNoise =
      size <= SMALL * finest(unit, min[j], max[j]) &&
      size * Math.abs(cost[j]) <= UNNOTICED * objectiveUnit &&
      everyEntry(model, j, (i, entry) => size * entry <= UNNOTICED * finest(unit, rowMin[i], rowMax[i]));
    return isNoise ? 0 : value;
  });
}

function cleanDuals(model: FileModel, y: Float64Array): Float64Array {
  const { cost, matrix } = model;
  const unit = costUnit(model);
  const kept = y.map((dual) => (Math.abs(dual) <= SMALL * unit ? 0 : dual));
  for (let j = 0; j < matrix.cols && y.length > 0; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      const i = matrix.index[p];
      if (Math.abs(y[i] * matrix.value[p]) > UNNOTICED * finest(unit, cost[j])) kept[i] = y[i];
    }
  }
  return kept;
}

/** The sizes of the terms that make up the objective, each row's activity and each reduced cost. */
function termSizes({ cost, offset, matrix }: FileModel, { x, y }: Figures) {
  const sizes = { objective: Math.abs(offset), rows: new Float64Array(matrix.rows), columns: cost.map(Math.abs) };
  for (let j = 0; j < matrix.cols; j++) {
    sizes.objective += Math.abs(cost[j] * (x[j] ?? 0));
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      const i = matrix.index[p];
      sizes.rows[i] += Math.abs(matrix.value[p] * (x[j] ?? 0));
      sizes.columns[j] += Math.abs(matrix.value[p] * (y[i] ?? 0));
    }
  }
  return sizes;
}

/** 0 for a sum that is only what rounding has left of its terms, or of terms that are noise themselves. */
function cleanSum(sum: number, terms: number, realTerms: number, unit: number): number {
  const size = Math.abs(sum);
  return size <= CANCELLED * terms + 2 * (terms - realTerms) && size <= UNNOTICED * unit ? 0 : sum;
}

/** A gap is a share of the objective, so below this it is rounding whatever the model. */
export function cleanGap(gap: number): number {
  return gap < CANCELLED ? 0 : gap;
}

/** Where no model says what is small: 0 for a number that is tiny both in itself and beside one of this size. */
export function cleanBeside(value: number, size: number): number {
  return Math.abs(value) <= SMALL * Math.min(1, size) ? 0 : value;
}

/** The same for each of several numbers of one kind, beside the largest of them. */
export function cleanAmong(values: ArrayLike<number>): number[] {
  const size = largest(Array.from(values).filter(Number.isFinite));
  return Array.from(values, (value) => cleanBeside(value, size));
}

export function withoutNoise(model: FileModel, result: Figures): Figures {
  const { cost, rowMin, rowMax } = model;
  const [x, y] = [cleanValues(model, result.x), cleanDuals(model, result.y)];
  const [all, real] = [termSizes(model, result), termSizes(model, { ...result, x, y })];
  const [ofValue, ofCost] = [valueUnit(model), costUnit(model)];
  const objective = cleanSum(result.objective, all.objective, real.objective, ofValue * ofCost);
  const gap = cleanGap(result.gap);
  return {
    objective,
    bound: objective === 0 && gap <= SMALL * ofValue * ofCost ? 0 : result.bound,
    gap,
    x,
    y,
    activities: result.activities.map((sum, i) =>
      cleanSum(sum, all.rows[i], real.rows[i], finest(ofValue, rowMin[i], rowMax[i])),
    ),
    reducedCosts: result.reducedCosts.map((sum, j) => {
      const unit = finest(ofCost, cost[j]);
      return Math.abs(sum) <= SMALL * unit ? 0 : cleanSum(sum, all.columns[j], real.columns[j], unit);
    }),
  };
}
