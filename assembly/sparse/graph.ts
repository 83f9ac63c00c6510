import { Matrix } from "../model/matrix";
import { I32, lesser, newI32, resizedI32, toInt } from "../platform";
import { NONE } from "./lists";

/** The most pairs of rows that are listed one by one, beyond PAIRS_PER_ENTRY for each entry of A. It bounds memory. */
const PAIR_LIMIT: f64 = 4e7;
const PAIRS_PER_ENTRY: f64 = 8;
/** A column this short is always listed as pairs, which PAIRS_PER_ENTRY has room for. */
const LONGEST_ALWAYS_LISTED = 8;

/** An undirected graph: the neighbours of v are entries start[v] to start[v + 1] of `index`. */
export class Graph {
  size: i32;
  start: I32;
  index: I32;
  /** Nodes numbered from `size` on. Each stands for the edges among all its neighbours, and leads their lists. */
  cliques: i32 = 0;

  constructor(size: i32, start: I32, index: I32) {
    this.size = size;
    this.start = start;
    this.index = index;
  }
}

/** The pattern of AAᵀ. If that is too large to list, the longest columns of A stay cliques. */
export function rowGraph(matrix: Matrix, byRow: Matrix): Graph {
  const start = matrix.start;
  const size = matrix.rows;
  let longest = size;
  while (
    longest > LONGEST_ALWAYS_LISTED &&
    pairs(matrix, longest) > PAIR_LIMIT + PAIRS_PER_ENTRY * (matrix.nonzeros as f64)
  )
    longest >>= 1;
  const clique = newI32(matrix.cols);
  let nodes = size;
  for (let k = 0; k < matrix.cols; k++) if (start[k + 1] - start[k] > longest) clique[k] = nodes++;

  const room = toInt(lesser(pairs(matrix, longest), 4 * (matrix.nonzeros as f64)));
  const graph = new Graph(size, newI32(nodes + 1), newI32(room + size));
  graph.cliques = nodes - size;
  const seen = newI32(size).fill(NONE);
  for (let i = 0; i < size; i++) {
    reserve(graph, graph.start[i] + nodes);
    graph.start[i + 1] = listNeighbours(graph, i, matrix, byRow, clique, seen);
  }
  for (let k = 0; k < matrix.cols; k++) {
    if (clique[k] === 0) continue;
    let end = graph.start[clique[k]];
    reserve(graph, end + size);
    for (let p = start[k]; p < start[k + 1]; p++) graph.index[end++] = matrix.index[p];
    graph.start[clique[k] + 1] = end;
  }
  return graph;
}

/** Ordered pairs of rows in the columns of at most this length. */
function pairs(matrix: Matrix, longest: i32): f64 {
  const start = matrix.start;
  let total: f64 = 0;
  for (let k = 0; k < matrix.cols; k++) {
    const count = start[k + 1] - start[k];
    if (count <= longest) total += (count as f64) * ((count - 1) as f64);
  }
  return total;
}

function reserve(graph: Graph, length: i32): void {
  if (length > graph.index.length) graph.index = resizedI32(graph.index, 2 * length);
}

/** Returns where the list of row i ends. */
function listNeighbours(graph: Graph, i: i32, matrix: Matrix, byRow: Matrix, clique: I32, seen: I32): i32 {
  const start = matrix.start;
  const index = matrix.index;
  const columns = byRow.index;
  const list = graph.index;
  const from = byRow.start[i];
  const to = byRow.start[i + 1];
  let end = graph.start[i];
  if (graph.cliques > 0) for (let q = from; q < to; q++) if (clique[columns[q]] > 0) list[end++] = clique[columns[q]];
  seen[i] = i;
  for (let q = from; q < to; q++) {
    const k = columns[q];
    if (clique[k] > 0) continue;
    for (let p = start[k], last = start[k + 1]; p < last; p++) {
      // Written either way, so that no branch has to be guessed.
      const row = index[p];
      list[end] = row;
      end += seen[row] === i ? 0 : 1;
      seen[row] = i;
    }
  }
  return end;
}
