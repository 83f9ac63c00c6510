import type { ShortestPaths } from "../common/structures/graph";

/** The array, or a longer copy if it has no room for this length. */
export function withRoom<T extends Int32Array | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(Math.ceil(1.25 * length));
  longer.set(array);
  return longer;
}

/**
 * Paths with their flows, in the order of their demands. A city has millions of links in them, so they share arrays,
 * which are longer than `size` and are used again after `clear`.
 */
export class PathSet {
  size = 0;
  demand: Int32Array = new Int32Array(0);
  flow: Float64Array = new Float64Array(0);
  /** The links of path p, from its last to its first, are `links[start[p]]` and on to `start[p + 1]`. */
  start: Int32Array = new Int32Array(1);
  links: Int32Array = new Int32Array(0);

  /** Empties the set, and makes room for at least the links of `like`. */
  clear(like: PathSet): this {
    const wanted = like.start[like.size];
    this.size = 0;
    if (this.links.length < wanted) this.links = new Int32Array(2 * wanted);
    return this;
  }

  /** Adds the path that the last search found to a node. */
  trace(tree: ShortestPaths, node: number, demand: number, flow: number): void {
    const { arriving, tails } = tree;
    let end = this.start[this.size];
    const links = this.reserve(arriving.length);
    for (let link = arriving[node]; link >= 0; link = arriving[tails[link]]) links[end++] = link;
    this.close(end, demand, flow);
  }

  /** Adds a path of another set, and returns its length. */
  copy(other: PathSet, path: number, lengths: Float64Array): number {
    const [from, to] = [other.start[path], other.start[path + 1]];
    const source = other.links;
    const links = this.reserve(to - from);
    const first = this.start[this.size];
    let length = 0;
    // From the origin on, as a search adds them, so that the same path has the same length to the last digit.
    for (let p = to - 1; p >= from; p--) {
      links[first + p - from] = source[p];
      length += lengths[source[p]];
    }
    this.close(first + to - from, other.demand[path], other.flow[path]);
    return length;
  }

  /** Adds a path whose links are in the order travelled. */
  add(travelled: readonly number[], demand: number, flow: number): void {
    const from = this.start[this.size];
    this.reserve(travelled.length).set(travelled.toReversed(), from);
    this.close(from + travelled.length, demand, flow);
  }

  /** In the order travelled. */
  linksOf(path: number): number[] {
    const end = this.start[path + 1];
    // An array that grew by pushing would keep half as much again in reserve.
    const travelled = new Array<number>(end - this.start[path]);
    for (let k = 0; k < travelled.length; k++) travelled[k] = this.links[end - 1 - k];
    return travelled;
  }

  /** The flow on each of so many links. */
  linkFlows(count: number): Float64Array {
    const { links, start, flow } = this;
    const flows = new Float64Array(count);
    for (let path = 0; path < this.size; path++) {
      const amount = flow[path];
      if (amount > 0) for (let p = start[path], end = start[path + 1]; p < end; p++) flows[links[p]] += amount;
    }
    return flows;
  }

  private reserve(more: number): Int32Array {
    this.links = withRoom(this.links, this.start[this.size] + more);
    return this.links;
  }

  private close(end: number, demand: number, flow: number): void {
    const path = this.size++;
    if (path === this.flow.length) {
      this.flow = withRoom(this.flow, this.size);
      this.demand = withRoom(this.demand, this.flow.length);
      this.start = withRoom(this.start, this.flow.length + 1);
    }
    this.start[path + 1] = end;
    this.demand[path] = demand;
    this.flow[path] = flow;
  }
}
