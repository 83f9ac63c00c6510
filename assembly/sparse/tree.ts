// The elimination tree of AAᵀ, and the number of entries in each column of its factor, without forming either matrix.
// The parent of column j is the first row below the diagonal in which the factor has an entry. The steps are to find
// the parents, to renumber the nodes in postorder, and to count.
//
// Liu, "The role of elimination trees in sparse factorization" (1990). Gilbert, Ng and Peyton, "An efficient algorithm
// to compute row and column counts for sparse Cholesky factorization" (1994).
import { Matrix } from "../model/matrix";
import { I32, newI32 } from "../platform";
import { identity, inverted, NONE } from "./lists";

/**
 * An elimination tree in postorder: its node j is row order[j] of A, and column j of the factor has count[j] entries.
 */
export class Tree {
  order: I32;
  parent: I32;
  count: I32;

  constructor(order: I32, parent: I32, count: I32) {
    this.order = order;
    this.parent = parent;
    this.count = count;
  }
}

export function denseTree(size: i32): Tree {
  const tree = new Tree(identity(size), newI32(size), newI32(size));
  for (let j = 0; j < size; j++) {
    tree.parent[j] = j + 1 < size ? j + 1 : NONE;
    tree.count[j] = size - j;
  }
  return tree;
}

/** The tree of AAᵀ with its rows in this order, in time nearly linear in A: neither AAᵀ nor its factor is formed. */
export function eliminationTree(matrix: Matrix, byRow: Matrix, order: I32): Tree {
  const size = order.length;
  const head = newI32(size).fill(NONE);
  const next = newI32(matrix.cols);
  const parent = findParents(byRow, order, head, next);
  const place = postorder(parent);
  const tree = new Tree(newI32(size), newI32(size), newI32(size));
  const columns = newI32(size);
  for (let j = 0; j < size; j++) {
    tree.order[place[j]] = order[j];
    tree.parent[place[j]] = parent[j] === NONE ? NONE : place[parent[j]];
    columns[place[j]] = head[j];
  }
  countColumns(tree, matrix, columns, next);
  return tree;
}

/** Liu's algorithm. Also links, in `head` and `next`, the columns of A whose first row is each node. */
function findParents(byRow: Matrix, order: I32, head: I32, next: I32): I32 {
  const start = byRow.start;
  const index = byRow.index;
  const parent = newI32(order.length).fill(NONE);
  const ancestor = newI32(order.length).fill(NONE);
  const latest = newI32(byRow.rows).fill(NONE);
  for (let i = 0; i < order.length; i++) {
    for (let p = start[order[i]], end = start[order[i] + 1]; p < end; p++) {
      const k = index[p];
      let j = latest[k];
      latest[k] = i;
      if (j === NONE) {
        next[k] = head[i];
        head[i] = k;
      }
      while (j !== NONE && j !== i) {
        const above = ancestor[j];
        ancestor[j] = i;
        if (above === NONE) parent[j] = i;
        j = above;
      }
    }
  }
  return parent;
}

/** Each node's place in a postorder. Parents come after their children, so two sweeps do without a stack. */
function postorder(parent: I32): I32 {
  const size = parent.length;
  const subtree = newI32(size).fill(1);
  for (let j = 0; j < size; j++) if (parent[j] !== NONE) subtree[parent[j]] += subtree[j];
  const place = newI32(size);
  const free = newI32(size);
  for (let j = size - 1, freeForRoots = size; j >= 0; j--) {
    const above = parent[j];
    place[j] = (above === NONE ? freeForRoots : free[above]) - 1;
    free[j] = place[j];
    if (above === NONE) freeForRoots -= subtree[j];
    else free[above] -= subtree[j];
  }
  return place;
}

/**
 * The method of Gilbert, Ng and Peyton. Row i of the factor is a subtree: each of its leaves adds one to the count of
 * all its ancestors, and the common ancestor of two successive leaves takes the duplicate back.
 */
function countColumns(tree: Tree, matrix: Matrix, head: I32, next: I32): void {
  const parent = tree.parent;
  const count = tree.count;
  const start = matrix.start;
  const index = matrix.index;
  const size = parent.length;
  const place = inverted(tree.order);
  const lowest = identity(size);
  const ancestor = identity(size);
  const lastLeaf = newI32(size).fill(NONE);
  for (let j = 0; j < size; j++) {
    if (lowest[j] === j) count[j]++;
    for (let k = head[j]; k !== NONE; k = next[k]) {
      for (let p = start[k], end = start[k + 1]; p < end; p++) {
        const i = place[index[p]];
        const leaf = lastLeaf[i];
        if (i === j || leaf >= lowest[j]) continue;
        lastLeaf[i] = j;
        count[j]++;
        if (leaf !== NONE) count[findRoot(ancestor, leaf)]--;
      }
    }
    const above = parent[j];
    if (above === NONE) continue;
    ancestor[j] = above;
    count[above] += count[j] - 1;
    if (lowest[j] < lowest[above]) lowest[above] = lowest[j];
  }
}

function findRoot(ancestor: I32, j: i32): i32 {
  while (ancestor[j] !== j) {
    ancestor[j] = ancestor[ancestor[j]];
    j = ancestor[j];
  }
  return j;
}
