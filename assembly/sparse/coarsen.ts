// Coarsening for separator.ts: each vertex is matched with the neighbour that it has the heaviest edge to, and each
// pair becomes one vertex.
import { I32, newI32, scrambled } from "../platform";
import { Graph } from "./graph";
import { NONE, sortedByKey } from "./lists";

/** A graph whose vertices and edges each stand for several of a finer one. */
export class WeightedGraph extends Graph {
  weight: I32;
  edgeWeight: I32;
  /** After `coarsened`: the vertex of the coarser graph that holds each of these. */
  merged: I32;

  constructor(size: i32, edges: i32) {
    super(size, newI32(size + 1), newI32(edges));
    this.weight = newI32(size);
    this.edgeWeight = newI32(edges);
    this.merged = newI32(size);
  }

  /** Contracts a matching of heavy edges, making no vertex heavier than the limit. */
  coarsened(limit: i32, seed: i32): WeightedGraph {
    const mate = this.match(limit, seed);
    const merged = this.merged;
    let size = 0;
    for (let v = 0; v < this.size; v++) if (mate[v] >= v) merged[v] = merged[mate[v]] = size++;
    const coarse = new WeightedGraph(size, this.start[this.size]);
    const slot = newI32(size).fill(NONE);
    for (let v = 0; v < this.size; v++) {
      if (mate[v] < v) continue;
      coarse.start[merged[v] + 1] = coarse.start[merged[v]];
      this.contract(v, coarse, slot);
      if (mate[v] !== v) this.contract(mate[v], coarse, slot);
    }
    return coarse;
  }

  /** Vertices of low degree choose first, while they still have a choice. A vertex left single is its own mate. */
  private match(limit: i32, seed: i32): I32 {
    const start = this.start;
    const index = this.index;
    const weight = this.weight;
    const edgeWeight = this.edgeWeight;
    const turn = newI32(this.size);
    for (let v = 0; v < this.size; v++) {
      const degree = start[v + 1] - start[v];
      turn[v] = 16 * (32 - (Math.clz32(degree) as i32)) + (draw(v + seed) & 15);
    }
    const order = sortedByKey(turn, 16 * 33);
    const mate = newI32(this.size).fill(NONE);
    for (let k = 0; k < this.size; k++) {
      const v = order[k];
      if (mate[v] !== NONE) continue;
      const room = limit - weight[v];
      let best = v;
      let heaviest = 0;
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        const u = index[p];
        if (edgeWeight[p] <= heaviest || mate[u] !== NONE || weight[u] > room) continue;
        best = u;
        heaviest = edgeWeight[p];
      }
      mate[v] = best;
      mate[best] = v;
    }
    return mate;
  }

  /** Adds v to the last vertex of the coarse graph. slot[u] is where u was last listed as a neighbour. */
  private contract(v: i32, coarse: WeightedGraph, slot: I32): void {
    const index = this.index;
    const edgeWeight = this.edgeWeight;
    const merged = this.merged;
    const toIndex = coarse.index;
    const toWeight = coarse.edgeWeight;
    const c = merged[v];
    const from = coarse.start[c];
    let used = coarse.start[c + 1];
    for (let p = this.start[v], end = this.start[v + 1]; p < end; p++) {
      const u = merged[index[p]];
      if (u === c) continue;
      if (slot[u] < from) {
        slot[u] = used;
        toIndex[used++] = u;
      }
      toWeight[slot[u]] += edgeWeight[p];
    }
    coarse.start[c + 1] = used;
    coarse.weight[c] += this.weight[v];
  }
}

/** A number from 0 up that looks random, but is the same in every run. */
export function draw(k: i32): i32 {
  return (scrambled(k) >> 8) & 0x7fffff;
}
