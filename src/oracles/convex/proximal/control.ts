// What a proximal run learns from each step: whether to move its stability centre, and how curved the function is.
//
// While cuts are the model, the curvature is one number t, with a weight for each variable if their units are unlike.
// Once the function looks smooth it is a quasi-Newton metric, until a kink shows.

import type { MasterRow } from "../../../cuts/cut";
import { norm } from "../../../numeric/numbers";
import type { Sample } from "../model";
import type { ProximalMaster } from "./master";
import { SERIOUS } from "./reach";
import { Smoothness } from "./smoothness";
import { Units } from "./units";

/**
 * The first step is this share of the start's distance from the origin, or of 1, or of the way in which the function
 * would change by so many times its size. A t that is too small mends itself in a few calls, and one too large in many.
 */
const FIRST_STEP = 0.03;
const FIRST_CHANGE = 100;
/** The proximal term's share of the gain in a long run. With k cuts it is about 3/k at least. */
const USUAL_PULL = 0.04;
/** At this share of the usual pull t is too large to guide the steps, and at the second a larger one changes nothing. */
const SLACK_PULL = 0.25;
const NO_PULL = 0.025;
/** A step has gone wild when the function rises by this many times what was predicted. */
const WILD = 30;
/** Values that differ by less than this share of their size say less about a step than the gradients do. */
const VALUE_NOISE = 1e-11;
/** The metric's t grows by this factor along a direction without curvature. */
const FLAT_STRIDE = 4;
/** A resumed run aims at a gain of twice the room of the cut at this rank, from a t that is so many times too small. */
const NEARER_CUTS = 0.15;
const SMALLEST_GUESS = 1e-5;

/** A step that the oracle has evaluated. */
export interface Trial {
  readonly x: Float64Array;
  readonly sample: Sample;
  /** How far the cuts said that the objective would fall, and how far below the centre the new ones lie. */
  readonly predicted: number;
  readonly room: number;
}

export class Control<Source extends MasterRow> {
  readonly smoothness = new Smoothness();
  private readonly units: Units;
  private steps = 0;
  /** The t that the cuts had before the function was taken to be smooth. */
  private cutsReach = 0;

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
    master.reach.t = master.gain / slope ** 2;
    for (const { source } of sample.minorants) this.units.note(source.slope);
    const isResumed = master.resting.length > 2 * sample.minorants.length;
    if (groups > 0) master.useCuts(sample, groups);
    else master.restart(master.gain / 2);
    if (isResumed) this.resume();
  }

  /** After a point that was no better, or was cut off. */
  afterMiss(): void {
    const { master } = this;
    const usual = Math.max(USUAL_PULL, (3 * this.groups) / master.subproblem.pairs);
    if (!this.smoothness.isSmooth && master.reach.floor === 0 && master.pull < SLACK_PULL * usual) master.reach.t /= 2;
  }

  /** Takes a serious step or a null one, and fits the curvature to what it showed. */
  step({ x, sample, predicted, room }: Trial, anchor: Sample): void {
    const { master, smoothness } = this;
    const { reach, secants } = master;
    const assumed = master.subproblem.squaredLength;
    const { secant, linearRise } = master.secantTo(sample);
    const gain = anchor.objective - sample.objective;
    const isNoise = secant.curvature < VALUE_NOISE * Math.abs(anchor.objective);
    const aboveTangent = isNoise ? secant.curvature / 2 : -gain - linearRise;
    // Where the function steepens sharply, the slope at the far end says little about the curvature here.
    const isCurved = secants.add(secant, aboveTangent < secant.curvature / 4 ? WILD * assumed : Infinity);
    const wasSmooth = smoothness.isSmooth;
    // A step on the metric is good if the function rose above its tangent by less than twice what the metric said.
    const isSerious = wasSmooth ? gain > 0 || aboveTangent < 0.99 * assumed : gain > SERIOUS * Math.max(predicted, 0);
    if (!wasSmooth) {
      if (isSerious) reach.afterSerious(master.pull < NO_PULL * USUAL_PULL ? 0 : gain / predicted);
      else reach.afterNull(gain / predicted, room / master.gain);
      this.cutsReach = reach.t;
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
      reach.t = isCurved ? secants.scale(master.shape) : FLAT_STRIDE * reach.t;
    } else if (wasSmooth) {
      reach.t = this.cutsReach;
      master.useCuts(isSerious ? sample : anchor, this.groups);
    }
  }

  /** For the cuts of an earlier run: raises t until the gain or the pull is what it would have been in that run. */
  private resume(): void {
    const { master } = this;
    const rooms = master.subproblem.rows.filter(({ group }) => group >= 0).map(({ room }) => room);
    const usual = 2 * this.groups * Float64Array.from(rooms).sort()[Math.ceil((rooms.length - 1) * NEARER_CUTS)];
    master.reach.t *= SMALLEST_GUESS;
    for (let tries = 0; tries < 40 && master.centre() && master.gain <= usual && master.pull >= USUAL_PULL; tries++) {
      master.reach.t *= master.gain < usual / 16 ? 16 : 2;
    }
  }
}
