// The proximal master of a convex problem. It poses the problem of newton.ts about the stability centre, and chooses
// the barrier parameter w. search.ts has the terms and the reference.
//
// The function enters in one of two ways. Either its cuts are rows or, while it looks smooth, its gradient at the
// centre is part of the cost and its curvature is a quasi-Newton metric. The cuts are then set aside until a kink
// shows.

import { type MasterRow, splitEqualities } from "../../../cuts/cut";
import { accumulate } from "../../../cuts/entries";
import { diagonalOf } from "../../../model/hessian";
import { clamp } from "../../../numeric/numbers";
import { Aggregate, leastBetween, type Minorant } from "../minorant";
import { type Consultation, type ConvexCut, type ConvexModel, isConstraint, type Sample } from "../model";
import { Bundle, BundleRow } from "./bundle";
import { ProximalNewton } from "./newton";
import { ProximalParameter } from "./parameter";
import { inner, type Secant, Secants } from "./secants";

/** The barrier's gap, w for each inequality, is this share of the predicted gain. At 0 this is the bundle method. */
const BARRIER_SHARE = 0.55;
/** A centre serves if its w is within this factor of the one wanted. */
const LEVEL_BAND = 2;
/** Otherwise w changes by at most this factor, so that the next centre is near. */
const LEVEL_STRIDE = 5;
/** After so many such changes the last centre serves in any case. */
const MOST_ROUNDS = 25;
/** The barrier's gap stays above this share of the gap allowed, so that slacks stay clear of rounding. */
const LEAST_BARRIER = 0.01;
/** A centre that takes more Newton steps than this may not exist. */
const MOST_STEPS = 40;
/** A step goes at most this share of the way to a limit, where the function may have no finite slope. */
const INWARD = 0.99;
/** A variable goes no nearer to a limit once its distance is this share of the limit, which is near rounding error. */
const AT_LIMIT = 1e-13;
/** The same distance for a limit of zero. It keeps the variable's square clear of underflow. */
const AT_ZERO = 1e-100;

/**
 * How far a step may go towards a limit at this distance. It need not leave the region over which the bound is proven.
 */
function reachTowards(limit: number, distance: number, regionDistance: number): number {
  if (distance < AT_LIMIT * Math.abs(limit) + AT_ZERO) return 0;
  return Math.min(INWARD * distance, Math.max(0, regionDistance));
}

export function slopeAt({ point, minorants }: Sample): Float64Array {
  const slope = new Float64Array(point.length - minorants.length);
  for (const { source } of minorants) accumulate(slope, 1, source.slope);
  return slope;
}

/** The k-th list has the k-th cut of each term. With `whole`, a term that has run out gives its last again. */
function inBatches<Source>(cuts: readonly ConvexCut<Source>[], whole: boolean): ConvexCut<Source>[][] {
  const byTerm: ConvexCut<Source>[][] = [];
  for (const cut of cuts) {
    const { term } = cut.source as Minorant;
    byTerm[term] ??= [];
    byTerm[term].push(cut);
  }
  const length = byTerm.reduce((most, own) => Math.max(most, own.length), 0);
  return Array.from({ length }, (_, k) => byTerm.flatMap((own) => own[k] ?? (whole ? own[own.length - 1] : [])));
}

export class ProximalMaster<Source extends MasterRow> {
  readonly newton: ProximalNewton<BundleRow<Source>>;
  readonly bundle: Bundle<Source>;
  readonly parameter = new ProximalParameter();
  readonly secants = new Secants();
  /** The function at the stability centre, once that is a feasible point, and its subgradient there. */
  centreSample: Sample | undefined;
  gradient: Float64Array;
  /** The weight of each variable in the proximal step. */
  shape: Float64Array;
  /** The diagonal of the written quadratic term. */
  readonly curvature: Float64Array;
  /** The cuts of the function while they are not rows. */
  setAside: ConvexCut<Source>[] = [];
  /** At the last centre: the gain that the linear model predicts. */
  gain = 0;
  /** Twice the proximal term there, as a share of that gain. Near 0 the cuts hold the point, and t does not matter. */
  proximalShare = 0;
  /** A variable with the median curvature, which most others share if it is a ridge. */
  private readonly typical: number;

  constructor(
    private readonly model: ConvexModel<unknown, unknown, Source>,
    centre: Float64Array,
  ) {
    const { run, dimension, pool, problem } = model;
    this.newton = new ProximalNewton(run, dimension);
    this.bundle = new Bundle(this.newton, pool, centre);
    this.gradient = new Float64Array(dimension);
    this.shape = new Float64Array(dimension).fill(1);
    this.curvature = problem.hessian ? diagonalOf(problem.hessian) : new Float64Array(dimension);
    this.typical = this.curvature.indexOf(this.curvature.toSorted()[dimension >> 1]);
  }

  get cuts(): ConvexCut<Source>[] {
    return [...new Set([...this.bundle.cuts, ...this.setAside])];
  }

  /** Whether the function's cuts are rows. */
  get holdsCuts(): boolean {
    return this.newton.z.length > 0;
  }

  addConstraints(cuts: readonly ConvexCut<Source>[]): void {
    const { sides, others } = splitEqualities(cuts.filter(isConstraint));
    for (const cut of [...sides, ...others]) this.bundle.addConstraint(cut);
  }

  /** Takes in what the oracle said of a point. Returns how far its cuts of the function lie below the centre. */
  take({ cuts, sample }: Consultation<Source>): number {
    this.addConstraints(cuts);
    if (sample && this.holdsCuts) return this.bundle.addMinorants(sample.minorants);
    this.setAside = this.setAside.concat([
      ...new Set([...cuts.filter((cut) => !isConstraint(cut)), ...(sample?.minorants ?? [])]),
    ]);
    return 0;
  }

  /** A subgradient of the whole objective at the stability centre. */
  objectiveSlope(): Float64Array {
    const { gradient, curvature } = this;
    const { centre } = this.bundle;
    const slope = this.model.problem.cost.slice();
    for (let j = 0; j < slope.length; j++) slope[j] += gradient[j] + curvature[j] * centre[j];
    return slope;
  }

  /** The present step with the change of the objective's slope along it, and the rise of its tangent. */
  secantTo(sample: Sample): { secant: Secant; linearRise: number } {
    const { gradient, curvature } = this;
    const step = this.newton.step.slice();
    const change = slopeAt(sample);
    for (let j = 0; j < step.length; j++) change[j] += curvature[j] * step[j] - gradient[j];
    return { secant: { step, change, curvature: inner(step, change) }, linearRise: inner(this.objectiveSlope(), step) };
  }

  /** Makes x the stability centre. The subproblem's step must lead there. */
  moveTo(x: Float64Array, sample: Sample): void {
    this.bundle.moveTo(x, sample.point.subarray(x.length));
    this.centreSample = sample;
    this.gradient = slopeAt(sample);
  }

  /** The cuts that were set aside become rows, in so many groups. */
  useCuts(centreSample: Sample, groups: number): void {
    const { bundle, model } = this;
    bundle.take(({ parts }) => parts.length === 0);
    bundle.setGroups(bundle.totals(centreSample.point.subarray(model.dimension), groups));
    const cuts = [...new Set([...this.setAside, ...centreSample.minorants])];
    for (const batch of inBatches(cuts, groups < model.terms)) bundle.addMinorants(batch);
    this.setAside = [];
    this.restart(Math.max(this.gain, model.best.allowedGap));
  }

  /** Sets the function's cuts aside, for the quasi-Newton metric. */
  useSecants(): void {
    this.setAside = this.bundle.take(({ group }) => group >= 0);
    this.bundle.setGroups(new Float64Array(0));
  }

  /** Starts the weights afresh, for a barrier with about this gap. */
  restart(gap: number): void {
    const { newton } = this;
    newton.level = gap / Math.max(1, newton.pairs);
    this.pose();
    newton.reset();
  }

  /** Finds the centre for the present t, and says whether it did. Until there is a feasible point, w stays as it is. */
  centre(): boolean {
    const { newton } = this;
    this.pose();
    newton.refresh();
    const odds = BARRIER_SHARE / (1 - BARRIER_SHARE);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      if (!newton.centre(MOST_STEPS)) return false;
      const { pairs, level, linearValue } = newton;
      const barrier = pairs * level;
      this.gain = barrier - linearValue;
      this.proximalShare = newton.squaredLength / this.gain;
      if (pairs === 0 || this.centreSample === undefined) break;
      // The barrier should be `odds` times the model's fall, which a lower w raises by about half of the difference.
      const ideal = (odds * (barrier / 2 - linearValue)) / (1 + odds / 2);
      const wanted = Math.max(
        clamp(ideal, barrier / LEVEL_STRIDE, barrier * LEVEL_STRIDE),
        LEAST_BARRIER * this.model.best.allowedGap,
      );
      newton.level = wanted / pairs;
      if (wanted * LEVEL_BAND > barrier && wanted < LEVEL_BAND * barrier) break;
    }
    return true;
  }

  /** The centre as a point. */
  point(step = this.newton.step): Float64Array {
    const { centre } = this.bundle;
    const { min, max } = this.model.problem;
    const x = new Float64Array(step.length);
    for (let j = 0; j < x.length; j++) x[j] = clamp(centre[j] + step[j], min[j], max[j]);
    return x;
  }

  /** How far the written objective rises over the present step. */
  writtenRise(): number {
    const { curvature, bundle } = this;
    const { step } = this.newton;
    let rise = inner(this.model.problem.cost, step);
    for (let j = 0; j < step.length; j++) rise += curvature[j] * (bundle.centre[j] + step[j] / 2) * step[j];
    return rise;
  }

  /** About the gap that these weights would prove. It costs far less than the proof. */
  gapWith(weights: Float64Array): number {
    const { newton, curvature, centreSample } = this;
    const { centre } = this.bundle;
    const { objective, wide } = this.model.best;
    const { min, max } = wide.region;
    const slope = newton.slope(weights);
    let gap = objective - (centreSample?.objective ?? -Infinity) - this.bundle.lift;
    for (const [i, { centreSlack }] of newton.rows.entries()) gap += weights[i] * centreSlack;
    for (let j = 0; j < slope.length; j++) {
      gap -= leastBetween(slope[j], curvature[j], min[j] - centre[j], max[j] - centre[j]);
    }
    return gap;
  }

  /** Gives the incumbent the bound that these weights prove. */
  prove(rowWeights: Float64Array): void {
    const { model, centreSample, curvature } = this;
    const { cuts, weights } = this.bundle.weighted(rowWeights);
    for (const cut of centreSample && !this.holdsCuts ? centreSample.minorants : []) {
      cuts.push(cut);
      weights.push(1);
    }
    const { cost, offset } = model.problem;
    model.best.consider(new Aggregate(cuts, Float64Array.from(weights), { cost, offset, curvature }, model.terms));
  }

  /** hⱼ = 1/(1/(t·shapeⱼ) + curvatureⱼ), split so that a change of t leaves most of the Gram matrix's weights alone. */
  private pose(): void {
    const { newton, bundle, curvature, shape, gradient, typical, holdsCuts } = this;
    const { cost, min, max } = this.model.problem;
    const { centre } = bundle;
    const { t } = this.parameter;
    const { region } = this.model.best.wide;
    // The quasi-Newton metric learns the written curvature with the rest.
    const share = holdsCuts || this.model.terms === 0 ? t : 0;
    const damping = 1 + share * curvature[typical] * shape[typical];
    newton.scale = t / damping;
    for (let j = 0; j < centre.length; j++) {
      newton.cost[j] = cost[j] + curvature[j] * centre[j] + (holdsCuts ? 0 : gradient[j]);
      newton.min[j] = -reachTowards(min[j], centre[j] - min[j], centre[j] - region.min[j]);
      newton.max[j] = reachTowards(max[j], max[j] - centre[j], region.max[j] - centre[j]);
      newton.shape[j] = shape[j] * (damping / (1 + share * curvature[j] * shape[j]));
    }
    if (holdsCuts) return;
    bundle.take(({ parts }) => parts.length === 0);
    for (const term of this.secants.terms(t, shape)) {
      for (const kind of ["convex", "concave"] as const) {
        newton.add(new BundleRow(kind, -1, []), (vector) => vector.set(term[kind]));
      }
    }
  }
}
