import { F64, I32, newF64, newI32 } from "../../platform";

/** Each conflict counts this much more than the one before. */
const GROWTH: f64 = 1.05;
/** Scores are scaled down by this once the increment reaches it, long before they could overflow. */
const LARGEST: f64 = 1e100;

/** How much each column has had to do with recent conflicts (VSIDS), and a heap of columns by that. */
export class ConflictScores {
  score: F64;
  /** What the next conflict adds. */
  increment: f64 = 1;
  size: i32 = 0;
  private heap: I32;
  /** One more than each column's place in the heap, or 0. */
  private place: I32;

  constructor(cols: i32) {
    this.score = newF64(cols);
    this.heap = newI32(cols);
    this.place = newI32(cols);
  }

  bump(j: i32, weight: f64): void {
    this.score[j] += weight * this.increment;
    if (this.place[j] > 0) this.siftUp(j, this.place[j] - 1);
  }

  decay(): void {
    this.increment *= GROWTH;
    if (this.increment < LARGEST) return;
    for (let j = 0; j < this.score.length; j++) this.score[j] /= LARGEST;
    this.increment /= LARGEST;
  }

  insert(j: i32): void {
    if (this.place[j] === 0) this.siftUp(j, this.size++);
  }

  get top(): i32 {
    return this.heap[0];
  }

  pop(): void {
    const heap = this.heap;
    const score = this.score;
    const size = --this.size;
    this.place[heap[0]] = 0;
    if (size === 0) return;
    // The hole sinks to a leaf, and the last column rises from there.
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && score[heap[child + 1]] > score[heap[child]]) child++;
      this.put(heap[child], at);
      at = child;
    }
    this.siftUp(heap[size], at);
  }

  private siftUp(j: i32, at: i32): void {
    for (; at > 0 && this.score[this.heap[(at - 1) >> 1]] < this.score[j]; at = (at - 1) >> 1) {
      this.put(this.heap[(at - 1) >> 1], at);
    }
    this.put(j, at);
  }

  private put(j: i32, at: i32): void {
    this.heap[at] = j;
    this.place[j] = at + 1;
  }
}
