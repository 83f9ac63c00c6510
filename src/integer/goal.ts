import { WRITTEN_TOLERANCE } from "../input/options";
import { objectiveScale, ROUNDING } from "../model/tolerance";
import { objectiveStep } from "./reformulate/divisors";
import type { SearchState } from "./state";

/** The error that a relaxation's bound may carry: this share of a step, and this share of the bound's size. */
const STEP_ERROR = 1e-4;
const BOUND_ERROR = 1e-10;

/** The values that the objective can take: `offset` plus a multiple of `step`, or any if that is 0. */
export interface ObjectiveGrid {
  readonly step: number;
  readonly offset: number;
  /** An objective below this counts as zero. */
  readonly unit: number;
}

/** For a reformulation of the state's program. */
export function objectiveGrid(state: SearchState, program = state.program): ObjectiveGrid {
  // Presolve can widen the step by fixing variables, and can hide it by substituting them.
  const step = objectiveStep(program);
  const { offset } = step > state.step ? program : state.program;
  return { step: Math.max(step, state.step), offset, unit: objectiveScale(state.program, 0) };
}

/** What a subproblem must promise in order to be worth searching, given the best point so far. */
export class Goal {
  /** The least bound among the subproblems that were given up without proof that they hold nothing better. */
  floor = Infinity;

  constructor(
    private readonly state: SearchState,
    readonly grid = objectiveGrid(state),
  ) {}

  /** No better point lies above this. */
  get cutoff(): number {
    return this.grid.step === 0 ? this.state.objective : this.below(this.state.objective);
  }

  /** What a point must reach to be clearly better than this. Without a step, that is a guess. */
  below(objective: number): number {
    const { step, offset } = this.grid;
    if (objective === Infinity) return objective;
    if (step === 0) return objective - STEP_ERROR * Math.max(this.grid.unit, Math.abs(objective));
    const noise = Math.min(step / 4, 1e-9 * Math.min(step, this.grid.unit) + 1e-14 * Math.abs(objective));
    const better = offset + step * (Math.ceil((objective - offset - noise) / step) - 1);
    return better + this.error(better);
  }

  /** The least value that a point can take in a subproblem with this bound. */
  roundUp(bound: number): number {
    const { step, offset } = this.grid;
    if (step === 0 || !Number.isFinite(bound)) return bound;
    return Math.max(bound - this.error(bound), offset + step * Math.ceil((bound - offset - this.error(bound)) / step));
  }

  /** Whether a subproblem with this bound is done with: it has no better point, or none better by more than the gap. */
  closes(bound: number): boolean {
    if (bound >= this.cutoff) return true;
    const { objective, gap, x, settings } = this.state;
    if (x === undefined) return false;
    const share = this.grid.step >= 1 ? ROUNDING : Math.min(settings.tolerance, WRITTEN_TOLERANCE);
    const least = share * Math.max(this.grid.unit, Math.abs(objective));
    if (this.roundUp(bound) < objective - Math.max(gap * Math.abs(objective), least)) return false;
    this.giveUp(bound);
    return true;
  }

  giveUp(bound: number): void {
    this.floor = Math.min(this.floor, this.roundUp(bound));
  }

  private error(value: number): number {
    return Math.min(this.grid.step / 2, STEP_ERROR * this.grid.step + BOUND_ERROR * Math.abs(value));
  }
}
