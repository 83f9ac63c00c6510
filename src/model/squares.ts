// A positive definite matrix as a sum of squares, M = Σ rₖrₖᵀ, by Cholesky's elimination. It is apart from the kernel,
// whose factors mend a bad pivot where this must report it, and so that `verify` can use it.
//
// Variables with the fewest neighbours go first. What is left once that has filled in is factored as a dense matrix.

import { indices } from "../structures/arrays";
import { Heap } from "../structures/heap";
import type { SparseMatrix } from "./program";

/** The dense method takes over once the sparsest variable meets this share of those that are left. */
const DENSE_SHARE = 0.1;
/** Pivots between looks at the clock. It is even, as `factorRows` takes two rows at a time. */
const PIVOTS_PER_CHECK = 64;

/** One rₖ. Its first entry is its pivot's, and it has none for earlier pivots. */
export interface Square {
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

export type Elimination =
  | { readonly outcome: "definite" | "stopped" }
  /** `pivot` is the variable whose pivot was not positive. */
  | { readonly outcome: "indefinite"; readonly pivot: number };

export interface EliminationHooks {
  /** Gets the squares in order. After a failure, they have covered every earlier pivot and the failed variable. */
  readonly onSquare?: (square: Square) => void;
  readonly shouldStop?: () => unknown;
}

/**
 * Overwrites rows `from` up to `to` of a lower triangle, stored by rows of length n, with those of its Cholesky factor.
 * Returns the row whose pivot is not positive, or −1.
 */
export function factorRows(a: Float64Array, n: number, from = 0, to = n): number {
  for (let i = from; i < to; i += 2) {
    // Two rows meet two earlier ones at a time, which halves the loads.
    const upper = i * n;
    const lower = Math.min(i + 1, n - 1) * n;
    for (let j = 0; j < i; j += 2) {
      const left = j * n;
      const right = left + n;
      let s00 = a[upper + j];
      let s01 = a[upper + j + 1];
      let s10 = a[lower + j];
      let s11 = a[lower + j + 1];
      for (let k = 0; k < j; k++) {
        const u = a[upper + k];
        const l = a[lower + k];
        const p = a[left + k];
        const q = a[right + k];
        s00 -= u * p;
        s01 -= u * q;
        s10 -= l * p;
        s11 -= l * q;
      }
      a[upper + j] = s00 /= a[left + j];
      a[lower + j] = s10 /= a[left + j];
      a[upper + j + 1] = (s01 - s00 * a[right + j]) / a[right + j + 1];
      a[lower + j + 1] = (s11 - s10 * a[right + j]) / a[right + j + 1];
    }
    for (let row = i; row < Math.min(i + 2, n); row++) {
      for (let j = i; j <= row; j++) {
        let sum = a[row * n + j];
        for (let k = 0; k < j; k++) sum -= a[row * n + k] * a[j * n + k];
        if (j === row && !(sum > 0)) return row;
        a[row * n + j] = j === row ? Math.sqrt(sum) : sum / a[j * n + j];
      }
    }
  }
  return -1;
}

/** `a` holds the lower triangle of the variables that are `left`. */
function eliminateDense(a: Float64Array, left: Int32Array, { onSquare, shouldStop }: EliminationHooks): Elimination {
  const n = left.length;
  let failed = -1;
  for (let from = 0; from < n && failed < 0; from += PIVOTS_PER_CHECK) {
    if (from > 0 && shouldStop?.()) return { outcome: "stopped" };
    failed = factorRows(a, n, from, Math.min(from + PIVOTS_PER_CHECK, n));
  }
  for (let k = 0; onSquare && k < (failed < 0 ? n : failed); k++) {
    const index = left.subarray(k, failed < 0 ? n : failed + 1);
    onSquare({ index, value: new Float64Array(index.length).map((_, at) => a[(k + at) * n + k]) });
  }
  return failed < 0 ? { outcome: "definite" } : { outcome: "indefinite", pivot: left[failed] };
}

/** The part of a symmetric matrix that has yet to be eliminated. */
class Remainder {
  private readonly neighbours: (number[] | undefined)[] = [];
  private readonly entries: number[][] = [];
  private readonly place: Int32Array;
  private readonly queue = new Heap<readonly [degree: number, variable: number]>((a, b) => a[0] < b[0]);
  private count: number;

  constructor(
    { cols, start, index, value }: SparseMatrix,
    private readonly diagonal: Float64Array,
  ) {
    for (let j = 0; j < cols; j++) {
      const others: number[] = [];
      const entries: number[] = [];
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (index[p] === j) continue;
        others.push(index[p]);
        entries.push(value[p]);
      }
      this.neighbours.push(others);
      this.entries.push(entries);
      this.queue.push([others.length, j]);
    }
    this.place = new Int32Array(cols).fill(-1);
    this.count = cols;
  }

  eliminate(hooks: EliminationHooks): Elimination {
    for (let next = this.queue.pop(); next; next = this.queue.pop()) {
      const [degree, j] = next;
      const others = this.neighbours[j];
      if (others?.length !== degree) continue;
      if (degree > DENSE_SHARE * this.count) break;
      if (!(this.diagonal[j] > 0)) return { outcome: "indefinite", pivot: j };
      if (this.count-- % PIVOTS_PER_CHECK === 0 && hooks.shouldStop?.()) return { outcome: "stopped" };
      const root = Math.sqrt(this.diagonal[j]);
      const column = this.entries[j].map((entry) => entry / root);
      this.neighbours[j] = undefined;
      this.entries[j] = [];
      for (let k = 0; k < degree; k++) this.update(j, others, column, k);
      hooks.onSquare?.({ index: [j, ...others], value: [root, ...column] });
    }
    const left = Int32Array.from(this.neighbours.flatMap((others, j) => (others ? [j] : [])));
    return eliminateDense(this.toDense(left), left, hooks);
  }

  /** Takes the pivot out of its k-th neighbour's row, and subtracts that row of the pivot's square. */
  private update(pivot: number, others: number[], column: number[], k: number): void {
    const { place } = this;
    const i = others[k];
    const index = this.neighbours[i] as number[];
    const value = this.entries[i];
    const at = index.indexOf(pivot);
    index[at] = index[index.length - 1];
    value[at] = value[value.length - 1];
    index.pop();
    value.pop();
    this.diagonal[i] -= column[k] * column[k];
    for (let p = 0; p < index.length; p++) place[index[p]] = p;
    for (let l = 0; l < others.length; l++) {
      // A place may be left over from another row.
      const p = place[others[l]];
      if (p >= 0 && p < index.length && index[p] === others[l]) value[p] -= column[k] * column[l];
      else if (l !== k) {
        index.push(others[l]);
        value.push(-column[k] * column[l]);
      }
    }
    this.queue.push([index.length, i]);
  }

  private toDense(left: Int32Array): Float64Array {
    const n = left.length;
    const dense = new Float64Array(n * n);
    for (let k = 0; k < n; k++) this.place[left[k]] = k;
    for (const [k, j] of left.entries()) {
      for (const [p, i] of (this.neighbours[j] as number[]).entries())
        dense[k * n + this.place[i]] = this.entries[j][p];
      dense[k * n + k] = this.diagonal[j];
    }
    return dense;
  }
}

export function denseOf({ rows, cols, start, index, value }: SparseMatrix): Float64Array {
  const dense = new Float64Array(rows * cols);
  for (let j = 0; j < cols; j++) for (let p = start[j]; p < start[j + 1]; p++) dense[j * rows + index[p]] = value[p];
  return dense;
}

/** Factors a symmetric matrix with this diagonal in place of its own. */
export function eliminate(matrix: SparseMatrix, diagonal: Float64Array, hooks: EliminationHooks = {}): Elimination {
  const n = matrix.cols;
  if (matrix.start[n] < 2 * DENSE_SHARE * n * n) return new Remainder(matrix, diagonal.slice()).eliminate(hooks);
  const dense = denseOf(matrix);
  for (let j = 0; j < n; j++) dense[j * n + j] = diagonal[j];
  return eliminateDense(dense, indices(n), hooks);
}
