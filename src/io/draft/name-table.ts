import { NEWLINE } from "../text/ascii";
import { fromBytes } from "../text/encodings";

/** Names are decoded in batches of about this many bytes: one call for each name would take longer than the parsing. */
const BATCH = 2 ** 16;

/** Numbers the names in a file, in order of appearance. A name is a range of the file's bytes: no string is made. */
export class NameTable {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** Open addressing, at most half full. A slot holds a name's number, or -1. */
  private slots = new Int32Array(64).fill(-1);
  /** Unknown to the file's author, so that no file can be made of names that all collide. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  constructor(private readonly bytes: Uint8Array) {}

  get size(): number {
    return this.starts.length;
  }

  /** Whether the name with this number is the one in the range. */
  matches(id: number, from: number, to: number): boolean {
    const { bytes } = this;
    const shift = this.starts[id] - from;
    if (this.ends[id] - to !== shift) return false;
    for (let p = to - 1; p >= from; p--) if (bytes[p] !== bytes[p + shift]) return false;
    return true;
  }

  private slotOf(from: number, to: number): number {
    const { bytes, slots } = this;
    const mask = slots.length - 1;
    let hash = this.seed;
    for (let p = from; p < to; p++) hash = Math.imul(hash ^ bytes[p], 0x01000193);
    let slot = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> Math.clz32(mask);
    while (slots[slot] >= 0 && !this.matches(slots[slot], from, to)) slot = (slot + 1) & mask;
    return slot;
  }

  /** The name's number, or -1. */
  find(from: number, to: number): number {
    return this.slots[this.slotOf(from, to)];
  }

  /** The name's number. A new name gets the next one. */
  intern(from: number, to: number): number {
    const slot = this.slotOf(from, to);
    if (this.slots[slot] >= 0) return this.slots[slot];
    const id = this.size;
    this.slots[slot] = id;
    this.starts.push(from);
    this.ends.push(to);
    if (2 * this.size > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length).fill(-1);
      for (let k = 0; k <= id; k++) this.slots[this.slotOf(this.starts[k], this.ends[k])] = k;
    }
    return id;
  }

  names(): string[] {
    const { bytes, starts, ends } = this;
    const names: string[] = [];
    while (names.length < starts.length) {
      let last = names.length;
      let size = 0;
      for (; last < starts.length && size < BATCH; last++) size += ends[last] - starts[last] + 1;
      const batch = new Uint8Array(size - 1).fill(NEWLINE);
      for (let id = names.length, q = 0; id < last; id++, q++) {
        for (let p = starts[id]; p < ends[id]; p++) batch[q++] = bytes[p];
      }
      for (const name of fromBytes(batch).split("\n")) names.push(name);
    }
    return names;
  }
}
