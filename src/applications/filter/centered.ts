import { type Backend, type Center, createCenter } from "../../index";
import { dot } from "../../model/sparse";
import { largest } from "../../numeric/numbers";
import { sum } from "../common/structures/lists";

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

/**
 * Weights at the analytic centre of those that explain the latest samples:
 *
 *     |desired − inputs·w| ≤ tolerance  for each sample in the window,      w within a box around an anchor.
 *
 * As in Afkhamie, Luo and Wong's filter, the tolerance follows the errors down. While it is wide the box counts, and
 * steadies a problem with too few samples; as it narrows the box fades, with no regularisation to tune.
 */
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
  private doubt?: { readonly since: Observation[]; surprises: number };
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
    const experienced = this.window.length >= Math.min(this.memory, 2 * this.taps + 8);
    const surprising = experienced && Math.abs(error) > this.tolerance;
    if (surprising) this.doubt ??= { since: [], surprises: 0 };
    const { doubt } = this;
    doubt?.since.push(observation);
    if (doubt && surprising && ++doubt.surprises === SURPRISES) {
      this.changes.push(this.steps - doubt.since.length);
      this.window = doubt.since.slice(-this.memory);
      this.doubt = undefined;
      this.restate();
      return;
    }
    if (doubt && doubt.since.length > this.taps + 2 * SURPRISES) this.doubt = undefined;
    if (!surprising) this.admit(observation);
  }

  private worstError(): number {
    return largest(this.window.map(({ inputs, desired }) => desired - dot(inputs, this.weights)));
  }

  private admit(observation: Observation): void {
    this.window.push(observation);
    const oldest = this.window.length > this.memory ? this.window.shift() : undefined;
    const wanted = HEADROOM * Math.max(this.worstError(), FINEST * Math.abs(observation.desired));
    const fits = wanted > this.tolerance / 2 && wanted < 1.5 * this.tolerance;
    const nearWall = largest(this.center.x) > 0.5;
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
