// What a proximal run learns from each step: whether to move its stability centre, and how curved the function is.
//
// While cuts are the model, the curvature is one number t, with a weight for each variable if their units are unlike.
// Once the function looks smooth it is a quasi-Newton metric, until a kink shows.

import type { MasterRow } from "../../../cuts/cut";
import { norm } from "../../../numeric/numbers";
import type { Sample } from "../model";
import type { ProximalMaster } from "./master";
import { SERIOUS } from "./parameter";
import { Smoothness } from "./smoothness";
import { Units } from "./units";

/**
 * The first step is this share of the start's distance from the origin, or of 1. It is short because a t that is too
 * small mends itself in a few calls, and one that is too large in many.
 */
const FIRST_STEP = 0.03;
/** That distance counts only as far as the function would change by this many times its size. */
const FIRST_CHANGE = 100;
/** The master's `proximalShare` in a long run. With k cuts it is at least about 3/k. */
const USUAL_SHARE = 0.04;
/**
 * Below this multiple of the usual share, t is too large to guide the steps, and a step that gains nothing halves it.
 */
const WEAK_SHARE = 0.25;
/** Below this multiple, a larger t would change nothing, so a good step does not raise it. */
const NEGLIGIBLE_SHARE = 0.025;
/** A step on which the function rises by this many times the prediction has gone too far to tell its curvature. */
const WILD = 30;
/** Values that differ by less than this share of their size say less about a step than the gradients do. */
const VALUE_NOISE = 1e-11;
/** The metric's t grows by this factor along a direction without curvature. */
const FLAT_STRIDE = 4;
/** A run that starts from earlier cuts aims at a gain of twice the linearisation error at this quantile. */
const NEARER_CUTS = 0.15;
/** It multiplies t by this, so that t is surely too small, and then raises it until the gain is reached. */
const SMALLEST_GUESS = 1e-5;
/** It raises t at most this many times. */
const MOST_GUESSES = 40;
/** While the gain is this many times too small, t rises by that factor, and after that it doubles. */
const GUESS_STRIDE = 16;
/** A step on the metric is serious if the function rose above its tangent by less than this share of dᵀBd. */
const SMOOTH_RISE = 0.99;

/** A step that the oracle has evaluated. */
export interface Trial {
  readonly x: Float64Array;
  readonly sample: Sample;
  /** How far the cuts said that the objective would fall. */
  readonly predicted: number;
  /** How far the new cuts lie below the function at the stability centre. */
  readonly centreSlack: number;
}

export class Control<Source extends MasterRow> {
  readonly smoothness = new Smoothness();
  private readonly units: Units;
  private steps = 0;
  /** The t that the cuts had before the function was taken to be smooth. */
  private cutsParameter = 0;

  /** The terms of the function fall into so many groups. */
  constructor(
    private readonly master: ProximalMaster<Source>,
    private readonly groups: number,
  ) {
    this.units = new Units(master.shape.length);
  }

  /** At the first feasible point. */
  begin(x: Float64Array, sample: Sample): void {
    const { master, groups } = this;
    master.moveTo(x, sample);
    const slope = norm(master.objectiveSlope()) || 1;
    master.gain = FIRST_STEP * Math.min(slope * Math.max(1, norm(x)), FIRST_CHANGE * (1 + Math.abs(sample.objective)));
    master.parameter.t = master.gain / slope ** 2;
    for (const { source } of sample.minorants) this.units.note(source.slope);
    const isResumed = master.setAside.length > 2 * sample.minorants.length;
    if (groups > 0) master.useCuts(sample, groups);
    else master.restart(master.gain / 2);
    if (isResumed) this.resume();
  }

  /** After a point that was no better, or was cut off. */
  afterMiss(): void {
    const { master } = this;
    const usual = Math.max(USUAL_SHARE, (3 * this.groups) / master.newton.pairs);
    if (!this.smoothness.isSmooth && master.parameter.floor === 0 && master.proximalShare < WEAK_SHARE * usual)
      master.parameter.t /= 2;
  }

  /**
   * Moves the stability centre (a serious step) or leaves it (a null step), and fits the curvature to what the step
   * showed.
   */
  step({ x, sample, predicted, centreSlack }: Trial, centreSample: Sample): void {
    const { master, smoothness } = this;
    const { parameter, secants } = master;
    const assumed = master.newton.squaredLength;
    const { secant, linearRise } = master.secantTo(sample);
    const gain = centreSample.objective - sample.objective;
    const isNoise = secant.curvature < VALUE_NOISE * Math.abs(centreSample.objective);
    const aboveTangent = isNoise ? secant.curvature / 2 : -gain - linearRise;
    // Where the function steepens sharply, the slope at the far end says little about the curvature here.
    const isCurved = secants.add(secant, aboveTangent < secant.curvature / 4 ? WILD * assumed : Infinity);
    const wasSmooth = smoothness.isSmooth;
    // A step on the metric is good if the function rose above its tangent by less than twice what the metric said.
    const isSerious = wasSmooth
      ? gain > 0 || aboveTangent < SMOOTH_RISE * assumed
      : gain > SERIOUS * Math.max(predicted, 0);
    if (!wasSmooth) {
      if (isSerious)
        parameter.afterSerious(master.proximalShare < NEGLIGIBLE_SHARE * USUAL_SHARE ? 0 : gain / predicted);
      else parameter.afterNull(gain / predicted, centreSlack / master.gain);
      this.cutsParameter = parameter.t;
    }
    if (isSerious) master.moveTo(x, sample);
    if (this.groups === 0) return;
    if (-gain < WILD * master.gain) for (const { source } of sample.minorants) this.units.note(source.slope);
    // New weights cost a new Gram matrix, so they come after 4, 16, 64, … steps.
    if (++this.steps >= 4 && Number.isInteger(Math.log2(this.steps) / 2))
      master.shape = this.units.reshaped(master.shape);
    smoothness.note(secant, aboveTangent);
    if (smoothness.isSmooth) {
      if (!wasSmooth) master.useSecants();
      if (isCurved) master.shape = secants.reshaped(master.shape);
      parameter.t = isCurved ? secants.scale(master.shape) : FLAT_STRIDE * parameter.t;
    } else if (wasSmooth) {
      parameter.t = this.cutsParameter;
      master.useCuts(isSerious ? sample : centreSample, this.groups);
    }
  }

  /**
   * For the cuts of an earlier run: raises t until the gain or the proximal share is what it would have been in that
   * run.
   */
  private resume(): void {
    const { master } = this;
    const centreSlacks = master.newton.rows.filter(({ group }) => group >= 0).map(({ centreSlack }) => centreSlack);
    const usual =
      2 * this.groups * Float64Array.from(centreSlacks).sort()[Math.ceil((centreSlacks.length - 1) * NEARER_CUTS)];
    master.parameter.t *= SMALLEST_GUESS;
    for (
      let tries = 0;
      tries < MOST_GUESSES && master.centre() && master.gain <= usual && master.proximalShare >= USUAL_SHARE;
      tries++
    ) {
      master.parameter.t *= master.gain < usual / GUESS_STRIDE ? GUESS_STRIDE : 2;
    }
  }
}
