import type { Loop } from "../coroutine/run";
import type { Halfspace } from "../cuts/cut";
import type { Master } from "./master";

/** What the oracle made of a centre. */
export interface Finding<Source> {
  /** The cuts that the master did not know. */
  readonly cuts: Halfspace<Source>[];
  /** Whether the point is the best so far, so that the trust region should follow it. */
  readonly improved?: boolean;
  /** "keep" holds w in any case. "lower" lets it fall although cuts are violated, if they are not deep. */
  readonly level?: "lower" | "keep" | undefined;
}

/** A kind of problem, as the loop sees it: it asks the oracle about the master's point, or ends the loop. */
type Examine<Query, Reply, Source> = (centred: boolean) => Loop<Query, Finding<Source> | undefined, Reply>;

/** β starts here, and halves with each further centre in a row that no cut touches. */
const FIRST_BETA = 0.3;
/** One Newton step can still follow a fall by this factor. */
const LEAST_BETA = 0.1;
/** A cut is deep when the point violates it by this many Dikin radii. */
const DEEP = 1;

/** The outer loop: centre, ask the oracle, add its cuts, and lower w when they do not cut the centre off. */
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
