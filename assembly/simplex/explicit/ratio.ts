import { F64, greater, I32, lesser, newF64, newI32 } from "../../platform";
import { ExplicitBasis } from "./basis";

/** In `move`, for a nonbasic variable that can go both ways. */
export const FREE: f64 = 2;

/** The dual ratio test on a full row of the tableau, with bound flipping and Harris's tolerance. */
export class FullRatio {
  /** The variables that the step would meet. The first `passed` go to their other bounds. */
  candidates: I32;
  passed: i32 = 0;
  /** By variable: the step at which its reduced cost reaches zero. */
  private ratio: F64;
  private b: ExplicitBasis;

  constructor(b: ExplicitBasis) {
    this.b = b;
    this.candidates = newI32(b.size + 1);
    this.ratio = newF64(b.size);
  }

  /** The variable to enter when the row's own must move by `distance` in the direction of `sign`, or −1 if none can. */
  choose(move: F64, sign: f64, distance: f64, smallest: f64, tolerance: f64): i32 {
    const row = this.b.row;
    const candidates = this.candidates;
    const ratio = this.ratio;
    const count = this.gather(move, sign, distance, smallest, tolerance);
    this.pass(move, count, distance);
    let farthest: f64 = Infinity;
    for (let e = this.passed; e < count; e++) {
      farthest = lesser(ratio[candidates[e]] + tolerance / Math.abs(row[candidates[e]]), farthest);
    }
    let best = -1;
    for (let e = this.passed; e < count; e++) {
      const k = candidates[e];
      if (ratio[k] <= farthest && (best < 0 || Math.abs(row[k]) > Math.abs(row[best]))) best = k;
    }
    return best;
  }

  /** Lists the variables that can help, but for most of those beyond one that can cover the whole distance. */
  private gather(move: F64, sign: f64, distance: f64, smallest: f64, tolerance: f64): i32 {
    const b = this.b;
    const row = b.row;
    const d = b.d;
    let farthest: f64 = Number.MAX_VALUE;
    let count = 0;
    for (let k = 0, size = b.size; k < size; k++) {
      const alpha = move[k] === FREE ? Math.abs(row[k]) : sign * row[k] * move[k];
      const slack = d[k] * move[k];
      // One test for both, as the sign alone could not be predicted.
      if (!(Math.abs(slack) < farthest * (alpha - smallest))) continue;
      this.candidates[count++] = k;
      this.ratio[k] = greater(slack, 0) / alpha;
      if (alpha * (b.upper[k] - b.lower[k]) < distance) continue;
      farthest = lesser((Math.abs(slack) + tolerance) / (alpha - smallest), farthest);
    }
    return count;
  }

  /** Moves to the front the nearest candidates whose flips together fall short of the distance, by quickselect. */
  private pass(move: F64, count: i32, distance: f64): void {
    const b = this.b;
    const candidates = this.candidates;
    const ratio = this.ratio;
    let from = 0;
    for (let to = count, left = distance; from < to; ) {
      const middle = ratio[candidates[(from + to) >> 1]];
      const nearer = this.partition(from, to, middle, false);
      const end = nearer > from ? nearer : this.partition(from, to, middle, true);
      let gain: f64 = 0;
      for (let e = from; e < end; e++) {
        const k = candidates[e];
        gain += move[k] === FREE ? Infinity : Math.abs(b.row[k]) * (b.upper[k] - b.lower[k]);
      }
      if (gain < left) {
        left -= gain;
        from = end;
      } else to = nearer;
    }
    this.passed = from;
  }

  /** Moves the candidates below a ratio, and if asked those at it, to the front of a range. Returns where they end. */
  private partition(from: i32, to: i32, limit: f64, withTies: bool): i32 {
    const candidates = this.candidates;
    let end = from;
    for (let e = from; e < to; e++) {
      const k = candidates[e];
      if (withTies ? this.ratio[k] > limit : !(this.ratio[k] < limit)) continue;
      candidates[e] = candidates[end];
      candidates[end++] = k;
    }
    return end;
  }
}
