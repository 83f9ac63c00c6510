import { Block, rowAt } from "../dense/block";
import { padded } from "../dense/panel";
import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { F64, I32, newF64, newI32, resizedF64, resizedI32, U8, zeroF64 } from "../platform";
import { Cholesky } from "../sparse/cholesky";
import { Cost } from "../sparse/cost";
import { Layout } from "../sparse/layout";
import { identity, NONE } from "../sparse/lists";
import { Structure } from "../sparse/structure";
import { Terms, termsOf } from "../sparse/terms";
import { denseTree } from "../sparse/tree";
import { keepColumns, openColumn, pushEntry } from "./columns";
import { addWeightedSquares, FactoredSystem, invertPivots } from "./plan";

/**
 * Whether a column with `count` entries, of `size` rows, has a quicker outer product packed, zeros and all, than
 * scattered. The two cost the same at about two fifths full.
 */
export function isLong(count: i32, size: i32): bool {
  return 5 * count > 2 * size - 16;
}

/**
 * A dense factor whose columns can change. Rows that no column shares, such as convexity rows, make a diagonal block
 * Δ of M. With V the block that links them to the other rows, what is factored is M₂₂ − VΔ⁻¹Vᵀ.
 */
export class DenseSystem extends FactoredSystem {
  /** Each row's place in the dense factor, or ~g for the g-th disjoint row. */
  private place: I32;
  /** The row at each place, padded to whole strips. */
  private denseRows: I32;
  private disjointRows: I32;
  private places: I32;
  /** In the dense rows, each column of A is either a column of `long`, or not empty in `short`. */
  private long: Block;
  private short: Matrix;
  private shortChanged: bool = true;
  /** The column of A for each of `long`. */
  private owner: I32 = newI32(0);
  /** For each column of A, its disjoint row or NONE, and its entry there. */
  private group: I32 = newI32(0);
  private entry: F64 = newF64(0);
  /** V */
  private links: Block;
  private delta: F64;
  private inverseDelta: F64;
  private cholesky: Cholesky;
  private inverse: F64;

  constructor(matrix: Matrix, place: I32, disjoint: i32, cost: Cost) {
    super(matrix, cost);
    const size = matrix.rows - disjoint;
    const long = new Block(size);
    const links = new Block(size);
    this.place = place;
    this.denseRows = newI32(padded(size));
    this.disjointRows = newI32(disjoint);
    this.places = newI32(padded(size));
    this.long = long;
    this.short = newMatrix(size, 0, 0);
    this.links = links;
    this.delta = newF64(disjoint);
    this.inverseDelta = newF64(disjoint);
    const layout = new Layout(denseTree(size), 0);
    const terms = new Terms(size, 0, 0);
    this.cholesky = new Cholesky(layout, new Structure(layout, terms), terms, [long, links], null, cost);
    this.inverse = newF64(size);
    for (let i = 0; i < matrix.rows; i++) {
      if (place[i] < 0) this.disjointRows[~place[i]] = i;
      else this.denseRows[place[i]] = i;
    }
    for (let k = 0; k < size; k++) this.places[k] = k;
    links.reserve(disjoint);
    links.cols = disjoint;
    let longCount = 0;
    for (let j = 0; j < matrix.cols; j++) if (isLong(columnLength(matrix, j), size)) longCount++;
    long.reserve(longCount);
    this.cols = 0;
    for (let j = 0; j < matrix.cols; j++) this.append(matrix, j);
    this.listTerms();
  }

  /** Appends column j of a matrix. Returns false if it joins two disjoint rows: only the last factor is then of use. */
  append(matrix: Matrix, j: i32): bool {
    const long = this.long;
    const count = columnLength(matrix, j);
    const packed = isLong(count, long.rows);
    const k = this.cols++;
    if (k === this.group.length) {
      this.group = resizedI32(this.group, 2 * k + 16);
      this.entry = resizedF64(this.entry, 2 * k + 16);
      this.owner = resizedI32(this.owner, 2 * k + 16);
    }
    openColumn(this.short, packed ? 0 : count);
    const at = long.columnAt(long.cols);
    if (packed) {
      long.reserve(long.cols + 1);
      this.owner[long.cols++] = k;
    } else this.shortChanged = true;
    this.group[k] = NONE;
    for (let p = matrix.start[j], end = p + count; p < end; p++) {
      const i = this.place[matrix.index[p]];
      if (i < 0) {
        if (this.group[k] !== NONE) return false;
        this.group[k] = ~i;
        this.entry[k] = matrix.value[p];
      } else if (packed) long.value[at + rowAt(i)] = matrix.value[p];
      else pushEntry(this.short, i, matrix.value[p]);
    }
    return true;
  }

  remove(keep: U8): void {
    const renamed = newI32(this.cols);
    let cols = 0;
    for (let j = 0; j < this.cols; j++) {
      if (!keep[j]) continue;
      this.group[cols] = this.group[j];
      this.entry[cols] = this.entry[j];
      renamed[j] = cols++;
    }
    this.cols = cols;
    for (let k = this.long.cols - 1; k >= 0; k--) {
      if (keep[this.owner[k]]) this.owner[k] = renamed[this.owner[k]];
      else {
        this.long.remove(k);
        this.owner[k] = this.owner[this.long.cols];
      }
    }
    keepColumns(this.short, keep);
    this.shortChanged = true;
  }

  factor(d: F64, ridge: f64): i32 {
    const long = this.long;
    if (this.shortChanged) this.listTerms();
    const skipped = this.links.cols > 0 ? this.eliminateDisjoint(d, ridge) : 0;
    for (let k = 0; k < long.cols; k++) long.x[k] = -d[this.owner[k]];
    this.cholesky.factor(d, ridge);
    return skipped + invertPivots(this.cholesky.pivot, this.inverse);
  }

  solve(vectors: F64, count: i32): void {
    for (let r = 0; r < count; r++) this.solveOne(vectors, r * this.rows);
  }

  multiply(x: F64, out: F64): void {
    const long = this.long;
    const work = this.work;
    this.short.multiply(x, work);
    for (let k = 0; k < long.rows; k++) out[this.denseRows[k]] = work[k];
    for (let g = 0; g < this.links.cols; g++) out[this.disjointRows[g]] = 0;
    for (let k = 0; k < long.cols; k++) long.x[k] = -x[this.owner[k]];
    long.subtractTimes(this.denseRows, out);
    if (this.links.cols === 0) return;
    for (let j = 0; j < this.cols; j++) {
      if (this.group[j] !== NONE) out[this.disjointRows[this.group[j]]] += this.entry[j] * x[j];
    }
  }

  multiplyTransposed(y: F64, out: F64): void {
    const long = this.long;
    const work = this.work;
    for (let k = 0; k < long.rows; k++) work[k] = y[this.denseRows[k]];
    this.short.multiplyTransposed(work, out);
    zeroF64(long.x, 0, long.cols);
    long.subtractTransposedTimes(this.denseRows, y);
    for (let k = 0; k < long.cols; k++) out[this.owner[k]] = -long.x[k];
    if (this.links.cols === 0) return;
    for (let j = 0; j < this.cols; j++) {
      if (this.group[j] !== NONE) out[j] += this.entry[j] * y[this.disjointRows[this.group[j]]];
    }
  }

  inverseNorms(columns: Matrix, from: i32, to: i32, out: F64): void {
    const x = this.work;
    const links = this.links;
    zeroF64(x, 0, 4 * links.rows);
    for (let j = from, r = 0; j < to; j++, r++) {
      out[j] = 0;
      for (let p = columns.start[j], end = columns.start[j + 1]; p < end; p++) {
        if (columns.index[p] >= this.rows) continue;
        const i = this.place[columns.index[p]];
        if (i >= 0) {
          x[4 * i + r] += columns.value[p];
          continue;
        }
        const multiple = columns.value[p] * this.inverseDelta[~i];
        const at = links.columnAt(~i);
        out[j] += multiple * columns.value[p];
        for (let k = 0; k < links.rows; k++) x[4 * k + r] -= multiple * links.value[at + rowAt(k)];
      }
    }
    this.cholesky.solves.forwardFour(x);
    addWeightedSquares(x, this.inverse, out, from, to);
  }

  private listTerms(): void {
    this.cholesky.terms = termsOf(this.short.transposed(), identity(this.short.rows));
    this.shortChanged = false;
  }

  /** Forms Δ and V. Returns the number of pivots skipped. */
  private eliminateDisjoint(d: F64, ridge: f64): i32 {
    const links = this.links;
    const short = this.short;
    const group = this.group;
    const entry = this.entry;
    links.clear();
    for (let g = 0; g < links.cols; g++) this.delta[g] = ridge;
    for (let j = 0; j < this.cols; j++) {
      if (group[j] === NONE) continue;
      const multiple = d[j] * entry[j];
      const at = links.columnAt(group[j]);
      this.delta[group[j]] += multiple * entry[j];
      for (let p = short.start[j], end = short.start[j + 1]; p < end; p++) {
        links.value[at + rowAt(short.index[p])] += multiple * short.value[p];
      }
    }
    for (let k = 0; k < this.long.cols; k++) {
      const j = this.owner[k];
      if (group[j] !== NONE) links.addColumn(this.long, k, d[j] * entry[j], group[j]);
    }
    const skipped = invertPivots(this.delta, this.inverseDelta);
    for (let g = 0; g < links.cols; g++) links.x[g] = this.inverseDelta[g];
    return skipped;
  }

  /** y₂ = (M₂₂ − VΔ⁻¹Vᵀ)⁻¹(b₂ − VΔ⁻¹b₁), and y₁ = Δ⁻¹(b₁ − Vᵀy₂). */
  private solveOne(b: F64, at: i32): void {
    const x = this.work;
    const links = this.links;
    const denseRows = this.denseRows;
    const disjointRows = this.disjointRows;
    for (let k = 0; k < links.rows; k++) x[k] = b[at + denseRows[k]];
    for (let g = 0; g < links.cols; g++) links.x[g] = b[at + disjointRows[g]] * this.inverseDelta[g];
    links.subtractTimes(this.places, x);
    this.cholesky.solves.forward(x, 1);
    for (let k = 0; k < links.rows; k++) x[k] *= this.inverse[k];
    this.cholesky.solves.backward(x, 1);
    for (let g = 0; g < links.cols; g++) links.x[g] = b[at + disjointRows[g]];
    links.subtractTransposedTimes(this.places, x);
    for (let k = 0; k < links.rows; k++) b[at + denseRows[k]] = x[k];
    for (let g = 0; g < links.cols; g++) b[at + disjointRows[g]] = links.x[g] * this.inverseDelta[g];
  }
}
