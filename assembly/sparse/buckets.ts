import { I32, newI32 } from "../platform";
import { filledI32, NONE } from "./lists";

/** A priority queue of the items 0 to size − 1, with keys from 0 to `limit`. Among equals the latest comes first. */
export class Buckets {
  count: i32 = 0;
  /** NONE for an item that is not queued. */
  private key: I32;
  private head: I32;
  private next: I32;
  private previous: I32;
  private least: i32 = 0;

  constructor(size: i32, limit: i32) {
    this.key = filledI32(size, NONE);
    this.head = filledI32(limit + 1, NONE);
    this.next = newI32(size);
    this.previous = newI32(size);
  }

  has(item: i32): bool {
    return this.key[item] !== NONE;
  }

  insert(item: i32, key: i32): void {
    const after = this.head[key];
    this.key[item] = key;
    this.head[key] = item;
    this.next[item] = after;
    this.previous[item] = NONE;
    if (after !== NONE) this.previous[after] = item;
    if (this.count++ === 0 || key < this.least) this.least = key;
  }

  /** Does nothing to an item that is not queued. */
  remove(item: i32): void {
    const key = this.key[item];
    if (key === NONE) return;
    const before = this.previous[item];
    const after = this.next[item];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) this.head[key] = after;
    else this.next[before] = after;
    this.key[item] = NONE;
    this.count--;
  }

  /** An item with the least key. The queue must not be empty. */
  first(): i32 {
    const head = this.head;
    let least = this.least;
    while (head[least] === NONE) least++;
    this.least = least;
    return head[least];
  }
}
