import type { Halfspace } from "./cut";
import type { Master } from "./master";
import type { Loop } from "./run";
import { T } from "./tune";

/** What the oracle made of a centre. */
export interface Finding<Source> {
  /** The cuts that the master did not know. */
  readonly cuts: Halfspace<Source>[];
  /** Whether the point is the best so far, so that the trust region should follow it. */
  readonly improved?: boolean;
  /** What to do with w. Unless given, it is lowered when no new cut is violated. */
  readonly level?: "lower" | "keep" | undefined;
}

/** A kind of problem, as the loop sees it: it asks the oracle about the master's point, or ends the loop. */
export type Examine<Query, Reply, Source> = (centred: boolean) => Loop<Query, Finding<Source> | undefined, Reply>;

/** w falls by the first factor, and by less and less of it each further time in a row. */
const FIRST_BETA = T.beta ?? 0.3;
const LEAST_BETA = T.least ?? 0.1;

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
    const bites = cuts.some((cut) => cut.excess(master.y) > 0);
    master.tighten();
    master.add(cuts);
    const lower = level !== "keep" && (!bites || (level === "lower" && master.depth < (T.dl ?? 1)));
    if (bites) beta = FIRST_BETA;
    if (improved || lower) {
      master.box.grow();
      master.box.follow();
    }
    if (T.log) console.log("   depth", master.depth);
    if (lower) master.lower(beta);
    else if (master.depth > (T.D ?? 1e9))
      master.iterate.scaleLevel(Math.min(T.up ?? 1.5, (master.depth / T.D) ** (T.g ?? 0.5)), 1, 1);
    else if (master.depth < (T.D0 ?? -1e9)) master.lower(T.b0 ?? 0.9);
    beta = lower ? Math.max(LEAST_BETA, beta * (T.acc ?? 0.5)) : FIRST_BETA;
  }
}
