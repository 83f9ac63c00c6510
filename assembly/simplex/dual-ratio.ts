// The dual ratio test, with bound flipping and Harris's tolerance. The symbols are those of tableau.ts.
//
// Along the dual step the objective rises, with a slope that starts as the leaving variable's violation. At each
// "breakpoint" a reduced cost changes sign. Its variable can flip to its other bound, which lowers the slope by
// |α|·(upper − lower).
//
// 1. Collect the breakpoints, up to the first that would alone end the step.
// 2. Pass them in order while the slope stays positive.
// 3. Among the next ones, which lie within the tolerance of each other, take the largest pivot (Harris).
// 4. If that is small beside a pivot that was passed, go back to a larger one.
//
// Koberstein, "The dual simplex method, techniques for a fast and stable implementation" (2005).
import { F64, greater, I32, lesser, newF64, newI32 } from "../platform";
import { LEAST_ROOM, Tableau } from "./tableau";
import { swap } from "./vector";

/** A long step is cut short rather than take a pivot below this share of one that it has passed. */
const STABLE_SHARE: f64 = 0.1;

export class DualRatio {
  /** The breakpoints: an entry of the pivot row, the step that reaches it, and the slope that it takes away. */
  entry: I32;
  ratio: F64;
  private drop: F64;
  private count: i32 = 0;
  /** The step may pass the breakpoints before this one. */
  passed: i32 = 0;
  /** No step goes beyond this. */
  private limit: f64 = 0;

  constructor(size: i32) {
    this.entry = newI32(size);
    this.ratio = newF64(size);
    this.drop = newF64(size);
  }

  /** The breakpoint at which a step d −= θ·sign·α ends, or −1 if there is none up to θ = `longest`. */
  choose(t: Tableau, sign: f64, slope: f64, longest: f64, smallestPivot: f64): i32 {
    this.count = 0;
    this.limit = longest;
    if (t.hasFree) this.collectFree(t, sign, smallestPivot);
    this.collect(t, sign, slope, smallestPivot);
    this.trim();
    this.passed = this.pass(slope);
    return this.passed === this.count ? -1 : this.stabilize(t, this.harris(t));
  }

  private add(e: i32, ratio: f64, drop: f64): void {
    this.entry[this.count] = e;
    this.ratio[this.count] = ratio;
    this.drop[this.count++] = drop;
  }

  private collectFree(t: Tableau, sign: f64, smallestPivot: f64): void {
    const row = t.row;
    for (let e = 0; e < row.count; e++) {
      const k = row.index[e];
      const alpha = Math.abs(row.value[e]);
      if (!t.isFree(k) || alpha <= smallestPivot) continue;
      const ratio = t.d[k] / (sign * row.value[e]);
      this.add(e, ratio, Infinity);
      this.limit = lesser(this.limit, greater(ratio, 0) + t.dualTolerance / alpha);
    }
  }

  private collect(t: Tableau, sign: f64, slope: f64, smallestPivot: f64): void {
    const index = t.row.index;
    const value = t.row.value;
    const move = t.move;
    const d = t.d;
    const tolerance = t.dualTolerance;
    let limit = this.limit;
    for (let e = 0, count = t.row.count; e < count; e++) {
      const k = index[e];
      const alpha = sign * value[e] * move[k];
      const room = d[k] * move[k];
      // The first test fails for nearly all entries, so that it is well predicted.
      if (!(room < limit * alpha && alpha > smallestPivot)) continue;
      const drop = alpha * (t.upper[k] - t.lower[k]);
      this.add(e, room / alpha, drop);
      if (drop >= slope) limit = lesser(limit, greater(room + tolerance, LEAST_ROOM * tolerance) / alpha);
    }
    this.limit = limit;
  }

  private trim(): void {
    const count = this.count;
    this.count = 0;
    for (let b = 0; b < count; b++)
      if (this.ratio[b] <= this.limit) this.add(this.entry[b], this.ratio[b], this.drop[b]);
  }

  private exchange(a: i32, b: i32): void {
    const e = this.entry[a];
    this.entry[a] = this.entry[b];
    this.entry[b] = e;
    swap(this.ratio, a, b);
    swap(this.drop, a, b);
  }

  /** Puts first the breakpoints that leave the slope positive, and counts them: a weighted quickselect. */
  private pass(slope: f64): i32 {
    const ratio = this.ratio;
    const drop = this.drop;
    let low = 0;
    let high = this.count;
    while (low < high) {
      const middle = ratio[(low + high) >> 1];
      let below = low;
      let above = high;
      let dropBelow: f64 = 0;
      let dropAt: f64 = 0;
      for (let b = low; b < above; ) {
        if (ratio[b] > middle) this.exchange(b, --above);
        else if (ratio[b] < middle) {
          dropBelow += drop[b];
          this.exchange(b++, below++);
        } else dropAt += drop[b++];
      }
      if (below > low && dropBelow >= slope) high = below;
      else if (dropBelow + dropAt >= slope) return below;
      else {
        slope -= dropBelow + dropAt;
        low = above;
      }
    }
    return low;
  }

  private sizeAt(t: Tableau, b: i32): f64 {
    return Math.abs(t.row.value[this.entry[b]]);
  }

  /** The largest pivot whose step leaves no reduced cost beyond the tolerance. */
  private harris(t: Tableau): i32 {
    const ratio = this.ratio;
    let reach: f64 = Infinity;
    for (let b = this.passed; b < this.count; b++)
      reach = lesser(reach, ratio[b] + t.dualTolerance / this.sizeAt(t, b));
    reach = greater(reach, 0);
    let best = this.passed;
    let largest: f64 = 0;
    for (let b = this.passed; b < this.count; b++) {
      if (ratio[b] > reach || this.sizeAt(t, b) <= largest) continue;
      largest = this.sizeAt(t, b);
      best = b;
    }
    return best;
  }

  /** The furthest breakpoint, up to the given one, whose pivot is not small beside those passed. */
  private stabilize(t: Tableau, last: i32): i32 {
    let largest: f64 = 0;
    for (let b = 0; b < this.passed; b++) largest = greater(this.sizeAt(t, b), largest);
    const stable = lesser(STABLE_SHARE * largest, 1);
    if (this.sizeAt(t, last) >= stable) return last;
    let best = -1;
    for (let b = 0; b < this.passed; b++) {
      if (this.sizeAt(t, b) >= stable && (best < 0 || this.ratio[b] > this.ratio[best])) best = b;
    }
    return best;
  }
}
