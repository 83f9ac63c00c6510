// The cuts of the tour problem. The "border" of a set of cities is the edges that leave it, and an edge is "full" at x
// = 1.
//
// - A subtour cut says that a border weighs at least 2. Minimum cuts find the violated ones exactly.
// - A comb has a set called the handle, and an odd number k ≥ 3 of disjoint sets, the teeth, that each lie partly in
//   it. Their borders weigh at least 3k + 1 in all. A blossom is a comb whose teeth are single edges. Combs are found
//   by heuristics, as blossoms of graphs in which cities have been merged.
import { VIOLATION } from "../common/solving/branch-and-cut";
import { range } from "../common/structures/lists";
import type { Support } from "./support";

/** A tour crosses the borders of these sets of cities at least `least` times in all. A comb's first is its handle. */
export interface Crossing {
  readonly sets: readonly (readonly number[])[];
  readonly least: number;
}

/** Combs are optional, and one that is violated by less is not worth its row. */
export const COMB_VIOLATION = 0.01;

const isFull = (weight: number) => weight >= 1 - VIOLATION / 10;

/** Every set of cities must be entered and left. If any is not, this finds one, and more until `stop` says so. */
export function subtours(whole: Support, stop: () => unknown): Crossing[] {
  const sets: (readonly number[])[] = whole.components(whole.weights);
  if (sets.length === 1) {
    const light = new Set<readonly number[]>();
    // Padberg and Rinaldi: when a node's border weighs 2, no light cut is lost by merging it along a full edge.
    let support = whole;
    for (let before: Support | undefined; support !== before && support.size > 3; ) {
      const graph: Support = support;
      const isLight = range(graph.size).map((node) => graph.border(node) < 2 - VIOLATION);
      for (const [node, flag] of isLight.entries()) if (flag) light.add(graph.members[node]);
      [before, support] = [graph, graph.merged((a, b, weight) => isFull(weight) && !isLight[a] && !isLight[b])];
    }
    sets.splice(0, 1, ...light);
    for (const side of support.lightCuts(support.components(support.weights)[0], support.weights, 2 - VIOLATION)) {
      if (side && !(side.length === 1 && light.has(support.members[side[0]]))) sets.push(support.citiesOf(side));
      if (sets.length > 0 && stop()) break;
    }
  }
  return sets.map((set) => ({ sets: [set], least: 2 }));
}

/**
 * The best teeth for a handle, if they make a violated blossom: an odd number of the edges that leave it, such that
 *
 *     Σ over the teeth of (1 − x) + Σ over the other edges that leave it of x  <  1.
 */
function blossomOn(support: Support, handle: readonly number[], within: Uint8Array): Crossing | undefined {
  const { start, heads, weights } = support;
  const border: { node: number; other: number; x: number }[] = [];
  for (const node of handle) within[node] = 1;
  for (const node of handle) {
    for (let p = start[node]; p < start[node + 1]; p++)
      if (!within[heads[p]]) border.push({ node, other: heads[p], x: weights[p] });
  }
  for (const node of handle) within[node] = 0;
  if (border.length < 3) return undefined;
  const teeth = new Set(border.filter(({ x }) => x > 0.5));
  if (teeth.size % 2 === 0) {
    const unsure = border.reduce((a, b) => (Math.abs(a.x - 0.5) <= Math.abs(b.x - 0.5) ? a : b));
    if (!teeth.delete(unsure)) teeth.add(unsure);
  }
  const weight = border.reduce((total, edge) => total + (teeth.has(edge) ? 1 - edge.x : edge.x), 0);
  if (teeth.size < 3 || weight > 1 - COMB_VIOLATION) return undefined;
  const inHandle = new Set(handle);
  const isLarge = 2 * handle.length > support.size;
  const smaller = isLarge ? range(support.size).filter((node) => !inHandle.has(node)) : handle;
  const sets = [smaller, ...[...teeth].map(({ node, other }) => [node, other])];
  return { sets: sets.map((nodes) => support.citiesOf(nodes)), least: 3 * teeth.size + 1 };
}

/**
 * Blossoms of a support in which every node's border weighs 2. Where nodes are sets of cities, they are combs. The
 * handles to try are the light cuts under the weights min(x, 1 − x) (Letchford, Reinelt and Theis, 2008).
 */
export function blossoms(support: Support, stop: () => unknown): Crossing[] {
  const fractionality = support.weights.map((x) => (isFull(x) ? 0 : Math.min(x, 1 - x)));
  const within = new Uint8Array(support.size);
  const found: Crossing[] = [];
  const attempt = (handle: readonly number[] | undefined) => {
    const blossom = handle && handle.length >= 3 && blossomOn(support, handle, within);
    if (blossom) found.push(blossom);
  };
  for (const part of support.components(fractionality)) {
    attempt(part);
    if (part.length < 4 || stop()) continue;
    for (const side of support.lightCuts(part, fractionality, 1 - COMB_VIOLATION)) attempt(side);
  }
  return found;
}

/** Padberg and Grötschel's shrinking: merges the ends of each full edge that together send a full unit to a third node. */
export function shrunken(whole: Support): Support {
  for (let support = whole; ; ) {
    const graph = support;
    const { start, heads, weights } = graph;
    const sendsUnit = (a: number, b: number): boolean => {
      for (let p = start[a]; p < start[a + 1]; p++) {
        if (heads[p] !== b && isFull(weights[p] + graph.between(b, heads[p]))) return true;
      }
      return false;
    };
    support = graph.merged((a, b, weight) => isFull(weight) && (sendsUnit(a, b) || sendsUnit(b, a)));
    if (support === graph) return support;
  }
}

/** Merges the ends of this share of the full edges, which may hide some combs and reveal others. */
export function mergedAtRandom(support: Support, share: number, random: () => number): Support {
  return shrunken(support.merged((_a, _b, weight) => isFull(weight) && random() < share));
}
