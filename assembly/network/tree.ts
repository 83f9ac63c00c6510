import { I32, newI32 } from "../platform";

export const NONE: i32 = -1;

/** A rooted spanning tree whose subtrees can be hung elsewhere. The root is the last node. */
export class Tree {
  parent: I32;
  /** The arc between a node and its parent. */
  arc: I32;
  depth: I32;
  private child: I32;
  private next: I32;
  private previous: I32;

  /** Starts with no arcs: `attach` every node but the root. */
  constructor(nodes: i32) {
    this.parent = newI32(nodes);
    this.arc = newI32(nodes);
    this.depth = newI32(nodes);
    this.child = newI32(nodes);
    this.next = newI32(nodes);
    this.previous = newI32(nodes);
    for (let v = 0; v < nodes; v++) this.child[v] = NONE;
  }

  attach(v: i32, parent: i32, arc: i32): void {
    const first = this.child[parent];
    this.parent[v] = parent;
    this.arc[v] = arc;
    this.next[v] = first;
    this.previous[v] = NONE;
    if (first !== NONE) this.previous[first] = v;
    this.child[parent] = v;
  }

  private detach(v: i32): void {
    const before = this.previous[v];
    const after = this.next[v];
    if (before === NONE) this.child[this.parent[v]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }

  /** Cuts off the subtree of `top` and hangs it, by its node v, under `parent`. Depths are left to the caller. */
  rehang(top: i32, v: i32, parent: i32, arc: i32): void {
    while (true) {
      const oldParent = this.parent[v];
      const oldArc = this.arc[v];
      this.detach(v);
      this.attach(v, parent, arc);
      if (v === top) return;
      parent = v;
      arc = oldArc;
      v = oldParent;
    }
  }

  /** The node after v when the subtree of `top` is walked parents first, or NONE. */
  after(v: i32, top: i32): i32 {
    const first = this.child[v];
    if (first !== NONE) return first;
    while (v !== top && this.next[v] === NONE) v = this.parent[v];
    return v === top ? NONE : this.next[v];
  }

  commonAncestor(u: i32, v: i32): i32 {
    const parent = this.parent;
    const depth = this.depth;
    while (u !== v) {
      if (depth[u] > depth[v]) u = parent[u];
      else v = parent[v];
    }
    return u;
  }
}
