// The steps of presolve that no objective can spoil: a fixed variable leaves, a row with one variable becomes its
// bounds, and a row that limits nothing leaves. The linear presolve's other steps lean on a variable's cost being
// constant, or would fill the quadratic term in. Like that one, this leaves what is infeasible for a solver to prove.
import type { Point } from "../model/answer";
import type { Program, SparseMatrix } from "../model/program";
import { multiply, transpose } from "../model/sparse";
import { ROUNDING } from "../model/tolerance";
import { objectiveOf, ReducedCost, slopesAt } from "../proof/measure";
import { indices, pick } from "../structures/arrays";
import { Restrictor } from "../transform/restrict";

export interface Reduction {
  readonly program: Program;
  /** An optimum of the reduced program gives one of the whole. */
  restore(point: Point): Point;
}

/** A row that has become the min of its one variable, or the max, or both. */
interface Singleton {
  readonly row: number;
  readonly column: number;
  readonly coefficient: number;
  readonly raisesMin: boolean;
  readonly lowersMax: boolean;
}

/** The quadratic term among some of the variables. */
export function hessianPart(program: Program, columns: Int32Array): SparseMatrix | undefined {
  const { hessian } = program;
  if (!hessian || columns.length === hessian.cols) return hessian;
  return new Restrictor({ ...program, matrix: hessian }).matrix(columns, columns);
}

class Presolve {
  private readonly min: Float64Array;
  private readonly max: Float64Array;
  private readonly byRow: SparseMatrix;
  /** For each row, its variables that are not fixed. */
  private readonly unfixed: Int32Array;
  private readonly dropped: Uint8Array;
  private readonly singletons: Singleton[] = [];
  private readonly agenda: number[] = [];

  constructor(private readonly whole: Program) {
    const { matrix, min, max } = whole;
    this.min = min.slice();
    this.max = max.slice();
    this.byRow = transpose(matrix);
    this.unfixed = indices(matrix.rows).map((i) => this.byRow.start[i + 1] - this.byRow.start[i]);
    this.dropped = new Uint8Array(matrix.rows);
  }

  run(): Reduction | undefined {
    const { whole, min, max, agenda, dropped } = this;
    const { rows, cols } = whole.matrix;
    for (let i = 0; i < rows; i++) {
      if (whole.rowMin[i] === -Infinity && whole.rowMax[i] === Infinity) dropped[i] = 1;
      else if (this.unfixed[i] <= 1) agenda.push(i);
    }
    for (let j = 0; j < cols; j++) if (min[j] === max[j]) this.fix(j);
    for (let i = agenda.pop(); i !== undefined; i = agenda.pop()) if (!dropped[i] && this.absorb(i)) dropped[i] = 1;
    const keptRows = indices(rows).filter((i) => !dropped[i]);
    const keptColumns = indices(cols).filter((j) => min[j] < max[j]);
    return keptRows.length < rows || keptColumns.length < cols ? this.reduction(keptRows, keptColumns) : undefined;
  }

  private fix(j: number): void {
    const { start, index } = this.whole.matrix;
    for (let p = start[j]; p < start[j + 1]; p++) if (--this.unfixed[index[p]] <= 1) this.agenda.push(index[p]);
  }

  /** Moves a row with at most one variable into that variable's bounds. False if it cannot be met. */
  private absorb(row: number): boolean {
    const { whole, min, max } = this;
    const { start, index, value } = this.byRow;
    let [column, coefficient, rest, size] = [-1, 0, 0, 0];
    for (let p = start[row]; p < start[row + 1]; p++) {
      const j = index[p];
      if (min[j] < max[j]) [column, coefficient] = [j, value[p]];
      else {
        rest += value[p] * min[j];
        size += Math.abs(value[p] * min[j]);
      }
    }
    const [least, most] = [whole.rowMin[row] - rest, whole.rowMax[row] - rest];
    if (column < 0) return least <= ROUNDING * size && most >= -ROUNDING * size;
    const low = (coefficient > 0 ? least : most) / coefficient;
    const high = (coefficient > 0 ? most : least) / coefficient;
    if (low > max[column] || high < min[column] || low === Infinity || high === -Infinity) return false;
    this.singletons.push({ row, column, coefficient, raisesMin: low > min[column], lowersMax: high < max[column] });
    min[column] = Math.max(min[column], low);
    max[column] = Math.min(max[column], high);
    if (min[column] === max[column]) this.fix(column);
    return true;
  }

  private reduction(rows: Int32Array, columns: Int32Array): Reduction {
    const { whole, min, max } = this;
    const fixed = min.map((bound, j) => (bound === max[j] ? bound : 0));
    const taken = multiply(whole.matrix, fixed);
    const slopes = slopesAt(whole, fixed);
    const less = (limits: Float64Array): Float64Array =>
      pick(
        limits.map((limit, i) => limit - taken[i]),
        rows,
      );
    const program = {
      matrix: new Restrictor(whole).matrix(rows, columns),
      hessian: hessianPart(whole, columns),
      cost: pick(
        whole.cost.map((cost, j) => cost + (slopes?.high[j] ?? 0)),
        columns,
      ),
      offset: objectiveOf(whole, fixed, slopes),
      min: pick(min, columns),
      max: pick(max, columns),
      rowMin: less(whole.rowMin),
      rowMax: less(whole.rowMax),
    };
    const restore = (point: Point): Point => {
      const x = fixed.slice();
      const y = new Float64Array(whole.matrix.rows);
      for (let k = 0; k < columns.length; k++) x[columns[k]] = point.x[k];
      for (let k = 0; k < rows.length; k++) y[rows[k]] = point.y[k];
      this.priceSingletons(x, y);
      return { x, y };
    };
    return { program, restore };
  }

  /** A reduced cost that presses on a bound belongs to the last row that set that bound. */
  private priceSingletons(x: Float64Array, y: Float64Array): void {
    const { whole, min, max } = this;
    if (this.singletons.length === 0) return;
    const reduced = new ReducedCost(whole.matrix, y, slopesAt(whole, x));
    const isPriced = new Uint8Array(x.length);
    for (const { row, column, coefficient, raisesMin, lowersMax } of this.singletons.toReversed()) {
      const d = reduced.of(column, whole.cost[column]);
      // A polished variable that is off its bound has only rounding for a reduced cost, and an interior one has more.
      const isNoise = Math.abs(d) <= ROUNDING * reduced.size && x[column] > min[column] && x[column] < max[column];
      if (isPriced[column] || isNoise || !(d > 0 ? raisesMin : lowersMax)) continue;
      y[row] = d / coefficient;
      isPriced[column] = 1;
    }
  }
}

/** Undefined if nothing can be taken out. */
export function presolve(program: Program): Reduction | undefined {
  return new Presolve(program).run();
}
