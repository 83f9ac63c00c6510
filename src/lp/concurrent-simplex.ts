// The simplex beside the interior method. Neither can be predicted to win, so they take turns, in a "race".
//
// 1. Before each of its steps, the interior method predicts the time of its whole solve.
// 2. The simplex works until it has had its share of that time, which simplex-budget.ts sets.
// 3. The first proven answer ends the race.
//
// All times are counted work, so a model is always solved the same way.
//
// With a second thread the schedule is the same, but the simplex runs in the background and the interior method goes on
// without waiting for it. The turns are then "owed", and are judged in order as the thread's milestones come in. If one
// of them wins, the Newton steps taken since are thrown away.
import { type Answer, isAnswered } from "../model/answer";
import type { Interruption } from "../monitor/monitor";
import { BackgroundSimplex } from "../simplex/background";
import { nextMilestoneAt } from "../simplex/milestones";
import { type Ending, type Outcome, SimplexSolver } from "../simplex/solver";
import { conclude } from "./by-simplex";
import type { PresolvedLp } from "./presolved-lp";
import { SimplexBudget } from "./simplex-budget";

/** An interior solve that is predicted to take this long repays starting a thread. */
const WORTH_A_THREAD = 0.15;
/**
 * The thread may run this many times as far as the turns have come, so that the next turn finds its milestones ready.
 */
const LEAD = 1.5;
/**
 * A Newton step cannot be cut short, and delays the thread's answer. So no turn is left owed until the simplex has had
 * the time of this many steps.
 */
const STEPS_WAITED = 2;

interface Turn {
  readonly interiorSeconds: number;
  readonly newtonSteps: number;
}

export class ConcurrentSimplex {
  private readonly budget: SimplexBudget;
  private readonly owed: Turn[] = [];
  private solver: SimplexSolver | undefined;
  private background: BackgroundSimplex | undefined;
  private mayStartThread = true;
  private hasFailed = false;

  constructor(private readonly lp: PresolvedLp) {
    this.budget = new SimplexBudget(lp.size.rows);
  }

  /**
   * Works until it has had its share of the interior method's predicted time. An answer ends the race.
   * `stepSeconds` is the longest that the interior method may take to come back.
   */
  takeTurn(interiorSeconds: number, stepSeconds: number): Answer | undefined {
    this.owed.push({ interiorSeconds, newtonSteps: this.lp.monitor.newtonSteps });
    const answer = this.takeOwedTurns(
      () => this.spent >= STEPS_WAITED * stepSeconds && this.useBackground(interiorSeconds),
    );
    if (!answer && !this.hasFailed) this.useBackground(interiorSeconds);
    return answer;
  }

  /** Takes the turns that are owed. The interior method's answer stands only if this gives none. */
  finishTurns(): Answer | undefined {
    const answer = this.takeOwedTurns(() => false);
    this.stopBackground();
    return answer;
  }

  /** Works on this thread for so many seconds more. Once it is in trouble it does nothing. */
  advance(seconds: number): Answer | undefined {
    return this.hasFailed ? undefined : this.attempt(() => this.runHere(seconds));
  }

  /** The answer from the simplex's point, when the solve is stopped before the interior method has one. */
  interruptedAnswer(status: Interruption): Answer {
    return conclude(this.lp, this.ownSolver(), status);
  }

  release(): void {
    this.stopBackground();
    this.solver?.release();
    this.solver = undefined;
  }

  private get spent(): number {
    return this.budget.milestone.seconds;
  }

  private takeOwedTurns(canLeave: () => boolean): Answer | undefined {
    for (const { owed, budget } = this; owed.length > 0; owed.shift()) {
      const { interiorSeconds, newtonSteps } = owed[0];
      while (!this.hasFailed && this.spent < budget.allowance(interiorSeconds)) {
        if (!this.background?.hasPassed(this.spent) && canLeave()) return undefined;
        const answer = this.attempt(() => this.toNextMilestone());
        if (!answer) continue;
        if (answer.status !== "time-limit" && answer.status !== "aborted") this.lp.monitor.newtonSteps = newtonSteps;
        owed.length = 0;
        return answer;
      }
    }
    return undefined;
  }

  /** Starts the second thread if that pays, and tells it how far to go. Returns whether there is one. */
  private useBackground(interiorSeconds: number): boolean {
    const { workspace, reduced } = this.lp;
    if (this.mayStartThread && interiorSeconds > WORTH_A_THREAD) {
      this.mayStartThread = false;
      this.background = BackgroundSimplex.start(workspace, reduced);
    }
    const longest = Math.max(interiorSeconds, ...this.owed.map((turn) => turn.interiorSeconds));
    this.background?.allow(LEAD * this.budget.allowance(longest));
    return this.background !== undefined;
  }

  private stopBackground(): void {
    this.background?.release();
    this.background = undefined;
  }

  private attempt(work: () => Answer | undefined): Answer | undefined {
    const answer = this.lp.monitor.phase("simplex", work, isAnswered);
    this.hasFailed = answer?.status === "numerical-trouble";
    if (this.hasFailed) this.stopBackground();
    return this.hasFailed ? undefined : answer;
  }

  private toNextMilestone(): Answer | undefined {
    const { background, budget, spent, lp } = this;
    if (background && !background.hasPassed(spent)) background.allow(LEAD * spent);
    const found = background?.milestoneAfter(spent, lp.monitor) ?? "lost";
    if (!background || found === "lost") {
      this.stopBackground();
      return this.runHere(nextMilestoneAt(spent) - spent);
    }
    if (typeof found === "string") return this.interruptedAnswer(found);
    const [milestone, outcome] = found;
    lp.monitor.pivots += milestone.pivots - budget.milestone.pivots;
    budget.record(milestone);
    return this.ended(background, outcome);
  }

  private runHere(seconds: number): Answer | undefined {
    const { monitor } = this.lp;
    const solver = this.ownSolver();
    // Catch up with a thread that was lost. Its pivots have been counted already.
    while (solver.seconds < this.spent && !monitor.interruption())
      solver.run(monitor.nested(), nextMilestoneAt(solver.seconds) - solver.seconds);
    const outcome = solver.run(monitor, seconds);
    if (outcome === "pivot-limit") this.budget.record(solver.milestone);
    return this.ended(solver, outcome);
  }

  private ended(ending: Ending, outcome: Outcome): Answer | undefined {
    return outcome === "pivot-limit" ? undefined : conclude(this.lp, ending, outcome);
  }

  private ownSolver(): SimplexSolver {
    this.solver ??= new SimplexSolver(this.lp.workspace, this.lp.reduced);
    return this.solver;
  }
}
