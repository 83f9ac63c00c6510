// Nested dissection: find a small set of vertices that cuts the graph in two, order it after both halves, and repeat in
// each half. No fill can then join the halves. This file only gives each vertex a tier, and greedy.ts orders the
// vertices within each.
//
// George, "Nested dissection of a regular finite element mesh" (1973).
import { greater, I32, newI32, resizedI32 } from "../platform";
import { isLate } from "../platform/deadline";
import { WeightedGraph } from "./coarsen";
import { Graph } from "./graph";
import { NONE } from "./lists";
import { bisect, SEPARATOR } from "./separator";

/** A part this small is left to the greedy ordering. */
const SMALLEST_PART: i32 = 200;
/** Nearly all the work of a factorisation is in the first few levels of separators. */
const LEVELS: i32 = 6;
/** A hub has this many times the mean degree, and at least this many neighbours. */
const HUB_RATIO: f64 = 10;
const LEAST_HUB: f64 = 60;

/** Nested dissection, as tiers for a greedy ordering: 0 for the parts, and later ones for each level of separators. */
export function dissectionTiers(graph: Graph, seed: i32): I32 {
  const tier = newI32(graph.size);
  const local = newI32(graph.size).fill(NONE);
  let parts: I32[] = [withoutHubs(graph, tier)];
  for (let level = LEVELS; level > 0; level--) {
    const halves: I32[] = [];
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (part.length <= SMALLEST_PART || isLate()) continue;
      const bisection = bisect(subgraph(graph, part, local), seed);
      const first = newI32(bisection.total[0]);
      const second = newI32(bisection.total[1]);
      for (let v = 0, a = 0, b = 0; v < part.length; v++) {
        if (bisection.side[v] === SEPARATOR) tier[part[v]] = level;
        else if (bisection.side[v] === 0) first[a++] = part[v];
        else second[b++] = part[v];
      }
      halves.push(first);
      halves.push(second);
    }
    parts = halves;
  }
  return tier;
}

/**
 * A hub meets vertices all over the graph, and would hide every small separator. It goes last, and the rest are listed.
 */
function withoutHubs(graph: Graph, tier: I32): I32 {
  const start = graph.start;
  const limit = greater(HUB_RATIO * ((start[graph.size] as f64) / (graph.size as f64)), LEAST_HUB);
  const rest = newI32(graph.size);
  let count = 0;
  for (let v = 0; v < graph.size; v++) {
    if (((start[v + 1] - start[v]) as f64) > limit) tier[v] = LEVELS + 1;
    else rest[count++] = v;
  }
  return resizedI32(rest, count);
}

/** The graph among these vertices, with unit weights. `local` is NONE everywhere, before and after. */
function subgraph(graph: Graph, vertices: I32, local: I32): WeightedGraph {
  const start = graph.start;
  const index = graph.index;
  let edges = 0;
  for (let v = 0; v < vertices.length; v++) {
    local[vertices[v]] = v;
    edges += start[vertices[v] + 1] - start[vertices[v]];
  }
  const part = new WeightedGraph(vertices.length, edges);
  for (let v = 0, used = 0; v < vertices.length; v++) {
    for (let p = start[vertices[v]], end = start[vertices[v] + 1]; p < end; p++) {
      if (local[index[p]] === NONE) continue;
      part.index[used] = local[index[p]];
      part.edgeWeight[used++] = 1;
    }
    part.start[v + 1] = used;
    part.weight[v] = 1;
  }
  for (let v = 0; v < vertices.length; v++) local[vertices[v]] = NONE;
  return part;
}
