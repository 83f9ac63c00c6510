// Finds blocks in a model that does not name them.
//
// 1. Order the rows, from those that most likely belong to a block to those that most likely couple blocks.
// 2. Include the rows one at a time. Each joins its variables into one block, and the rows still outside couple.
// 3. Score each such partition. It is good if most rows are inside blocks and no block has most of the variables.
// 4. Do that for several orders, and take the best partition of any.
import type { Program, SparseMatrix } from "../../model/program";
import { transpose } from "../../model/sparse";

/**
 * A coupling row of equal entries costs the score this much of another. It suits a master, and gives a block no
 * strength.
 */
const PLAIN_ROW_WEIGHT = 0.1;
/** Below this score a model is better solved whole. */
const LEAST_SCORE = 0.1;
/** The most families of similar rows that are each tried as the coupling rows, under one way of grouping them. */
const MOST_FAMILIES = 8;

/** Variables joined into blocks by the rows included so far. */
class Partition {
  private readonly parent: Int32Array;
  private readonly size: Int32Array;
  /** The sum of the blocks' squared sizes. */
  private squares: number;

  constructor(private readonly byRow: SparseMatrix) {
    this.parent = new Int32Array(byRow.rows);
    for (let j = 0; j < byRow.rows; j++) this.parent[j] = j;
    this.size = new Int32Array(byRow.rows).fill(1);
    this.squares = byRow.rows;
  }

  /** The chance that two variables are in different blocks. */
  get spread(): number {
    return 1 - this.squares / (this.byRow.rows * this.byRow.rows);
  }

  blockOf(column: number): number {
    const { parent } = this;
    let j = column;
    while (parent[j] !== j) j = parent[j] = parent[parent[j]];
    return j;
  }

  include(row: number): void {
    const { start, index } = this.byRow;
    const { parent, size } = this;
    let block = this.blockOf(index[start[row]]);
    for (let p = start[row] + 1; p < start[row + 1]; p++) {
      const other = this.blockOf(index[p]);
      if (other === block) continue;
      this.squares += 2 * size[block] * size[other];
      const small = size[other] > size[block] ? block : other;
      block += other - small;
      parent[small] = block;
      size[block] += size[small];
    }
  }

  /** Whether all the row's variables are in one block already. */
  contains(row: number): boolean {
    const { start, index } = this.byRow;
    const block = this.blockOf(index[start[row]]);
    for (let p = start[row] + 1; p < start[row + 1]; p++) if (this.blockOf(index[p]) !== block) return false;
    return true;
  }
}

/** 0 for a row of equal entries, 1 if they are equal in size only, and 2 otherwise. */
function varietyOf({ start, value }: SparseMatrix, row: number): number {
  let variety = 0;
  for (let p = start[row] + 1; p < start[row + 1]; p++) {
    if (value[p] === -value[start[row]]) variety = 1;
    else if (value[p] !== value[start[row]]) return 2;
  }
  return variety;
}

function groupBy<Key>(rows: readonly number[], keyOf: (row: number) => Key): number[][] {
  const groups = new Map<Key, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

/** Orders of the rows, from those that most likely belong to a block to those that most likely couple. */
function* orders(program: Program, byRow: SparseMatrix, rows: number[], names?: readonly string[]): Iterable<number[]> {
  const length = (row: number): number => byRow.start[row + 1] - byRow.start[row];
  const side = (row: number): number =>
    program.rowMin[row] === program.rowMax[row] ? 0 : program.rowMin[row] === -Infinity ? 1 : 2;
  const byLength = rows.toSorted((a, b) => length(a) - length(b));
  yield rows;
  yield rows.toReversed();
  yield byLength;
  const likenesses: ((row: number) => unknown)[] = [side, (row) => varietyOf(byRow, row)];
  likenesses.push((row) => 3 * varietyOf(byRow, row) + side(row));
  if (names) likenesses.push((row) => names[row].replace(/\d+/g, ""));
  const tried = new Set<string>();
  for (const likeness of likenesses) {
    const families = groupBy(byLength, likeness).sort((a, b) => b.length - a.length);
    for (const family of families.slice(0, MOST_FAMILIES)) {
      const mark = `${family.length} ${family[0]} ${family.at(-1)}`;
      if (family.length === rows.length || tried.has(mark)) continue;
      tried.add(mark);
      const members = new Set(family);
      yield byLength.filter((row) => !members.has(row)).concat(family);
    }
  }
}

function filledRows({ cols, start }: SparseMatrix): number[] {
  const rows: number[] = [];
  for (let row = 0; row < cols; row++) if (start[row] < start[row + 1]) rows.push(row);
  return rows;
}

/** The blocks that the `joining` rows make, each with all the `candidates` that lie within it. */
function blocksJoinedBy(byRow: SparseMatrix, joining: readonly number[], candidates: readonly number[]): number[][] {
  if (joining.length === 0) return [];
  const partition = new Partition(byRow);
  for (const row of joining) partition.include(row);
  const inside = candidates.filter((row) => partition.contains(row));
  return groupBy(inside, (row) => partition.blockOf(byRow.index[byRow.start[row]]));
}

/** Each block's rows. Empty when the model has no structure worth using. */
export function findBlocks(program: Program, rowNames?: readonly string[]): number[][] {
  const byRow = transpose(program.matrix);
  const rows = filledRows(byRow);
  const weight = new Float64Array(byRow.cols);
  let total = 0;
  for (const row of rows) {
    weight[row] = varietyOf(byRow, row) === 0 ? PLAIN_ROW_WEIGHT : 1;
    total += weight[row];
  }

  let best = { score: LEAST_SCORE, order: rows, count: 0 };
  for (const order of orders(program, byRow, rows, rowNames)) {
    const partition = new Partition(byRow);
    let share = 0;
    for (let k = 0; k < order.length && partition.spread > best.score; k++) {
      partition.include(order[k]);
      share += weight[order[k]] / total;
      // The share of rows inside blocks is cubed: a small master matters more than small blocks.
      const score = share * share * share * partition.spread;
      if (score > best.score) best = { score, order, count: k + 1 };
    }
  }
  const blocks = blocksJoinedBy(byRow, best.order.slice(0, best.count), rows);
  return blocks.length > 1 ? blocks : [];
}

/** The rows other than these, in the independent blocks that they fall into. Empty rows are in none. */
export function blocksWithout(program: Program, couplingRows: readonly number[]): number[][] {
  const byRow = transpose(program.matrix);
  const couples = new Set(couplingRows);
  const rows = filledRows(byRow).filter((row) => !couples.has(row));
  return blocksJoinedBy(byRow, rows, rows);
}
