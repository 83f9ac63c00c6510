import { F64, I32, maxInt, minInt, newF64, resizedF64, zeroF64 } from "../platform";
import { Panel, padded } from "./panel";
import { scaleStrip, subtractProducts, subtractTimesVector, subtractTransposedTimesVector } from "./strips";

/** Columns to a chunk: deep enough to hide the cost of storing a tile, and a strip still fits the first cache. */
export const CHUNK: i32 = 128;
/** From a strip to the next of its chunk. The gap keeps a column's entries out of one cache set. */
const STRIDE: i32 = 4 * CHUNK + 8;

export function blockBytes(rows: i32, cols: i32): f64 {
  return 2 * (padded(rows) as f64) * (STRIDE as f64) * Math.ceil((cols as f64) / (CHUNK as f64));
}

/** A dense matrix B in strips (see strips.ts), chunk after chunk, so that it can grow by columns. */
export class Block {
  rows: i32;
  cols: i32 = 0;
  value: F64 = newF64(0);
  /** One number to a column: the w of `subtractFrom`, and the x of the products. */
  x: F64 = newF64(0);

  constructor(rows: i32) {
    this.rows = rows;
  }

  /** Makes room for this many columns. */
  reserve(cols: i32): void {
    if (cols <= this.x.length) return;
    const capacity = (maxInt(cols, this.x.length + (this.x.length >> 1)) + CHUNK - 1) & ~(CHUNK - 1);
    this.value = resizedF64(this.value, this.columnAt(capacity));
    this.x = newF64(capacity);
  }

  /** Entry i of column j is stored at columnAt(j) + rowAt(i). */
  columnAt(j: i32): i32 {
    return (j >> 7) * (padded(this.rows) >> 2) * STRIDE + 4 * (j & (CHUNK - 1));
  }

  clear(): void {
    zeroF64(this.value, 0, this.value.length);
  }

  /** Adds a multiple of column j of a block of the same height to column `to`. */
  addColumn(source: Block, j: i32, multiple: f64, to: i32): void {
    const a = source.value;
    const b = this.value;
    for (let i = 0, p = source.columnAt(j), q = this.columnAt(to); i < this.rows; i += 4, p += STRIDE, q += STRIDE) {
      b[q] += multiple * a[p];
      b[q + 1] += multiple * a[p + 1];
      b[q + 2] += multiple * a[p + 2];
      b[q + 3] += multiple * a[p + 3];
    }
  }

  /** Drops column j, and moves the last into its place. */
  remove(j: i32): void {
    const value = this.value;
    const to = this.columnAt(j);
    const from = this.columnAt(--this.cols);
    for (let i = 0; i < this.rows; i++) {
      value[to + rowAt(i)] = value[from + rowAt(i)];
      value[from + rowAt(i)] = 0;
    }
  }

  /** y[list[i]] −= (B x)ᵢ. The list is padded to whole strips. */
  subtractTimes(list: I32, y: F64): void {
    for (let j = 0; j < this.cols; j += CHUNK) {
      const depth = minInt(CHUNK, this.cols - j);
      subtractTimesVector(this.value, this.columnAt(j), STRIDE, depth, list, 0, this.rows, this.x, j, y, 0);
    }
  }

  /** Y −= B X, for four interleaved vectors: entry k of the i-th is at 4k + i. The list names the rows of Y. */
  subtractTimesFour(x: F64, list: I32, y: F64): void {
    for (let j = 0; j < this.cols; j += CHUNK) {
      const depth = minInt(CHUNK, this.cols - j);
      subtractProducts(x, 4 * j, this.value, this.columnAt(j), STRIDE, depth, list, 0, this.rows, y, 0, 1, 2, 3);
    }
  }

  /** x −= Bᵀ y[list] */
  subtractTransposedTimes(list: I32, y: F64): void {
    for (let j = 0; j < this.cols; j += CHUNK) {
      const depth = minInt(CHUNK, this.cols - j);
      subtractTransposedTimesVector(this.value, this.columnAt(j), STRIDE, depth, list, 0, this.rows, this.x, j, y, 0);
    }
  }

  /** The rank-k update: subtracts its part of B·diag(x)·Bᵀ from a panel of a dense matrix. */
  subtractFrom(panel: Panel, scaled: F64): void {
    const value = this.value;
    const first = panel.first;
    const end = panel.from + panel.width;
    for (let j = 0; j < this.cols; j += CHUNK) {
      const depth = minInt(CHUNK, this.cols - j);
      let strip = this.columnAt(j) + rowAt(first);
      for (let t = panel.from; t < panel.to; t += 4, strip += STRIDE) {
        if (t < end) scaleStrip(value, strip, depth, this.x, j, scaled, (t - panel.from) * depth);
        const r = panel.strip(t) - 4 * first;
        const to = minInt(t + 4, end);
        subtractProducts(
          value,
          strip,
          scaled,
          0,
          4 * depth,
          depth,
          panel.list,
          panel.from,
          to,
          panel.value,
          r,
          r + 1,
          r + 2,
          r + 3,
        );
      }
    }
  }
}

export function rowAt(i: i32): i32 {
  return (i >> 2) * STRIDE + (i & 3);
}
