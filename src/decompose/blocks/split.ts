// A program split into blocks, coupling rows and the variables that are in no block.

import type { Program, SparseMatrix } from "../../model/program";
import { MatrixBuilder } from "../../model/sparse";
import { sameNumbers } from "../../numeric/numbers";
import { pick } from "../../structures/arrays";
import { Restrictor } from "../../transform/restrict";

/** All that a block's subproblem needs. Identical blocks share one. */
export interface Shape {
  readonly program: Program;
  /** The entries of its variables in the coupling rows. */
  readonly coupling: SparseMatrix;
}

export interface Block {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly shape: number;
}

export interface Decomposition {
  /** The given program, then a copy of each variable for each further block that has it, and rows that tie those. */
  readonly program: Program;
  readonly blocks: readonly Block[];
  readonly shapes: readonly Shape[];
  readonly couplingRows: readonly number[];
  /** The variables that are in no block. */
  readonly looseColumns: readonly number[];
  /** The coupling rows over the loose variables, with the objective's offset. */
  readonly border: Program;
}

const NO_BLOCK = -1;
const SEVERAL_BLOCKS = -2;

function blocksOfColumns({ cols, start, index }: SparseMatrix, blockOfRow: Int32Array): Int32Array {
  const blockOf = new Int32Array(cols).fill(NO_BLOCK);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const block = blockOfRow[index[p]];
      if (block !== NO_BLOCK && block !== blockOf[j]) blockOf[j] = blockOf[j] === NO_BLOCK ? block : SEVERAL_BLOCKS;
    }
  }
  return blockOf;
}

/** Leaves each linking variable in its first block, and gives each other block a copy, tied by a new coupling row. */
function copyLinkingVariables(program: Program, blockOfRow: Int32Array): Program {
  const { rows, cols, start, index, value } = program.matrix;
  const matrix = new MatrixBuilder();
  const copies: { source: number; entries: number[] }[] = [];
  for (let j = 0; j < cols; j++) {
    let home = NO_BLOCK;
    const elsewhere = new Map<number, number[]>();
    for (let p = start[j]; p < start[j + 1]; p++) {
      const block = blockOfRow[index[p]];
      if (home === NO_BLOCK) home = block;
      if (block === NO_BLOCK || block === home) matrix.add(index[p], value[p]);
      else if (elsewhere.has(block)) elsewhere.get(block)?.push(p);
      else elsewhere.set(block, [p]);
    }
    for (const entries of elsewhere.values()) {
      matrix.add(rows + copies.length, 1);
      copies.push({ source: j, entries });
    }
    matrix.endColumn();
  }
  copies.forEach(({ entries }, k) => {
    for (const p of entries) matrix.add(index[p], value[p]);
    matrix.add(rows + k, -1);
    matrix.endColumn();
  });
  const sources = [...program.cost.keys(), ...copies.map(({ source }) => source)];
  const withZeros = (values: Float64Array): Float64Array => Float64Array.from([...values, ...copies.map(() => 0)]);
  const { integer } = program;
  return {
    matrix: matrix.build(rows + copies.length),
    cost: withZeros(program.cost),
    offset: program.offset,
    min: pick(program.min, sources),
    max: pick(program.max, sources),
    rowMin: withZeros(program.rowMin),
    rowMax: withZeros(program.rowMax),
    integer: integer && Uint8Array.from(sources, (j) => integer[j]),
  };
}

function arraysOf({ program, coupling }: Shape): ArrayLike<number>[] {
  const { cost, rowMin, rowMax, min, max, integer = [], matrix } = program;
  const entries = [matrix, coupling].flatMap(({ start, index, value }) => [start, index, value]);
  return [cost, rowMin, rowMax, min, max, integer, ...entries];
}

/** A number that identical blocks share and others seldom do. */
function fingerprint({ program, coupling }: Shape): number {
  let sum = coupling.index[0] ?? 0;
  for (const values of [program.cost, program.rowMin, program.rowMax, coupling.value]) {
    for (let k = 0; k < values.length; k++) if (Number.isFinite(values[k])) sum += values[k] * (k + Math.PI);
  }
  return sum;
}

/** The distinct shapes, and each candidate's place among them. */
function distinct(candidates: readonly Shape[]): { shapes: Shape[]; places: number[] } {
  const shapes: Shape[] = [];
  const alike = new Map<number, number[]>();
  const places = candidates.map((shape) => {
    const key = fingerprint(shape);
    const rivals = alike.get(key) ?? [];
    const own = rivals.length > 0 ? arraysOf(shape) : [];
    const twin = rivals.find((rival) => arraysOf(shapes[rival]).every((values, k) => sameNumbers(values, own[k])));
    if (twin !== undefined) return twin;
    rivals.push(shapes.length);
    alike.set(key, rivals);
    return shapes.push(shape) - 1;
  });
  return { shapes, places };
}

/** `rowsOfBlocks` has no row twice. A block without variables is dropped, and its rows couple. */
export function split(program: Program, rowsOfBlocks: readonly (readonly number[])[]): Decomposition {
  const blockOfRow = new Int32Array(program.matrix.rows).fill(NO_BLOCK);
  rowsOfBlocks.forEach((rows, block) => {
    for (const row of rows) blockOfRow[row] = block;
  });
  const blockOfColumn = blocksOfColumns(program.matrix, blockOfRow);
  if (blockOfColumn.includes(SEVERAL_BLOCKS)) return split(copyLinkingVariables(program, blockOfRow), rowsOfBlocks);

  const listed = rowsOfBlocks.map((rows) => ({ rows, columns: [] as number[] }));
  const looseColumns: number[] = [];
  for (let j = 0; j < blockOfColumn.length; j++) {
    (blockOfColumn[j] === NO_BLOCK ? looseColumns : listed[blockOfColumn[j]].columns).push(j);
  }
  const couplingRows: number[] = [];
  for (let i = 0; i < blockOfRow.length; i++) {
    if (blockOfRow[i] === NO_BLOCK || listed[blockOfRow[i]].columns.length === 0) couplingRows.push(i);
  }
  const restrictor = new Restrictor(program);
  const parts = listed.filter(({ columns }) => columns.length > 0);
  const { shapes, places } = distinct(
    parts.map(({ rows, columns }) => ({
      program: restrictor.program(rows, columns),
      coupling: restrictor.matrix(couplingRows, columns),
    })),
  );
  const blocks = parts.map((part, k) => ({ ...part, shape: places[k] }));
  const border = restrictor.program(couplingRows, looseColumns, program.offset);
  return { program, blocks, shapes, couplingRows, looseColumns, border };
}
