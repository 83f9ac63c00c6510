import { F64, I32, newF64, newI32 } from "../platform";

export const NONE: i32 = -1;

/**
 * A rooted spanning tree with a potential at each node. The root is the last node. A ring threads the nodes in
 * preorder, so a subtree is its top and the deeper nodes that follow it.
 */
export class Tree {
  parent: I32;
  /** The arc between a node and its parent. */
  arc: I32;
  depth: I32;
  potential: F64;
  next: I32;
  private previous: I32;

  /** Each node v starts as a child of the root, by arc `firstArc` + v. */
  constructor(root: i32, firstArc: i32) {
    this.parent = newI32(root + 1);
    this.arc = newI32(root + 1);
    this.depth = newI32(root + 1);
    this.potential = newF64(root + 1);
    this.next = newI32(root + 1);
    this.previous = newI32(root + 1);
    this.link(root, 0);
    for (let v = 0; v < root; v++) {
      this.parent[v] = root;
      this.arc[v] = firstArc + v;
      this.depth[v] = 1;
      this.link(v, v + 1);
    }
  }

  /** Cuts off the subtree of `top`, hangs it by its node v under `parent`, and adds `shift` to its potentials. */
  rehang(top: i32, v: i32, parent: i32, arc: i32, shift: f64): void {
    while (true) {
      const oldParent = this.parent[v];
      const oldArc = this.arc[v];
      this.move(v, parent, shift);
      this.arc[v] = arc;
      if (v === top) return;
      parent = v;
      arc = oldArc;
      v = oldParent;
    }
  }

  /** Makes v, with its subtree, the first child of `parent`. */
  private move(v: i32, parent: i32, shift: f64): void {
    const next = this.next;
    const depth = this.depth;
    const potential = this.potential;
    const own = depth[v];
    const deeper = depth[parent] + 1 - own;
    let last = v;
    let after = v;
    do {
      last = after;
      depth[last] += deeper;
      potential[last] += shift;
      after = next[last];
    } while (depth[after] > own);
    this.link(this.previous[v], after);
    this.link(last, next[parent]);
    this.link(parent, v);
    this.parent[v] = parent;
  }

  private link(first: i32, second: i32): void {
    this.next[first] = second;
    this.previous[second] = first;
  }
}
