import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { NormalSystem } from "../normal/system";
import { copyF64, copyI32, F64, I32, newF64, newI32, quotient, toInt, wrappingProduct, zeroF64 } from "../platform";

/** Folding costs a pass over the columns in every product, so each column must save at least this many entries. */
const SAVED_PER_COLUMN = 2;
/** Entries of a column that go into its hash. */
const HASHED = 8;

/**
 * Columns that are the negative of an earlier one: the halves of a free variable, or the two sides of an absolute
 * value. a·d₁·aᵀ + (−a)·d₂·(−a)ᵀ = a·(d₁ + d₂)·aᵀ, so linear algebra needs only one.
 */
export class Mirrors {
  /** The matrix without them. */
  folded: Matrix;
  /** Each column's place in `folded`, or ~place for a mirror image. Empty when nothing is folded. */
  private place: I32 = newI32(0);

  constructor(matrix: Matrix) {
    this.folded = matrix;
    if (matrix.nonzeros >= 2 * SAVED_PER_COLUMN * matrix.cols) this.fold(matrix, findOriginals(matrix));
  }

  /** The system of the whole matrix, given that of the folded one. */
  unfold(system: NormalSystem): NormalSystem {
    if (this.place.length === 0) return system;
    return new UnfoldedSystem(system, this.place);
  }

  private fold(matrix: Matrix, original: I32): void {
    let mirrored = 0;
    let saved = 0;
    for (let j = 0; j < matrix.cols; j++) {
      if (original[j] < 0) continue;
      mirrored++;
      saved += columnLength(matrix, j);
    }
    if (saved <= SAVED_PER_COLUMN * matrix.cols) return;
    const folded = newMatrix(matrix.rows, matrix.cols - mirrored, matrix.nonzeros - saved);
    const place = newI32(matrix.cols);
    for (let j = 0, k = 0; j < matrix.cols; j++) {
      if (original[j] >= 0) {
        place[j] = ~place[original[j]];
        continue;
      }
      const length = columnLength(matrix, j);
      copyI32(matrix.index, matrix.start[j], folded.index, folded.start[k], length);
      copyF64(matrix.value, matrix.start[j], folded.value, folded.start[k], length);
      folded.start[k + 1] = folded.start[k] + length;
      place[j] = k++;
    }
    this.folded = folded;
    this.place = place;
  }
}

/** For each column, an earlier one of which it is the negative, or −1. A collision in the table only loses a fold. */
function findOriginals(matrix: Matrix): I32 {
  let size = 16;
  while (size < 8 * matrix.cols) size *= 2;
  const table = newI32(size).fill(-1);
  const original = newI32(matrix.cols).fill(-1);
  for (let j = 0; j < matrix.cols; j++) {
    const hash = unsignedHash(matrix, j);
    for (let probe = 0; probe < 4; probe++) {
      const slot = (hash + probe) & (size - 1);
      if (table[slot] < 0) table[slot] = j;
      else if (areOpposite(matrix, table[slot], j)) original[j] = table[slot];
      else continue;
      break;
    }
  }
  return original;
}

function unsignedHash(matrix: Matrix, j: i32): i32 {
  let hash = columnLength(matrix, j);
  const stride = 1 + quotient(hash, HASHED);
  for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p += stride) {
    const bits = toInt(1e9 / (1 + Math.abs(matrix.value[p])));
    hash = wrappingProduct(hash ^ matrix.index[p] ^ bits, 0x2545f491);
    hash ^= hash >>> 15;
  }
  return hash & 0x3fffffff;
}

function areOpposite(matrix: Matrix, a: i32, b: i32): bool {
  const index = matrix.index;
  const value = matrix.value;
  if (columnLength(matrix, a) !== columnLength(matrix, b)) return false;
  for (let p = matrix.start[a], q = matrix.start[b], end = matrix.start[a + 1]; p < end; p++, q++) {
    if (value[p] !== -value[q] || index[p] !== index[q]) return false;
  }
  return true;
}

class UnfoldedSystem extends NormalSystem {
  private inner: NormalSystem;
  private place: I32;
  private work: F64;

  constructor(inner: NormalSystem, place: I32) {
    super();
    this.inner = inner;
    this.place = place;
    this.work = newF64(inner.cols);
    this.rows = inner.rows;
    this.cols = place.length;
    this.cost = inner.cost;
  }

  factor(d: F64, ridge: f64): i32 {
    return this.inner.factor(this.gather(d, 1), ridge);
  }

  solve(vectors: F64, count: i32): void {
    this.inner.solve(vectors, count);
  }

  multiply(x: F64, out: F64): void {
    this.inner.multiply(this.gather(x, -1), out);
  }

  multiplyTransposed(y: F64, out: F64): void {
    const place = this.place;
    const work = this.work;
    this.inner.multiplyTransposed(y, work);
    for (let j = 0, cols = this.cols; j < cols; j++) out[j] = place[j] >= 0 ? work[place[j]] : -work[~place[j]];
  }

  /** Each kept column's entry, plus `sign` times those of its mirror images. */
  private gather(values: F64, sign: f64): F64 {
    const place = this.place;
    const work = this.work;
    zeroF64(work, 0, work.length);
    for (let j = 0, cols = this.cols; j < cols; j++) {
      if (place[j] >= 0) work[place[j]] += values[j];
      else work[~place[j]] += sign * values[j];
    }
    return work;
  }
}
