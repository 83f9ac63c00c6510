// The outer loop of the interior point cutting plane method. It maximises bᵀy over a convex set that an oracle
// describes by cuts. The master (master.ts) holds some of those, with slacks s. Its centre at level w is the y that
// maximises bᵀy + w Σ ln sⱼ, and tends to its optimum as w falls to 0.
//
// 1. Take Newton steps until y is near the centre.
// 2. If y violates cuts in the pool, bring them back and go to 1.
// 3. Ask the oracle at y, and add its cuts.
// 4. If y violates none of them, or only by a little, multiply w by β < 1. Go to 1.
//
// Mitchell, Andersen, Roos and Terlaky, "A Homogeneous Self-Dual Interior Point Cutting Plane Method" (1998), which is
// "the paper" in this folder. docs/cutting-planes.md lists what differs from it.
import type { Loop } from "../coroutine/run";
import type { Halfspace } from "../cuts/cut";
import type { Master } from "./master";

/** What the oracle said of a centre. */
export interface Finding<Source> {
  /** The cuts that the master did not know. */
  readonly cuts: Halfspace<Source>[];
  /** Whether the point is the best so far, so that the trust region should follow it. */
  readonly improved?: boolean;
  /** "keep" holds w in any case. "lower" lets it fall although y violates cuts, unless they are deep. */
  readonly level?: "lower" | "keep" | undefined;
}

/** A kind of problem, as the loop sees it: it asks the oracle about the master's point, or ends the loop. */
type Examine<Query, Reply, Source> = (centred: boolean) => Loop<Query, Finding<Source> | undefined, Reply>;

/** β starts here, and halves with each further centre in a row that violates no cut. */
const FIRST_BETA = 0.3;
/** The least β: one Newton step can still reach the new centre after w falls by this factor. */
const LEAST_BETA = 0.1;
/** A cut is deep when the point violates it by this many Dikin radii. */
const DEEP = 1;

/** Runs until `examine` returns nothing. */
export function* cuttingLoop<Query, Reply, Source>(
  master: Master<Source>,
  examine: Examine<Query, Reply, Source>,
): Loop<Query, void, Reply> {
  let beta = FIRST_BETA;
  for (;;) {
    const centred = master.centre();
    if (centred && master.recall()) continue;
    const finding = yield* examine(centred);
    if (finding === undefined) return;
    const { cuts, improved, level } = finding;
    const violated = cuts.some((cut) => cut.excess(master.y) > 0);
    master.tighten();
    const depth = master.add(cuts);
    const lower = level !== "keep" && (!violated || (level === "lower" && depth < DEEP));
    if (improved || lower) master.follow();
    if (violated) beta = FIRST_BETA;
    if (lower) {
      master.lower(beta);
      beta = Math.max(LEAST_BETA, beta / 2);
    }
  }
}
