// The restricted master of the cutting plane method. With the cuts in use as the columns of A, it and its dual are
//
//     maximise bᵀy  subject to  Aᵀy + s = c, s ≥ 0         minimise cᵀx  subject to  A x = b, x ≥ 0
//
// so each cut has a slack s and a weight x, and at the centre at level w each product x·s is w. This file decides when
// the point counts as centred, how a new cut starts, and which cuts leave. A cut's Dikin radius is the half-width
// across it of the Dikin ellipsoid, which lies about the centre and inside all cuts. Its shift is a small amount by
// which it is relaxed, so that a thin feasible set keeps an interior. loop.ts has the steps and the reference.
import { haltIf, type Run } from "../coroutine/run";
import type { Halfspace } from "../cuts/cut";
import { deepest, type Pool } from "../cuts/pool";
import type { Region } from "../cuts/region";
import { ROUNDING } from "../model/tolerance";
import { Box } from "./box";
import type { Equalities } from "./equalities";
import { staleCuts } from "./eviction";
import { Iterate, type Step } from "./iterate";

/** Maximise objective·y within the limits and the cuts. */
interface MasterProblem extends Region {
  readonly objective: Float64Array;
  /** Where to start: strictly within the limits, wherever they differ. */
  readonly y: Float64Array;
  /** The trust region's first half-widths. */
  readonly radius: Float64Array;
  /** The first w. */
  readonly level: number;
  /** Coordinates that stay at zero, outside the master, until they are activated. */
  readonly isInactive?: (coordinate: number) => boolean;
  /** Held exactly. `y` satisfies them, and its pivots may lie anywhere. */
  readonly equalities?: Equalities<unknown> | undefined;
  /** Take every cut as it stands. Without this each is relaxed a little, so that equalities leave an interior. */
  readonly unshifted?: boolean;
  /** The oracle can use a point that is still a little outside the newest cuts, which saves Newton steps. */
  readonly lenient?: boolean;
  /** The most cuts to hold. */
  readonly capacity?: number | undefined;
}

/** A new cut is relaxed by this share of its Dikin radius, and the shift then falls with w. */
const SHIFT_SHARE = 0.01;
/** If y violates a cut only because the cut is shifted, the shift is multiplied by this. */
const TIGHTENING = 0.1;
/** A cut that is still violated after so many such reductions is taken to be an implicit equality. */
const MOST_TIGHTENINGS = 3;
/** A centre that takes more Newton steps than this may not exist. */
const MOST_STEPS = 12;
/**
 * Centrality correctors in a Newton step. Each costs a solve, and with them nearly every call needs one factorisation.
 */
const CORRECTORS = 5;
/**
 * When cuts contradict each other, the homogeneous model's t falls towards 0. Scaling t back to 1 then raises w, and a
 * rise by this factor within one centring is taken as a sign of that.
 */
const CONTRADICTORY_RISE = 1000;
/** Deep cuts raise w too. That helps up to this many times its lowest value, and beyond that would undo the search. */
const USEFUL_RISE = 30;
/** When the trust region grows, w rises until the master's gap is this share of what the objective can now gain. */
const OPENED_SHARE = 0.3;
/** Once the master's gap is within this many times the gap allowed, only a full step counts as centred. */
const LAST_CENTRES = 3;
/** The master holds this many cuts for each coordinate. More make a Newton step dearer, and fewer need more calls. */
const CUTS_PER_COORDINATE = 4;
/** It holds the cuts of this many calls if that is more, so that they do not leave before they have had an effect. */
const CALLS_HELD = 12;
/** Added to the number held and to the number that enter at once, which would be too few for a small master. */
const SPARE_CUTS = 30;
/** An eviction leaves the master this full, so that the next one is some calls away. */
const KEPT_SHARE = 0.75;
/** The capacity grows by this many cuts whenever evicted ones have to come back, so that eviction cannot cycle. */
const ROOM_PER_RECALL = 0.1;
/** The most that the capacity grows when evictions keep w from falling, as a multiple of the usual capacity. */
const MOST_EXTRA_ROOM = 4;

/** When a step counts as centred: the most dual residual and spread, and the least primal step. See `Step`. */
const CHECKS = {
  lenient: { dualResidual: 4, primalStep: 0.5, spread: 20 },
  usual: { dualResidual: 0.5, primalStep: 0.5, spread: 20 },
  exact: { dualResidual: 0.5, primalStep: 1, spread: 20 },
} satisfies Record<string, Step>;

function passes(step: Step, check: Step): boolean {
  return step.dualResidual <= check.dualResidual && step.primalStep >= check.primalStep && step.spread <= check.spread;
}

/** The restricted master: the cuts that matter now, and a point near their centre. */
export class Master<Source> {
  readonly iterate: Iterate;
  readonly box: Box;
  readonly y: Float64Array;
  held: Halfspace<Source>[] = [];
  private exact = false;
  /** The least w so far, and what that was at the last eviction. */
  private lowest: number;
  private evictedAt = 0;
  private extraRoom = 0;
  private mostAtOnce = 0;

  constructor(
    private readonly run: Run,
    private readonly problem: MasterProblem,
    readonly pool: Pool<Source>,
  ) {
    const { min, max, isInactive } = problem;
    this.y = problem.y.slice();
    this.lowest = problem.level;
    this.iterate = new Iterate(run.workspace, this.y, problem.level, problem.equalities);
    this.box = new Box(this.iterate, problem, problem.radius);
    this.activate(Array.from(this.y.keys()).filter((i) => min[i] < max[i] && !isInactive?.(i)));
  }

  /** w times the number of pairs: the duality gap at the centre. */
  get gap(): number {
    return this.iterate.level * (this.iterate.columns.length + 1);
  }

  /** The most cuts that enter at once. */
  get batch(): number {
    return this.iterate.active.length + SPARE_CUTS;
  }

  /** Lets inactive coordinates move, from the values that `y` now gives them. */
  activate(coordinates: readonly number[]): void {
    const { objective, equalities } = this.problem;
    this.iterate.activate(
      coordinates.filter((i) => !equalities?.isPivot(i)),
      objective,
    );
    this.box.enclose(coordinates.filter((i) => !equalities?.fixes(i)));
  }

  /** Holds the first cuts, before there is an ellipsoid to measure them by: `width` stands in for its radius. */
  start(cuts: Halfspace<Source>[], width: (cut: Halfspace<Source>) => number): void {
    const radii = cuts.map((cut) => Math.max(width(cut), cut.excess(this.y)));
    this.hold(cuts, this.iterate.upload(cuts), radii);
  }

  /** `remaining` is the master's gap as a multiple of the gap allowed. A final bound needs A x = b to hold exactly. */
  nearEnd(remaining: number): void {
    this.exact = remaining < LAST_CENTRES;
  }

  step(correctors = CORRECTORS): Step {
    const { monitor, workspace } = this.run;
    haltIf(monitor.interruption());
    monitor.newtonSteps++;
    const step = workspace.within(monitor.remaining, () => this.iterate.step(correctors));
    // A factorisation that ran out of time gave no true step.
    if (monitor.remaining <= 0) haltIf("time-limit");
    return step;
  }

  /** Takes Newton steps until the point is centred. If it fails, the cuts may have no interior. */
  centre(): boolean {
    const { iterate, problem } = this;
    const fall = (USEFUL_RISE * this.lowest) / iterate.level;
    if (fall < 1 && !problem.unshifted) this.lower(Math.max(fall, 1 / USEFUL_RISE));
    const { level } = iterate;
    const check = this.exact ? CHECKS.exact : problem.lenient ? CHECKS.lenient : CHECKS.usual;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const step = this.step();
      if (step.primalStep === 0) break;
      if (passes(step, check)) return iterate.level < CONTRADICTORY_RISE * level;
    }
    if (!problem.unshifted) iterate.embed();
    return false;
  }

  /** Takes in the deepest of these new cuts, and leaves the others in the pool. Returns their depth. */
  add(cuts: Halfspace<Source>[]): number {
    if (cuts.length === 0) return 0;
    const [entering, others] = deepest(cuts, this.y, this.batch);
    this.pool.store(others);
    this.evict(entering.length);
    return this.admit(entering);
  }

  /** Holds the cuts. Returns how far y violates them, in Dikin radii: the median. */
  admit(cuts: Halfspace<Source>[]): number {
    const costs = this.iterate.upload(cuts);
    const radii = this.iterate.radii("uploaded", cuts.length);
    this.hold(cuts, costs, radii);
    return cuts.map((cut, k) => cut.excess(this.y) / radii[k]).sort((a, b) => a - b)[cuts.length >> 1];
  }

  /**
   * The paper's restart: adds a cut through y and steps back inside it. With Δ the cut's Dikin radius at w = 1, the
   * step is α = β/Δ, and the new cut starts at x = α and s = αΔ².
   */
  restart(cut: Halfspace<Source>, beta: number): void {
    const { iterate } = this;
    const costs = iterate.upload([cut]);
    let delta = iterate.restart(beta, false);
    if (delta === 0) {
      this.run.monitor.newtonSteps++;
      delta = iterate.restart(beta, true);
    }
    iterate.append([cut], costs, [beta * delta]);
    iterate.x[cut.column] = beta / delta;
    this.held.push(cut);
  }

  /** Brings back the waiting cuts that y violates, and says whether there were any. */
  recall(): boolean {
    const cuts = this.pool.recall(this.y, (cut) => cut.excludes(this.y, ROUNDING), this.batch);
    if (cuts.length > 0) this.extraRoom += ROOM_PER_RECALL;
    this.add(cuts);
    return cuts.length > 0;
  }

  /** w ← βw */
  lower(beta: number): void {
    this.iterate.scaleLevel(beta, beta, beta);
    this.lowest = Math.min(this.lowest, this.iterate.level);
  }

  /** Moves the trust region to y. If it grows, w rises with the gap that this opens, which saves many short steps. */
  follow(): void {
    const { box, iterate } = this;
    const level = (OPENED_SHARE * box.grow()) / iterate.columns.length;
    if (level > iterate.level) iterate.scaleLevel(level / iterate.level, 1, 1);
    this.lowest = Math.max(this.lowest, level);
    // A box about a point that is outside the cuts might miss them altogether.
    box.follow(this.problem.lenient);
  }

  /** Reduces the shift of each cut that y violates because of it. */
  tighten(): void {
    const { s, shift } = this.iterate;
    for (const cut of this.held) {
      if (cut.isImplicitEquality || shift[cut.column] < s[cut.column]) continue;
      if (cut.keepsInterior || cut.tightenings++ < MOST_TIGHTENINGS) shift[cut.column] *= TIGHTENING;
      else cut.isImplicitEquality = true;
    }
  }

  /** Sends held cuts to the pool. */
  dismiss(cuts: readonly Halfspace<Source>[]): void {
    this.iterate.remove(cuts);
    this.held = this.held.filter((cut) => cut.column >= 0);
    this.pool.store(cuts);
  }

  /** The held cuts' multipliers. */
  weights(): Float64Array {
    const { x } = this.iterate;
    const weights = new Float64Array(this.held.length);
    for (let k = 0; k < weights.length; k++) weights[k] = x[this.held[k].column];
    return weights;
  }

  /** Makes room, if there is none, for so many more cuts. */
  evict(entering: number): void {
    const { iterate, held } = this;
    const { length } = iterate.active;
    this.mostAtOnce = Math.max(this.mostAtOnce, entering);
    const usual = Math.max(CUTS_PER_COORDINATE * length, CALLS_HELD * this.mostAtOnce) + SPARE_CUTS;
    const room = this.problem.capacity ?? usual + this.extraRoom;
    if (held.length + entering <= room) return;
    // If w has not fallen since the last eviction, that one may have been the reason.
    if (this.lowest === this.evictedAt) this.extraRoom = Math.min(this.extraRoom + usual / 2, MOST_EXTRA_ROOM * usual);
    this.evictedAt = this.lowest;
    this.dismiss(staleCuts(iterate, held, Math.max(length, Math.floor(KEPT_SHARE * room) - entering)));
  }

  /** Each cut starts with its Dikin radius as its slack, or with its true slack if that is more. */
  private hold(cuts: Halfspace<Source>[], costs: number[], radii: number[]): void {
    const { iterate, y } = this;
    // A cut on inactive coordinates alone has no radius.
    const slacks = cuts.map((cut, k) => Math.max(radii[k] || cut.excess(y), -cut.excess(y)) || iterate.level);
    iterate.append(cuts, costs, slacks);
    const { shift } = iterate;
    cuts.forEach((cut, k) => {
      if (!(this.problem.unshifted || cut.keepsInterior)) shift[cut.column] = SHIFT_SHARE * radii[k];
      this.held.push(cut);
    });
  }
}
