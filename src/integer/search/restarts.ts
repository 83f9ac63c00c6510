// When a search should begin again from presolve. There are three reasons: many variables are fixed, a better point has
// let a huge coefficient shrink, or the tree is getting nowhere.
import type { Program } from "../../model/program";
import { bigRows, withSmallerCoefficients } from "../presolve/big-m";
import type { SearchProblem } from "../problem/problem";

/** A tree has stalled if this much work, and as much as its root took, has closed less than this share of the gap. */
const STALL_WORK = 4e8;
const STALL_GAIN = 0.01;

export class Restarts {
  /** The program to restart with, if it has other rows. */
  tightened: Program | undefined;
  private readonly bigRows: number[];
  /** The best objective when shrinking their coefficients was last tried. */
  private triedAt = Number.NaN;

  constructor(private readonly problem: SearchProblem) {
    this.bigRows = bigRows(problem.relaxation);
  }

  /** At the root: whether this share of the integer variables is fixed, or there is a tighter program. */
  hasShrunk(share = this.problem.state.parameters.restartShare): boolean {
    const { relaxation, scheduler } = this.problem;
    const isFixed = (): boolean => !relaxation.breaksSymmetry && relaxation.fixedShare() >= share;
    return scheduler.run("restarts", isFixed) || this.canTighten();
  }

  /** Whether the tree has long failed to raise the root's bound. If so, the next root cuts on for longer. Once a solve. */
  hasStalled(rootBound: number, rootWork: number, work: number): boolean {
    const { state, goal, scheduler, traits } = this.problem;
    if (work - rootWork < Math.max(STALL_WORK, rootWork) || state.cuttingPersistence > 0) return false;
    // The conflict-driven search closes such a model's gap in one leap, and would lose its nogoods.
    if (!state.presolves || (traits.isPure && traits.hasShortObjective)) return false;
    const gap = Math.min(goal.cutoff - state.bound, Math.abs(state.bound));
    if (state.bound > goal.roundUp(rootBound) + STALL_GAIN * gap) return false;
    return scheduler.run("persistent cutting", () => {
      state.cuttingPersistence = work / 2;
      return true;
    });
  }

  private canTighten(): boolean {
    const { problem } = this;
    const { relaxation, state, scheduler } = problem;
    if (this.triedAt !== state.objective && this.tightened === undefined && this.bigRows.length > 0) {
      scheduler.run("big M", () => {
        this.tightened = problem.propagate() ? withSmallerCoefficients(relaxation, this.bigRows) : undefined;
        return this.tightened !== undefined;
      });
    }
    this.triedAt = state.objective;
    return this.tightened !== undefined;
  }
}
