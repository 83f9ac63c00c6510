// An adaptive filter whose weights w are the analytic centre of those that explain the latest samples:
//     |desired − inputs·w| ≤ tolerance  for each sample in the window,      w within a box around an anchor.
//
// 1. A sample within the tolerance joins the window, and the oldest leaves. The centre follows.
// 2. When the tolerance no longer suits the errors, or w nears the wall of the box, both are set afresh.
// 3. A sample beyond the tolerance is a "surprise". One is left out as an outlier. Several close together mean that the
//    system has changed, and the window starts again from the first of them.
//
// As in Afkhamie, Luo and Wong's filter, the tolerance follows the errors down. While it is wide the box counts, and
// steadies a problem with too few samples. As it narrows the box fades, so there is no regularisation to tune.
import { type Backend, type Center, createCenter } from "../../index";
import { dot } from "../../model/sparse";
import { largest } from "../../numeric/numbers";
import { sum } from "../common/structures/lists";

/**
 * The tolerance is kept while the one that the errors call for is within these multiples of it. A change restates every
 * row.
 */
const TOLERANCE_RANGE = { least: 0.5, most: 1.5 };
/** The box moves once the centre is this share of the way to its wall. */
const NEAR_WALL = 0.5;

/** What the filter saw at one step: its latest inputs, newest first, and what it should have made of them. */
interface Observation {
  readonly inputs: Float64Array;
  readonly desired: number;
}

/** A rule that adapts a filter's weights. */
export interface Adaptation {
  readonly weights: Float64Array;
  /** It may keep `inputs`. `error` is the desired output less that of the present weights. */
  learn(inputs: Float64Array, desired: number, error: number): void;
}

/** The tolerance is set to this many times the largest error in the window, and is reset when far from that. */
const HEADROOM = 2;
/** The box reaches this many times the signal's size over the inputs'. A tighter one slows the first steps. */
const REACH = 8;
/** This many surprises within a filter's length of each other mean that the system has changed. Fewer are outliers. */
const SURPRISES = 3;
/** Errors below this share of the signal are rounding. */
const FINEST = 1e-7;

export class CenteredWeights implements Adaptation {
  weights: Float64Array;
  /** It works in z, where w = anchor + reach·z, so that its own box is always [−1, 1]. */
  readonly center: Center<Observation>;
  /** The steps at which the system was found to have changed. */
  readonly changes: number[] = [];
  private anchor: Float64Array;
  private reach = 1;
  private tolerance = 0;
  private window: Observation[] = [];
  /** The samples since the first surprise that is still unexplained. */
  private possibleChange?: { readonly since: Observation[]; surprises: number };
  private steps = 0;

  constructor(
    private readonly taps: number,
    private readonly memory: number,
    backend: Backend | undefined,
  ) {
    this.weights = new Float64Array(taps);
    this.anchor = this.weights;
    this.center = createCenter({ dimension: taps, capacity: 2 * (memory + taps + 1) }, { backend });
  }

  learn(inputs: Float64Array, desired: number, error: number): void {
    this.steps++;
    if (largest(inputs) === 0) return;
    const observation = { inputs, desired };
    const isWindowLongEnough = this.window.length >= Math.min(this.memory, 2 * this.taps + 8);
    const surprising = isWindowLongEnough && Math.abs(error) > this.tolerance;
    if (surprising) this.possibleChange ??= { since: [], surprises: 0 };
    const { possibleChange } = this;
    possibleChange?.since.push(observation);
    if (possibleChange && surprising && ++possibleChange.surprises === SURPRISES) {
      this.changes.push(this.steps - possibleChange.since.length);
      this.window = possibleChange.since.slice(-this.memory);
      this.possibleChange = undefined;
      this.restate();
      return;
    }
    if (possibleChange && possibleChange.since.length > this.taps + 2 * SURPRISES) this.possibleChange = undefined;
    if (!surprising) this.admit(observation);
  }

  private worstError(): number {
    return largest(this.window.map(({ inputs, desired }) => desired - dot(inputs, this.weights)));
  }

  private admit(observation: Observation): void {
    this.window.push(observation);
    const oldest = this.window.length > this.memory ? this.window.shift() : undefined;
    const wanted = HEADROOM * Math.max(this.worstError(), FINEST * Math.abs(observation.desired));
    const fits = wanted > TOLERANCE_RANGE.least * this.tolerance && wanted < TOLERANCE_RANGE.most * this.tolerance;
    const nearWall = largest(this.center.x) > NEAR_WALL;
    if (fits && !nearWall && oldest) this.center.remove(({ data }) => data === oldest);
    if (fits && !nearWall && this.center.add([this.cutOf(observation)])) this.follow();
    else this.restate();
  }

  /** Moves the box to the present weights, and sets a tolerance that they meet with room to spare. */
  private restate(): void {
    const { window } = this;
    const signal = largest(window.map(({ desired }) => desired));
    const worst = this.worstError();
    const power = sum(window, ({ inputs }) => dot(inputs, inputs)) / window.length;
    this.anchor = this.weights;
    this.tolerance = HEADROOM * Math.max(worst, FINEST * signal);
    this.reach = (REACH * Math.max(worst, signal)) / Math.sqrt(power);
    this.center.remove(() => true);
    if (this.tolerance > 0 && this.center.add(window.map((observation) => this.cutOf(observation)))) this.follow();
  }

  private cutOf(observation: Observation) {
    const { inputs, desired } = observation;
    const middle = (desired - dot(inputs, this.anchor)) / this.tolerance;
    const coefficients = inputs.map((input) => (input * this.reach) / this.tolerance);
    return { coefficients, min: middle - 1, max: middle + 1, data: observation };
  }

  private follow(): void {
    this.weights = this.center.x.map((z, k) => this.anchor[k] + this.reach * z);
  }
}
