// Groups the columns of a Cholesky factor into supernodes: runs of columns that are stored with one pattern, so that
// dense kernels can work on them. A supernode may take in some zeros where the model of time says that this pays.
//
// Ashcraft and Grimes, "The influence of relaxed supernode partitions on the multifrontal method" (1989).
import { padded } from "../dense/panel";
import { F64, I32, lesser, minInt, newF64, newI32, newU8, U8 } from "../platform";
import { Cost, columnFactorTime, columnSolveTime, panelFactorTime, panelSolveTime, panelTime, perStep } from "./cost";
import { identity, NONE } from "./lists";
import { Tree } from "./tree";

/** The columns in a panel. Wider panels store fewer tiles, and narrower ones give threads more to share. */
const PANEL_WIDTH = 64;
/** The same for a supernode with more than TALL_SUPERNODE rows. */
const WIDE_PANEL_WIDTH = 128;
const TALL_SUPERNODE = 1024;

/** The width of the panels that a supernode of this height is cut into. */
export function panelWidth(height: i32): i32 {
  return height > TALL_SUPERNODE ? WIDE_PANEL_WIDTH : PANEL_WIDTH;
}

/**
 * The shape of a factor. Its first `thin` columns, the tips of the tree, are sparse columns (the simplicial method).
 * The rest are supernodes, in dense panels.
 */
export class Layout {
  /** Column j of the factor is row order[j] of A. */
  order: I32;
  parent: I32;
  count: I32;
  /** The last column of the supernode of j. A thin column is its own. */
  last: I32;
  thin: i32 = 0;
  thinEntries: f64 = 0;
  panelEntries: f64 = 0;
  /** The length of all the supernodes' lists of rows. */
  panelRows: f64 = 0;
  cost: Cost = new Cost();

  /** `bias` scales the predicted time of panels: at 0 every column is in one, and at infinity none is. */
  constructor(tree: Tree, bias: f64) {
    const size = tree.order.length;
    this.order = newI32(size);
    this.parent = newI32(size);
    this.count = newI32(size);
    this.last = newI32(size);
    this.arrange(tree, new Supernodes(tree, bias));
    this.measure();
  }

  get size(): i32 {
    return this.order.length;
  }

  private arrange(tree: Tree, nodes: Supernodes): void {
    const size = this.size;
    const top = nodes.top;
    const place = newI32(size);
    const next = newI32(size);
    let used = 0;
    for (let j = 0; j < size; j++) if (nodes.isThin[top[j]]) place[j] = used++;
    this.thin = used;
    for (let j = 0; j < size; j++) {
      if (top[j] !== j || nodes.isThin[j]) continue;
      next[j] = used;
      used += nodes.width[j];
    }
    for (let j = 0; j < size; j++) if (!nodes.isThin[top[j]]) place[j] = next[top[j]]++;
    for (let j = 0; j < size; j++) {
      const to = place[j];
      this.order[to] = tree.order[j];
      this.parent[to] = tree.parent[j] === NONE ? NONE : place[tree.parent[j]];
      this.count[to] = tree.count[j];
      this.last[to] = to < this.thin ? to : place[top[j]];
    }
  }

  private measure(): void {
    const cost = this.cost;
    for (let j = 0; j < this.thin; j++) {
      const below = (this.count[j] - 1) as f64;
      this.thinEntries += below;
      cost.factor += columnFactorTime(below);
      cost.solve += columnSolveTime(below);
    }
    for (let first = this.thin; first < this.size; first = this.last[first] + 1) {
      const width = this.last[first] + 1 - first;
      const below = this.count[this.last[first]] - 1;
      const height = padded(width) + padded(below);
      const step = panelWidth(height);
      this.panelRows += height as f64;
      for (let k = 0; k < width; k += step) {
        this.panelEntries += (minInt(step, width - k) as f64) * ((height - k + 4) as f64);
      }
      cost.factor += panelFactorTime(width as f64, below as f64);
      cost.solve += panelSolveTime(width as f64, below as f64);
    }
  }
}

/** Amalgamation: from the leaves up, a supernode joins its parent's when the zeros cost less time than it saves. */
class Supernodes {
  /** The highest column of the supernode of each column. The other arrays are read there. */
  top: I32;
  width: I32;
  isThin: U8;
  /** The time that a supernode would take as thin columns: infinite above a panel. */
  private thinTime: F64;
  /** The lesser of that and its time as a panel. */
  private time: F64;
  private count: I32;
  private bias: f64;

  constructor(tree: Tree, bias: f64) {
    const size = tree.order.length;
    this.top = identity(size);
    this.width = newI32(size).fill(1);
    this.isThin = newU8(size);
    this.thinTime = newF64(size);
    this.time = newF64(size);
    this.count = tree.count;
    this.bias = bias;
    const child = newI32(size).fill(NONE);
    const sibling = newI32(size);
    for (let j = 0; j < size; j++) {
      this.grow(j, child[j], sibling);
      const above = tree.parent[j];
      if (above === NONE) continue;
      // The longest child leads its list: it is the one that continues a supernode.
      const leader = child[above];
      if (leader === NONE || tree.count[j] >= tree.count[leader]) {
        sibling[j] = leader;
        child[above] = j;
      } else {
        sibling[j] = sibling[leader];
        sibling[leader] = j;
      }
    }
    const top = this.top;
    for (let j = size - 1; j >= 0; j--) top[j] = top[top[j]];
  }

  private grow(j: i32, leader: i32, sibling: I32): void {
    const width = this.width;
    const below = (this.count[j] - 1) as f64;
    let thinTime = perStep(columnFactorTime(below), columnSolveTime(below));
    let panel = this.bias * panelTime(1, below);
    for (let c = leader; c !== NONE; c = sibling[c]) {
      const joined = this.bias * panelTime((width[j] + width[c]) as f64, below);
      const addsNoZero = c === leader && this.count[c] === this.count[j] + 1;
      if (addsNoZero || joined <= this.time[c] + lesser(panel, this.isThin[c] ? thinTime : Infinity)) {
        this.top[c] = j;
        width[j] += width[c];
        thinTime += this.thinTime[c];
        panel = joined;
      } else if (!this.isThin[c]) thinTime = Infinity;
    }
    this.thinTime[j] = thinTime;
    this.time[j] = lesser(panel, thinTime);
    this.isThin[j] = thinTime < panel ? 1 : 0;
  }
}
