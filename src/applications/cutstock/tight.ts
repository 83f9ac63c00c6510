// When the pieces fill a number of rolls almost exactly, a plan with so many can waste next to nothing. On wide rolls
// few patterns are that full, so they can be listed, which is far quicker than pricing them one by one.
import { type CuttingOrder, type Pieces, piecesOf } from "./order";

/** Listing gives up after this many steps, or this many patterns. */
const MOST_STEPS = 1e7;
const MOST_PATTERNS = 20_000;
/** It does not start if a roll could hold more pieces than this. */
const MOST_DEPTH = 8;

/** Every pattern that wastes at most this much, unless they are too many. */
export function tightPatterns(order: CuttingOrder, waste: number): Pieces[] | undefined {
  const { capacity, sizes, demand } = order;
  const smallest = sizes[sizes.length - 1];
  if (capacity >= (MOST_DEPTH + 1) * smallest) return undefined;
  const patterns: Pieces[] = [];
  const chosen: number[] = [];
  const left = demand.slice();
  let steps = 0;
  const extend = (from: number, room: number): boolean => {
    if (room <= waste && patterns.push(piecesOf(chosen)) > MOST_PATTERNS) return false;
    for (let k = order.firstFitting(from, room); k < sizes.length; k++) {
      // A piece must end the pattern, or leave room for another.
      if (room - sizes[k] > waste && room - sizes[k] < smallest) k = order.firstFitting(k, room - smallest);
      if (++steps > MOST_STEPS) return false;
      if (k === sizes.length || left[k] === 0) continue;
      left[k]--;
      chosen.push(k);
      if (!extend(k, room - sizes[k])) return false;
      chosen.pop();
      left[k]++;
    }
    return true;
  };
  return extend(0, capacity) ? patterns : undefined;
}
