// Which simplex method runs when.
//
// 1. If the basis is dual feasible, the dual method runs.
// 2. If it is primal feasible, and is a warm start, the primal method runs.
// 3. A cold start with a wrong reduced cost that no bound flip can mend goes through the dual's first phase.
// 4. Otherwise bound flips and shifts of costs make it dual feasible, and the dual method runs.
//
// Each method may perturb the program to keep moving: the dual its costs, and the primal its bounds. When it ends that
// is undone, and the choice is made again. The other method then finds its own kind of feasibility intact, and mends
// what is left.
import { lesser } from "../platform";
import { DualSimplex } from "./dual";
import { INFEASIBLE, OPTIMAL, RUNNING, STALLED, UNBOUNDED } from "./outcomes";
import { PrimalSimplex } from "./primal";
import { Tableau } from "./tableau";

const CHOOSING = 0;
const FIRST_DUAL = 1;
const DUAL = 2;
const PRIMAL = 3;

/** A point that has been updated this often is computed again before it is called optimal. */
const TRUSTED_AGE = 50;
/** Changes of method and singular bases in one solve, after which it is given up. */
const MOST_SETBACKS = 60;
/** A changed program starts cold if it has more wrong reduced costs than rows, plus this many. */
const FEW_VIOLATIONS = 20;
/** A method that takes more steps than this for each variable is taken to be cycling. Few need more than one. */
const STEPS_PER_VARIABLE = 4;
/** Each time that happens the perturbation grows by this factor, up to a limit. */
const PERTURBATION_GROWTH: f64 = 4;
const MOST_PERTURBATION_GROWTH: f64 = 1e4;
/** Steps that even the smallest program is allowed before it is taken to be cycling. */
const LEAST_STEPS = 100;

export class Phases {
  dual: DualSimplex;
  primal: PrimalSimplex | null = null;
  /** Whether the reduced costs are known to have the right signs, which spares a look at each. */
  dualFeasible: bool = false;
  /** Whether the basis is still the first guess, and so not worth staying close to. Its opposite is a warm start. */
  cold: bool;
  private t: Tableau;
  private phase: i32 = CHOOSING;
  private firstPhaseDone: bool = false;
  /** Whether no method has run since the last change. */
  private changed: bool = true;
  private stepsLeft: i32 = 0;
  private strength: f64 = 1;

  constructor(t: Tableau) {
    this.t = t;
    this.cold = t.pivots === 0;
    this.dual = new DualSimplex(t);
  }

  /** Whether the dual objective bounds the optimum, up to the perturbation. */
  get hasDualBound(): bool {
    return this.phase === DUAL;
  }

  /** Call before any change to the program or the basis. */
  interrupt(): void {
    if (this.phase === FIRST_DUAL || this.phase === PRIMAL) this.dualFeasible = false;
    this.t.restoreBounds();
    this.t.setbacks = 0;
    this.phase = CHOOSING;
    this.firstPhaseDone = false;
    this.changed = true;
    this.strength = 1;
  }

  step(): i32 {
    if (this.t.setbacks > MOST_SETBACKS) return STALLED;
    if (this.phase === CHOOSING) return this.choose();
    if (--this.stepsLeft < 0) this.perturbMore();
    const outcome = this.phase === PRIMAL ? (this.primal as PrimalSimplex).iterate() : this.dual.iterate();
    return outcome === RUNNING ? RUNNING : this.conclude(outcome);
  }

  private resetStepLimit(): void {
    this.stepsLeft = LEAST_STEPS + STEPS_PER_VARIABLE * this.t.size;
  }

  /** The last defence against cycling, which catches what the methods' own counts of idle steps do not. */
  private perturbMore(): void {
    this.strength = lesser(PERTURBATION_GROWTH * this.strength, MOST_PERTURBATION_GROWTH);
    if (this.phase === PRIMAL) (this.primal as PrimalSimplex).perturb(this.strength);
    else this.dual.perturb(this.strength);
    this.t.setbacks++;
    this.resetStepLimit();
  }

  private choose(): i32 {
    const t = this.t;
    this.resetStepLimit();
    if (t.dualStale || t.factorStale) this.dualFeasible = false;
    if (!this.dualFeasible && !this.firstPhaseDone) t.restoreCosts();
    t.refresh();
    if (this.dualFeasible) {
      this.changed = false;
      return this.startDual(DUAL);
    }
    let boxed = 0;
    let unboxed = 0;
    for (let k = 0, size = t.size; k < size; k++) {
      if (!(t.dualViolation(k) > t.dualTolerance)) continue;
      if (t.upper[k] - t.lower[k] < Infinity) boxed++;
      else unboxed++;
    }
    // So many violations make a basis no better than a guess, and from a guess the dual method is the faster.
    const cold = this.cold || (this.changed && unboxed + boxed > t.rows + FEW_VIOLATIONS);
    this.cold = false;
    this.changed = false;
    if (!cold && unboxed + boxed > 0 && t.isPrimalFeasible()) return this.startPrimal();
    if (unboxed > 0 && cold) {
      this.dual.perturb(1);
      this.dual.boxForFirstPhase();
      return this.startDual(FIRST_DUAL);
    }
    if (unboxed + boxed > 0) this.dual.enforceFeasibility();
    if (cold && !t.isPrimalFeasible()) this.dual.perturbOrWait();
    return this.startDual(DUAL);
  }

  private startDual(phase: i32): i32 {
    this.phase = phase;
    this.dualFeasible = true;
    this.dual.start();
    return RUNNING;
  }

  private startPrimal(): i32 {
    if (this.primal === null) this.primal = new PrimalSimplex(this.t);
    (this.primal as PrimalSimplex).start();
    this.phase = PRIMAL;
    return RUNNING;
  }

  /** A method has ended. That ends the solve if it was working on the true program, with a point still accurate. */
  private conclude(outcome: i32): i32 {
    const t = this.t;
    const phase = this.phase;
    this.phase = CHOOSING;
    this.dualFeasible = phase !== FIRST_DUAL && outcome !== UNBOUNDED;
    this.firstPhaseDone = phase === FIRST_DUAL;
    if (phase === DUAL && outcome === INFEASIBLE) return INFEASIBLE;
    const mayBeInaccurate = t.age > TRUSTED_AGE || (phase === DUAL && this.dual.skippedRow);
    if (!t.boundsShifted && outcome === UNBOUNDED) return UNBOUNDED;
    if (!t.boundsShifted && !t.costsShifted && !mayBeInaccurate) return OPTIMAL;
    t.restoreBounds();
    if (phase !== FIRST_DUAL) t.restoreCosts();
    if (mayBeInaccurate) {
      t.primalStale = true;
      t.dualStale = true;
    }
    t.setbacks++;
    return RUNNING;
  }
}
