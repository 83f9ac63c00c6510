// A lower bound on δᵀHδ that is a sum of squares of linear terms, where δ is the distance from a point. Tangents to
// each square on its own describe it far better than as many tangents to the whole. For each block of variables that H
// joins:
//
// 1. Take out as large a diagonal as leaves the rest definite, since squares of single variables have stronger cuts
//    where the variable is an integer or is switched off by one. With S the diagonal of H⁻¹, that is a share of S⁻¹,
//    found by bisection. For a covariance, S⁻¹ holds the variance that no other asset explains.
// 2. Factor the rest as LLᵀ. Each column of L gives one square.
// 3. Lower the diagonal by a bound on the rounding errors, so that the inequality is certain.
import { diagonalOf } from "../model/hessian";
import type { Program, SparseMatrix } from "../model/program";
import { eliminate, type Square } from "../model/squares";
import { definiteRaise } from "./definite";
import { hessianPart } from "./presolve";

/** Each costs a factorisation of the block, and this many find the share to within 1%. */
const BISECTIONS = 7;
/** Above this many variables in a block, S⁻¹ is not worth its time and the diagonal of H stands in for it. */
const MOST_INVERTED = 1000;
/** A block that is singular, or indefinite by rounding, has its diagonal raised by at least this share. */
const LEAST_RAISE = 1e-14;
/** Entries of a square below this share of √hⱼⱼ are noise that would trouble the simplex. They are charged for. */
const NOISE = 1e-14;
/** A square with less than this share of the curvature in all its variables is left out, which is safe. */
const NEGLIGIBLE = 1e-10;

/** δᵀHδ ≥ Σ own[j]·δⱼ² + Σ (r·δ)² over the squares r. An entry of `own` is negative where it pays for rounding. */
export interface Separable {
  readonly own: Float64Array;
  readonly squares: Square[];
}

/** The sets of variables that H joins. */
function blocksOf({ cols, start, index }: SparseMatrix): Int32Array[] {
  const seen = new Uint8Array(cols);
  const blocks: Int32Array[] = [];
  for (let first = 0; first < cols; first++) {
    if (seen[first] || start[first] === start[first + 1]) continue;
    const block = [first];
    seen[first] = 1;
    for (const j of block) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        if (!seen[index[p]]) block.push(index[p]);
        seen[index[p]] = 1;
      }
    }
    blocks.push(Int32Array.from(block));
  }
  return blocks;
}

function squaresOf(block: SparseMatrix, diagonal: Float64Array, shouldStop: () => unknown): Square[] | undefined {
  const squares: Square[] = [];
  const { outcome } = eliminate(block, diagonal, { shouldStop, onSquare: (square) => squares.push(square) });
  return outcome === "definite" ? squares : undefined;
}

/** 1 / (H⁻¹)ⱼⱼ = 1 / ‖L⁻¹eⱼ‖², where the squares are the columns of L. */
function unexplained(squares: readonly Square[]): Float64Array {
  const work = new Float64Array(squares.length);
  return work.map((_, j) => {
    let sum = 0;
    work[j] = 1;
    for (const { index, value } of squares) {
      const solved = work[index[0]] / value[0];
      if (solved === 0) continue;
      work[index[0]] = 0;
      sum += solved * solved;
      for (let k = 1; k < index.length; k++) work[index[k]] -= solved * value[k];
    }
    return 1 / sum;
  });
}

/** The block as a diagonal and squares, but for rounding. */
function splitBlock(block: SparseMatrix, diagonal: Float64Array, shouldStop: () => unknown): Separable | undefined {
  const without = (own: Float64Array): Separable | undefined => {
    const squares = squaresOf(
      block,
      diagonal.map((entry, j) => entry - own[j]),
      shouldStop,
    );
    return squares && { own, squares };
  };
  let best = without(new Float64Array(block.cols));
  if (!best) {
    const raise = definiteRaise(block, diagonal, LEAST_RAISE, shouldStop);
    return raise === undefined ? undefined : without(diagonal.map((entry) => -raise * entry));
  }
  const most = block.cols <= MOST_INVERTED ? unexplained(best.squares) : diagonal;
  for (let k = 0, share = 0, step = 0.5; k < BISECTIONS; k++, step /= 2) {
    const trial = without(most.map((entry) => (share + step) * entry));
    if (trial) [best, share] = [trial, share + step];
  }
  return best;
}

/**
 * The computed factor is exact for a matrix whose entry (i, j) is off by at most (t + 2)·ε·Σ|rᵢrⱼ|, for sums of t terms
 * (Higham, "Accuracy and Stability of Numerical Algorithms", theorem 10.3). The sizes of a row of those errors, taken
 * from the diagonal, outweigh them. Sizes are relative to the roots of the diagonal, so that units do not matter.
 */
function madeSafe({ own, squares }: Separable, diagonal: Float64Array): Separable {
  const root = diagonal.map(Math.sqrt);
  const terms = new Float64Array(own.length);
  for (const { index } of squares) for (let k = 0; k < index.length; k++) terms[index[k]]++;
  const error = Number.EPSILON * (terms.reduce((most, count) => Math.max(most, count)) + 2);
  const safe = own.map((entry, j) => entry - error * diagonal[j]);
  const kept: Square[] = [];
  for (const { index, value } of squares) {
    const sizes = Array.from(index, (j, k) => Math.abs(value[k]) / root[j]);
    const total = sizes.reduce((sum, size) => sum + size);
    const noise = sizes.reduce((sum, size) => (size < NOISE ? sum + size : sum), 0);
    for (const [k, size] of sizes.entries()) {
      safe[index[k]] -= diagonal[index[k]] * size * (size < NOISE ? total : error * total + noise);
    }
    const places = [...sizes.keys()].filter((k) => sizes[k] >= NOISE);
    if (total * total > NEGLIGIBLE)
      kept.push({ index: places.map((k) => index[k]), value: places.map((k) => value[k]) });
  }
  return { own: safe, squares: kept };
}

/** Undefined if it is stopped, or a block cannot be factored. */
export function separate(program: Program, hessian: SparseMatrix, shouldStop: () => unknown): Separable | undefined {
  const own = diagonalOf(hessian);
  const squares: Square[] = [];
  for (const columns of blocksOf(hessian)) {
    if (columns.length === 1) continue;
    const block = hessianPart(program, columns.sort()) as SparseMatrix;
    const diagonal = diagonalOf(block);
    const split = splitBlock(block, diagonal, shouldStop);
    if (!split) return undefined;
    const safe = madeSafe(split, diagonal);
    for (const [k, j] of columns.entries()) own[j] = safe.own[k];
    for (const { index, value } of safe.squares) {
      if (index.length === 1) own[columns[index[0]]] += value[0] ** 2;
      else squares.push({ index: Array.from(index, (k) => columns[k]), value });
    }
  }
  return { own, squares };
}
