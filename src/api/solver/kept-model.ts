import { termsOf } from "../../model/hessian";
import type { ArrayModel, Sense } from "../../model/model";
import { type CheckedModel, inSense, type Program, type SparseMatrix, vectorInSense } from "../../model/program";
import { MatrixBuilder, transpose } from "../../model/sparse";
import type { SimplexSolver } from "../../simplex/solver";
import { Axis, Growing } from "./axis";
import type { Addition } from "./changes";

/** New entries by the column that they belong to: a row, then its value, and so on. */
type Pending = Map<number, number[]>;

/** A private copy of a model, which can change. Its matrix is put together only when it is asked for. */
export class KeptModel {
  readonly rows: Axis;
  readonly columns: Axis;
  readonly sense: Sense;
  private readonly name: string | undefined;
  private readonly offset: number;
  private readonly cost: Growing;
  private readonly integers: number[] = [];
  private matrix: SparseMatrix;
  private hessian: SparseMatrix | undefined;
  private readonly pending: Pending = new Map();

  constructor({ program, sense, name, rowNames, columnNames }: CheckedModel) {
    const { matrix } = program;
    this.rows = new Axis("row", program.rowMin, program.rowMax, rowNames);
    this.columns = new Axis("variable", program.min, program.max, columnNames);
    this.sense = sense;
    this.name = name;
    this.offset = program.offset;
    this.cost = new Growing(program.cost);
    this.matrix = copyOf(matrix);
    this.hessian = program.hessian;
    program.integer?.forEach((flag, j) => {
      if (flag) this.integers.push(j);
    });
  }

  /** Takes a cost in the user's sense, and returns it in the program's. */
  setCost(column: number, cost: number): number {
    this.cost.values[column] = inSense(this.sense, cost);
    return this.cost.values[column];
  }

  addRows(rows: readonly Addition[]): void {
    const names = namesOf(rows);
    for (const { name, entries, min, max } of rows) {
      for (let p = 0; p < entries.index.length; p++)
        this.addEntry(this.rows.length, entries.index[p], entries.value[p]);
      this.rows.push(name, min, max, names);
    }
  }

  addColumns(columns: readonly Addition[]): void {
    const names = namesOf(columns);
    for (const { name, entries, min, max, cost = 0, integer } of columns) {
      const j = this.columns.length;
      for (let p = 0; p < entries.index.length; p++) this.addEntry(entries.index[p], j, entries.value[p]);
      if (integer) this.integers.push(j);
      this.cost.push(inSense(this.sense, cost));
      this.columns.push(name, min, max, names);
    }
  }

  private addEntry(row: number, column: number, value: number): void {
    if (value === 0) return;
    const entries = this.pending.get(column);
    if (entries) entries.push(row, value);
    else this.pending.set(column, [row, value]);
  }

  /** The model as it stands. It shares this one's arrays, and so is good only until the next change. */
  checked(): CheckedModel {
    const { rows, columns } = this;
    if (this.matrix.rows < rows.length || this.matrix.cols < columns.length) {
      this.matrix = merged(this.matrix, this.pending, rows.length, columns.length);
      this.pending.clear();
      this.hessian &&= merged(this.hessian, this.pending, columns.length, columns.length);
    }
    let integer: Uint8Array | undefined;
    for (const j of this.integers) {
      integer ??= new Uint8Array(columns.length);
      integer[j] = 1;
    }
    const program: Program = {
      matrix: this.matrix,
      cost: this.cost.values,
      offset: this.offset,
      rowMin: rows.min.values,
      rowMax: rows.max.values,
      min: columns.min.values,
      max: columns.max.values,
      integer,
      ...(this.hessian && { hessian: this.hessian }),
    };
    return { program, sense: this.sense, name: this.name, rowNames: rows.names, columnNames: columns.names };
  }

  toArrayModel(): ArrayModel {
    const { program, sense, name, rowNames, columnNames } = this.checked();
    return {
      ...(name !== undefined && { name }),
      sense,
      cost: vectorInSense(sense, program.cost),
      offset: inSense(sense, program.offset),
      ...(program.hessian && { quadratic: termsOf(program.hessian, sense) }),
      matrix: copyOf(program.matrix),
      rowMin: program.rowMin.slice(),
      rowMax: program.rowMax.slice(),
      min: program.min.slice(),
      max: program.max.slice(),
      ...(program.integer && { integer: program.integer }),
      ...(rowNames && { rowNames: rowNames.slice() }),
      ...(columnNames && { columnNames: columnNames.slice() }),
    };
  }
}

function namesOf(additions: readonly Addition[]): Set<string> {
  return new Set(additions.flatMap(({ name }) => name ?? []));
}

function copyOf({ rows, cols, start, index, value }: SparseMatrix): SparseMatrix {
  return { rows, cols, start: start.slice(), index: index.slice(), value: value.slice() };
}

function merged(old: SparseMatrix, pending: Pending, rows: number, cols: number): SparseMatrix {
  let nonzeros = old.start[old.cols];
  for (const entries of pending.values()) nonzeros += entries.length / 2;
  const start = new Int32Array(cols + 1);
  const index = new Int32Array(nonzeros);
  const value = new Float64Array(nonzeros);
  for (let j = 0, p = 0, q = 0; j < cols; j++) {
    for (const end = j < old.cols ? old.start[j + 1] : 0; p < end; p++, q++) {
      index[q] = old.index[p];
      value[q] = old.value[p];
    }
    const entries = pending.get(j);
    for (let e = 0; entries && e < entries.length; e += 2, q++) {
      index[q] = entries[e];
      value[q] = entries[e + 1];
    }
    start[j + 1] = q;
  }
  return { rows, cols, start, index, value };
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
export function catchUp(solver: SimplexSolver, { matrix, cost, min, max, rowMin, rowMax }: Program): void {
  const { rows, cols } = solver;
  if (cols < matrix.cols) {
    solver.addColumns(block(matrix, 0, rows, cols), cost.subarray(cols), min.subarray(cols), max.subarray(cols));
  }
  if (rows < matrix.rows) {
    solver.addRows(transpose(block(matrix, rows, matrix.rows, 0)), rowMin.subarray(rows), rowMax.subarray(rows));
  }
}
