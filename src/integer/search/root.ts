// The root node, where work pays off in the whole tree. One round of cuts is:
//
// 1. Solve the relaxation, and fix the variables whose reduced costs rule them out.
// 2. Probe the fractional binaries, which may fix more (Savelsbergh, 1994).
// 3. Run every separator, and add the best of the violated cuts.
// 4. Solve again, and drop the cuts that have been slack for a while.
import type { MasterRow } from "../../cuts/cut";
import { solveLp } from "../../lp/solve";
import type { Heuristics } from "../heuristics";
import type { SearchProblem } from "../problem/problem";
import type { Outcome } from "../relaxation";
import type { SearchLoop } from "../state";

/** A round is idle when it adds less than this share to all the gain of the rounds before it. */
const IDLE_GAIN = 0.01;
/** Or when it closes less than this share of the gap. */
const IDLE_GAP = 0.003;
const IDLE_ROUNDS = 3;
/** A round takes at most this many cuts, and no more rows or entries than the model has, with some to spare. */
const ROUND_CUTS = 300;
const SPARE_CUTS = 30;
const SPARE_ENTRIES = 2000;
/** A longer cut costs more to propagate than it gives. */
const LONGEST_PROPAGATED_CUT = 10;
/** Each probe that tightens a bound extends probing by this share of its work, up to so many times that work. */
const PROBING_REWARD = 0.05;
const MOST_PROBING = 20;
/** Rounds of the oracle's cuts between calls of the user's heuristic. */
const GUESS_INTERVAL = 5;
/** Rows times entries, which is roughly the nanoseconds that the simplex needs. */
const LARGE_ROOT = 1e8;
/** A small root that takes the simplex longer than that is degenerate, which the interior method does not mind. */
const INTERIOR = "interior root";
/** The linear solver's work is reckoned as this much for each row and column in a pivot, and a Newton step as so many pivots. */
const PIVOT_WORK = 2;
const PIVOTS_PER_STEP = 300;

export class Root {
  bound = -Infinity;

  constructor(
    private readonly problem: SearchProblem,
    private readonly onBound: (bound: number) => void = () => {},
  ) {}

  /** Propagates, and probes these columns while the work lasts. False if the domain is empty. */
  probe(columns: Iterable<number>): boolean {
    const { relaxation, scheduler, state } = this.problem;
    const { probingWork } = state.parameters;
    const last = relaxation.work + MOST_PROBING * probingWork;
    let end = relaxation.work + probingWork;
    if (!this.problem.propagate()) return false;
    scheduler.run("probing", () => {
      const { mark } = relaxation;
      for (const j of columns) {
        if (relaxation.work > end) break;
        const before = relaxation.mark;
        relaxation.probe(j);
        if (relaxation.mark > before) end = Math.min(last, end + PROBING_REWARD * probingWork);
      }
      return relaxation.mark > mark;
    });
    if (!relaxation.propagate()) return false;
    relaxation.commit();
    return true;
  }

  /** Takes the first basis from the linear solver where its choice of method, or the user's, can beat the simplex. */
  warmUp(): void {
    const { relaxation, state, scheduler } = this.problem;
    const { workspace, monitor, settings } = state;
    const { method = "auto", tolerance } = settings;
    const { rows, cols, start } = relaxation.program.matrix;
    if (method === "simplex" || state.lazy) return;
    const isSmall = method === "auto" && rows * start[cols] < LARGE_ROOT;
    if (isSmall && (!scheduler.isOn(INTERIOR) || relaxation.solve(Infinity, relaxation.work + LARGE_ROOT) !== "failed"))
      return;
    const inner = monitor.nested();
    scheduler.run(isSmall ? INTERIOR : "first relaxation", () => {
      const { basis } = solveLp(
        workspace,
        relaxation.restricted(),
        { tolerance, method: isSmall ? "interior" : method },
        inner,
      );
      if (basis) relaxation.basis = basis;
      scheduler.outsideWork += (inner.pivots + PIVOTS_PER_STEP * inner.newtonSteps) * (rows + cols) * PIVOT_WORK;
      return basis !== undefined;
    });
    monitor.takeCounts(inner);
  }

  /** Solves, with all the oracle's cuts and all that the reduced costs fix. "empty" if nothing is left to search. */
  *solve(): SearchLoop<Outcome> {
    const { problem } = this;
    const { relaxation, goal, state } = problem;
    for (let round = 0, retiredAt = -Infinity; ; round++) {
      if (!problem.propagate()) return "empty";
      const pivots = relaxation.pivots;
      const outcome = relaxation.solve(goal.cutoff);
      if (outcome !== "optimal") return outcome;
      this.bound = Math.max(this.bound, relaxation.bound);
      this.onBound(goal.roundUp(this.bound));
      state.workspace.collect();
      if (relaxation.fractionalCount === 0) yield* problem.offer();
      if (goal.closes(this.bound)) return "empty";
      relaxation.recordRootCosts();
      const { mark } = relaxation;
      if (!relaxation.tightenByRootCosts(goal.cutoff)) return "empty";
      if (relaxation.mark > mark) relaxation.commit();
      if (!relaxation.holdsPoint()) continue;
      if (!state.lazy || (round > 0 && relaxation.pivots === pivots)) return outcome;
      if (!(yield* problem.askOracle(round % GUESS_INTERVAL === 0))) return outcome;
      // Cuts are dropped only while the bound rises, or the rounds could cycle.
      if (this.bound > retiredAt && relaxation.retire(2, 0.1)) retiredAt = this.bound + 1e-9 * Math.abs(this.bound);
    }
  }

  /**
   * Adds rounds of the solver's own cuts to a solved root, until they stop paying or `enough` says so. For `persistence`
   * of work it goes on even if they do not, since a bound can stay level for many rounds and then rise.
   */
  *cut(rounds: number, persistence: number, heuristics: Heuristics, enough: () => boolean): SearchLoop<void> {
    const { relaxation, reformulation } = this.problem;
    const { rows, cols, start } = reformulation.program.matrix;
    const first = this.bound;
    const end = relaxation.work + persistence;
    const isWanted = (round: number, idle: number): boolean =>
      round < rounds && (idle < IDLE_ROUNDS || relaxation.work < end) && !enough();
    for (let round = 0, idle = 0; isWanted(round, idle); round++) {
      for (const loop of heuristics.due("round")) yield* loop;
      const before = this.bound;
      const hasGained = (): boolean => this.bound - before > this.leastGain(first);
      if (!(yield* this.isFractional()) || !this.probe(relaxation.fractional.slice())) return;
      const isMoved = !relaxation.holdsPoint();
      if (isMoved && !(yield* this.isFractional())) return;
      // While probing alone raises the bound, cuts would only slow it down.
      if (!isMoved || !hasGained()) {
        this.problem.separate(true);
        const added = relaxation.select(Math.min(ROUND_CUTS, SPARE_CUTS + rows), SPARE_ENTRIES + start[cols]);
        if (added === 0 && !isMoved) break;
        if ((yield* this.solve()) !== "optimal") return;
      }
      relaxation.retire(1, 0);
      idle = hasGained() ? 0 : idle + (this.problem.isDegenerate ? 2 : 1);
    }
    if ((yield* this.solve()) === "optimal") relaxation.retire(0, 0);
  }

  /** Solves, and says whether there is a point to cut off. */
  private *isFractional(): SearchLoop<boolean> {
    return (yield* this.solve()) === "optimal" && this.problem.relaxation.fractionalCount > 0;
  }

  /** Before the tree: has its nodes propagate the short cuts, and these rows that break symmetry. */
  propagateInTree(orderRows: readonly MasterRow[]): void {
    const { relaxation, scheduler } = this.problem;
    scheduler.run("cut propagation", () => {
      const cuts = relaxation.activeCuts().filter(({ index }) => index.length <= LONGEST_PROPAGATED_CUT);
      relaxation.propagateRows(cuts);
      return cuts.length > 0;
    });
    if (orderRows.length === 0) return;
    scheduler.run("lexicographic order", () => {
      relaxation.propagateRows(orderRows, true);
      return true;
    });
  }

  /** What a round must add to the bound. A poor first point would exaggerate the gap, so that is capped. */
  private leastGain(first: number): number {
    const { cutoff } = this.problem.goal;
    const gained = this.bound - first;
    const gap = cutoff < Infinity ? Math.min(cutoff - first, 0.2 * Math.abs(first) + 2 * gained) : 0;
    return Math.max(IDLE_GAIN * gained, IDLE_GAP * gap, 1e-9 * Math.abs(first));
  }
}
