// Minimises a convex function at proximal centres. The stability centre is a good point that the oracle has evaluated,
// and the next point is kept near it by the proximal term ‖d‖²/2t, where d is the step. The predicted gain is how far
// the cuts say that the objective falls over that step.
//
// 1. Find the centre of the cuts under the proximal term (master.ts).
// 2. Ask the oracle there, and add its cuts.
// 3. If the point gained enough of the prediction, make it the stability centre (control.ts).
// 4. Adjust t, merge the cuts that have lost their weight (bundle.ts), and go to 1.
//
// Once the predicted gain is below the gap allowed, t rises instead. The longer steps show where the cuts still let the
// function fall, until cuts enclose the point on every side and their weights prove the bound. A Newton step factors a
// matrix of the order of the cuts, however many variables there are.
//
// Babonneau, Beltran, Haurie, Tadonki and Vial, "Proximal-ACCPM" (2007).

import { haltIf, type Loop } from "../../../coroutine/run";
import type { MasterRow } from "../../../cuts/cut";
import { countEntries } from "../../../cuts/entries";
import { clamped } from "../../../cuts/region";
import { ROUNDING } from "../../../model/tolerance";
import { norm } from "../../../numeric/numbers";
import { randomStream } from "../../../numeric/random";
import { type Consultation, type ConvexModel, isConstraint, type Sample } from "../model";
import { Stall } from "../stall";
import { startInside } from "../start";
import { Control } from "./control";
import { ProximalMaster } from "./master";

/**
 * How the search ended: the model has a status; the oracle's cuts outnumber the variables; progress stopped short of
 * the minimum; or the minimum seems to be found, and only the bound is lacking.
 */
export type ProximalEnd = "decided" | "unsuited" | "stalled" | "unproven";

/** Below this share of the gap allowed, a predicted gain is not worth a call, and t doubles. */
const WORTH = 0.9;
/** After this many doublings in a row, t rises faster. */
const FEW_RAISES = 6;
/** It then rises by this factor each time. After a failure to centre it falls by the same. */
const STRIDE = 16;
/** After so many rises in a row the proximal term no longer matters, and the cuts have no more to give. */
const MOST_RAISES = 24;
/** Once the proximal term is below this share of the predicted gain, it is the cuts that hold the point. */
const ENCLOSED = 0.01;
/** Beyond this many rows, those with little weight are merged. */
const FEW_ROWS = 60;
/** The most rows, since a Newton step costs their number cubed. */
const MOST_ROWS = 1000;
/** The most entries in them, which is 160 MB. */
const MOST_ENTRIES = 2e7;
/** Up to this many terms each has a z of its own. More would fill the master with the cuts of a few calls. */
const MOST_GROUPS = 20;
/** Proximal centres pay off only with at least this many variables for each cut that a call gives. */
const VARIABLES_PER_CUT = 10;
/** Up to this many variables, the box is cheap enough to take a cut for each term, however many there are. */
const SMALL_BOX = 300;
/** Far from the end, a bound is taken every so many calls, for the reports. */
const REPORT_EVERY = 40;
/** For an oracle that takes several points, the further ones come from moving each cut by up to this many slacks. */
const ELLIPSOID_REACH = 1.5;
/** Failures to centre, in all, before the search gives up. */
const MOST_FAILURES = 10;
/** The search has stalled after this many calls without progress, and more where a proof needs them: see `judge`. */
const STALL_CALLS = 100;
/** Where a proof may be out of reach, it gets as many calls as the point took, and at least so many. */
const PROOF_CALLS = 300;
/**
 * Without a feasible point, the barrier's gap starts at this share of the change in the objective on the way to one.
 */
const START_GAP = 0.1;
/** The dear proof of a bound is made only if a cheap estimate of its gap is within this many times the gap allowed. */
const PROMISING_GAP = 4;
/** The most rows for each variable. Enclosing a point can take two. */
const ROWS_PER_VARIABLE = 3;
/** A small problem may hold this many more. */
const SPARE_ROWS = 50;

export class ProximalSearch<Query, Reply, Source extends MasterRow> {
  private readonly master: ProximalMaster<Source>;
  private readonly stall: Stall;
  private readonly random = randomStream(1);
  /** Present from the first feasible point on. */
  private control: Control<Source> | undefined;
  private mostRows: number;
  private rounds = 0;
  private failures = 0;
  /** The least gap that any weights have promised. */
  private leastGap = Infinity;
  /** When the predicted gain came down to the gap allowed. A better point found later clears it. */
  private settled: { readonly objective: number; readonly round: number } | undefined;
  private isUnsuited = false;

  constructor(private readonly model: ConvexModel<Query, Reply, Source>) {
    const { problem, best, dimension } = model;
    const start = clamped(problem.start, problem);
    const radius = start.map((value) => Math.max(1, Math.abs(value)));
    this.master = new ProximalMaster(model, best.x ?? startInside(start, problem, radius));
    this.stall = new Stall(best);
    this.mostRows = Math.min(MOST_ROWS, ROWS_PER_VARIABLE * dimension + SPARE_ROWS);
  }

  *search(): Loop<Query, ProximalEnd, Reply> {
    const { model, master } = this;
    master.addConstraints(model.cuts);
    master.setAside = model.cuts.filter((cut) => !isConstraint(cut));
    try {
      if (model.bestSample) this.begin(model.bestSample);
      else this.beginOutside();
      for (;;) {
        const end = this.isUnsuited ? "unsuited" : (this.centre() ?? this.judge());
        if (end) return end;
        const x = master.point();
        const recalled = model.pool.recall(x, (cut) => isConstraint(cut) && cut.excludes(x, ROUNDING));
        if (recalled.length > 0) master.addConstraints(recalled);
        else this.learn(yield* model.consultAll([x, ...this.otherPoints()], master.bundle.constraints));
      }
    } finally {
      if (this.control) master.prove(master.newton.weights());
      model.cuts = master.cuts;
      master.newton.release();
    }
  }

  /** The predicted gain below which the best point is as good as was asked for. */
  private get allowed(): number {
    return this.model.best.allowedGap + this.model.best.noise / 2;
  }

  /** Without a feasible point, the barrier holds centres inside the cuts by a share of the distance that they come. */
  private beginOutside(): void {
    const { master, model } = this;
    const distance = master.newton.rows.reduce(
      (most, row) => Math.max(most, -row.centreSlack / Math.sqrt(row.square)),
      1,
    );
    const slope = norm(model.problem.cost) || 1;
    master.parameter.t = distance / slope;
    master.restart(START_GAP * distance * slope);
  }

  private begin(sample: Sample): void {
    const { terms, dimension } = this.model;
    const groups = terms <= Math.min(MOST_GROUPS, dimension / VARIABLES_PER_CUT) ? terms : 1;
    const entries = countEntries(sample.minorants);
    // A cut for each term is worth far more than their sum, and the box keeps them all if it is small or they are
    // sparse.
    this.isUnsuited ||= groups < terms && (dimension <= SMALL_BOX || entries * VARIABLES_PER_CUT < terms * dimension);
    if (this.isUnsuited) return;
    const fitting = Math.floor(MOST_ENTRIES / Math.max(dimension, entries / (groups || 1)));
    this.mostRows = Math.min(this.mostRows, Math.max(MOST_GROUPS, fitting));
    this.control = new Control(this.master, groups);
    this.control.begin(sample.point.subarray(0, dimension), sample);
  }

  /** Finds the next point to ask, or weights that need no further call. */
  private centre(): ProximalEnd | undefined {
    const { master, model, control } = this;
    const { parameter } = master;
    for (let raises = 0; ; raises++) {
      if (!master.centre()) {
        if (raises > FEW_RAISES) return "unproven";
        if (++this.failures > MOST_FAILURES || !control) return "stalled";
        master.secants.clear();
        parameter.floor = 0;
        parameter.t /= STRIDE;
        master.restart(Math.max(master.gain, this.allowed));
        continue;
      }
      if (!control || control.smoothness.isSmooth || master.gain > this.allowed) return undefined;
      // A rising t would hide a smooth function, whose proof needs no cuts at all.
      if (model.terms > 0 && control.smoothness.isUndecided && master.proximalShare > ENCLOSED) return undefined;
      if (master.proximalShare < ENCLOSED || raises > 0)
        this.tryToProve(master.newton.balancedWeights(master.curvature));
      if (model.best.status || master.gain > WORTH * this.allowed) return undefined;
      if (raises === MOST_RAISES) return "unproven";
      parameter.t *= raises < FEW_RAISES ? 2 : STRIDE;
      parameter.floor = parameter.t;
    }
  }

  private tryToProve(weights: Float64Array): void {
    const gap = this.master.gapWith(weights);
    if (gap < PROMISING_GAP * this.allowed) this.master.prove(weights);
    this.leastGap = Math.min(this.leastGap, gap);
  }

  /** Takes a bound, reports, and says whether the search is over. */
  private judge(): ProximalEnd | undefined {
    const { model, master, control } = this;
    const { best, dimension } = model;
    const { monitor } = model.run;
    const isSmall = control !== undefined && master.gain <= 2 * this.allowed;
    if (this.settled && best.objective < this.settled.objective - this.allowed) this.settled = undefined;
    if (isSmall) this.settled ??= { objective: best.objective, round: this.rounds };
    if (control && this.rounds++ % REPORT_EVERY === 0) master.prove(master.newton.weights());
    else if (isSmall) this.tryToProve(master.newton.weights());
    model.status = best.status;
    if (model.status) return "decided";
    haltIf(best.report(monitor));
    const idle = this.stall.callsAt(monitor.oracleCalls, Math.min(this.leastGap, best.objective - best.wide.value));
    // Enclosing a point can take two cuts for each variable. Where they fit, that is worth waiting for.
    const canEnclose = 2 * dimension < this.mostRows;
    const { settled } = this;
    const needsCuts = !canEnclose && !model.problem.hessian && !control?.smoothness.isSmooth;
    if (settled && needsCuts && this.rounds - settled.round > Math.max(PROOF_CALLS, settled.round)) return "unproven";
    if (idle <= STALL_CALLS + (canEnclose ? 3 * dimension : settled ? PROOF_CALLS : MOST_ROWS)) return undefined;
    return settled ? "unproven" : "stalled";
  }

  /** For an oracle that takes several points at once: others from the Dikin ellipsoid, or from along a smooth step. */
  private otherPoints(): Float64Array[] {
    const { master, random } = this;
    const { newton } = master;
    const count = this.control ? (this.model.problem.concurrency ?? 1) : 1;
    return Array.from({ length: count - 1 }, (_, k) =>
      master.point(
        master.holdsCuts && newton.pairs > count
          ? newton.perturbed(() => ELLIPSOID_REACH * (2 * random() - 1))
          : newton.step.map((entry) => (entry * (k + 1)) / count),
      ),
    );
  }

  /** The best of the points is the step, and the others only give cuts. */
  private learn(findings: Consultation<Source>[]): void {
    const { master, model, control } = this;
    const { newton, bundle, centreSample } = master;
    const objectiveAt = ({ sample }: Consultation<Source>): number =>
      sample?.isFeasible ? sample.objective : Infinity;
    const chosen = findings.reduce((best, other) => (objectiveAt(other) < objectiveAt(best) ? other : best));
    const { x, share, sample } = chosen;
    if (share < 1 || chosen !== findings[0]) newton.setStep(x.map((value, j) => value - bundle.centre[j]));
    master.parameter.t *= findings[0].share;
    const predicted = -bundle.rises().reduce((sum, rise) => sum + rise, master.writtenRise());
    if (sample) model.checkBelow(sample, bundle.cutsOf(bundle.above(sample.point.subarray(x.length))));
    const old = newton.rows.length;
    const centreSlack = findings.map((finding) => master.take(finding))[findings.indexOf(chosen)];
    this.shrink(old);
    this.isUnsuited = findings[0].cuts.filter(isConstraint).length > Math.max(2, x.length / VARIABLES_PER_CUT);
    if (!centreSample || !control) {
      if (sample?.isFeasible) this.begin(sample);
      return;
    }
    if (objectiveAt(chosen) >= centreSample.objective) control.afterMiss();
    if (sample?.isFeasible) control.step({ x, sample, predicted, centreSlack }, centreSample);
    else master.parameter.afterNull(0, 0);
  }

  /** A proof over a wide region needs even the light cuts. One that rests on a written quadratic term does not. */
  private shrink(old: number): void {
    const { master, model, mostRows } = this;
    const isEnclosing = master.parameter.floor > 0 && !model.problem.hessian;
    master.bundle.shrink(isEnclosing ? mostRows : Math.min(FEW_ROWS, mostRows), mostRows, old);
    const excess = master.setAside.length - Math.min(mostRows, 4 * FEW_ROWS) * model.terms;
    if (excess > 0 && this.control) model.pool.store(master.setAside.splice(0, excess));
  }
}
