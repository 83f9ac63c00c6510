import { Heap } from "../../model/heap";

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

/** Dijkstra's algorithm on a fixed directed graph, for lengths that change. */
export class ShortestPaths {
  /** From the source of the last search. Infinity where it did not reach. */
  readonly distance: Float64Array;
  private readonly arriving: Int32Array;
  private readonly leaving: number[][];
  private readonly heads: Int32Array;

  constructor(
    nodes: number,
    private readonly arcs: readonly Edge[],
  ) {
    this.distance = new Float64Array(nodes);
    this.arriving = new Int32Array(nodes);
    this.leaving = Array.from({ length: nodes }, () => []);
    this.heads = Int32Array.from(arcs, ({ to }) => to);
    for (const [arc, { from }] of arcs.entries()) this.leaving[from].push(arc);
  }

  search(source: number, length: Float64Array, { target = -1, horizon = Infinity, firstThrough = 0 }: Search): void {
    const { distance, arriving, leaving, heads } = this;
    distance.fill(Infinity);
    distance[source] = 0;
    arriving[source] = -1;
    const queue = new Heap<{ node: number; reached: number }>((a, b) => a.reached < b.reached);
    queue.push({ node: source, reached: 0 });
    for (let top = queue.pop(); top && top.node !== target; top = queue.pop()) {
      const { node, reached } = top;
      if (reached > distance[node] || (node < firstThrough && node !== source)) continue;
      for (const arc of leaving[node]) {
        const next = heads[arc];
        const further = reached + length[arc];
        if (further >= distance[next] || further >= horizon) continue;
        distance[next] = further;
        arriving[next] = arc;
        queue.push({ node: next, reached: further });
      }
    }
  }

  /** The arcs from the source to a node that the last search reached. */
  pathTo(node: number): number[] {
    const path: number[] = [];
    for (let arc = this.arriving[node]; arc >= 0; arc = this.arriving[this.arcs[arc].from]) path.push(arc);
    return path.reverse();
  }
}
