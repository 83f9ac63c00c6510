import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { copyF64, F64, I32, maxInt, minInt, U8, zeroF64 } from "../platform";
import { planMaster } from "./choose-plan";
import { keepColumns, openColumn, pushEntry } from "./columns";
import { DenseSystem } from "./dense-system";
import { FactoredSystem } from "./plan";
import { SparsePlan, SparseSystem } from "./sparse-system";
import { NormalSystem } from "./system";

/** Steps that an ordering of a master can expect to serve. */
const MASTER_STEPS: f64 = 4;
/** The method is chosen again once the columns added since the last choice are this share of those it saw. */
const REPLAN_SHARE: f64 = 0.5;
/** An old ordering is kept while a step with it is at most this much slower than when it was new. */
const ORDER_DECAY: f64 = 1.3;
/** So many appended columns cost less in product form than a new analysis does. */
const UNANALYSED_COLUMNS = 4;
/** A smaller master counts as this large for REPLAN_SHARE, so that it is not planned again for every few columns. */
const LEAST_PLANNED_COLUMNS = 16;

/**
 * The normal equations of a master, whose columns and rows come and go. A dense factor follows each change in place.
 * A sparse one catches up in the first `factor` after a change, which is the one call that then allocates.
 * `solve` and `inverseNorms` always use the last factor, and give zero to rows that are newer.
 */
export class GrowingSystem extends NormalSystem {
  /** The stored columns, to be read only. Its arrays are replaced as it grows. */
  matrix: Matrix;
  private system: FactoredSystem;
  /** Whether `system` has the stored columns. */
  private current: bool = false;
  /** The last choice, if it was a sparse factor. */
  private sparse: SparsePlan | null = null;
  private plannedCols: i32 = 0;
  private added: i32 = 0;
  /** How many more columns a sparse factor can take without an analysis. Negative when it needs one. */
  private spare: i32 = -1;

  constructor(rows: i32) {
    super();
    this.matrix = newMatrix(rows, 0, 0);
    this.system = planMaster(newMatrix(0, 0, 0), MASTER_STEPS).build();
    this.rows = rows;
  }

  /** The predicted nanoseconds of a step, as of the last plan. */
  get stepTime(): f64 {
    return this.system.cost.step;
  }

  /** Appends entries [from, to) as a column. Its rows may come in any order, but none twice. */
  appendColumn(index: I32, value: F64, from: i32, to: i32): void {
    const matrix = this.matrix;
    openColumn(matrix, to - from);
    for (let p = from; p < to; p++) pushEntry(matrix, index[p], value[p]);
    this.current = this.followsChanges() && (this.system as DenseSystem).append(matrix, this.cols);
    this.cols++;
    this.added++;
    this.spare--;
  }

  /** Drops each column j with keep[j] = 0. The rest keep their order. */
  removeColumns(keep: U8): void {
    keepColumns(this.matrix, keep);
    if (this.matrix.cols === this.cols) return;
    this.cols = this.matrix.cols;
    this.spare = -1;
    this.current = this.followsChanges();
    if (this.current) (this.system as DenseSystem).remove(keep);
  }

  appendEmptyRows(count: i32): void {
    if (count === 0) return;
    this.rows += count;
    this.matrix.rows = this.rows;
    this.current = false;
    this.sparse = null;
  }

  /** Each column of `rows` becomes a row. Its indices name stored columns. */
  appendRows(rows: Matrix): void {
    const old = this.matrix;
    const extra = new Matrix(this.cols, rows.cols, rows.start, rows.index, rows.value).transposed();
    const matrix = newMatrix(old.rows, 0, old.nonzeros + extra.nonzeros);
    for (let j = 0; j < this.cols; j++) {
      openColumn(matrix, columnLength(old, j) + columnLength(extra, j));
      for (let p = old.start[j]; p < old.start[j + 1]; p++) pushEntry(matrix, old.index[p], old.value[p]);
      for (let p = extra.start[j]; p < extra.start[j + 1]; p++)
        pushEntry(matrix, old.rows + extra.index[p], extra.value[p]);
    }
    old.start = matrix.start;
    old.index = matrix.index;
    old.value = matrix.value;
    this.appendEmptyRows(rows.cols);
  }

  factor(d: F64, ridge: f64): i32 {
    const outgrown = (this.added as f64) > REPLAN_SHARE * (maxInt(this.plannedCols, LEAST_PLANNED_COLUMNS) as f64);
    if (outgrown || !(this.current || this.reuseOrder())) this.plan();
    this.current = true;
    return this.system.factor(d, ridge);
  }

  solve(vectors: F64, count: i32): void {
    const known = this.system.rows;
    const rows = this.rows;
    if (known < rows) for (let r = 1; r < count; r++) copyF64(vectors, r * rows, vectors, r * known, known);
    this.system.solve(vectors, count);
    if (known === rows) return;
    for (let r = count - 1; r >= 0; r--) {
      copyF64(vectors, r * known, vectors, r * rows, known);
      zeroF64(vectors, r * rows + known, rows - known);
    }
  }

  /** out[j] = aⱼᵀM⁻¹aⱼ for the columns from ≤ j < to of a matrix, by forward solves alone. */
  inverseNorms(columns: Matrix, from: i32, to: i32, out: F64): void {
    for (let j = from; j < to; j += 4) this.system.inverseNorms(columns, j, minInt(j + 4, to), out);
  }

  multiply(x: F64, out: F64): void {
    if (this.current) this.system.multiply(x, out);
    else this.matrix.multiply(x, out);
  }

  multiplyTransposed(y: F64, out: F64): void {
    if (this.current) this.system.multiplyTransposed(y, out);
    else this.matrix.multiplyTransposed(y, out);
  }

  private followsChanges(): bool {
    return this.current && this.sparse === null;
  }

  private plan(): void {
    const plan = planMaster(this.matrix, MASTER_STEPS);
    this.sparse = plan instanceof SparsePlan ? (plan as SparsePlan) : null;
    this.system = plan.build();
    this.plannedCols = this.cols;
    this.added = 0;
    this.spare = UNANALYSED_COLUMNS;
  }

  /** Brings a sparse factor up to date under the last ordering, unless the fill has grown. */
  private reuseOrder(): bool {
    const last = this.sparse;
    if (last === null) return false;
    if (this.spare >= 0) {
      (this.system as SparseSystem).takeAppended();
      return true;
    }
    const longest = last.outside.length > 0 ? last.longest : this.rows;
    const plan = new SparsePlan(this.matrix, longest, last.layout.order, MASTER_STEPS, 1);
    if (plan.cost.step > ORDER_DECAY * last.cost.step) return false;
    this.system = plan.build();
    this.spare = UNANALYSED_COLUMNS;
    return true;
  }
}
