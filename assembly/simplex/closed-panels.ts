import { padded } from "../dense/panel";
import { subtractProducts } from "../dense/strips";
import { F64, I32, newF64, newI32, withRoom, zeroF64 } from "../platform";
import { identity } from "../sparse/lists";
import { swap } from "./vector";

/**
 * The finished columns of a dense L, packed in strips for the micro-kernel. They update many later columns in one pass,
 * where one column at a time would read all of L from memory for each.
 */
export class ClosedPanels {
  /** The columns that they hold, which is a multiple of four. */
  columns: i32 = 0;
  private size: i32 = 0;
  private rows: I32;
  /** Panel P holds columns first[P] up to first[P + 1], from row first[P] down. */
  private first: I32;
  /** The first `panels` are in use. The arrays outlive a factorisation, as nothing is collected during a run. */
  private values: F64[] = [];
  private panels: i32 = 0;

  constructor(mostRows: i32) {
    this.rows = identity(padded(mostRows));
    this.first = newI32(mostRows + 1);
  }

  reset(size: i32): void {
    this.size = size;
    this.columns = 0;
    this.panels = 0;
  }

  /** Takes the next `width` columns, which `lower` holds end to end from its start. */
  close(lower: F64, width: i32): void {
    const size = this.size;
    const first = this.columns;
    const length = (padded(size) - first) * width;
    if (this.panels === this.values.length) this.values.push(newF64(0));
    const value = withRoom(this.values[this.panels], length);
    zeroF64(value, 0, length);
    for (let k = 0; k < width; k++) {
      for (let i = first + k + 1; i < size; i++) value[placeOf(i - first, k, width)] = lower[k * size + i];
    }
    this.values[this.panels++] = value;
    this.columns += width;
    this.first[this.panels] = this.columns;
  }

  /** X ← L⁻¹X for groups of four interleaved vectors, each `stride` after the last. */
  forward(x: F64, groups: i32, stride: i32): void {
    for (let P = 0; P < this.panels; P++) {
      const value = this.values[P];
      const first = this.first[P];
      const end = this.first[P + 1];
      const width = end - first;
      for (let at = 0; at < groups * stride; at += stride) {
        const own = at + 4 * first;
        solveDiagonal(value, width, x, own);
        if (end >= this.size) continue;
        subtractProducts(
          x,
          own,
          value,
          width * width,
          4 * width,
          width,
          this.rows,
          end,
          this.size,
          x,
          at,
          at + 1,
          at + 2,
          at + 3,
        );
      }
    }
  }

  swapRows(s: i32, t: i32): void {
    for (let P = 0; P < this.panels; P++) {
      const value = this.values[P];
      const first = this.first[P];
      const width = this.first[P + 1] - first;
      for (let k = 0; k < width; k++) swap(value, placeOf(s - first, k, width), placeOf(t - first, k, width));
    }
  }
}

function placeOf(i: i32, k: i32, width: i32): i32 {
  return (i & ~3) * width + 4 * k + (i & 3);
}

function solveDiagonal(l: F64, width: i32, x: F64, at: i32): void {
  for (let i = 1; i < width; i++) {
    for (let k = 0; k < i; k++) {
      const entry = l[placeOf(i, k, width)];
      for (let r = 0; r < 4; r++) x[at + 4 * i + r] -= entry * x[at + 4 * k + r];
    }
  }
}
