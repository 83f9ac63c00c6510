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
 * The primal network simplex: minimise cost·flow with outflow − inflow = supply at each node but the root, and
 * 0 ≤ flow ≤ capacity. Only costs change between runs, so the last tree is always a feasible start.
 */
export class NetworkSimplex {
  /** The caller's arcs come first; then an artificial one between each node and the root. */
  cost: F64;
  flow: F64;
  /** The rows' duals: an arc's reduced cost is cost − potential[tail] + potential[head]. */
  potential: F64;
  pivots: i32 = 0;
  private arcs: i32;
  private root: i32;
  private tail: I32;
  private head: I32;
  private capacity: F64;
  /** The way an arc's flow may move: 1 at zero, −1 at capacity, 0 in the tree. */
  private direction: F64;
  private tree: Tree;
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
    this.potential = newF64(root + 1);
    this.tree = new Tree(root + 1);
    for (let a = 0; a < arcs; a++) this.direction[a] = capacity[a] > 0 ? 1 : 0;
    for (let v = 0; v < root; v++) {
      const a = arcs + v;
      this.tail[a] = supply[v] < 0 ? root : v;
      this.head[a] = supply[v] < 0 ? v : root;
      this.flow[a] = Math.abs(supply[v]);
      this.capacity[a] = Infinity;
      this.flowNoise = greater(this.flowNoise, FLOW_NOISE * this.flow[a]);
      this.tree.attach(v, root, a);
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
    this.relabel(this.root);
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

  /** Depths and potentials in the subtree of `top`, from those above it. */
  private relabel(top: i32): void {
    const tree = this.tree;
    const parent = tree.parent;
    const arc = tree.arc;
    const depth = tree.depth;
    const potential = this.potential;
    const cost = this.cost;
    const tail = this.tail;
    for (let v = top === this.root ? tree.after(top, top) : top; v !== NONE; v = tree.after(v, top)) {
      const a = arc[v];
      depth[v] = depth[parent[v]] + 1;
      potential[v] = potential[parent[v]] + (tail[a] === v ? cost[a] : -cost[a]);
    }
  }

  /** The best arc in the next stretch of arcs that has an improving one, or NONE. */
  private price(): i32 {
    const arcs = this.arcs;
    const tail = this.tail;
    const head = this.head;
    const cost = this.cost;
    const direction = this.direction;
    const potential = this.potential;
    const stretch = maxInt(16, toInt(Math.sqrt(arcs as f64)));
    let best = NONE;
    let steepest = -this.costNoise;
    let a = this.cursor;
    for (let seen = 0; seen < arcs && best === NONE; ) {
      const end = minInt(a + stretch, arcs);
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

  /** Pushes flow round the cycle apex → from → to → apex. False if nothing stops it. */
  private pivot(entering: i32): bool {
    const tree = this.tree;
    const direction = this.direction[entering];
    const from = direction > 0 ? this.tail[entering] : this.head[entering];
    const to = direction > 0 ? this.head[entering] : this.tail[entering];
    const apex = tree.commonAncestor(from, to);
    // The last blocking arc round the cycle leaves (Cunningham's rule), which keeps degenerate pivots from cycling.
    let step = this.capacity[entering];
    let top = NONE;
    let inside = from;
    for (let v = from; v !== apex; v = tree.parent[v]) {
      const room = this.room(v, false);
      if (room >= step) continue;
      step = room;
      top = v;
    }
    for (let v = to; v !== apex; v = tree.parent[v]) {
      const room = this.room(v, true);
      if (room > step) continue;
      step = room;
      top = v;
      inside = to;
    }
    if (step === Infinity) return false;
    this.pivots++;
    if (step > 0) {
      this.flow[entering] += direction * step;
      this.send(from, apex, -step);
      this.send(to, apex, step);
    }
    if (top === NONE) {
      this.direction[entering] = -direction;
      return true;
    }
    const leaving = tree.arc[top];
    const emptied = (this.tail[leaving] === top) !== (inside === to);
    this.flow[leaving] = emptied ? 0 : this.capacity[leaving];
    this.direction[leaving] = emptied ? 1 : -1;
    this.direction[entering] = 0;
    tree.rehang(top, inside, inside === to ? from : to, entering);
    this.relabel(inside);
    return true;
  }
}
