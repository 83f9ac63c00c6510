// One variable for each pair i < j, which is 1 when i comes before j.

import type { Cut } from "../../index";
import { VIOLATION } from "../common/solving/branch-and-cut";
import { Shortlist } from "../common/structures/lists";

/** Cuts that share a pair say much the same, so a round takes only this many with any one pair. */
const CUTS_PER_PAIR = 2;
/** A fair share of all n³/6 triangles can be violated at once, which would not fit in memory. */
const CANDIDATES_PER_PAIR = 8;
const SIGNS = [1, 1, -1];

/** The variable of the pair i < j. */
export function pair(i: number, j: number): number {
  return (j * (j - 1)) / 2 + i;
}

/** No three items form a cycle: 0 ≤ x(i,j) + x(j,k) − x(i,k) ≤ 1. The most violated come first. */
export function violatedTriangles(size: number, x: Float64Array, checkpoint: () => void): Cut[] {
  const found = new Shortlist<number[]>(CANDIDATES_PER_PAIR * x.length, -VIOLATION);
  for (let k = 2; k < size; k++) {
    checkpoint();
    const toK = pair(0, k);
    for (let j = 1; j < k; j++) {
      const toJ = pair(0, j);
      const jk = x[toK + j];
      for (let i = 0; i < j; i++) {
        const slack = 0.5 - Math.abs(x[toJ + i] + jk - x[toK + i] - 0.5);
        if (slack < found.limit) found.offer([toJ + i, toK + j, toK + i], slack);
      }
    }
  }

  const uses = new Uint8Array(x.length);
  const cuts: Cut[] = [];
  for (const index of found.best()) {
    if (index.some((variable) => uses[variable] >= CUTS_PER_PAIR)) continue;
    for (const variable of index) uses[variable]++;
    cuts.push({ coefficients: { index, value: SIGNS }, min: 0, max: 1 });
  }
  return cuts;
}
