import { I32, newI32, newU8, U8 } from "../platform";
import { Lines } from "./grid";

/** A line up to this long is cheap enough to look at again after every change. */
export const SHORT_LINE: i32 = 24;

const IDLE: u8 = 0;
const QUEUED: u8 = 1;
const WAITING: u8 = 2;

/**
 * The lines that changed since they were last looked at, first in first out. Long lines wait for `admit`: a chain of
 * reductions that each touch one dense row would otherwise take quadratic time.
 */
export class Agenda {
  private lines: Lines;
  private state: U8;
  private ring: I32;
  private head: i32 = 0;
  private size: i32 = 0;

  /** Every line starts out waiting. */
  constructor(lines: Lines) {
    this.lines = lines;
    this.state = newU8(lines.count);
    this.ring = newI32(lines.count);
    this.state.fill(WAITING);
  }

  add(k: i32): void {
    if (this.state[k] === QUEUED) return;
    if (this.lines.length[k] > SHORT_LINE) this.state[k] = WAITING;
    else this.enqueue(k);
  }

  /** Queues the waiting lines. */
  admit(): void {
    const state = this.state;
    for (let k = 0; k < state.length; k++) if (state[k] === WAITING) this.enqueue(k);
  }

  get isEmpty(): bool {
    return this.size === 0;
  }

  take(): i32 {
    const k = this.ring[this.head];
    if (++this.head === this.ring.length) this.head = 0;
    this.size--;
    this.state[k] = IDLE;
    return k;
  }

  private enqueue(k: i32): void {
    const at = this.head + this.size++;
    this.ring[at < this.ring.length ? at : at - this.ring.length] = k;
    this.state[k] = QUEUED;
  }
}
