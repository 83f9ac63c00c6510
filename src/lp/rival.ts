// The simplex as the interior method's rival. Neither can be predicted to win, so they take turns.
//
// Before each of its steps the interior method predicts its whole time, and the simplex works until it has had its
// share of that. The first to finish under this schedule wins. All of it is counted work and no clock, so a model is
// always solved the same way.
//
// With a second thread the schedule is the same, but a scout does the simplex's work, and the interior method goes on
// without waiting for it. The turns stay owed, and are judged in order as the scout's legs come in. If one of them wins,
// the steps taken since are thrown away.
import { type Answer, isAnswered } from "../model/answer";
import type { Interruption } from "../monitor/monitor";
import { legEnd } from "../simplex/legs";
import { Scout } from "../simplex/scout";
import { type Ending, type Outcome, SimplexSolver } from "../simplex/solver";
import { conclude } from "./by-simplex";
import type { PresolvedLp } from "./presolved-lp";
import { Share } from "./share";

/** An interior solve that is predicted to take this long repays starting a thread. */
const WORTH_A_THREAD = 0.15;
/** The scout may run this many times as far as the turns have come, so that the next finds its legs ready. */
const LEAD = 1.5;
/** A step cannot be cut short, and delays a scout's answer. So no turn is left owing before the simplex has had this many. */
const STEPS_WAITED = 2;

interface Turn {
  readonly interiorSeconds: number;
  readonly newtonSteps: number;
}

export class Rival {
  private readonly share: Share;
  private readonly owed: Turn[] = [];
  private solver: SimplexSolver | undefined;
  private scout: Scout | undefined;
  private mayScout = true;
  private isOut = false;

  constructor(private readonly lp: PresolvedLp) {
    this.share = new Share(lp.size.rows);
  }

  /**
   * Works until it has had its share of the interior method's predicted time. An answer ends the race.
   * `stepSeconds` is the longest that the interior method may take to come back.
   */
  takeTurn(interiorSeconds: number, stepSeconds: number): Answer | undefined {
    this.owed.push({ interiorSeconds, newtonSteps: this.lp.monitor.newtonSteps });
    const answer = this.takeOwedTurns(
      () => this.spent >= STEPS_WAITED * stepSeconds && this.sendScout(interiorSeconds),
    );
    if (!answer && !this.isOut) this.sendScout(interiorSeconds);
    return answer;
  }

  /** Takes the turns that are owed. The interior method's answer stands only if this gives none. */
  settle(): Answer | undefined {
    const answer = this.takeOwedTurns(() => false);
    this.recallScout();
    return answer;
  }

  /** Works on this thread for so many seconds more. Once it is in trouble it does nothing. */
  advance(seconds: number): Answer | undefined {
    return this.isOut ? undefined : this.attempt(() => this.runHere(seconds));
  }

  /** What its point is worth, when the solve is stopped before the interior method has one. */
  standing(status: Interruption): Answer {
    return conclude(this.lp, this.ownSolver(), status);
  }

  release(): void {
    this.recallScout();
    this.solver?.release();
    this.solver = undefined;
  }

  private get spent(): number {
    return this.share.leg.seconds;
  }

  private takeOwedTurns(canLeave: () => boolean): Answer | undefined {
    for (const { owed, share } = this; owed.length > 0; owed.shift()) {
      const { interiorSeconds, newtonSteps } = owed[0];
      while (!this.isOut && this.spent < share.allowance(interiorSeconds)) {
        if (!this.scout?.hasPassed(this.spent) && canLeave()) return undefined;
        const answer = this.attempt(() => this.nextLeg());
        if (!answer) continue;
        if (answer.status !== "time-limit" && answer.status !== "aborted") this.lp.monitor.newtonSteps = newtonSteps;
        owed.length = 0;
        return answer;
      }
    }
    return undefined;
  }

  /** Whether there is a scout, which is then told how far to go. */
  private sendScout(interiorSeconds: number): boolean {
    const { workspace, reduced } = this.lp;
    if (this.mayScout && interiorSeconds > WORTH_A_THREAD) {
      this.mayScout = false;
      this.scout = Scout.start(workspace, reduced);
    }
    const longest = Math.max(interiorSeconds, ...this.owed.map((turn) => turn.interiorSeconds));
    this.scout?.allow(LEAD * this.share.allowance(longest));
    return this.scout !== undefined;
  }

  private recallScout(): void {
    this.scout?.release();
    this.scout = undefined;
  }

  private attempt(work: () => Answer | undefined): Answer | undefined {
    const answer = this.lp.monitor.phase("simplex", work, isAnswered);
    this.isOut = answer?.status === "numerical-trouble";
    if (this.isOut) this.recallScout();
    return this.isOut ? undefined : answer;
  }

  private nextLeg(): Answer | undefined {
    const { scout, share, spent, lp } = this;
    if (scout && !scout.hasPassed(spent)) scout.allow(LEAD * spent);
    const found = scout?.legAfter(spent, lp.monitor) ?? "lost";
    if (!scout || found === "lost") {
      this.recallScout();
      return this.runHere(legEnd(spent) - spent);
    }
    if (typeof found === "string") return this.standing(found);
    const [leg, outcome] = found;
    lp.monitor.pivots += leg.pivots - share.leg.pivots;
    share.record(leg);
    return this.ended(scout, outcome);
  }

  private runHere(seconds: number): Answer | undefined {
    const { monitor } = this.lp;
    const solver = this.ownSolver();
    // The legs that the scout ran have been counted already.
    while (solver.seconds < this.spent && !monitor.interruption())
      solver.run(monitor.nested(), legEnd(solver.seconds) - solver.seconds);
    const outcome = solver.run(monitor, seconds);
    if (outcome === "pivot-limit") this.share.record(solver.leg);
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
