// A cut meets every cycle an even number of times. So for a cycle C and an odd part F of it,
//
//     Σ over F of (1 − x) + Σ over C∖F of x  ≥  1.
//
// Barahona and Mahjoub (1986) find the violated ones as short paths between the two copies of a node in a doubled graph,
// where an edge either stays in its copy, at length x, or changes copies and joins F, at length 1 − x.
import type { Cut } from "../../index";
import { VIOLATION } from "../common/solving/branch-and-cut";
import type { SolveSeries } from "../common/solving/series";
import { type Edge, ShortestPaths } from "../common/structures/graph";
import { sum } from "../common/structures/lists";

/** Added to every length, so that of equally violated cycles the one with the fewest edges wins. */
const EDGE_PENALTY = 1e-12;
/** A node nearer than this to one without a violated cycle has none either. */
const NO_DISTANCE = VIOLATION / 4;
/** A call ends with this many, and the next one goes on from there. */
const MOST_CUTS = 1000;
/** Each edge has four arcs that stay in a copy, then four that change. */
const ARCS = 8;

const changesCopy = (arc: number) => arc % ARCS >= ARCS / 2;
const edgeOf = (arc: number) => Math.floor(arc / ARCS);

/** Node v has the copies 2v and 2v + 1. */
function doubled(edges: readonly Edge[]): { tails: Int32Array; heads: Int32Array } {
  const [tails, heads] = [new Int32Array(ARCS * edges.length), new Int32Array(ARCS * edges.length)];
  for (let arc = 0; arc < tails.length; arc++) {
    const { from, to } = edges[edgeOf(arc)];
    const copy = (arc >> 1) & 1;
    tails[arc] = 2 * (arc & 1 ? to : from) + copy;
    heads[arc] = 2 * (arc & 1 ? from : to) + (copy ^ Number(changesCopy(arc)));
  }
  return { tails, heads };
}

/** The path up to where it first meets both copies of a node, from the first of them: a simple odd cycle. */
function firstCycle(path: readonly number[], tails: Int32Array, heads: Int32Array): number[] {
  const left = new Map<number, number>();
  for (let k = 0; ; k++) {
    left.set(tails[path[k]] >> 1, k);
    const begin = left.get(heads[path[k]] >> 1);
    if (begin !== undefined) return path.slice(begin, k + 1);
  }
}

function toCut(cycle: readonly number[]): Cut {
  const coefficients = { index: cycle.map(edgeOf), value: cycle.map((arc) => (changesCopy(arc) ? 1 : -1)) };
  return { coefficients, max: sum(cycle, (arc) => (changesCopy(arc) ? 1 : 0)) - 1 };
}

/** The separation oracle for a graph without loops: the most violated cycle through each node in turn. */
export function cycleOracle(
  nodes: number,
  edges: readonly Edge[],
  { monitor, checkpoint }: SolveSeries,
): (x: Float64Array) => Cut[] {
  const { tails, heads } = doubled(edges);
  const paths = new ShortestPaths(2 * nodes, tails, heads);
  const length = new Float64Array(tails.length);
  let node = 0;
  return (x) => {
    for (let arc = 0; arc < length.length; arc++) {
      length[arc] = EDGE_PENALTY + Math.max(0, changesCopy(arc) ? 1 - x[edgeOf(arc)] : x[edgeOf(arc)]);
    }
    const cuts = new Map<string, Cut>();
    const cleared = new Uint8Array(nodes);
    const enough = () => cuts.size >= MOST_CUTS || (cuts.size > 0 && monitor.interruption());
    for (let left = nodes; left > 0 && !enough(); left--, node = (node + 1) % nodes) {
      if (cleared[node]) continue;
      checkpoint();
      const target = 2 * node + 1;
      paths.search(2 * node, length, { target, horizon: 1 - VIOLATION });
      if (paths.distance[target] === Infinity) {
        // At a whole point every node is at no distance, so this saves a search for each.
        for (const copy of paths.reachedNodes) if (paths.distance[copy] < NO_DISTANCE) cleared[copy >> 1] = 1;
        continue;
      }
      const cycle = firstCycle(paths.pathTo(target), tails, heads);
      const signed = cycle.map((arc) => 2 * edgeOf(arc) + Number(changesCopy(arc)));
      cuts.set(signed.sort((a, b) => a - b).join(), toCut(cycle));
    }
    return [...cuts.values()];
  };
}
