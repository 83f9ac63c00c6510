export interface Edge {
  readonly from: number;
  readonly to: number;
}

/** For each node, the edges that touch it. */
export function incidence(nodes: number, edges: readonly Edge[]): number[][] {
  const touching = Array.from({ length: nodes }, (): number[] => []);
  edges.forEach(({ from, to }, e) => {
    touching[from].push(e);
    touching[to].push(e);
  });
  return touching;
}

export function otherEnd({ from, to }: Edge, node: number): number {
  return from + to - node;
}

interface Search {
  /** Stop once this node is reached. */
  readonly target?: number;
  /** Paths this long or longer are of no interest. */
  readonly horizon?: number;
  /** Nodes below this may start or end a path, but not lie inside one. */
  readonly firstThrough?: number;
}

/** Dijkstra's algorithm on a fixed directed graph, for lengths that change. A search costs only what it reaches. */
export class ShortestPaths {
  /** From the source of the last search. Infinity where it did not reach. */
  readonly distance: Float64Array;
  /** The last arc of the path to each node that was reached, or −1 at the source. */
  readonly arriving: Int32Array;
  /** Where each arc begins. */
  readonly tails: Int32Array;
  /** The arcs that leave a node, and their heads, are at `start[node]` and on. */
  private readonly start: Int32Array;
  private readonly leaving: Int32Array;
  private readonly heads: Int32Array;
  /** A binary heap of nodes by distance, and each node's place in it. */
  private readonly heap: Int32Array;
  private readonly keys: Float64Array;
  private readonly place: Int32Array;
  private readonly reached: Int32Array;
  private reachedCount = 0;

  static over(nodes: number, arcs: readonly Edge[]): ShortestPaths {
    const [tails, heads] = [new Int32Array(arcs.length), new Int32Array(arcs.length)];
    arcs.forEach(({ from, to }, arc) => {
      tails[arc] = from;
      heads[arc] = to;
    });
    return new ShortestPaths(nodes, tails, heads);
  }

  constructor(nodes: number, tails: Int32Array, heads: Int32Array) {
    this.distance = new Float64Array(nodes).fill(Infinity);
    this.keys = new Float64Array(nodes);
    this.arriving = new Int32Array(nodes);
    this.heap = new Int32Array(nodes);
    this.place = new Int32Array(nodes);
    this.reached = new Int32Array(nodes);
    this.tails = tails;
    this.leaving = new Int32Array(tails.length);
    this.heads = new Int32Array(tails.length);
    this.start = new Int32Array(nodes + 1);
    for (let arc = 0; arc < tails.length; arc++) this.start[tails[arc]]++;
    for (let node = 0; node < nodes; node++) this.start[node + 1] += this.start[node];
    for (let arc = tails.length - 1; arc >= 0; arc--) {
      const p = --this.start[tails[arc]];
      this.leaving[p] = arc;
      this.heads[p] = heads[arc];
    }
  }

  /** Lengths are 0 or more. */
  search(source: number, length: Float64Array, { target = -1, horizon = Infinity, firstThrough = 0 }: Search): void {
    const { distance, arriving, start, leaving, heads, heap, place, reached } = this;
    for (let k = 0; k < this.reachedCount; k++) distance[reached[k]] = Infinity;
    distance[source] = 0;
    arriving[source] = -1;
    reached[0] = heap[0] = source;
    let count = 1;
    for (let size = 1; size > 0 && heap[0] !== target; ) {
      const node = heap[0];
      this.removeTop(--size);
      if (node < firstThrough && node !== source) continue;
      const here = distance[node];
      for (let p = start[node], end = start[node + 1]; p < end; p++) {
        const next = heads[p];
        const further = here + length[leaving[p]];
        if (!(further < distance[next] && further < horizon)) continue;
        const isNew = distance[next] === Infinity;
        if (isNew) reached[count++] = next;
        distance[next] = further;
        arriving[next] = leaving[p];
        this.siftUp(next, isNew ? size++ : place[next]);
      }
    }
    this.reachedCount = count;
  }

  /** The nodes to which the last search gave a distance. */
  get reachedNodes(): Int32Array {
    return this.reached.subarray(0, this.reachedCount);
  }

  /** The arcs from the source to a node that the last search reached. */
  pathTo(node: number): number[] {
    const path: number[] = [];
    for (let arc = this.arriving[node]; arc >= 0; arc = this.arriving[this.tails[arc]]) path.push(arc);
    return path.reverse();
  }

  /** Puts a node at this place in the heap, or as far above it as its distance asks. */
  private siftUp(node: number, from: number): void {
    const { heap, keys, place } = this;
    const key = this.distance[node];
    let at = from;
    for (let parent = (at - 1) >> 1; at > 0 && key < keys[parent]; at = parent, parent = (at - 1) >> 1) {
      keys[at] = keys[parent];
      heap[at] = heap[parent];
      place[heap[at]] = at;
    }
    keys[at] = key;
    heap[at] = node;
    place[node] = at;
  }

  /** Sinks the gap at the top to a leaf, which takes one comparison a level, and fills it with the node at `last`. */
  private removeTop(last: number): void {
    const { heap, keys, place } = this;
    let at = 0;
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      child += Number(keys[child + 1] < keys[child]) & Number(child + 1 < last);
      keys[at] = keys[child];
      heap[at] = heap[child];
      place[heap[at]] = at;
    }
    if (last > 0) this.siftUp(heap[last], at);
  }
}
