// An elimination order that keeps a Cholesky factor sparse: always eliminate the vertex with the least approximate
// degree, or the least approximate fill for each row that it stands for. The vertices of one tier all go before those
// of the next.
//
// It works on the quotient graph. A node is a "variable" until it is eliminated, and then an "element": the clique of
// its neighbours. A variable lists its elements and then its variables, and an element lists its variables. For each
// pivot:
//
// 1. Form its element from its variables and its elements, which it absorbs.
// 2. Bound the degree of each variable in the new element.
// 3. Merge the variables that now have the same neighbours, and queue the rest under their new keys.
//
// Amestoy, Davis and Duff, "An approximate minimum degree ordering algorithm" (1996). Rothberg and Eisenstat, "Node
// selection strategies for bottom-up sparse matrix ordering" (1998).
import { I32, maxInt, minInt, newI32, resizedI32, toInt } from "../platform";
import { isLate } from "../platform/deadline";
import { Queue } from "./buckets";
import { Graph } from "./graph";
import { identity, NONE } from "./lists";

/** The entries of the largest factor that one array can hold. */
export const LARGEST_FACTOR: f64 = 134217728;
/** Once a pivot's neighbours are this share of all that remain, the order of the rest hardly matters. */
const NEARLY_DENSE: f64 = 0.97;
/** Work between looks at the clock. */
const WATCH_INTERVAL: f64 = 1e6;
/** Above every real tier. */
const LAST_TIER: i32 = 1 << 30;
/** The stamp is started again before it can overflow. */
const STAMP_LIMIT: i32 = 1 << 30;
/** A row counts as dense only if it also has this many times the mean number of neighbours. */
const DENSE_ROW_RATIO: f64 = 10;

export class GreedyOrdering {
  /** Entries of lists that were read: a measure of the time taken. */
  work: f64 = 0;
  private watchedAt: f64 = 0;
  private size: i32;
  private byFill: bool;
  private tier: I32;
  private currentTier: i32 = 0;
  private list: I32;
  private used: i32;
  private start: I32;
  private length: I32;
  private elements: I32;
  /** The rows that a variable stands for: 0 once it is gone, and negated while it is in the new element. */
  private weight: I32;
  /** A bound on the weight of a variable's neighbours; the weight of an element's variables. */
  private degree: I32;
  /** For an element: 0 once absorbed, and stamp + its weight outside the new element when they meet. */
  private mark: I32;
  private stamp: i32 = 2;
  private largestElement: i32 = 0;
  private remaining: i32;
  private queue: Queue;
  /** The rows of a variable form a ring. */
  private ring: I32;
  private hashHead: I32;
  private hashNext: I32;
  private hash: I32;
  private order: I32;
  private placed: i32 = 0;
  /** A lower bound on the entries of the factor so far. */
  private entries: f64 = 0;

  constructor(graph: Graph, byFill: bool, tier: I32) {
    const size = graph.size;
    const nodes = size + graph.cliques;
    const used = graph.start[nodes];
    this.size = size;
    this.byFill = byFill;
    this.tier = tier;
    this.list = resizedI32(graph.index, used + (used >> 1) + 2 * size);
    this.used = used;
    this.start = resizedI32(graph.start, nodes);
    this.length = newI32(nodes);
    this.elements = newI32(size);
    this.weight = newI32(size).fill(1);
    this.degree = newI32(nodes);
    this.mark = newI32(nodes).fill(1);
    this.remaining = size;
    this.queue = new Queue(size, 2 * size);
    this.ring = identity(size);
    this.hashHead = newI32(1 << (32 - (Math.clz32(size) as i32))).fill(NONE);
    this.hashNext = newI32(size);
    this.hash = newI32(size);
    this.order = newI32(size);
    for (let v = 0; v < nodes; v++) this.length[v] = graph.start[v + 1] - graph.start[v];
  }

  /** Rows with more than `dense`·√size neighbours go last, unordered. */
  run(dense: f64): I32 {
    this.postponeDenseRows(dense);
    this.findDegrees();
    for (; this.remaining > 0; this.currentTier++) {
      for (let v = 0; v < this.size; v++) if (this.weight[v] > 0) this.enqueue(v, 0);
      while (this.queue.count > 0) {
        const pivot = this.queue.first();
        this.eliminate(pivot);
        if (this.shouldStop(pivot)) this.placeRest();
      }
    }
    return this.order;
  }

  /** Whether the rest is nearly dense, or the factor will not fit, or the time is up. The last pivots cost the most. */
  private shouldStop(pivot: i32): bool {
    const clique = this.degree[pivot] as f64;
    this.entries += clique;
    if (this.work > this.watchedAt + WATCH_INTERVAL) {
      this.watchedAt = this.work;
      if (isLate()) return true;
    }
    return clique > NEARLY_DENSE * (this.remaining as f64) || this.entries + 0.5 * clique * clique > LARGEST_FACTOR;
  }

  /** Places all remaining variables by their present keys, without eliminating any. */
  private placeRest(): void {
    this.currentTier = LAST_TIER;
    for (let v = 0; v < this.size; v++) if (this.weight[v] > 0 && !this.queue.has(v)) this.enqueue(v, 0);
    while (this.queue.count > 0) {
      const v = this.queue.first();
      this.queue.remove(v);
      this.place(v, this.weight[v]);
    }
  }

  /** A row that meets very many others would be rescanned at every step, and would come last in any case. */
  private postponeDenseRows(dense: f64): void {
    const size = this.size;
    const mean = (this.used as f64) / (maxInt(size, 1) as f64);
    const limit = toInt(Math.max(dense * Math.sqrt(size as f64), DENSE_ROW_RATIO * mean));
    for (let v = 0; v < size; v++) {
      if (this.length[v] <= limit) continue;
      this.order[--this.remaining] = v;
      this.weight[v] = 0;
      this.length[v] = 0;
    }
  }

  private findDegrees(): void {
    const list = this.list;
    const weight = this.weight;
    const degree = this.degree;
    const size = this.size;
    for (let v = degree.length - 1; v >= 0; v--) {
      let sum = 0;
      for (let p = this.start[v], end = p + this.length[v]; p < end; p++) {
        const u = list[p];
        if (u >= size) this.elements[v]++;
        sum = minInt(size, sum + (u < size ? weight[u] : degree[u] - 1));
      }
      degree[v] = sum;
      if (v >= size) this.largestElement = maxInt(this.largestElement, sum);
    }
  }

  /** `clique` is the weight of the variable's neighbours in its newest element, among which there is no fill. */
  private enqueue(v: i32, clique: i32): void {
    if (this.tier[v] > this.currentTier) return;
    let key = this.degree[v];
    if (this.byFill) {
      const fill = ((key - clique) as f64) * ((key + clique - 1) as f64);
      key = toInt(2 * Math.sqrt(fill / (this.weight[v] as f64)));
    }
    this.queue.insert(v, key);
  }

  private eliminate(pivot: i32): void {
    if (this.used + this.remaining > this.list.length) this.compact();
    if (this.stamp > STAMP_LIMIT) this.restamp();
    this.queue.remove(pivot);
    this.place(pivot, this.weight[pivot]);
    this.formElement(pivot);
    this.measureElements(pivot);
    const from = this.start[pivot];
    const to = from + this.length[pivot];
    for (let p = from; p < to; p++) this.updateVariable(this.list[p], pivot);
    this.largestElement = maxInt(this.largestElement, this.degree[pivot]);
    this.stamp += this.largestElement + 1;
    for (let p = from; p < to; p++)
      if (this.weight[this.list[p]] < 0) this.mergeIndistinguishable(this.hash[this.list[p]]);
    this.finishElement(pivot);
  }

  /** Gives the rows of a variable the next places in the order. */
  private place(v: i32, weight: i32): void {
    for (let k = 0, row = v; k < weight; k++, row = this.ring[row]) this.order[this.placed++] = row;
    this.remaining -= weight;
    this.weight[v] = 0;
  }

  /** The pivot becomes the union of its variables and its elements, which it absorbs. */
  private formElement(pivot: i32): void {
    const from = this.start[pivot];
    const elementsEnd = from + this.elements[pivot];
    const start = this.used;
    let degree = 0;
    for (let p = from; p < elementsEnd; p++) {
      const e = this.list[p];
      degree += this.collect(this.start[e], this.start[e] + this.length[e]);
      this.mark[e] = 0;
      this.length[e] = 0;
    }
    this.degree[pivot] = degree + this.collect(elementsEnd, from + this.length[pivot]);
    this.start[pivot] = start;
    this.length[pivot] = this.used - start;
  }

  /** Appends to the new element the variables of list[from, to) that it lacks. Returns their weight. */
  private collect(from: i32, to: i32): i32 {
    const list = this.list;
    const weight = this.weight;
    let used = this.used;
    let sum = 0;
    for (let p = from; p < to; p++) {
      const v = list[p];
      const rows = weight[v];
      if (rows <= 0) continue;
      sum += rows;
      weight[v] = -rows;
      list[used++] = v;
      this.queue.remove(v);
    }
    this.used = used;
    return sum;
  }

  /** Finds the weight outside the new element of every element that meets it. */
  private measureElements(pivot: i32): void {
    const list = this.list;
    const mark = this.mark;
    const degree = this.degree;
    const stamp = this.stamp;
    for (let p = this.start[pivot], to = p + this.length[pivot]; p < to; p++) {
      const v = list[p];
      const minusRows = this.weight[v];
      for (let q = this.start[v], end = q + this.elements[v]; q < end; q++) {
        const e = list[q];
        const known = mark[e];
        if (known !== 0) mark[e] = (known >= stamp ? known : stamp + degree[e]) + minusRows;
      }
    }
  }

  /** Prunes the list of a variable of the new element, and bounds its degree outside that element. */
  private updateVariable(v: i32, pivot: i32): void {
    const list = this.list;
    const mark = this.mark;
    const weight = this.weight;
    const stamp = this.stamp;
    const size = this.size;
    const from = this.start[v];
    let p = from;
    let kept = from;
    let degree = 0;
    let hash = 0;
    this.work += (this.length[v] + 8) as f64;
    for (const end = from + this.elements[v]; p < end; p++) {
      const e = list[p];
      const outside = mark[e] - stamp;
      if (outside > 0) {
        degree = minInt(size, degree + outside);
        hash = (hash + e) | 0;
        list[kept++] = e;
      } else {
        mark[e] = 0;
        this.length[e] = 0;
      }
    }
    const elementsEnd = kept;
    for (const end = from + this.length[v]; p < end; p++) {
      const u = list[p];
      const rows = weight[u];
      if (rows <= 0) continue;
      degree += rows;
      hash = (hash + u) | 0;
      list[kept++] = u;
    }
    if (kept === from) {
      // With no neighbour outside the element, it goes with the pivot at no fill.
      this.degree[pivot] += weight[v];
      this.length[v] = 0;
      this.place(v, -weight[v]);
      return;
    }
    // The pivot, or an element that it absorbed, has left the list, so there is room to put it first.
    list[kept] = list[elementsEnd];
    list[elementsEnd] = list[from];
    list[from] = pivot;
    this.elements[v] = elementsEnd + 1 - from;
    this.length[v] = kept + 1 - from;
    this.degree[v] = minInt(this.degree[v], degree);
    hash &= this.hashHead.length - 1;
    this.hash[v] = hash;
    this.hashNext[v] = this.hashHead[hash];
    this.hashHead[hash] = v;
  }

  /** Among the variables with this hash, makes one of those that have the same neighbours. */
  private mergeIndistinguishable(hash: i32): void {
    const list = this.list;
    const mark = this.mark;
    const next = this.hashNext;
    const weight = this.weight;
    const length = this.length;
    for (let v = this.hashHead[hash]; v !== NONE && next[v] !== NONE; v = next[v]) {
      const stamp = this.stamp++;
      for (let p = this.start[v] + 1, end = this.start[v] + length[v]; p < end; p++) mark[list[p]] = stamp;
      for (let before = v, u = next[v]; u !== NONE; u = next[u]) {
        let p = this.start[u] + 1;
        const end = this.start[u] + length[u];
        const alike = length[u] === length[v] && this.tier[u] === this.tier[v];
        if (alike) while (p < end && mark[list[p]] === stamp) p++;
        if (!alike || p < end) {
          before = u;
          continue;
        }
        weight[v] += weight[u];
        weight[u] = 0;
        length[u] = 0;
        next[before] = next[u];
        const after = this.ring[v];
        this.ring[v] = this.ring[u];
        this.ring[u] = after;
      }
    }
    this.hashHead[hash] = NONE;
  }

  /** Drops the variables that are gone from the new element, and queues the rest again. */
  private finishElement(pivot: i32): void {
    const list = this.list;
    const weight = this.weight;
    const degree = this.degree;
    const from = this.start[pivot];
    let kept = from;
    for (let p = from, to = from + this.length[pivot]; p < to; p++) {
      const v = list[p];
      const rows = -weight[v];
      if (rows <= 0) continue;
      weight[v] = rows;
      degree[v] = minInt(degree[v] + degree[pivot], this.remaining) - rows;
      this.enqueue(v, degree[pivot] - rows);
      list[kept++] = v;
    }
    this.length[pivot] = kept - from;
    this.used = kept;
  }

  private restamp(): void {
    for (let v = 0; v < this.mark.length; v++) this.mark[v] = minInt(this.mark[v], 1);
    this.stamp = 2;
  }

  /** Closes the gaps between the lists. The first entry of each briefly gives its place to the name of its owner. */
  private compact(): void {
    const list = this.list;
    const start = this.start;
    for (let v = 0; v < start.length; v++) {
      if (this.length[v] === 0) continue;
      const at = start[v];
      start[v] = list[at];
      list[at] = ~v;
    }
    let kept = 0;
    for (let p = 0; p < this.used; ) {
      const v = ~list[p++];
      if (v < 0) continue;
      list[kept] = start[v];
      start[v] = kept++;
      for (const end = p + this.length[v] - 1; p < end; p++) list[kept++] = list[p];
    }
    this.used = kept;
  }
}
