// Minimises a convex function at centres of a box, by the loop of src/cutting/. The master's point is (x, z), with a zₖ
// for each term of the function, and it minimises cost·x + Σ zₖ within the cuts and a trust region. At each centre:
//
// 1. Sum the cuts with their weights. That gives a bound, and the search ends if it is near the best value.
// 2. Ask the oracle at x, and hand its cuts to the loop.
// 3. Open a new master if the reply has changed its shape: by the first values, or by a new equality.
//
// A Newton step factors a matrix of the order of x, whatever the number of cuts.

import { haltIf, type Loop } from "../../coroutine/run";
import { type MasterRow, sideFor, splitEqualities, VIOLATION } from "../../cuts/cut";
import { deepest } from "../../cuts/pool";
import { clamped } from "../../cuts/region";
import { Equalities } from "../../cutting/equalities";
import { cuttingLoop, type Finding } from "../../cutting/loop";
import { Master } from "../../cutting/master";
import type { Status } from "../../model/answer";

import { clamp, largest } from "../../numeric/numbers";
import { intersect } from "../../vertex/restricted";
import type { Incumbent } from "./incumbent";
import { Aggregate, Minorant } from "./minorant";
import { type ConvexCut, type ConvexModel, isConstraint } from "./model";
import { Stall } from "./stall";
import { restrainSteep, startInside, widthAcross } from "./start";

type ConvexMaster<Row> = Master<Row | Minorant>;

/** The first w, as a share of the objective's change across the first Dikin ellipsoid. */
const FIRST_LEVEL = 0.3;
/**
 * Once the master's own gap is this share of the gap allowed, and of the first w, a lower w has nothing more to give.
 */
const EXHAUSTED = 1e-5;
/**
 * Once the master's gap is within this many times the gap allowed, Newton steps are refined until their error costs the
 * bound only the gap allowed over this number.
 */
const END_GAME = 1000;
/** A master starts with at most this many batches of the constraints known. */
const FIRST_BATCHES = 4;
/** The search has stalled after this many calls without progress for each variable. */
const STALL_CALLS = 50;
/**
 * It gets only this many once the gap is closed near the best point, and just the bound over the wide region is
 * lacking.
 */
const WIDENING_CALLS = 10;
/** During those calls, the faces that hold that bound back move out by this factor each time. */
const WIDENING = 3;
/** A box that misses the cuts grows to this many times the distance of a point that satisfies them. */
const RELOCATION = 10;
/** After so many failures to centre, the cuts are taken to have no interior. */
const MOST_FAILURES = 20;
/** The limit on calls counts this many more variables, so that a small problem gets enough. */
const SPARE_VARIABLES = 10;

export class BoxSearch<Query, Reply, Row extends MasterRow> {
  private readonly best: Incumbent<Row | Minorant>;
  private readonly stall: Stall;
  private equalities: Equalities<Row | Minorant> | undefined;
  private centre: Float64Array;
  private radius: Float64Array;
  /** Whether the master is still catching up with earlier cuts: no call has found a value above its own. */
  private resuming: boolean;
  private firstLevel = 0;
  private failures = 0;

  constructor(private readonly model: ConvexModel<Query, Reply, Row>) {
    const { problem, best, cuts, terms } = model;
    this.best = best;
    this.stall = new Stall(best);
    this.resuming = problem.minorants.length > 0 || cuts.filter((cut) => !isConstraint(cut)).length > terms;
    this.centre = clamped(best.x ?? model.first?.point ?? problem.start, problem);
    this.radius = this.centre.map((value) => Math.max(1, Math.abs(value)));
  }

  /** A master serves until the terms or a new equality become known, or until its box turns out to be wrong. */
  *search(): Loop<Query, void, Reply> {
    const { model } = this;
    while (model.status === undefined) {
      const master = this.openMaster();
      if (master === undefined) return;
      try {
        yield* cuttingLoop(master, (centred) => this.examine(master, centred));
      } finally {
        model.cuts = this.inUse(master);
        master.iterate.release();
      }
    }
  }

  /** The sides of equalities stay with the model, and the master holds the other cuts. */
  private inUse(master: ConvexMaster<Row>): ConvexCut<Row>[] {
    return master.held.concat(this.model.cuts);
  }

  /** Gives nothing, and sets the status, if the equalities contradict each other. */
  private openMaster(): ConvexMaster<Row> | undefined {
    const { model } = this;
    const { problem, dimension, terms, first, pool } = model;
    const known = model.cuts.concat(pool.recall(this.centre, (cut) => cut.opposite !== undefined, Infinity));
    const { sides, others: cuts } = splitEqualities(known);
    const minorants = cuts.filter((cut) => !isConstraint(cut));
    const { slope } = new Aggregate(minorants, new Float64Array(minorants.length).fill(1), problem, terms);
    if (first && terms > 0) restrainSteep(this.radius, slope, first.point.subarray(dimension));
    const y = model.extend(startInside(this.centre, problem, this.radius), -Infinity);
    const width = widthAcross(y, problem, this.radius);
    const level = FIRST_LEVEL * (width({ index: Int32Array.from(slope.keys()), value: slope }) || 1);
    const equalities = sides.length > 0 ? new Equalities(sides, problem) : undefined;
    equalities?.complete(y);
    const isMissed = known.some((cut) => cut.opposite && cut.rulesOut(y, VIOLATION, 1));
    if (isMissed && !model.locate(known)) return undefined;
    // Each zₖ starts w above its cuts, where their weights are about 1.
    for (const { source } of minorants) {
      if (!(source instanceof Minorant)) continue;
      y[dimension + source.term] = Math.max(y[dimension + source.term], source.valueAt(y) + level);
    }
    const radius = model.extend(this.radius, Infinity);
    this.radius = radius.subarray(0, dimension);
    const objective = model.extend(problem.cost, 1).map((value) => -value);
    const limits = { min: model.extend(problem.min, -Infinity), max: model.extend(problem.max, Infinity) };
    const master = new Master(model.run, { ...limits, objective, y, radius, level, equalities }, pool);
    const [entering, others] = deepest(cuts.filter(isConstraint), y, FIRST_BATCHES * master.batch);
    master.start(minorants.concat(entering), (cut) => (isConstraint(cut) ? width(cut) : level));
    pool.store(others);
    model.cuts = known.filter((cut) => cut.opposite);
    this.equalities = equalities;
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
    model.status = this.judge(master);
    if (model.status) return undefined;
    // Earlier cuts need no call to rule out a centre that they put above the best value.
    if (this.resuming && terms > 0 && model.valueAt(master.y) > best.objective) return { cuts: [] };
    const findings = yield* model.consultAll(this.pointsNear(master.y), this.inUse(master));
    const [{ x, share, sample }] = findings;
    const cuts = findings.flatMap((finding) => finding.cuts);
    model.status = best.status;
    if (model.status || model.terms !== terms || share < 1 || cuts.some((cut) => cut.opposite)) {
      this.centre = share < 1 ? (best.x ?? x) : x;
      // The box reached outside the function's domain.
      if (share < 1) this.radius = this.radius.map((radius) => Math.sqrt(share) * radius);
      this.resuming ||= share < 1;
      model.cuts = model.cuts.concat(cuts);
      return undefined;
    }
    // However the single terms fare, a sum that is below the master's shows that the centre was a good point.
    let excess = 0;
    for (let k = x.length; sample && k < sample.point.length; k++) excess += sample.point[k] - master.y[k];
    if (excess > 0) this.resuming = false;
    return { cuts, improved: findings.some(({ improved }) => improved), level: excess < 0 ? "lower" : undefined };
  }

  /** The centre, and for an oracle that takes more, points spaced evenly on the way back to the best one. */
  private pointsNear(y: Float64Array): Float64Array[] {
    const { problem, best } = this.model;
    const x = clamped(y, problem);
    const { x: from } = best;
    if (from === undefined) return [x];
    const count = problem.concurrency ?? 1;
    const along = (k: number) =>
      clamped(
        x.map((value, i) => value + (k / count) * (from[i] - value)),
        problem,
      );
    return Array.from({ length: count }, (_, k) => (k === 0 ? x : along(k)));
  }

  /** After a failure to centre: gives up the search, or this master if its box holds no point. */
  private abandons(master: ConvexMaster<Row>): boolean {
    const { model, best } = this;
    if (++this.failures > MOST_FAILURES) model.status = best.settle();
    if (model.status || best.x) return model.status !== undefined;
    const { min, max } = master.box.region();
    const box = { min: clamped(min, model.problem), max: clamped(max, model.problem) };
    if (intersect(model.run, box, this.inUse(master).filter(isConstraint)).status !== "infeasible") return false;
    const x = model.locate(this.inUse(master));
    if (x) this.radius = this.radius.map((radius, i) => RELOCATION * Math.max(radius, Math.abs(x[i] - this.centre[i])));
    return true;
  }

  /** The master's cuts with their weights, and the equalities with those that go with them. */
  private aggregate(master: ConvexMaster<Row>): Aggregate<Row | Minorant> {
    const { problem, terms } = this.model;
    const { equalities } = this;
    const aggregate = new Aggregate(master.held.slice(), master.weights(), problem, terms);
    if (equalities === undefined) return aggregate;
    master.box.addBoundMultipliers(aggregate.slope);
    const multipliers = equalities.multipliers(aggregate.slope);
    const cuts = master.held.concat(equalities.sides.map((side, k) => sideFor(side, multipliers[k])));
    return new Aggregate(cuts, Float64Array.from([...aggregate.weights, ...multipliers], Math.abs), problem, terms);
  }

  /** Takes a bound from the master, reports, and gives a status if the search is over. */
  private judge(master: ConvexMaster<Row>): Status | undefined {
    const { best } = this;
    const { monitor } = this.model.run;
    best.consider(this.aggregate(master));
    if (best.status) return best.status;
    haltIf(best.report(monitor));
    // Against a huge objective, the first boxes may be too small to matter before they have had the chance to grow.
    const floor = EXHAUSTED * Math.min(best.x ? best.allowedGap : VIOLATION, this.firstLevel);
    const isNear = best.closes(best.near, best.noise);
    const mostIdleCalls = isNear ? WIDENING_CALLS : STALL_CALLS * (this.radius.length + SPARE_VARIABLES);
    if (this.stall.callsAt(monitor.oracleCalls) > mostIdleCalls || !(master.gap > floor)) return best.settle();
    master.nearEnd(master.gap / best.allowedGap);
    const reach = largest(this.radius);
    master.iterate.setAccuracy(master.gap < END_GAME * best.allowedGap ? best.allowedGap / END_GAME / reach : Infinity);
    if (isNear) this.widen(master);
    return undefined;
  }

  /** The gap is closed nearby. Moves out the faces whose weights keep the bound from holding further away. */
  private widen(master: ConvexMaster<Row>): void {
    const { radius } = this;
    const { allowedGap, near, wide } = this.best;
    near.aggregate?.slope.forEach((slope, i) => {
      const width = wide.region.max[i] - wide.region.min[i];
      if (Math.abs(slope) * width * radius.length > allowedGap)
        radius[i] = clamp(width, radius[i], WIDENING * radius[i]);
    });
    master.box.follow();
  }
}
