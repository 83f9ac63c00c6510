import type { Program, SparseMatrix } from "../model/program";
import { MatrixBuilder } from "../model/sparse";

function joined(old: Float64Array, more: readonly number[]): Float64Array {
  const both = new Float64Array(old.length + more.length);
  both.set(old);
  both.set(more, old.length);
  return both;
}

/** A square matrix with empty rows and columns up to this size. */
export function paddedSquare(square: SparseMatrix, size: number): SparseMatrix {
  const start = new Int32Array(size + 1).fill(square.start[square.cols]);
  start.set(square.start);
  return { ...square, rows: size, cols: size, start };
}

/** Gathers columns and rows to put after those of a program. */
export class Enlargement {
  private readonly cost: number[] = [];
  private readonly min: number[] = [];
  private readonly max: number[] = [];
  private readonly integer: number[] = [];
  private readonly rowMin: number[] = [];
  private readonly rowMax: number[] = [];
  /** By column: a row, then its value, and so on. */
  private readonly entries = new Map<number, number[]>();

  constructor(private readonly program: Program) {}

  /** Adds a column from 0 to `max`, and returns its index. */
  column(max: number, integer: 0 | 1, cost = 0): number {
    this.min.push(0);
    this.max.push(max);
    this.integer.push(integer);
    return this.program.matrix.cols + this.cost.push(cost) - 1;
  }

  /** Adds a row, with `value[k]` in column `index[k]`, and returns its index. */
  row(min: number, max: number, index: ArrayLike<number>, value: ArrayLike<number>): number {
    const row = this.program.matrix.rows + this.rowMin.push(min) - 1;
    this.rowMax.push(max);
    for (let k = 0; k < index.length; k++) this.entry(row, index[k], value[k]);
    return row;
  }

  /** The row or the column must be new. Entries for one place are summed if nothing else enters the column between. */
  entry(row: number, column: number, value: number): void {
    const entries = this.entries.get(column);
    if (!entries) this.entries.set(column, [row, value]);
    else if (entries.at(-2) === row) entries[entries.length - 1] += value;
    else entries.push(row, value);
  }

  build(): Program {
    const { program } = this;
    const { rows, cols, start, index, value } = program.matrix;
    if (this.cost.length + this.rowMin.length === 0) return program;
    const size = cols + this.cost.length;
    const matrix = new MatrixBuilder();
    for (let j = 0; j < size; j++) {
      if (j < cols) for (let p = start[j]; p < start[j + 1]; p++) matrix.add(index[p], value[p]);
      const entries = this.entries.get(j) ?? [];
      for (let k = 0; k < entries.length; k += 2) matrix.add(entries[k], entries[k + 1]);
      matrix.endColumn();
    }
    const integer = new Uint8Array(size);
    integer.set(program.integer ?? []);
    integer.set(this.integer, cols);
    return {
      matrix: matrix.build(rows + this.rowMin.length),
      cost: joined(program.cost, this.cost),
      offset: program.offset,
      rowMin: joined(program.rowMin, this.rowMin),
      rowMax: joined(program.rowMax, this.rowMax),
      min: joined(program.min, this.min),
      max: joined(program.max, this.max),
      integer: integer.includes(1) ? integer : undefined,
      ...(program.hessian && { hessian: paddedSquare(program.hessian, size) }),
    };
  }
}
