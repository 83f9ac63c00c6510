// Finds columns that are the negative of an earlier one, such as the halves of a free variable or the two sides of an
// absolute value. Since a·d₁·aᵀ + (−a)·d₂·(−a)ᵀ = a·(d₁ + d₂)·aᵀ, the normal equations need only one of each pair. To
// "fold" a matrix is to leave the later ones out, and folded.ts puts them back.
//
// In the dual of |aᵀx − b| ≤ t the two sides are opposite in every row but that of t. One such row, the "border", can
// be set apart. Pairs are found by a hash of each column's pattern and absolute values.
import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { F64, I32, newF64, newI32, quotient, toInt, wrappingProduct } from "../platform";
import { NONE } from "../sparse/lists";
import { BorderedSystem, UnfoldedSystem } from "./folded";
import { NormalSystem } from "./system";

/** Folding costs a pass over the columns in every product, so each column must save at least this many entries. */
const SAVED_PER_COLUMN = 2;
/** A border costs a product and a solve in every factorisation, so it must save this share of the entries. */
const SAVED_BY_BORDER: f64 = 0.25;
/** Entries of a column that go into its hash. */
const HASHED = 8;
/** From `differingRow`, for columns that are not opposite even with a border. */
const UNRELATED: i32 = -2;
/** Slots of the hash table that are tried for a column. */
const PROBES = 4;

export class OppositeColumns {
  /** The matrix without the negated copies, and without the entries of the border. */
  folded: Matrix;
  /** Each column's place in `folded`, or ~place for a negated copy. Empty when nothing is folded. */
  private place: I32 = newI32(0);
  private border: i32 = NONE;
  private borderEntries: F64 = newF64(0);

  constructor(matrix: Matrix) {
    this.folded = matrix;
    if (matrix.nonzeros >= 2 * SAVED_PER_COLUMN * matrix.cols) this.fold(matrix, bestPairs(matrix));
  }

  /** The system of the whole matrix, given that of the folded one. */
  unfold(system: NormalSystem): NormalSystem {
    if (this.place.length === 0) return system;
    const unfolded = new UnfoldedSystem(system, this.place);
    if (this.border === NONE) return unfolded;
    return new BorderedSystem(unfolded, this.border, this.borderEntries);
  }

  private fold(matrix: Matrix, pairs: Pairs): void {
    if (pairs.entries <= SAVED_PER_COLUMN * matrix.cols) return;
    const folded = newMatrix(matrix.rows, matrix.cols - pairs.count, matrix.nonzeros - pairs.entries);
    const place = newI32(matrix.cols);
    this.folded = folded;
    this.place = place;
    this.border = pairs.border;
    if (pairs.border !== NONE) this.borderEntries = newF64(matrix.cols);
    for (let j = 0, k = 0; j < matrix.cols; j++) {
      const original = pairs.original[j];
      place[j] = original === NONE ? k++ : ~place[original];
      this.take(matrix, j, place[j]);
    }
  }

  /** Notes the entry of column j in the border. Unless it is a negated copy, the rest becomes column k of `folded`. */
  private take(matrix: Matrix, j: i32, k: i32): void {
    const index = matrix.index;
    const value = matrix.value;
    const toIndex = this.folded.index;
    const toValue = this.folded.value;
    const border = this.border;
    let q = k < 0 ? 0 : this.folded.start[k];
    for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p++) {
      if (index[p] === border) this.borderEntries[j] = value[p];
      else if (k >= 0) {
        toIndex[q] = index[p];
        toValue[q++] = value[p];
      }
    }
    if (k >= 0) this.folded.start[k + 1] = q;
  }
}

/** For each column, the earlier one of which it is the negative, or NONE. */
export function oppositeColumns(matrix: Matrix): I32 {
  return new Pairs(matrix, NONE).original;
}

function bestPairs(matrix: Matrix): Pairs {
  const exact = new Pairs(matrix, NONE);
  if (exact.obstacle === NONE) return exact;
  const bordered = new Pairs(matrix, exact.obstacle);
  return ((bordered.entries - exact.entries) as f64) > SAVED_BY_BORDER * (matrix.nonzeros as f64) ? bordered : exact;
}

/** The columns that are opposite in every row but the border. A collision in the hash table only loses a pair. */
class Pairs {
  border: i32;
  /** For each column, the earlier one of which it is the negated copy, or NONE. */
  original: I32;
  /** The negated copies, and their entries. */
  count: i32 = 0;
  entries: i32 = 0;
  /** The one row that kept the longest near miss from being a pair, or NONE. */
  obstacle: i32 = NONE;
  private longestMiss: i32 = 0;

  constructor(matrix: Matrix, border: i32) {
    this.border = border;
    this.original = newI32(matrix.cols).fill(NONE);
    let size = 16;
    while (size < 8 * matrix.cols) size *= 2;
    const table = newI32(size).fill(NONE);
    for (let j = 0; j < matrix.cols; j++) {
      const hash = unsignedHash(matrix, j);
      for (let probe = 0; probe < PROBES; probe++) {
        const slot = (hash + probe) & (size - 1);
        if (table[slot] === NONE) table[slot] = j;
        else if (!this.match(matrix, table[slot], j)) continue;
        break;
      }
    }
  }

  private match(matrix: Matrix, earlier: i32, j: i32): bool {
    const row = differingRow(matrix, earlier, j);
    const length = columnLength(matrix, j);
    if (row === NONE || row === this.border) {
      this.original[j] = earlier;
      this.count++;
      this.entries += length;
      return true;
    }
    if (row !== UNRELATED && length > this.longestMiss) {
      this.obstacle = row;
      this.longestMiss = length;
    }
    return false;
  }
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

/** The only row in which two columns of one pattern are not opposite, or NONE. Any others are UNRELATED. */
function differingRow(matrix: Matrix, a: i32, b: i32): i32 {
  const index = matrix.index;
  const value = matrix.value;
  if (columnLength(matrix, a) !== columnLength(matrix, b)) return UNRELATED;
  let row = NONE;
  for (let p = matrix.start[a], q = matrix.start[b], end = matrix.start[a + 1]; p < end; p++, q++) {
    if (index[p] !== index[q]) return UNRELATED;
    if (value[p] === -value[q]) continue;
    if (row !== NONE) return UNRELATED;
    row = index[p];
  }
  return row;
}
