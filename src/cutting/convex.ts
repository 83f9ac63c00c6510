// The loop's face for a convex problem. The master's point is (x, z), and it minimises cost·x + Σ zₖ.
import type { Status } from "../model/answer";
import { clamp, largest } from "../model/numbers";
import { dot } from "../model/sparse";
import { type ConvexCut, ConvexModel, type ConvexOracle, type ConvexProblem, isConstraint } from "./convex-model";
import { restrainSteep, startInside, widthAcross } from "./convex-start";
import { type MasterRow, sidesOf, VIOLATION } from "./cut";
import type { Incumbent } from "./incumbent";
import { cuttingLoop, type Finding } from "./loop";
import { Master } from "./master";
import { Aggregate, Minorant } from "./minorant";
import { deepest } from "./pool";
import { clamped } from "./region";
import { intersect } from "./restricted";
import { haltIf, type Loop, type Run } from "./run";

type ConvexMaster<Row> = Master<Row | Minorant>;

/** The first w, as a share of the objective's change across the first Dikin ellipsoid. */
const FIRST_LEVEL = 0.3;
/** Once the master's own gap is this share of the gap allowed, and of the first w, a lower w has nothing more to give. */
const EXHAUSTED = 1e-5;
/** From this many times the gap allowed, Newton steps are refined until their error is its inverse share of that gap. */
const END_GAME = 1000;
/** A master starts with at most this many batches of the constraints known. */
const FIRST_BATCHES = 4;
/** A gap has made progress when it falls to this share. */
const PROGRESS = 0.9;
/** Calls without progress, for each variable and ten more, before the run counts as stalled. */
const PATIENCE = 50;
/** The same once the gap is closed near the best point, and only the wider bound is lacking. */
const WIDENING_CALLS = 10;
/** Meanwhile the faces that hold that bound back move out by this factor a call. */
const WIDENING = 3;
/** A box that misses the cuts grows to this many times the distance of a point that satisfies them. */
const RELOCATION = 10;
/** After so many failures to centre, the cuts are taken to have no interior. */
const MOST_FAILURES = 20;

export class ConvexSearch<Query, Reply, Row extends MasterRow> {
  readonly model: ConvexModel<Query, Reply, Row>;
  readonly best: Incumbent<Row | Minorant>;
  status: Status | undefined;
  /** After "infeasible": cuts, and the multipliers that prove it. */
  contradiction: { cuts: ConvexCut<Row>[]; weights: Float64Array } | undefined;
  /** Cuts in use that no master holds. */
  unheld: ConvexCut<Row>[];
  private master: ConvexMaster<Row> | undefined;
  private centre: Float64Array;
  private radius: Float64Array;
  /** Whether the master is still catching up with an earlier run's cuts: no call has found a value above its own. */
  private resuming: boolean;
  private firstLevel = 0;
  private failures = 0;
  private progress = { gap: Infinity, objective: Infinity, call: 0 };

  constructor(
    readonly problem: ConvexProblem<Row>,
    private readonly run: Run,
    oracle: ConvexOracle<Query, Reply, Row>,
  ) {
    this.model = new ConvexModel(problem, run, oracle);
    this.best = this.model.best;
    this.unheld = this.model.pool.learn(sidesOf(problem.rows));
    this.resuming = problem.minorants.length > 0;
    this.centre = clamped(problem.start, this.problem);
    this.radius = this.centre.map((value) => Math.max(1, Math.abs(value)));
  }

  /** The cuts in use. */
  get cuts(): ConvexCut<Row>[] {
    return this.master?.held.concat(this.unheld) ?? this.unheld;
  }

  /** A master serves until the number of terms becomes known, or until its box turns out to miss the feasible set. */
  *search(): Loop<Query, void, Reply> {
    const { cuts } = yield* this.model.consult(this.centre, this.unheld);
    this.unheld = this.unheld.concat(cuts);
    while (this.status === undefined) {
      const master = this.openMaster();
      yield* cuttingLoop(master, (centred) => this.examine(master, centred));
    }
  }

  /** The simplex finds a point within the limits that satisfies the constraints held, or sets the status. */
  locate(): Float64Array | undefined {
    const cuts = this.cuts.filter(isConstraint);
    const { status, x, certificate } = intersect(this.run, this.problem, cuts);
    if (status === "optimal") return x;
    if (certificate) this.contradiction = { cuts, weights: certificate.map(Math.abs) };
    this.status = status;
    return undefined;
  }

  /** cost·x + Σ zₖ */
  private valueAt(point: Float64Array): number {
    return this.problem.offset + dot(this.model.extend(this.problem.cost, 1), point);
  }

  private openMaster(): ConvexMaster<Row> {
    const { problem, model, cuts } = this;
    const { dimension, terms, firstValues, pool } = model;
    this.master?.iterate.release();
    const minorants = cuts.filter((cut) => !isConstraint(cut));
    const { slope } = new Aggregate(minorants, new Float64Array(minorants.length).fill(1), problem, terms);
    if (firstValues && terms > 0) restrainSteep(this.radius, slope, firstValues);
    const y = model.extend(startInside(this.centre, problem, this.radius), -Infinity);
    const width = widthAcross(y, problem, this.radius);
    const level = FIRST_LEVEL * (width({ index: Int32Array.from(slope.keys()), value: slope }) || 1);
    // Each zₖ starts w above its cuts, where their weights are about 1.
    for (const { source } of minorants) {
      if (!(source instanceof Minorant)) continue;
      y[dimension + source.term] = Math.max(y[dimension + source.term], source.valueAt(y) + level);
    }
    const radius = model.extend(this.radius, Infinity);
    this.radius = radius.subarray(0, dimension);
    const objective = model.extend(problem.cost, 1).map((value) => -value);
    const limits = { min: model.extend(problem.min, -Infinity), max: model.extend(problem.max, Infinity) };
    const master = new Master(this.run, { ...limits, objective, y, radius, level }, pool);
    const [entering, others] = deepest(cuts.filter(isConstraint), y, FIRST_BATCHES * master.batch);
    master.start(minorants.concat(entering), (cut) => (isConstraint(cut) ? width(cut) : level));
    pool.store(others);
    this.unheld = [];
    this.master = master;
    this.firstLevel = level;
    return master;
  }

  private *examine(
    master: ConvexMaster<Row>,
    centred: boolean,
  ): Loop<Query, Finding<Row | Minorant> | undefined, Reply> {
    const { model, best } = this;
    const { terms } = model;
    if (!centred && this.abandons(master)) return undefined;
    this.status = this.judge(master);
    if (this.status) return undefined;
    // An earlier run's cuts need no call to rule out a centre that they put above the best value.
    if (this.resuming && terms > 0 && this.valueAt(master.y) > best.objective) return { cuts: [] };
    const x = clamped(master.y, this.problem);
    const { cuts, improved, point } = yield* model.consult(x, master.held);
    this.status = best.status;
    if (this.status || model.terms !== terms) {
      this.centre = x;
      this.unheld = cuts;
      return undefined;
    }
    // However the single terms fare, a sum that is below the master's shows that the centre was a good point.
    let excess = 0;
    for (let k = x.length; point && k < point.length; k++) excess += point[k] - master.y[k];
    if (excess > 0) this.resuming = false;
    return { cuts, improved, level: excess < 0 ? "lower" : undefined };
  }

  /** After a failure to centre: gives up the search, or this master if its box holds no point. */
  private abandons(master: ConvexMaster<Row>): boolean {
    if (++this.failures > MOST_FAILURES) this.status = this.best.settle();
    if (this.status || this.best.x) return this.status !== undefined;
    const { min, max } = master.box.region();
    const box = { min: clamped(min, this.problem), max: clamped(max, this.problem) };
    if (intersect(this.run, box, master.held.filter(isConstraint)).status !== "infeasible") return false;
    const x = this.locate();
    if (x) this.radius = this.radius.map((radius, i) => RELOCATION * Math.max(radius, Math.abs(x[i] - this.centre[i])));
    return true;
  }

  /** Takes a bound from the master, reports, and gives a status if the search is over. */
  private judge(master: ConvexMaster<Row>): Status | undefined {
    const { best, run, model } = this;
    best.consider(new Aggregate(master.held.slice(), master.weights(), this.problem, model.terms));
    if (best.status) return best.status;
    haltIf(best.report(run.monitor));
    // Against a huge objective, the first boxes may be too small to matter before they have had the chance to grow.
    const floor = EXHAUSTED * Math.min(best.x ? best.allowance : VIOLATION, this.firstLevel);
    if (this.isStalled() || !(master.gap > floor)) return best.settle();
    master.nearEnd(master.gap / best.allowance);
    const reach = largest(this.radius);
    master.iterate.setAccuracy(master.gap < END_GAME * best.allowance ? best.allowance / END_GAME / reach : Infinity);
    if (best.closes(best.near)) this.widen(master);
    return undefined;
  }

  private isStalled(): boolean {
    const { best, progress } = this;
    const { objective } = best;
    const gap = objective - best.wide.value;
    const call = this.run.monitor.oracleCalls;
    if (gap < PROGRESS * progress.gap || objective < progress.objective - best.allowance) {
      this.progress = { gap, objective, call };
    }
    return call - this.progress.call > (best.closes(best.near) ? WIDENING_CALLS : PATIENCE * (this.radius.length + 10));
  }

  /** The gap is closed nearby. Moves out the faces whose weights keep the bound from holding further away. */
  private widen(master: ConvexMaster<Row>): void {
    const { radius } = this;
    const { allowance, near, wide } = this.best;
    near.aggregate?.slope.forEach((slope, i) => {
      const width = wide.region.max[i] - wide.region.min[i];
      if (Math.abs(slope) * width * radius.length > allowance)
        radius[i] = clamp(width, radius[i], WIDENING * radius[i]);
    });
    master.box.follow();
  }
}
