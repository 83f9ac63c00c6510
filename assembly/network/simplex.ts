// The primal network simplex method: minimise cost·flow with outflow − inflow = supply at each node but the root, and 0
// ≤ flow ≤ capacity. A basis is a spanning tree, and the first is made of costly artificial arcs to the root.
//
// 1. Price: search the arcs a block at a time for one whose reduced cost is improving.
// 2. Push flow round the cycle that this arc closes in the tree, until some arc blocks.
// 3. Exchange the two arcs, and shift the potentials of the subtree that moves.
//
// Only costs change between runs, so the last tree is always a feasible start. See Ahuja, Magnanti and Orlin, "Network
// Flows" (1993), chapter 11.
import { F64, greater, I32, lesser, maxInt, minInt, newF64, resizedF64, resizedI32, toInt } from "../platform";
import { NONE, Tree } from "./tree";

const RUNNING: i32 = 0;
const OPTIMAL: i32 = 1;
/** Infeasible or unbounded. The general simplex finds out which, with a certificate. */
const NO_OPTIMUM: i32 = 2;

/** Against the largest cost, a reduced cost below this is rounding in the potentials. */
const COST_NOISE: f64 = 1e-13;
/** Against the largest supply, a flow below this is what rounding left of zero. */
const FLOW_NOISE: f64 = 1e-13;
/**
 * Pricing takes blocks of √arcs arcs, which balances the search against the number of pivots, and at least this many.
 */
const LEAST_BLOCK = 16;

export class NetworkSimplex {
  /** The caller's arcs come first; then an artificial one between each node and the root. */
  cost: F64;
  flow: F64;
  /** Its potentials are the rows' duals: an arc's reduced cost is cost − potential[tail] + potential[head]. */
  tree: Tree;
  pivots: i32 = 0;
  private arcs: i32;
  private root: i32;
  private tail: I32;
  private head: I32;
  private capacity: F64;
  /** The way an arc's flow may move: 1 at zero, −1 at capacity, 0 in the tree. */
  private direction: F64;
  private feasible: bool = false;
  private costNoise: f64 = 0;
  private flowNoise: f64 = 0;
  private cursor: i32 = 0;

  constructor(tail: I32, head: I32, capacity: F64, supply: F64) {
    const arcs = tail.length;
    const root = supply.length;
    this.arcs = arcs;
    this.root = root;
    this.tail = resizedI32(tail, arcs + root);
    this.head = resizedI32(head, arcs + root);
    this.capacity = resizedF64(capacity, arcs + root);
    this.cost = newF64(arcs + root);
    this.flow = newF64(arcs + root);
    this.direction = newF64(arcs + root);
    this.tree = new Tree(root, arcs);
    for (let a = 0; a < arcs; a++) this.direction[a] = capacity[a] > 0 ? 1 : 0;
    for (let v = 0; v < root; v++) {
      const a = arcs + v;
      this.tail[a] = supply[v] < 0 ? root : v;
      this.head[a] = supply[v] < 0 ? v : root;
      this.flow[a] = Math.abs(supply[v]);
      this.capacity[a] = Infinity;
      this.flowNoise = greater(this.flowNoise, FLOW_NOISE * this.flow[a]);
    }
  }

  /** Call after writing to `cost`. */
  restart(): void {
    const cost = this.cost;
    const arcs = this.arcs;
    let largest: f64 = 0;
    for (let a = 0; a < arcs; a++) largest = greater(largest, Math.abs(cost[a]));
    if (!this.feasible) {
      // Dearer than any path, so that artificial arcs keep their flow only if there is no other way.
      largest = (largest > 0 ? largest : 1) * ((this.root + 1) as f64);
      for (let v = 0; v < this.root; v++) cost[arcs + v] = largest;
    }
    this.costNoise = COST_NOISE * largest;
    this.setPotentials();
  }

  run(pivots: i32): i32 {
    for (; pivots > 0; pivots--) {
      const entering = this.price();
      if (entering !== NONE) {
        if (!this.pivot(entering)) return NO_OPTIMUM;
      } else if (this.feasible) return OPTIMAL;
      else if (!this.closeArtificialArcs()) return NO_OPTIMUM;
    }
    return RUNNING;
  }

  private closeArtificialArcs(): bool {
    const end = this.arcs + this.root;
    for (let a = this.arcs; a < end; a++) if (this.flow[a] > 0) return false;
    for (let a = this.arcs; a < end; a++) {
      this.capacity[a] = 0;
      this.cost[a] = 0;
    }
    this.feasible = true;
    this.restart();
    return true;
  }

  /** Gives every arc of the tree a reduced cost of zero. */
  private setPotentials(): void {
    const tree = this.tree;
    const next = tree.next;
    const parent = tree.parent;
    const arc = tree.arc;
    const potential = tree.potential;
    const cost = this.cost;
    const tail = this.tail;
    for (let root = this.root, v = next[root]; v !== root; v = next[v]) {
      const a = arc[v];
      potential[v] = potential[parent[v]] + cost[a] * (tail[a] === v ? 1 : -1);
    }
  }

  /** The best arc in the next block of arcs that has an improving one, or NONE. */
  private price(): i32 {
    const arcs = this.arcs;
    const tail = this.tail;
    const head = this.head;
    const cost = this.cost;
    const direction = this.direction;
    const potential = this.tree.potential;
    const block = maxInt(LEAST_BLOCK, toInt(Math.sqrt(arcs as f64)));
    let best = NONE;
    let steepest = -this.costNoise;
    let a = this.cursor;
    for (let seen = 0; seen < arcs && best === NONE; ) {
      const end = minInt(a + block, arcs);
      for (seen += end - a; a < end; a++) {
        const slope = direction[a] * (cost[a] - potential[tail[a]] + potential[head[a]]);
        if (slope < steepest) {
          steepest = slope;
          best = a;
        }
      }
      if (a === arcs) a = 0;
    }
    this.cursor = a;
    return best;
  }

  /** How much more can go from v to its parent (upwards) or the other way. */
  private room(v: i32, upwards: bool): f64 {
    const a = this.tree.arc[v];
    return (this.tail[a] === v) === upwards ? this.capacity[a] - this.flow[a] : this.flow[a];
  }

  /** Sends `amount` from v up to its ancestor. */
  private send(v: i32, ancestor: i32, amount: f64): void {
    const tree = this.tree;
    const flow = this.flow;
    for (; v !== ancestor; v = tree.parent[v]) {
      const a = tree.arc[v];
      const next = flow[a] + (this.tail[a] === v ? amount : -amount);
      flow[a] = next <= this.flowNoise ? 0 : lesser(next, this.capacity[a]);
    }
  }

  /**
   * Pushes flow round the cycle apex → from → to → apex. False if nothing stops it. The last blocking arc round the
   * cycle leaves (Cunningham's rule), which keeps degenerate pivots from cycling.
   */
  private pivot(entering: i32): bool {
    const parent = this.tree.parent;
    const depth = this.tree.depth;
    const direction = this.direction[entering];
    const from = direction > 0 ? this.tail[entering] : this.head[entering];
    const to = direction > 0 ? this.head[entering] : this.tail[entering];
    let step = this.capacity[entering];
    let top = NONE;
    let inside = from;
    let u = from;
    let v = to;
    while (u !== v) {
      if (depth[u] >= depth[v]) {
        const room = this.room(u, false);
        if (room < step) {
          step = room;
          top = u;
          inside = from;
          // Under that rule there is always room on the way up, so the rest of the cycle cannot matter.
          if (room === 0) break;
        }
        u = parent[u];
      } else {
        const room = this.room(v, true);
        if (room <= step) {
          step = room;
          top = v;
          inside = to;
        }
        v = parent[v];
      }
    }
    if (step === Infinity) return false;
    this.pivots++;
    if (step > 0) {
      this.flow[entering] += direction * step;
      this.send(from, u, -step);
      this.send(to, u, step);
    }
    if (top === NONE) this.direction[entering] = -direction;
    else this.exchange(entering, top, inside, inside === to);
    return true;
  }

  /** The arc above `top` leaves the tree, having blocked the flow upwards or downwards. `inside` lies below it. */
  private exchange(entering: i32, top: i32, inside: i32, upwards: bool): void {
    const tree = this.tree;
    const leaving = tree.arc[top];
    const emptied = (this.tail[leaving] === top) !== upwards;
    this.flow[leaving] = emptied ? 0 : this.capacity[leaving];
    this.direction[leaving] = emptied ? 1 : -1;
    this.direction[entering] = 0;
    const tail = this.tail[entering];
    const head = this.head[entering];
    const reducedCost = this.cost[entering] - tree.potential[tail] + tree.potential[head];
    if (inside === tail) tree.rehang(top, tail, head, entering, reducedCost);
    else tree.rehang(top, head, tail, entering, -reducedCost);
  }
}
