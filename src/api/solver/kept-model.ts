import { type Extensions, inUse } from "../../model/extensions";
import { termsOf } from "../../model/hessian";
import type { ArrayModel, Sense } from "../../model/model";
import { type CheckedModel, inSense, type Program, type SparseMatrix, vectorInSense } from "../../model/program";
import { copy } from "../../parallel/copy";
import { indices } from "../../structures/arrays";
import { paddedSquare } from "../../transform/enlarge";
import { Restrictor } from "../../transform/restrict";
import { Axis, GrowingArray } from "./axis";
import type { Addition } from "./changes";
import { withNewColumns, withNewRows, withoutColumns, withoutRows } from "./kept-extensions";

/** New and changed entries, by column and then by row. */
type Pending = Map<number, Map<number, number>>;

/** A private copy of a model, which can change. Its matrix is put together only when it is asked for. */
export class KeptModel {
  readonly rows: Axis;
  readonly columns: Axis;
  sense: Sense;
  private readonly name: string | undefined;
  private offset: number;
  private readonly cost: GrowingArray;
  private readonly integer: GrowingArray;
  private extensions: Extensions;
  private matrix: SparseMatrix;
  private hessian: SparseMatrix | undefined;
  private readonly pending: Pending = new Map();

  constructor({ program, sense, name, rowNames, columnNames, extensions = {} }: CheckedModel) {
    const { matrix } = program;
    this.rows = new Axis("row", program.rowMin, program.rowMax, rowNames);
    this.columns = new Axis("variable", program.min, program.max, columnNames);
    this.sense = sense;
    this.name = name;
    this.offset = program.offset;
    this.cost = new GrowingArray(program.cost);
    this.matrix = copyOf(matrix);
    this.hessian = program.hessian;
    this.integer = new GrowingArray(program.integer ?? new Uint8Array(matrix.cols));
    this.extensions = extensions;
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
        this.setCoefficient(this.rows.length, entries.index[p], entries.value[p]);
      this.rows.push(name, min, max, names);
    }
    this.extensions = withNewRows(this.extensions, rows, this.rows.length);
  }

  addColumns(columns: readonly Addition[]): void {
    const names = namesOf(columns);
    for (const { name, entries, min, max, cost = 0, integer } of columns) {
      const j = this.columns.length;
      for (let p = 0; p < entries.index.length; p++) this.setCoefficient(entries.index[p], j, entries.value[p]);
      this.integer.push(integer ? 1 : 0);
      this.cost.push(inSense(this.sense, cost));
      this.columns.push(name, min, max, names);
    }
    this.extensions = withNewColumns(this.extensions, columns, this.columns.length);
  }

  setCoefficient(row: number, column: number, value: number): void {
    const entries = this.pending.get(column);
    if (entries) entries.set(row, value);
    else this.pending.set(column, new Map([[row, value]]));
  }

  setInteger(column: number, integer: boolean): void {
    this.integer.values[column] = Number(integer);
  }

  setOffset(offset: number): void {
    this.offset = inSense(this.sense, offset);
  }

  /** The program is a minimisation, so its objective changes sign. */
  reverseSense(): void {
    this.sense = this.sense === "min" ? "max" : "min";
    this.offset = inSense("max", this.offset);
    this.cost.values.set(vectorInSense("max", this.cost.values));
    this.hessian &&= { ...this.hessian, value: vectorInSense("max", this.hessian.value) };
  }

  /** `places` has each row's new index, or −1 if it goes. */
  removeRows(places: Int32Array): void {
    const { program } = this.checked();
    this.matrix = new Restrictor(program).matrix(staying(places), indices(program.matrix.cols));
    this.extensions = withoutRows(this.extensions, places);
    this.rows.remove(places);
  }

  removeColumns(places: Int32Array): void {
    const model = this.checked();
    const { program } = model;
    this.extensions = withoutColumns(model, places);
    const kept = staying(places);
    this.matrix = new Restrictor(program).matrix(indices(program.matrix.rows), kept);
    const hessian = this.hessian && new Restrictor({ ...program, matrix: this.hessian }).matrix(kept, kept);
    this.hessian = hessian?.value.length ? hessian : undefined;
    for (const each of [this.columns, this.cost, this.integer]) each.remove(places);
  }

  /** The model as it stands. It shares this one's arrays, and so is good only until the next change. */
  checked(): CheckedModel {
    const { rows, columns } = this;
    if (this.pending.size > 0 || this.matrix.rows < rows.length || this.matrix.cols < columns.length) {
      this.matrix = merged(this.matrix, this.pending, rows.length, columns.length);
      this.pending.clear();
      this.hessian &&= paddedSquare(this.hessian, columns.length);
    }
    const integer = this.integer.values.includes(1) ? new Uint8Array(this.integer.values) : undefined;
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
    const { sense, name } = this;
    const extensions = inUse(this.extensions);
    return { program, sense, name, rowNames: rows.names, columnNames: columns.names, extensions };
  }

  toArrayModel(): ArrayModel {
    const { program, sense, name, rowNames, columnNames, extensions } = this.checked();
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
      ...copy(extensions),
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

/** The matrix in a larger shape, with the pending entries in place of its own. */
function merged(old: SparseMatrix, pending: Pending, rows: number, cols: number): SparseMatrix {
  let most = old.start[old.cols];
  for (const entries of pending.values()) most += entries.size;
  const start = new Int32Array(cols + 1);
  const index = new Int32Array(most);
  const value = new Float64Array(most);
  for (let j = 0, p = 0, q = 0; j < cols; j++) {
    const entries = pending.get(j);
    for (const end = j < old.cols ? old.start[j + 1] : 0; p < end; p++) {
      if (entries?.has(old.index[p])) continue;
      index[q] = old.index[p];
      value[q++] = old.value[p];
    }
    entries?.forEach((entry, row) => {
      if (entry === 0) return;
      index[q] = row;
      value[q++] = entry;
    });
    start[j + 1] = q;
  }
  return { rows, cols, start, index: index.subarray(0, start[cols]), value: value.subarray(0, start[cols]) };
}

function staying(places: Int32Array): Int32Array {
  return indices(places.length).filter((k) => places[k] >= 0);
}
