import { putLp } from "../../kernel/transfer";
import type { Workspace } from "../../kernel/workspace";
import { type Answer, AT_MIN, BASIC, isAnswered } from "../../model/answer";
import { type Program, relaxed, type SparseMatrix } from "../../model/program";
import { MatrixBuilder, transpose } from "../../model/sparse";
import type { Monitor } from "../../monitor/monitor";
import { SimplexSolver } from "../../simplex/solver";
import { withBindingLimits, withoutFarLimits } from "../../transform/far-limits";

/** The status codes of a basis. */
export interface Statuses {
  readonly columns: Uint8Array;
  readonly rows: Uint8Array;
}

/** The entries in rows from `firstRow` up to `endRow` and in columns from `firstColumn` on, numbered from there. */
function block({ cols, start, index, value }: SparseMatrix, firstRow: number, endRow: number, firstColumn: number) {
  const builder = new MatrixBuilder();
  for (let j = firstColumn; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] >= firstRow && index[p] < endRow) builder.add(index[p] - firstRow, value[p]);
    }
    builder.endColumn();
  }
  return builder.build(endRow - firstRow);
}

/** Gives a solver the columns and the rows that the program has gained since it was made. */
function catchUp(solver: SimplexSolver, { matrix, cost, min, max, rowMin, rowMax }: Program): void {
  const { rows, cols } = solver;
  if (cols < matrix.cols) {
    solver.addColumns(block(matrix, 0, rows, cols), cost.subarray(cols), min.subarray(cols), max.subarray(cols));
  }
  if (rows < matrix.rows) {
    solver.addRows(transpose(block(matrix, rows, matrix.rows, 0)), rowMin.subarray(rows), rowMax.subarray(rows));
  }
}

/**
 * The last basis of a model that changes. A simplex holds it, with its factors, while it can follow the changes. After
 * any other change only the statuses are kept, and the next solve gives them to a new simplex.
 */
export class WarmStart {
  /** Knows every change to the rows and columns that it has. It learns of new ones at a solve. */
  private simplex: SimplexSolver | undefined;
  private statuses: Statuses | undefined;
  /** Whether the simplex was last given the limits without the far ones. */
  private isOpen = false;

  constructor(private readonly workspace: Workspace) {}

  setBounds(column: number, min: number, max: number): void {
    if (this.simplex && column < this.simplex.cols) this.simplex.setBounds(column, min, max);
  }

  setRowLimits(row: number, min: number, max: number): void {
    if (this.simplex && row < this.simplex.rows) this.simplex.setRowLimits(row, min, max);
  }

  setCost(column: number, cost: number): void {
    if (this.simplex && column < this.simplex.cols) this.simplex.setCost(column, cost);
  }

  /** Starts from these statuses next, or with none from scratch. */
  reset(statuses?: Statuses): void {
    this.simplex?.release();
    this.simplex = undefined;
    this.statuses = statuses;
  }

  /** Takes up the optimal basis of a solve from scratch. */
  adopt(program: Program, basis: Uint8Array): SimplexSolver {
    this.reset();
    this.isOpen = false;
    this.simplex = new SimplexSolver(this.workspace, putLp(this.workspace, program));
    this.simplex.setBasis(basis);
    this.simplex.refresh();
    return this.simplex;
  }

  /** Keeps only the statuses. */
  dropSimplex(): void {
    if (!this.simplex) return;
    const [basis, cols] = [this.simplex.basis(), this.simplex.cols];
    this.reset({ columns: basis.subarray(0, cols), rows: basis.subarray(cols) });
  }

  /** `places` is −1 for each row or column that goes. */
  remove(side: keyof Statuses, places: Int32Array): void {
    this.dropSimplex();
    const { statuses } = this;
    this.statuses = statuses && { ...statuses, [side]: statuses[side].filter((_, k) => places[k] >= 0) };
  }

  /** Undefined without a basis, or if the one that there is leads to no answer. */
  solve(program: Program, tolerance: number, monitor: Monitor): Answer | undefined {
    const simplex = this.simplex ?? this.revive(program);
    if (!simplex) return undefined;
    catchUp(simplex, program);
    const open = withoutFarLimits(program);
    if (open || this.isOpen) simplex.setAllLimits(open ?? program);
    this.isOpen = open !== undefined;
    const work = (): Answer => simplex.prove(relaxed(open ?? program), tolerance, monitor);
    const answer = monitor.phase("warm simplex", work, isAnswered);
    if (answer.status !== "numerical-trouble" && !(open && withBindingLimits(program, open, answer))) return answer;
    this.reset();
    return undefined;
  }

  /** Rows that are newer than the statuses are basic, and columns are not. */
  private revive(program: Program): SimplexSolver | undefined {
    if (!this.statuses) return undefined;
    const { rows, cols } = program.matrix;
    const basis = new Uint8Array(cols + rows).fill(AT_MIN).fill(BASIC, cols);
    basis.set(this.statuses.columns);
    basis.set(this.statuses.rows, cols);
    return this.adopt(program, basis);
  }
}
