import { VIOLATION } from "../common/branch-and-cut";
import { sum } from "../common/lists";
import { Support } from "./support";

/** A tour crosses the borders of these sets of cities at least `least` times in all. */
export interface Crossing {
  readonly sets: readonly (readonly number[])[];
  readonly least: number;
}

/** Combs are optional, and one that is violated by less is not worth its row. */
const COMB_VIOLATION = 0.01;

const isFull = (weight: number) => weight >= 1 - VIOLATION / 10;

/** Merges the ends of full edges that pass the test, for as long as there are any. */
function shrink(support: Support, allows: (a: number, b: number) => boolean): void {
  for (let merged = true; merged; ) {
    merged = false;
    for (const [node, around] of support.links) {
      for (const [other, weight] of around) {
        if (!isFull(weight) || support.links.size <= 2 || !allows(node, other)) continue;
        support.merge(node, other);
        merged = true;
      }
    }
  }
}

/** Every set of cities must be entered and left. If any is not, this finds one. It uses up the support. */
export function subtours(support: Support): Crossing[] {
  let sets: (readonly number[])[] = support.components(() => true);
  if (sets.length === 1) {
    // Padberg and Rinaldi: when a node's border weighs 2, no light cut is lost by merging it along a full edge.
    const isLight = (node: number) => sum(support.around(node).values(), (weight) => weight) < 2 - VIOLATION;
    shrink(support, (a, b) => !isLight(a) && !isLight(b));
    const light = [...support.links.keys()].filter(isLight).map((node) => support.inside(node));
    sets = [...new Set([...light, ...support.lightCuts(2 - VIOLATION)])];
  }
  return sets.map((set) => ({ sets: [set], least: 2 }));
}

/**
 * The best teeth for a handle, if they make a violated comb: an odd number of the edges that leave it, such that
 *
 *     Σ over the teeth of (1 − x) + Σ over the other edges that leave it of x  <  1.
 */
function combOn(support: Support, handle: readonly number[]): Crossing | undefined {
  const within = new Set(handle);
  const border = handle.flatMap((node) =>
    [...support.around(node)].filter(([other]) => !within.has(other)).map(([other, x]) => ({ node, other, x })),
  );
  if (border.length < 3) return undefined;
  const teeth = new Set(border.filter(({ x }) => x > 0.5));
  if (teeth.size % 2 === 0) {
    const unsure = border.reduce((a, b) => (Math.abs(a.x - 0.5) <= Math.abs(b.x - 0.5) ? a : b));
    if (!teeth.delete(unsure)) teeth.add(unsure);
  }
  const weight = sum(border, (edge) => (teeth.has(edge) ? 1 - edge.x : edge.x));
  if (teeth.size < 3 || weight > 1 - COMB_VIOLATION) return undefined;
  const sets = [handle, ...[...teeth].map(({ node, other }) => [node, other])];
  return { sets: sets.map((nodes) => nodes.flatMap((node) => support.inside(node))), least: 3 * teeth.size + 1 };
}

/** Handles to try: each part that the fractional edges connect, and its light cuts under the weights min(x, 1 − x). */
function handles(support: Support): (readonly number[])[] {
  const parts = support.components((weight) => !isFull(weight)).filter((part) => part.length >= 3);
  return parts.flatMap((part) => {
    const doubt = new Support(part);
    for (const node of part) {
      for (const [other, x] of support.around(node)) {
        if (node < other && !isFull(x)) doubt.connect(node, other, Math.min(x, 1 - x));
      }
    }
    return [part, ...doubt.lightCuts(1).filter((side) => side.length >= 3)];
  });
}

/** Blossoms of the support, and those of a shrunken support, which are combs. It uses up the support. */
export function combs(support: Support): Crossing[] {
  const blossoms = () => handles(support).flatMap((handle) => combOn(support, handle) ?? []);
  const found = blossoms();
  // Padberg and Grötschel: a full edge whose ends together send a full unit to a third node.
  shrink(support, (a, b) =>
    [...support.around(a)].some(([third, x]) => third !== b && isFull(x + (support.around(b).get(third) ?? 0))),
  );
  return [...found, ...blossoms()];
}
