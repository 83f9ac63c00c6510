import type { Edge } from "../common/structures/graph";
import { range } from "../common/structures/lists";

/** Less flow than this is rounding error. */
const LEAST_FLOW = 1e-9;

/**
 * The support graph of a point: its edges with x > 0, weighted by x. A node may stand for several merged cities. Each
 * edge is an arc in both directions.
 */
export class Support {
  /** The arcs that leave a node are `start[node]` and on. */
  readonly start: Int32Array;
  readonly heads: Int32Array;
  readonly weights: Float64Array;
  /** The arc in the other direction. */
  private readonly opposite: Int32Array;

  /** `ends` has two nodes for each edge, and no edge twice. */
  private constructor(
    readonly members: readonly (readonly number[])[],
    ends: readonly number[],
    weights: readonly number[],
  ) {
    const start = new Int32Array(members.length + 1);
    for (const node of ends) start[node]++;
    for (let node = 0; node < members.length; node++) start[node + 1] += start[node];
    this.start = start;
    this.heads = new Int32Array(ends.length);
    this.opposite = new Int32Array(ends.length);
    this.weights = new Float64Array(ends.length);
    for (let e = 0; e < weights.length; e++) {
      const [a, b] = [ends[2 * e], ends[2 * e + 1]];
      const [forth, back] = [--start[a], --start[b]];
      this.heads[forth] = b;
      this.heads[back] = a;
      this.opposite[forth] = back;
      this.opposite[back] = forth;
      this.weights[forth] = this.weights[back] = weights[e];
    }
  }

  /** The edges that x uses, with a node for each city. */
  static of(cities: number, edges: readonly Edge[], x: Float64Array): Support {
    const ends: number[] = [];
    const weights: number[] = [];
    for (let e = 0; e < x.length; e++) {
      if (x[e] <= LEAST_FLOW) continue;
      ends.push(edges[e].from, edges[e].to);
      weights.push(x[e]);
    }
    return new Support(
      range(cities).map((city) => [city]),
      ends,
      weights,
    );
  }

  get size(): number {
    return this.members.length;
  }

  citiesOf(nodes: readonly number[]): number[] {
    const cities: number[] = [];
    for (const node of nodes) for (const city of this.members[node]) cities.push(city);
    return cities;
  }

  /** The weight of the edges at a node. */
  border(node: number): number {
    let total = 0;
    for (let p = this.start[node]; p < this.start[node + 1]; p++) total += this.weights[p];
    return total;
  }

  /** The weight of the edge between two nodes, or 0. */
  between(a: number, b: number): number {
    for (let p = this.start[a]; p < this.start[a + 1]; p++) if (this.heads[p] === b) return this.weights[p];
    return 0;
  }

  /** The graph after each node has merged with at most one neighbour that `merges` accepts. Itself if none has. */
  merged(merges: (a: number, b: number, weight: number) => boolean): Support {
    const { start, heads, weights, size } = this;
    const groupOf = new Int32Array(size).fill(-1);
    const groups: number[][] = [];
    for (let a = 0; a < size; a++) {
      if (groupOf[a] >= 0) continue;
      const group = [a];
      for (let p = start[a]; p < start[a + 1] && group.length === 1; p++) {
        if (groupOf[heads[p]] < 0 && merges(a, heads[p], weights[p])) group.push(heads[p]);
      }
      for (const node of group) groupOf[node] = groups.length;
      groups.push(group);
    }
    if (groups.length === size) return this;

    const ends: number[] = [];
    const sums: number[] = [];
    // For each group, its latest edge to an earlier one.
    const latest = new Int32Array(groups.length).fill(-1);
    groups.forEach((group, own) => {
      const first = sums.length;
      for (const node of group) {
        for (let p = start[node]; p < start[node + 1]; p++) {
          const other = groupOf[heads[p]];
          if (other <= own) continue;
          if (latest[other] < first) {
            latest[other] = sums.push(0) - 1;
            ends.push(own, other);
          }
          sums[latest[other]] += weights[p];
        }
      }
    });
    return new Support(
      groups.map((group) => (group.length === 1 ? this.members[group[0]] : this.citiesOf(group))),
      ends,
      sums,
    );
  }

  /** The nodes of each part that arcs with some capacity connect. */
  components(capacity: Float64Array): number[][] {
    const { start, heads } = this;
    const seen = new Uint8Array(this.size);
    const parts: number[][] = [];
    for (let root = 0; root < this.size; root++) {
      if (seen[root]) continue;
      seen[root] = 1;
      const part = [root];
      for (const node of part) {
        for (let p = start[node]; p < start[node + 1]; p++) {
          if (capacity[p] <= LEAST_FLOW || seen[heads[p]]) continue;
          seen[heads[p]] = 1;
          part.push(heads[p]);
        }
      }
      parts.push(part);
    }
    return parts;
  }

  /**
   * One side of each of the cuts of a connected part that Gusfield's algorithm (1990) meets, as far as they have less
   * capacity than the limit. A minimum cut is among them. It yields nothing for a flow that finds no such cut.
   */
  *lightCuts(part: readonly number[], capacity: Float64Array, limit: number): Generator<number[] | undefined> {
    const { start, heads, opposite } = this;
    const partner = new Int32Array(this.size).fill(part[0]);
    // Nodes that no light cut parts are merged, so that most flows end at a neighbour.
    const mergedInto = new Int32Array(this.size).fill(-1);
    mergedInto[part[0]] = part[0];
    const room = capacity.slice();
    const arriving = new Int32Array(this.size);
    const seenAt = new Int32Array(this.size);
    let [search, reached] = [0, -1];
    /** The nodes that can be reached from the source, unless the sink can. */
    const reach = (source: number, sink: number): number[] | undefined => {
      const side = [source];
      seenAt[source] = ++search;
      for (let k = 0; k < side.length; k++) {
        for (let p = start[side[k]], end = start[side[k] + 1]; p < end; p++) {
          const next = heads[p];
          if (room[p] <= LEAST_FLOW || seenAt[next] === search) continue;
          seenAt[next] = search;
          arriving[next] = p;
          reached = next;
          if (mergedInto[next] === sink) return undefined;
          side.push(next);
        }
      }
      return side;
    };
    for (const source of part.slice(1)) {
      const sink = partner[source];
      const used: number[] = [];
      let side: number[] | undefined;
      for (let flow = 0; flow < limit && !side; ) {
        side = reach(source, sink);
        if (side) break;
        const first = used.length;
        let amount = Infinity;
        for (let node = reached; node !== source; node = heads[opposite[arriving[node]]]) {
          used.push(arriving[node]);
          amount = Math.min(amount, room[arriving[node]]);
        }
        for (let k = first; k < used.length; k++) {
          room[used[k]] -= amount;
          room[opposite[used[k]]] += amount;
        }
        flow += amount;
      }
      for (const p of used) room[p] = room[opposite[p]] = capacity[p];
      mergedInto[source] = side ? source : sink;
      for (const node of side ?? []) if (partner[node] === sink) partner[node] = source;
      yield side;
    }
  }
}
