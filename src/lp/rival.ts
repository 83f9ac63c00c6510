// The simplex as the interior method's rival. Neither can be predicted to win, so they take turns.
//
// The interior method's time is predicted from its analysis and its progress so far. The simplex
// may spend a share of that, and the share follows its progress. All of this is counted work and no clock, so a model
// is always solved the same way.
import { type Answer, isAnswered } from "../model/answer";
import type { Interruption } from "../model/monitor";
import { SimplexSolver } from "../simplex/solver";
import { conclude } from "./by-simplex";
import type { Task } from "./task";

/** The share when the pivots are too slow or too many to win, when they are not, and when the violations are running out. */
const SLOW_SHARE = 0.04;
const EVEN_SHARE = 0.3;
const GAINING_SHARE = 0.6;
/** The runs that win take between these numbers of pivots for each row. */
const LEAST_PIVOTS_PER_ROW = 0.5;
const MOST_PIVOTS_PER_ROW = 1.2;
/** The violations are running out below this share of the most that there have been. */
const GAINING = 0.6;
/** Progress is looked at whenever the work has grown by this factor, and at first after this many seconds. */
const GROWTH = 1.3;
const FIRST_LOOK = 1e-3;

export class Rival {
  private solver: SimplexSolver | undefined;
  private isOut = false;
  private pivots = 0;
  private mostViolations = 0;
  private secondsPerPivot = 0;
  private isGaining = false;

  constructor(private readonly task: Task) {}

  /** Works until it has had its share of the interior method's predicted time. An answer ends the race. */
  takeTurn(interiorSeconds: number): Answer | undefined {
    while (!this.isOut && this.spent < this.share(interiorSeconds) * interiorSeconds) {
      const answer = this.advance(Math.max((GROWTH - 1) * this.spent, FIRST_LOOK));
      if (answer) return answer;
    }
    return undefined;
  }

  /** Works for so many seconds more. Once it is in trouble it does nothing. */
  advance(seconds: number): Answer | undefined {
    if (this.isOut) return undefined;
    const answer = this.task.monitor.phase("simplex", () => this.run(seconds), isAnswered);
    this.isOut = answer?.status === "numerical-trouble";
    return this.isOut ? undefined : answer;
  }

  /** What its point is worth, when the solve is stopped before the interior method has one. */
  standing(status: Interruption): Answer {
    const { task } = this;
    this.solver ??= new SimplexSolver(task.workspace, task.reduced);
    return conclude(task, this.solver, status);
  }

  release(): void {
    this.solver?.release();
    this.solver = undefined;
  }

  private get spent(): number {
    return this.solver?.seconds ?? 0;
  }

  private share(interiorSeconds: number): number {
    if (this.isGaining) return GAINING_SHARE;
    const { rows } = this.task.size;
    const isSlow = this.secondsPerPivot * LEAST_PIVOTS_PER_ROW * rows > interiorSeconds;
    return isSlow || this.pivots > MOST_PIVOTS_PER_ROW * rows ? SLOW_SHARE : EVEN_SHARE;
  }

  private run(seconds: number): Answer | undefined {
    const { task } = this;
    const { monitor } = task;
    this.solver ??= new SimplexSolver(task.workspace, task.reduced);
    const [spent, pivots] = [this.spent, monitor.pivots];
    const outcome = this.solver.run(monitor, seconds);
    if (outcome !== "pivot-limit") return conclude(task, this.solver, outcome);
    this.pivots += monitor.pivots - pivots;
    const { violations } = this.solver;
    this.secondsPerPivot = (this.spent - spent) / Math.max(monitor.pivots - pivots, 1);
    this.mostViolations = Math.max(this.mostViolations, violations ?? 0);
    this.isGaining = violations !== undefined && violations < GAINING * this.mostViolations;
    return undefined;
  }
}
