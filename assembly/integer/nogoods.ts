// Learnt nogoods: sets of literals of integer variables that no wanted point satisfies together. When all but one of
// them hold, that one is made false. Each nogood is found through two watched literals that do not hold yet (Moskewicz
// and others, 2001), so undoing the trail costs nothing here.
import { copyI32, I32, newI32, resizedI32 } from "../platform";
import { Trail } from "./trail";

/** A nogood's fields in `data`. The two at NEXT link the lists of watches. Then come pairs of a bound and a value. */
export const SIZE: i32 = 0;
const GLUE: i32 = 1;
export const LAST_USE: i32 = 2;
const NEXT: i32 = 3;
export const LITERALS: i32 = 5;

/**
 * An unused nogood lives for this many conflicts, divided by the square of its glue: the decision levels that it
 * spanned.
 */
const LIFETIME: i32 = 100000;
/** It lives for this many more in any case. */
const SHORTEST_LIFE: i32 = 500;
/** Stale nogoods are deleted after this many conflicts. */
const DELETION_INTERVAL: i32 = 1000;

/** Turns a nogood's place in `data` into its code as a reason, and back. */
export function asReason(at: i32): i32 {
  return -2 - at;
}

export class Nogoods {
  data: I32 = newI32(0);
  /** Conflicts so far, which is the clock of LAST_USE. */
  conflicts: i32 = 0;
  /** The entries of the trail whose watches have been visited. */
  visited: i32 = 0;
  private trail: Trail;
  private end: i32 = 0;
  private deletedAt: i32 = 0;
  /** For each bound, its first watch: twice the nogood's place, plus 0 or 1 for the literal. −1 ends a list. */
  private first: I32;
  /** Those that no watch will bring up: the new ones, and those of fewer than two literals. */
  private unwatched: I32 = newI32(0);
  private unwatchedCount: i32 = 0;

  constructor(trail: Trail) {
    this.trail = trail;
    this.first = newI32(2 * trail.cols);
    this.deleteStale();
  }

  get isDeletionDue(): bool {
    return this.conflicts - this.deletedAt > DELETION_INTERVAL;
  }

  /** The first two literals must be the last to have become true. */
  add(literals: I32, size: i32, glue: i32): void {
    const at = this.end;
    this.end += LITERALS + 2 * size;
    if (this.end > this.data.length) this.data = resizedI32(this.data, 2 * this.end);
    this.data[at + SIZE] = size;
    this.data[at + GLUE] = glue;
    this.data[at + LAST_USE] = this.conflicts;
    copyI32(literals, 0, this.data, at + LITERALS, 2 * size);
    this.enlist(at);
    if (size > 1) this.remember(at);
  }

  /** Forgets the stale nogoods. The others move, so the trail must hold no decision. */
  deleteStale(): void {
    const data = this.data;
    const end = this.end;
    for (let boundIndex = 0; boundIndex < this.first.length; boundIndex++) this.first[boundIndex] = -1;
    this.deletedAt = this.conflicts;
    this.unwatchedCount = 0;
    this.end = 0;
    for (let at = 0; at < end; ) {
      const length = LITERALS + 2 * data[at + SIZE];
      const idle = (this.conflicts - data[at + LAST_USE] - SHORTEST_LIFE) as f64;
      const glue = data[at + GLUE] as f64;
      if (data[at + SIZE] <= 2 || idle * glue * glue < (LIFETIME as f64)) {
        copyI32(data, at, data, this.end, length);
        this.enlist(this.end);
        this.end += length;
      }
      at += length;
    }
    this.trail.work += end as f64;
  }

  /** Applies the nogoods that no watch brings up. */
  applyUnwatched(): void {
    const trail = this.trail;
    const data = this.data;
    let kept = 0;
    for (let k = 0; k < this.unwatchedCount; k++) {
      const at = this.unwatched[k];
      const size = data[at + SIZE];
      const start = at + LITERALS;
      let missing = 0;
      let last = 0;
      for (let p = start; p < start + 2 * size && missing < 2; p += 2) {
        if (trail.low[data[p]] >= (data[p + 1] as f64)) continue;
        missing++;
        last = p;
      }
      if (missing === 0) trail.fail(asReason(at));
      else if (missing === 1) this.negate(last, at);
      if (size === 0 || (size === 1 && -trail.globalLow[data[start] ^ 1] >= (data[start + 1] as f64))) {
        this.unwatched[kept++] = at;
      }
    }
    trail.work += this.unwatchedCount as f64;
    this.unwatchedCount = kept;
  }

  /** Visits the watches of the trail's new entries. */
  catchUp(): void {
    const trail = this.trail;
    if (this.end === 0) this.visited = trail.mark;
    while (this.visited < trail.mark && !trail.infeasible) this.visit(trail.trailBound[this.visited++]);
  }

  private visit(boundIndex: i32): void {
    const trail = this.trail;
    const data = this.data;
    const low = trail.low;
    let work = 0;
    for (let watch = this.first[boundIndex], link = -1; watch >= 0 && !trail.infeasible; ) {
      const at = watch >> 1;
      const own = at + LITERALS + 2 * (watch & 1);
      const other = at + LITERALS + 2 - 2 * (watch & 1);
      const nextAt = at + NEXT + (watch & 1);
      const next = data[nextAt];
      work += 2;
      if (low[boundIndex] >= (data[own + 1] as f64) && -low[data[other] ^ 1] >= (data[other + 1] as f64)) {
        const end = at + LITERALS + 2 * data[at + SIZE];
        let p = at + LITERALS + 4;
        while (p < end && low[data[p]] >= (data[p + 1] as f64)) p += 2;
        work += (p - at) >> 2;
        if (p < end) {
          const value = data[own + 1];
          data[own] = data[p];
          data[own + 1] = data[p + 1];
          data[p] = boundIndex;
          data[p + 1] = value;
          if (link < 0) this.first[boundIndex] = next;
          else data[link] = next;
          this.link(watch);
          watch = next;
          continue;
        }
        if (low[data[other]] >= (data[other + 1] as f64)) trail.fail(asReason(at));
        else this.negate(other, at);
      }
      link = nextAt;
      watch = next;
    }
    trail.work += work as f64;
  }

  /** z < v, for a whole z, is −z ≥ 1 − v. */
  private negate(literal: i32, at: i32): void {
    this.trail.raise(this.data[literal] ^ 1, (1 - this.data[literal + 1]) as f64, asReason(at));
  }

  private enlist(at: i32): void {
    if (this.data[at + SIZE] < 2) this.remember(at);
    else for (let k = 0; k < 2; k++) this.link(2 * at + k);
  }

  private link(watch: i32): void {
    const boundIndex = this.data[(watch >> 1) + LITERALS + 2 * (watch & 1)];
    this.data[(watch >> 1) + NEXT + (watch & 1)] = this.first[boundIndex];
    this.first[boundIndex] = watch;
  }

  private remember(at: i32): void {
    const count = this.unwatchedCount++;
    if (count === this.unwatched.length) this.unwatched = resizedI32(this.unwatched, 2 * count + 16);
    this.unwatched[count] = at;
  }
}
