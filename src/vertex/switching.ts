// When row generation should leave the vertices for centres, and when it should come back.
//
// Vertices settle a polyhedron soon, and a curved set hardly ever: there the cuts stay as deep as they were. But so do
// those of a combinatorial problem, until the last one. Centres tell the two apart in a few calls, as only the curved set
// has dense cuts there. Sparse ones cost the simplex so little that it gets a call for each variable.

import type { Halfspace } from "../cuts/cut";
import { countEntries, type Entries } from "../cuts/entries";
import { norm } from "../numeric/numbers";

/** The deepest cut must halve within this many calls, and one more for each known row, which vertices handle better. */
const HALVING_CALLS = 10;
/** Cuts on less than this share of the variables are sparse. Centres decide that after so many calls with cuts. */
const SPARSE = 0.1;
const TRIAL_CALLS = 5;
/** Vertices get a call for each variable and so many more, and all that they need beyond the second size. */
const SPARE_CALLS = 100;
const MOST_CENTRAL = 1000;
/** Centres hold this many dense rows, however many variables there are. */
const MOST_ROWS = 400;

/** Watches the oracle's replies, and says when one kind of point has had its turn. */
export interface Patience {
  readonly isOver: boolean;
  note(cuts: readonly Halfspace<unknown>[], x: Float64Array): void;
}

export function forCalls(most: number): Patience {
  let calls = 0;
  return {
    get isOver() {
      return calls >= most;
    },
    note: () => void calls++,
  };
}

export function forEachVariable(variables: number): Patience {
  return forCalls(variables > MOST_CENTRAL ? Infinity : variables + SPARE_CALLS);
}

/** For vertices. */
export function whileCutsShrink(variables: number, knownRows: number): Patience {
  const longest = forEachVariable(variables);
  let [calls, count, halvedAt, halved] = [0, 0, 0, Infinity];
  return {
    get isOver() {
      const isAffordable = variables <= MOST_CENTRAL || (knownRows <= MOST_ROWS && count < SPARSE * variables * calls);
      return longest.isOver || (isAffordable && calls - halvedAt >= HALVING_CALLS + knownRows);
    },
    note(cuts, x) {
      longest.note(cuts, x);
      calls++;
      count += cuts.length;
      const depth = cuts.reduce((most, cut) => Math.max(most, cut.excess(x) / norm(cut.value)), 0);
      // A point that passes, as on the way along a ray, says nothing of how deep the cuts are.
      if (depth > 0 && depth < halved / 2) [halved, halvedAt] = [depth, calls];
    },
  };
}

/** For centres. */
export function whileCutsAreDense(variables: number): Patience {
  let [calls, count, entries] = [0, 0, 0];
  return {
    get isOver() {
      return calls >= TRIAL_CALLS && entries < SPARSE * variables * count;
    },
    note(cuts: readonly Entries[]) {
      calls += Math.sign(cuts.length);
      count += cuts.length;
      entries += countEntries(cuts);
    },
  };
}
