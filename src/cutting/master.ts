import { ROUNDING } from "../model/measure";
import { Box, type Region } from "./box";
import type { Halfspace } from "./cut";
import { Iterate, type Step } from "./iterate";
import { deepest, type Pool } from "./pool";
import { haltIf, type Run } from "./run";
import { T } from "./tune";

/** Maximise objective·y within the limits and the cuts. */
export interface MasterProblem extends Region {
  readonly objective: Float64Array;
  /** Where to start: strictly within the limits, wherever they differ. */
  readonly y: Float64Array;
  /** The trust region's first half-widths. */
  readonly radius: Float64Array;
  /** The first w. */
  readonly level: number;
  /** Coordinates that stay at zero, outside the master, until they are woken. */
  readonly dormant?: (coordinate: number) => boolean;
  /** Take every cut as it stands. Without this each is relaxed a little, so that equalities leave an interior. */
  readonly unshifted?: boolean;
  /** The oracle can use a point that is still a little outside the newest cuts, which saves Newton steps. */
  readonly lenient?: boolean;
  /** The most cuts to hold. */
  readonly capacity?: number | undefined;
}

/** A new cut is relaxed by this share of its Dikin radius, and the shift then falls with w. */
const SHIFT_SHARE = T.shift ?? 0.01;
/** A cut that y violates through its shift has it cut back by this factor, at most so many times. */
const TIGHTENING = 0.1;
const MOST_TIGHTENINGS = 3;
/** A centre that takes more Newton steps than this may not exist. */
const MOST_STEPS = T.steps ?? 12;
/** t falls, and so w/t² rises, when the cuts contradict each other. A rise beyond this is taken as a sign of that. */
const MOST_RISE = 1000;
const CORRECTORS = T.corr ?? 5;
/** Cuts held for each coordinate, and the share of them that an eviction keeps. */
const CUTS_PER_COORDINATE = T.cap ?? 6;
const ROUNDS_HELD = T.rounds ?? 12;
const SPARE_CUTS = 30;
const KEPT_SHARE = 0.75;

/** The centring check: y is inside every cut, x is nearly feasible, and no product x·s is far from w. */
function isCentred({ primalStep, spread, strain }: Step, lenient = false): boolean {
  return strain <= (lenient ? (T.strain ?? 4) : 0.5) && primalStep >= (T.primal ?? 0.5) && spread <= (T.spread ?? 20);
}

/** The restricted master: the cuts that matter now, and a point near their centre. */
export class Master<Source> {
  readonly iterate: Iterate;
  readonly box: Box;
  readonly y: Float64Array;
  held: Halfspace<Source>[] = [];
  /** Whether a centre must have A x = b exactly, as a bound made from x does. */
  exact = false;
  /** How far the cuts last admitted were violated, in Dikin radii: the median. */
  depth = 0;
  /** Room earned by evicted cuts that had to come back, so that eviction cannot cycle. */
  private extraRoom = 0;
  private widestRound = 0;

  constructor(
    private readonly run: Run,
    private readonly problem: MasterProblem,
    readonly pool: Pool<Source>,
  ) {
    const { min, max, dormant } = problem;
    this.y = problem.y.slice();
    this.iterate = new Iterate(run.workspace, this.y, problem.level);
    this.box = new Box(this.iterate, problem, problem.radius);
    this.wake(Array.from(this.y.keys()).filter((i) => min[i] < max[i] && !dormant?.(i)));
  }

  /** w times the number of pairs: the duality gap at the centre. */
  get gap(): number {
    return this.iterate.level * (this.iterate.columns.length + 1);
  }

  /** The most cuts that enter at once. */
  get batch(): number {
    return Math.ceil((T.batch ?? 1) * this.iterate.awake.length) + SPARE_CUTS;
  }

  /** Lets dormant coordinates move, from the values that `y` now gives them. */
  wake(coordinates: readonly number[]): void {
    this.iterate.wake(coordinates, this.problem.objective);
    this.box.enclose(coordinates);
  }

  /** Holds the first cuts, before there is an ellipsoid to measure them by: `width` stands in for its radius. */
  start(cuts: Halfspace<Source>[], width: (cut: Halfspace<Source>) => number): void {
    this.hold(cuts, this.iterate.stage(cuts), cuts.map(width));
  }

  step(correctors = CORRECTORS): Step {
    const { monitor } = this.run;
    haltIf(monitor.interruption());
    monitor.newtonSteps++;
    return this.iterate.step(correctors);
  }

  /** Takes Newton steps until the point is centred. If it fails, the cuts may have no interior. */
  centre(): boolean {
    const { level } = this.iterate;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const step = this.step();
      if (T.log > 1) console.log("    ", step, this.iterate.level);
      if (step.primalStep === 0) break;
      if (T.keep === 1) { const b = level / this.iterate.level; this.iterate.scaleLevel(b, Math.sqrt(b), Math.sqrt(b)); }
      if (T.keep === 2 && isCentred(step, this.problem.lenient && !this.exact) && this.iterate.level < MOST_RISE * level) { const b = Math.min(1, level / this.iterate.level); this.iterate.scaleLevel(b, Math.sqrt(b), Math.sqrt(b)); }
      if (isCentred(step, this.problem.lenient && !this.exact) && (step.primalStep === 1 || !this.exact))
        return this.iterate.level < MOST_RISE * level;
    }
    if (!this.problem.unshifted) this.iterate.embed();
    return false;
  }

  /** Takes in the deepest of these new cuts, and leaves the others in the pool. */
  add(cuts: Halfspace<Source>[]): void {
    this.depth = 0;
    if (cuts.length === 0) return;
    const [entering, others] = deepest(cuts, this.y, this.batch);
    this.pool.store(others);
    this.evict(entering.length);
    this.admit(entering);
  }

  /** Holds the cuts. Each starts at its Dikin radius, or at its distance from y if that is more. */
  admit(cuts: Halfspace<Source>[]): void {
    const costs = this.iterate.stage(cuts);
    const radii = this.iterate.radii("staged", cuts.length);
    this.depth = cuts.map((cut, k) => cut.excess(this.y) / radii[k]).sort((a, b) => a - b)[cuts.length >> 1];
    this.hold(cuts, costs, radii);
  }

  /** Adds a cut through y, and steps back inside along the Dikin directions: by α = β/Δ, with x = α and s = αΔ². */
  restart(cut: Halfspace<Source>, beta: number): void {
    const { iterate } = this;
    const costs = iterate.stage([cut]);
    const delta = iterate.restart(beta);
    iterate.append([cut], costs, [beta * delta]);
    iterate.x[cut.column] = beta / delta;
    this.held.push(cut);
  }

  /** Brings back the waiting cuts that y violates, and says whether there were any. */
  recall(): boolean {
    const cuts = this.pool.recall(this.y, this.batch, (cut) => cut.excludes(this.y, ROUNDING));
    if (cuts.length > 0) this.extraRoom += T.extra ?? 0.1;
    this.add(cuts);
    return cuts.length > 0;
  }

  /** w ← βw */
  lower(beta: number): void {
    this.iterate.scaleLevel(beta, beta, beta);
  }

  /** Cuts back the shifts that let y violate a cut. One that never yields is taken to have no room across it. */
  tighten(): void {
    const { s, shift } = this.iterate;
    for (const cut of this.held) {
      if (cut.thin || shift[cut.column] < s[cut.column]) continue;
      if (cut.safe || cut.tightenings++ < MOST_TIGHTENINGS) shift[cut.column] *= TIGHTENING;
      else cut.thin = true;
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

  private hold(cuts: Halfspace<Source>[], costs: number[], radii: number[]): void {
    const { iterate, y } = this;
    // A cut on dormant coordinates alone may have neither a radius nor a slack.
    const slacks = cuts.map(
      (cut, k) =>
        Math.max(Math.abs(cut.excess(y)) * (T.deep ?? 0), radii[k] * (T.rad ?? 1), -cut.excess(y)) || iterate.level,
    );
    iterate.append(cuts, costs, slacks);
    const { shift } = iterate;
    cuts.forEach((cut, k) => {
      if (!(this.problem.unshifted || cut.safe)) shift[cut.column] = SHIFT_SHARE * radii[k];
      this.held.push(cut);
    });
  }

  /** For each coordinate, the cut that adds most to its row. Without it, that row might be left with none. */
  private mainstays(): Set<Halfspace<Source>> {
    const { x } = this.iterate;
    const most = new Float64Array(this.y.length);
    const cuts = new Array<Halfspace<Source>>(this.y.length);
    for (const cut of this.held) {
      const { index, value } = cut;
      for (let p = 0; p < index.length; p++) {
        const share = x[cut.column] * Math.abs(value[p]);
        if (share <= most[index[p]]) continue;
        most[index[p]] = share;
        cuts[index[p]] = cut;
      }
    }
    return new Set(cuts);
  }

  /** Makes room, if there is none, by dismissing the cuts that are the most Dikin radii away. */
  evict(entering: number): void {
    const { iterate, held } = this;
    this.widestRound = Math.max(this.widestRound, entering);
    const room = this.problem.capacity ?? Math.max(CUTS_PER_COORDINATE * iterate.awake.length, ROUNDS_HELD * this.widestRound) + SPARE_CUTS + this.extraRoom;
    if (held.length + entering <= room) return;
    const radii = iterate.radii("held", iterate.columns.length);
    const { s } = iterate;
    const needed = this.mainstays();
    const nearness = (cut: Halfspace<Source>): number =>
      cut.thin || needed.has(cut) ? Infinity : radii[cut.column] / s[cut.column];
    const kept = Math.max(iterate.awake.length, Math.floor(KEPT_SHARE * room) - entering);
    this.dismiss(held.toSorted((a, b) => nearness(b) - nearness(a) || 0).slice(kept));
  }
}
