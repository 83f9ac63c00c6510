import { F64, I32, lesser, newF64, newI32, newU8, scrambled, toInt, U8 } from "../platform";

/** The list aims for √items entries, which balances scanning it against building it again, plus this many. */
const LEAST_LENGTH = 16;
/** Merits within this share of each other count as equal. */
const TIE: f64 = 1e-9;
/** Rounds of raising the threshold. Poor samples then leave a list that is longer, but still right. */
const MOST_ROUNDS = 32;

/**
 * A candidate list for pricing. It finds the item with the largest merit, violation / weight, without looking at every
 * item. All items whose merit exceeds a threshold are on the list, so its best is the best of all while it has one.
 */
export class Shortlist {
  /** Squared, and zero for an item that is in order. */
  violation: F64;
  weight: F64;
  /** Set when many items have changed at once, in place of offering each. */
  stale: bool = true;
  private threshold: f64 = 0;
  private list: I32;
  private count: i32 = 0;
  private listed: U8;
  /** The length that the list aims for. */
  private readonly target: i32;

  constructor(weight: F64) {
    this.weight = weight;
    this.violation = newF64(weight.length);
    this.list = newI32(weight.length + 1);
    this.listed = newU8(weight.length);
    this.target = LEAST_LENGTH + toInt(Math.sqrt(weight.length as f64));
  }

  /** Call for an item whose merit may have risen. */
  offer(i: i32): void {
    if (this.violation[i] > this.threshold * this.weight[i] && this.listed[i] === 0) {
      this.listed[i] = 1;
      this.list[this.count++] = i;
    }
  }

  /** −1 if nothing is violated. */
  best(): i32 {
    if (!this.stale) {
      if (this.count > 4 * this.target) this.shorten();
      const best = this.bestListed();
      if (best >= 0 || this.threshold === 0) return best;
    }
    this.rebuild();
    return this.bestListed();
  }

  /** The same by a plain scan, for when the list would be stale again at once. */
  bestOfAll(): i32 {
    const violation = this.violation;
    const weight = this.weight;
    let best = -1;
    let merit: f64 = 0;
    for (let i = 0, length = violation.length; i < length; i++) {
      if (violation[i] > merit * weight[i]) {
        merit = violation[i] / weight[i];
        best = i;
      }
    }
    return best;
  }

  private bestListed(): i32 {
    const violation = this.violation;
    const weight = this.weight;
    const list = this.list;
    const threshold = this.threshold;
    let count = this.count;
    let best = -1;
    let merit: f64 = 0;
    for (let e = count - 1; e >= 0; e--) {
      const i = list[e];
      if (violation[i] <= threshold * weight[i]) {
        this.listed[i] = 0;
        list[e] = list[--count];
      } else if (violation[i] > merit * weight[i]) {
        merit = violation[i] / weight[i];
        best = i;
      }
    }
    this.count = count;
    return best;
  }

  private rebuild(): void {
    const violation = this.violation;
    const list = this.list;
    const listed = this.listed;
    let count = 0;
    for (let i = 0, length = violation.length; i < length; i++) {
      const violated = violation[i] > 0 ? 1 : 0;
      list[count] = i;
      listed[i] = violated as u8;
      count += violated;
    }
    this.count = count;
    this.threshold = 0;
    this.stale = false;
  }

  private meritAt(e: i32): f64 {
    return this.violation[this.list[e]] / this.weight[this.list[e]];
  }

  /** Raises the threshold to a sampled merit until the list is short. Of the items that tie with it, only some stay. */
  private shorten(): void {
    const violation = this.violation;
    const weight = this.weight;
    const list = this.list;
    for (let round = 0; round < MOST_ROUNDS && this.count > 2 * this.target; round++) {
      let sample = lesser(this.meritAt((this.count >> 1) + (round & 7)), this.meritAt(this.count >> 2));
      // The ties that stay keep their places, so the same places would give the same merit in every round.
      if (sample <= this.threshold * (1 + 2 * TIE)) sample = this.meritAt((scrambled(round) >>> 1) % this.count);
      if (sample > this.threshold) this.threshold = sample * (1 - TIE);
      const threshold = this.threshold;
      let ties = this.target;
      let count = 0;
      for (let e = 0, end = this.count; e < end; e++) {
        const i = list[e];
        const level = threshold * weight[i];
        if (violation[i] > level * (1 + 2 * TIE) || (violation[i] > level && ties-- > 0)) list[count++] = i;
        else this.listed[i] = 0;
      }
      this.count = count;
    }
  }
}
