import { addFourMultiples, subtractMultiple } from "../dense/vectors";
import { F64, newF64 } from "../platform";
import { Constraints } from "./constraints";
import { Vector } from "./vector";

/** A full copy of A by row. Where A has few zeros, pricing reads it several times faster than the sparse one. */
export class DenseRows {
  private readonly cols: i32;
  private entries: F64;

  constructor(a: Constraints, rows: i32, cols: i32) {
    const entries = newF64(rows * cols);
    const index = a.index;
    const value = a.value;
    for (let j = 0; j < cols; j++) {
      for (let p = a.start[j], end = a.start[j + 1]; p < end; p++) entries[index[p] * cols + j] = value[p];
    }
    this.cols = cols;
    this.entries = entries;
  }

  /** sum += ρᵀ[A −I] */
  accumulate(rho: Vector, sum: F64): void {
    const cols = this.cols;
    const index = rho.index;
    let e = 0;
    for (; e + 4 <= rho.count; e += 4) addFourMultiples(sum, rho.value, index, e, this.entries, cols);
    for (; e < rho.count; e++) subtractMultiple(sum, -rho.value[index[e]], this.entries, index[e] * cols, 0, cols);
    for (e = 0; e < rho.count; e++) sum[cols + index[e]] = -rho.value[index[e]];
  }
}
