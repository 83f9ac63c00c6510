// A preconditioner for M = A D Aᵀ: the factor of its heaviest columns, with only the diagonal of the others.
//
// As D spreads, the columns that will be basic come to outweigh the rest. About as many of them as there are rows then
// hold nearly all of M, and their factor can be far sparser than M's. See Wang and O'Leary (2000); for a network this is
// Vaidya's spanning tree with extra edges. While D is even, the diagonal alone is cheaper.
import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { planNormal } from "../normal/choose-plan";
import { openColumn, pushEntry } from "../normal/columns";
import { FactoredSystem } from "../normal/plan";
import { copyF64, F64, greater, newF64, toInt } from "../platform";
import { isLate } from "../platform/deadline";
import { Cost } from "../sparse/cost";

/** Nanoseconds to choose, order and lay out an entry of the heavy columns. */
const ANALYSIS_TIME: f64 = 300;
/** The heavy columns are first tried once the passes of a step take this many times their analysis. */
const FIRST_TRIAL: f64 = 3;
/** Their factor may take this share of the time that a step is allowed, which leaves the rest for the passes. */
const MOST_SHARE: f64 = 0.35;
/** The most memory that it may take. */
const MOST_BYTES: f64 = 5e8;
/** The number of heavy columns rises or falls by this factor from one step to the next. */
const GROWTH: f64 = 1.15;
/** It rises while the passes take this many times as long as their factor, and falls in the opposite case. */
const BALANCE: f64 = 2;
/** The share of its diagonal that is added to each row, so that no pivot cancels. */
const DIAGONAL_SHIFT: f64 = 1e-12;
/** `cutoff` searches between this and its inverse. */
const HEAVIEST: f64 = 1e30;
/** So many bisections of that range tell apart two values that differ by 0.2%. */
const BISECTIONS = 16;

export class Preconditioner {
  /** The predicted time of the last `renew`, and of an `apply`. */
  cost: Cost = new Cost();
  /** The time of a step's passes beyond which the heavy columns are tried. Infinity once they are ruled out. */
  threshold: f64;
  private matrix: Matrix;
  private allowed: f64;
  private diagonal: F64;
  private heavy: FactoredSystem | null = null;
  /** Heavy columns for each row. */
  private columnsPerRow: f64 = 1;

  /** `allowed` is the time that a step must beat. */
  constructor(matrix: Matrix, allowed: f64) {
    const rows = matrix.rows as f64;
    this.matrix = matrix;
    this.allowed = allowed;
    this.diagonal = newF64(matrix.rows);
    this.threshold = FIRST_TRIAL * ANALYSIS_TIME * rows * (1 + (matrix.nonzeros as f64) / (matrix.cols as f64));
  }

  get isHeavy(): bool {
    return this.heavy !== null;
  }

  /** Rebuilds for a new D. `passes` is the time that the passes took under the last. */
  renew(weight: F64, ridge: f64, passes: f64): void {
    const matrix = this.matrix;
    const diagonal = this.diagonal.fill(ridge);
    for (let j = 0; j < matrix.cols; j++) addSquares(matrix, j, weight[j], diagonal);
    const wasHeavy = this.heavy !== null;
    if (wasHeavy && passes > BALANCE * this.cost.factor) this.columnsPerRow *= GROWTH;
    if (wasHeavy && BALANCE * passes < this.cost.factor) this.columnsPerRow = greater(this.columnsPerRow / GROWTH, 1);
    this.heavy = null;
    this.cost = new Cost();
    if (wasHeavy) this.factorHeavy(weight, ridge, this.allowed);
    else if (passes > this.threshold) this.factorHeavy(weight, ridge, passes);
  }

  /** out ≈ M⁻¹r */
  apply(r: F64, out: F64): void {
    const heavy = this.heavy;
    const diagonal = this.diagonal;
    if (heavy === null) for (let i = 0; i < diagonal.length; i++) out[i] = r[i] / diagonal[i];
    else {
      copyF64(r, 0, out, 0, diagonal.length);
      heavy.solve(out, 1);
    }
  }

  /** Leaves `heavy` null if its factor would take longer than `worth`, or more than it may. */
  private factorHeavy(weight: F64, ridge: f64, worth: f64): void {
    const rows = this.matrix.rows;
    const wanted = toInt(this.columnsPerRow * (rows as f64));
    const kept = newF64(rows + wanted);
    const columns = this.heaviest(weight, wanted, kept);
    const most = MOST_SHARE * this.allowed;
    const plan = planNormal(columns, most, 0);
    this.cost.factor = ANALYSIS_TIME * (columns.nonzeros as f64);
    this.threshold = plan.cost.factor > most || plan.bytes > MOST_BYTES ? Infinity : plan.cost.factor;
    if (this.threshold > worth || isLate()) return;
    const heavy = plan.build();
    heavy.factor(kept, ridge);
    this.heavy = heavy;
    this.cost.factor += plan.cost.factor;
    this.cost.solve = plan.cost.solve;
  }

  /** The identity, which stands for the light columns, and then at most so many heavy ones. `kept` gets their weights. */
  private heaviest(weight: F64, wanted: i32, kept: F64): Matrix {
    const matrix = this.matrix;
    const mass = masses(matrix, weight);
    const light = cutoff(mass, wanted);
    const columns = newMatrix(matrix.rows, 0, 0);
    for (let i = 0; i < matrix.rows; i++) {
      openColumn(columns, 1);
      pushEntry(columns, i, 1);
      kept[i] = DIAGONAL_SHIFT * this.diagonal[i];
    }
    for (let j = 0; j < matrix.cols; j++) {
      if (mass[j] > light && columns.cols < kept.length) {
        kept[columns.cols] = weight[j];
        openColumn(columns, columnLength(matrix, j));
        for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++)
          pushEntry(columns, matrix.index[p], matrix.value[p]);
      } else addSquares(matrix, j, weight[j], kept);
    }
    return columns;
  }
}

function addSquares(matrix: Matrix, j: i32, weight: f64, diagonal: F64): void {
  const index = matrix.index;
  const value = matrix.value;
  for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p++)
    diagonal[index[p]] += weight * value[p] * value[p];
}

/** dⱼ‖aⱼ‖², or zero for a column with one entry, which the diagonal holds exactly. */
function masses(matrix: Matrix, weight: F64): F64 {
  const value = matrix.value;
  const mass = newF64(matrix.cols);
  for (let j = 0; j < matrix.cols; j++) {
    if (columnLength(matrix, j) < 2) continue;
    for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p++) mass[j] += weight[j] * value[p] * value[p];
  }
  return mass;
}

/** About the least value that no more than `wanted` of these exceed. */
function cutoff(values: F64, wanted: i32): f64 {
  let low = 1 / HEAVIEST;
  let high = HEAVIEST;
  for (let round = 0; round < BISECTIONS; round++) {
    const middle = Math.sqrt(low * high);
    let above = 0;
    for (let j = 0; j < values.length; j++) above += values[j] > middle ? 1 : 0;
    if (above > wanted) low = middle;
    else high = middle;
  }
  return high;
}
