import { I32, newI32, newU8, U8 } from "../platform";
import { NONE } from "./lists";

/** The items 0 to size − 1 in doubly linked lists, one for each key from 0 to `limit`. The latest comes first. */
export class Buckets {
  first: I32;
  next: I32;
  /** The item before, or ~key for the first of its list. */
  private previous: I32;

  constructor(size: i32, limit: i32) {
    this.first = newI32(limit + 1).fill(NONE);
    this.next = newI32(size);
    this.previous = newI32(size);
  }

  insert(item: i32, key: i32): void {
    const next = this.first[key];
    this.first[key] = item;
    this.next[item] = next;
    this.previous[item] = ~key;
    if (next !== NONE) this.previous[next] = item;
  }

  /** The item must be in a list. */
  remove(item: i32): void {
    const previous = this.previous[item];
    const next = this.next[item];
    if (previous >= 0) this.next[previous] = next;
    else this.first[~previous] = next;
    if (next !== NONE) this.previous[next] = previous;
  }
}

/** A priority queue on such lists. */
export class Queue {
  count: i32 = 0;
  private buckets: Buckets;
  private queued: U8;
  /** No item has a smaller key. */
  private least: i32 = 0;

  constructor(size: i32, limit: i32) {
    this.buckets = new Buckets(size, limit);
    this.queued = newU8(size);
  }

  has(item: i32): bool {
    return this.queued[item] !== 0;
  }

  insert(item: i32, key: i32): void {
    this.buckets.insert(item, key);
    this.queued[item] = 1;
    if (this.count++ === 0 || key < this.least) this.least = key;
  }

  /** Does nothing to an item that is not queued. */
  remove(item: i32): void {
    if (!this.has(item)) return;
    this.buckets.remove(item);
    this.queued[item] = 0;
    this.count--;
  }

  /** An item with the least key. The queue must not be empty. */
  first(): i32 {
    const first = this.buckets.first;
    let least = this.least;
    while (first[least] === NONE) least++;
    this.least = least;
    return first[least];
  }
}
