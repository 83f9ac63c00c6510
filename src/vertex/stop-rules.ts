// When row generation should leave the vertices for centres, and when it should come back.
//
// On a polyhedron Kelley's method ends soon. On a curved set it hardly converges, and the sign of that is that its cuts
// stay as deep as they were. But the cuts of a combinatorial problem also stay deep, until the last one. A few calls at
// centres tell the two apart, since there only the curved set gives dense cuts. Sparse cuts cost the simplex so little
// that it then gets a call for each variable.

import type { Halfspace } from "../cuts/cut";
import { countEntries, type Entries } from "../cuts/entries";
import { norm } from "../numeric/numbers";

/** The deepest cut must halve within this many calls, and one more for each known row, which vertices handle better. */
const HALVING_CALLS = 10;
/** A cut on less than this share of the variables is sparse. */
const SPARSE = 0.1;
/** Centres judge whether the cuts are sparse after this many calls that gave any. */
const TRIAL_CALLS = 5;
/** Vertices get a call for each variable, and this many more. */
const SPARE_CALLS = 100;
/** Beyond this many variables a Newton step is too dear, and vertices get all the calls that they need. */
const MOST_CENTRAL = 1000;
/** Proximal centres hold this many known rows, however many variables there are. */
const MOST_ROWS = 400;

/** Watches the oracle's replies, and says when to stop asking at one kind of point. */
export interface StopRule {
  readonly isOver: boolean;
  note(cuts: readonly Halfspace<unknown>[], x: Float64Array): void;
}

export function forCalls(most: number): StopRule {
  let calls = 0;
  return {
    get isOver() {
      return calls >= most;
    },
    note: () => void calls++,
  };
}

export function forEachVariable(variables: number): StopRule {
  return forCalls(variables > MOST_CENTRAL ? Infinity : variables + SPARE_CALLS);
}

/** For vertices: goes on while the cuts get shallower, or while centres would cost too much. */
export function whileCutsShrink(variables: number, knownRows: number): StopRule {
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

/** For centres: goes on unless the cuts turn out to be sparse. */
export function whileCutsAreDense(variables: number): StopRule {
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
