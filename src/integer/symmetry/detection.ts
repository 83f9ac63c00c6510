// Finds permutations of the columns that map a program onto itself, by colour refinement and individualisation (McKay,
// 1981), with the early stop for sparse permutations of Darga, Sakallah and Markov (2008).
//
// 1. Colour the columns and the rows by their data. Refine: add to each colour a hash of the neighbours' colours.
// 2. To map column u to a column v of its colour, give u a new colour in one copy, and v the same in another. Refine
//    both.
// 3. Leave in place all that has the same colour in both copies, and pair off the rest by colour. Where that is
//    ambiguous, choose one pair and go back to step 2.
// 4. Check the permutation against the program, entry by entry. So hashes only guide, and a collision does no harm.
import type { Program } from "../../model/program";
import { indices } from "../../structures/arrays";
import { DisjointSets } from "../../structures/disjoint-sets";

/** The columns that a permutation moves, each with its image. */
export type Permutation = ReadonlyMap<number, number>;

/** The most rounds of one refinement. Stopping early only leaves colours coarser, and step 4 catches the result. */
const MOST_ROUNDS = 30;
/** The most ambiguous pairs that step 3 chooses for one permutation. */
const MOST_CHOICES = 20;
/** The search ends once its failures outnumber its successes by more than this. */
const SPARE_FAILURES = 5;
/** The counted work, in about nanoseconds, for each entry or vertex in a round of refinement. */
const ENTRY_WORK = 8;

const bits = new Int32Array(2);
const double = new Float64Array(bits.buffer);

function mix(a: number, b: number): number {
  const mixed = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d) + b;
  const again = Math.imul(mixed ^ (mixed >>> 13), 0x297a2d39);
  return again ^ (again >>> 16);
}

function hashOf(...data: number[]): number {
  let hash = data.length;
  for (const datum of data) {
    double[0] = datum + 0;
    hash = mix(mix(hash, bits[0]), bits[1]);
  }
  return hash;
}

/** The vertices are the columns, and after them the rows. */
export class Detector {
  work = 0;
  private readonly entryHash: Int32Array;
  private readonly table: Int32Array;

  constructor(private readonly program: Program) {
    const { rows, cols, value } = program.matrix;
    this.entryHash = new Int32Array(value.length).map((_, p) => hashOf(value[p]) | 1);
    this.table = new Int32Array(2 ** Math.ceil(Math.log2(2 * (rows + cols) + 2)));
  }

  /**
   * Permutations that move integer columns, as many as this much work finds. Each joins two orbits of the earlier ones.
   */
  generators(work: number, checkpoint: () => void): Permutation[] {
    const { matrix, cost, min, max, rowMin, rowMax, integer } = this.program;
    const { rows, cols } = matrix;
    const first = indices(cols + rows).map((k) =>
      k < cols ? hashOf(cost[k], min[k], max[k], integer?.[k] ?? 0) : hashOf(rowMin[k - cols], rowMax[k - cols]),
    );
    const colours = this.refine(first);
    const cells = groupBy(
      indices(cols).filter((j) => integer?.[j]),
      colours,
    );
    const orbits = new DisjointSets(cols);
    const found: Permutation[] = [];
    let failures = 0;
    for (const [u, ...others] of [...cells.values()].sort((a, b) => a.length - b.length)) {
      let left: Int32Array | undefined;
      for (const v of others) {
        if (orbits.find(u) === orbits.find(v)) continue;
        if (this.work > work || failures > SPARE_FAILURES + found.length) return found;
        checkpoint();
        left ??= this.individualised(colours, u);
        const permutation = this.complete(left, this.individualised(colours, v));
        if (permutation) found.push(permutation);
        else failures++;
        for (const [from, to] of permutation ?? []) orbits.join(from, to);
      }
    }
    return found;
  }

  private individualised(colours: Int32Array, vertex: number): Int32Array {
    const copy = colours.slice();
    copy[vertex] = mix(copy[vertex], 1);
    return this.refine(copy);
  }

  /** In place, until the number of colours stops growing. */
  private refine(colours: Int32Array): Int32Array {
    const { entryHash } = this;
    const { rows, cols, start, index } = this.program.matrix;
    const sums = new Int32Array(rows);
    for (let round = 0, count = 0; round < MOST_ROUNDS; round++) {
      sums.fill(0);
      for (let j = 0; j < cols; j++) {
        let sum = 0;
        for (let p = start[j]; p < start[j + 1]; p++)
          sum = (sum + Math.imul(colours[cols + index[p]], entryHash[p])) | 0;
        const colour = mix(colours[j], sum);
        colours[j] = colour;
        for (let p = start[j]; p < start[j + 1]; p++) sums[index[p]] += Math.imul(colour, entryHash[p]);
      }
      for (let i = 0; i < rows; i++) colours[cols + i] = mix(colours[cols + i], sums[i]);
      this.work += ENTRY_WORK * (start[cols] + 2 * colours.length);
      const before = count;
      count = this.countDistinct(colours);
      if (count <= before) break;
    }
    return colours;
  }

  private countDistinct(colours: Int32Array): number {
    const { table } = this;
    const mask = table.length - 1;
    let count = 0;
    table.fill(0);
    for (let k = 0; k < colours.length; k++) {
      let at = colours[k] & mask;
      while (table[at] !== 0 && table[at] !== colours[k]) at = (at + 1) & mask;
      if (table[at] === 0) count++;
      table[at] = colours[k];
    }
    return count;
  }

  /** Step 3. */
  private complete(left: Int32Array, right: Int32Array, choices = 0): Permutation | undefined {
    const moved = indices(left.length).filter((k) => left[k] !== right[k]);
    const targets = groupBy(moved, right);
    const image = new Map<number, number>();
    let open: [number[], number[]] | undefined;
    this.work += 10 * ENTRY_WORK * moved.length;
    for (const [colour, from] of groupBy(moved, left)) {
      const to = targets.get(colour);
      if (to?.length !== from.length) return undefined;
      if (from.length === 1) image.set(from[0], to[0]);
      else open ??= [from, to];
    }
    if (open === undefined) return this.verified(image);
    if (choices === MOST_CHOICES) return undefined;
    const [[from], to] = open;
    // Closing a cycle of two keeps a swap a swap.
    const back = to.find((k) => image.get(k) === from) ?? to[0];
    return this.complete(this.individualised(left, from), this.individualised(right, back), choices + 1);
  }

  /** Step 4: the columns' part of a permutation of the vertices, if it is a symmetry. */
  private verified(image: Permutation): Permutation | undefined {
    const { matrix, cost, min, max, rowMin, rowMax, integer = [] } = this.program;
    const { rows, cols, start, index, value } = matrix;
    const to = indices(cols + rows);
    for (const [from, target] of image) {
      const [data, shift] = from < cols ? [[cost, min, max, integer], 0] : [[rowMin, rowMax], cols];
      if (from < cols !== target < cols || data.some((datum) => datum[from - shift] !== datum[target - shift]))
        return undefined;
      to[from] = target;
    }
    const column = new Float64Array(rows);
    for (let j = 0; j < cols; j++) {
      const k = to[j];
      if (start[j + 1] - start[j] !== start[k + 1] - start[k]) return undefined;
      for (let p = start[k]; p < start[k + 1]; p++) column[index[p]] = value[p];
      for (let p = start[j]; p < start[j + 1]; p++)
        if (column[to[cols + index[p]] - cols] !== value[p]) return undefined;
      for (let p = start[k]; p < start[k + 1]; p++) column[index[p]] = 0;
    }
    this.work += ENTRY_WORK * start[cols];
    return new Map([...image].filter(([from]) => from < cols));
  }
}

function groupBy(vertices: Int32Array, colours: Int32Array): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (const k of vertices) {
    const group = groups.get(colours[k]);
    if (group) group.push(k);
    else groups.set(colours[k], [k]);
  }
  return groups;
}
