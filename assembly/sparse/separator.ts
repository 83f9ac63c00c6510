// A small set of vertices that cuts a graph into two sides of similar weight, by the multilevel method.
//
// 1. Coarsen the graph until it is small.
// 2. Grow a few separators on the coarsest graph, improve each, and keep the best.
// 3. Carry that back through the finer graphs, and improve it on each by moving one vertex at a time.
//
// Karypis and Kumar, "A fast and high quality multilevel scheme for partitioning irregular graphs" (1998). The moves
// are those of Fiduccia and Mattheyses (1982).
import { copyU8, I32, maxInt, minInt, newI32, newU8, toInt, U8 } from "../platform";
import { Queue } from "./buckets";
import { draw, WeightedGraph } from "./coarsen";

/** The side of a vertex is 0, 1 or this. */
export const SEPARATOR: u8 = 2;

/** Coarsening stops at this size, or when a level keeps more than this share of the vertices. */
const COARSEST: i32 = 100;
const STALLED: f64 = 0.9;
/** Separators grown on the coarsest graph. */
const SEEDS: i32 = 4;
/**
 * A pass ends after this many moves without a better separator, or IDLE_MOVES for each of its vertices if that is
 * fewer.
 */
const MOST_IDLE_MOVES: i32 = 1000;
const IDLE_MOVES: i32 = 3;
/** No side may have more than this share of the weight. */
const LARGEST_SIDE: f64 = 0.62;
/** Passes on one level. They end sooner once neither side gains. */
const MOST_PASSES: i32 = 12;
/** A coarse vertex weighs at most this many times the mean of the coarsest graph, so that balance stays possible. */
const HEAVIEST_VERTEX: f64 = 1.5;
/** A separator's cost rises by this times the larger side's share, which prefers the more even of two alike. */
const IMBALANCE_COST: f64 = 0.5;
/** The cost of each unit of weight beyond LARGEST_SIDE, against 1 for a unit in the separator. */
const EXCESS_COST: f64 = 4;

export function bisect(graph: WeightedGraph, seed: i32): Bisection {
  const levels: WeightedGraph[] = [graph];
  const limit = maxInt(2, toInt((HEAVIEST_VERTEX * (graph.size as f64)) / (COARSEST as f64)));
  let coarse = graph;
  while (coarse.size > COARSEST) {
    const size = coarse.size;
    coarse = coarse.coarsened(limit, draw(seed + levels.length));
    levels.push(coarse);
    if ((coarse.size as f64) > STALLED * (size as f64)) break;
  }
  const bisection = new Bisection(coarse, graph.size);
  const best = newU8(graph.size);
  let least = Infinity;
  for (let k = 0; k < SEEDS; k++) {
    bisection.grow(draw(seed + k) % coarse.size);
    bisection.refine(coarse);
    if (bisection.cost() >= least) continue;
    least = bisection.cost();
    copyU8(bisection.side, 0, best, 0, coarse.size);
  }
  bisection.side = best;
  bisection.refine(coarse);
  for (let level = levels.length - 2; level >= 0; level--) {
    // A coarse vertex never has a higher number than its fine ones, so going down overwrites nothing that is needed.
    const fine = levels[level];
    for (let v = fine.size - 1; v >= 0; v--) best[v] = best[fine.merged[v]];
    bisection.refine(fine);
  }
  return bisection;
}

/** Two sides and a separator, improved by the moves of Fiduccia and Mattheyses, towards one side at a time. */
export class Bisection {
  side: U8;
  /** The weight of each side and of the separator. */
  total: I32 = newI32(3);
  private graph: WeightedGraph;
  /** The weight of the finest graph. */
  private whole: i32;
  /** For a vertex of the separator: by how much the separator grows if it moves. */
  private loss: I32;
  private queue: Queue;
  /** The moves of a pass: v for one that left the separator, and ~v for one pulled into it. */
  private log: I32;

  constructor(graph: WeightedGraph, whole: i32) {
    this.side = newU8(whole);
    this.graph = graph;
    this.whole = whole;
    this.loss = newI32(whole);
    this.queue = new Queue(whole, 2 * whole);
    this.log = newI32(2 * whole);
  }

  /** The separator's weight, raised a little by imbalance, and steeply beyond the limit. */
  cost(): f64 {
    const share = (maxInt(this.total[0], this.total[1]) as f64) / (this.whole as f64);
    const excess = Math.max(0, share - LARGEST_SIDE) * (this.whole as f64);
    return ((this.total[SEPARATOR] + 1) as f64) * (1 + IMBALANCE_COST * share) + EXCESS_COST * excess;
  }

  /** Side 0 takes two fifths of the weight, breadth first from a root, and the separator is its frontier. */
  grow(root: i32): void {
    const graph = this.graph;
    const side = this.side;
    const waiting = this.log;
    for (let v = 0; v < graph.size; v++) side[v] = 1;
    for (let head = 0, tail = 0, weight = 0; 5 * weight < 2 * this.whole; head++) {
      if (head === tail) {
        while (side[root] !== 1) root = (root + 1) % graph.size;
        waiting[tail++] = root;
      }
      const v = waiting[head];
      side[v] = 0;
      weight += graph.weight[v];
      for (let p = graph.start[v], end = graph.start[v + 1]; p < end; p++) {
        const u = graph.index[p];
        if (side[u] !== 1) continue;
        side[u] = SEPARATOR;
        waiting[tail++] = u;
      }
    }
  }

  refine(graph: WeightedGraph): void {
    const total = this.total;
    this.graph = graph;
    total[0] = total[1] = total[SEPARATOR] = 0;
    for (let v = 0; v < graph.size; v++) total[this.side[v]] += graph.weight[v];
    let to: u8 = total[0] < total[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, to ^= 1) {
      failures = this.improve(to) ? 0 : failures + 1;
    }
  }

  /** One pass, through worse separators if need be, and back to the best that it met. */
  private improve(to: u8): bool {
    const graph = this.graph;
    const queue = this.queue;
    const heaviest = toInt(LARGEST_SIDE * (this.whole as f64));
    for (let v = 0; v < graph.size; v++) if (this.side[v] === SEPARATOR) this.enqueue(v, to ^ 1);
    const mostIdle = minInt(IDLE_MOVES * queue.count, MOST_IDLE_MOVES);
    let least = this.cost();
    let logged = 0;
    let kept = 0;
    for (let idle = 0; idle < mostIdle && queue.count > 0 && this.total[to] < heaviest; idle++) {
      logged = this.move(queue.first(), to, logged);
      if (this.cost() >= least) continue;
      least = this.cost();
      kept = logged;
      idle = 0;
    }
    while (queue.count > 0) queue.remove(queue.first());
    while (logged > kept) {
      const v = this.log[--logged];
      if (v >= 0) this.assign(v, SEPARATOR);
      else this.assign(~v, to ^ 1);
    }
    return kept > 0;
  }

  /** Moves v out of the separator, which takes in its neighbours on the other side. Returns the log's new length. */
  private move(v: i32, to: u8, logged: i32): i32 {
    const start = this.graph.start;
    const index = this.graph.index;
    const side = this.side;
    const other: u8 = to ^ 1;
    this.queue.remove(v);
    this.assign(v, to);
    this.log[logged++] = v;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (side[u] !== other) continue;
      for (let q = start[u], last = start[u + 1]; q < last; q++) {
        const w = index[q];
        if (side[w] !== SEPARATOR) continue;
        this.loss[w] -= this.graph.weight[u];
        this.queue.remove(w);
        this.queue.insert(w, this.whole + this.loss[w]);
      }
      this.assign(u, SEPARATOR);
      this.enqueue(u, other);
      this.log[logged++] = ~u;
    }
    return logged;
  }

  private enqueue(v: i32, other: u8): void {
    const index = this.graph.index;
    const weight = this.graph.weight;
    const side = this.side;
    let loss = -weight[v];
    for (let p = this.graph.start[v], end = this.graph.start[v + 1]; p < end; p++) {
      loss += side[index[p]] === other ? weight[index[p]] : 0;
    }
    this.loss[v] = loss;
    this.queue.insert(v, this.whole + loss);
  }

  private assign(v: i32, side: u8): void {
    this.total[this.side[v]] -= this.graph.weight[v];
    this.total[side] += this.graph.weight[v];
    this.side[v] = side;
  }
}
