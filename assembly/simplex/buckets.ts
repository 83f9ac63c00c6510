import { I32, newI32 } from "../platform";

/** Items in doubly linked lists, one list for each count. */
export class Buckets {
  /** −1 ends a list. */
  first: I32;
  next: I32;
  /** The item before, or −1 − count for the first of its list. */
  private previous: I32;

  constructor(items: i32, largestCount: i32) {
    this.first = newI32(largestCount + 1);
    this.next = newI32(items);
    this.previous = newI32(items);
  }

  insert(item: i32, count: i32): void {
    const next = this.first[count];
    this.first[count] = item;
    this.next[item] = next;
    this.previous[item] = -1 - count;
    if (next >= 0) this.previous[next] = item;
  }

  remove(item: i32): void {
    const previous = this.previous[item];
    const next = this.next[item];
    if (previous >= 0) this.next[previous] = next;
    else this.first[-1 - previous] = next;
    if (next >= 0) this.previous[next] = previous;
  }
}
