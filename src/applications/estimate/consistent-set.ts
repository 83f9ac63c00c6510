// Bounded-error estimation. Each sample confines the parameters to a slab, and the consistent set is the intersection
// of the slabs. This keeps a box around that set and an analytic centre inside it. For each new sample:
//
// 1. Forget it if its slab holds the whole box.
// 2. If it comes near the centre's Dikin ellipsoid, add it to the centre, with any others that then come near.
// 3. If that leaves no interior, a linear program decides whether the samples conflict.
// 4. Each time that the kept samples have doubled, shrink the box by linear programs, and forget those that hold it.
//
// Most samples stop at step 1 or 2, and so cost a few dot products.
import { type Backend, type Center, createCenter, InputError, type Limits } from "../../index";
import { limitVector } from "../../input/values";
import { Monitor } from "../../monitor/monitor";
import { clamp } from "../../numeric/numbers";
import { checkPositive, checkSize } from "../common/input/checks";
import { sum } from "../common/structures/lists";
import { Ellipsoid } from "./ellipsoid";
import { type Extreme, FLATNESS, Ranges } from "./ranges";
import { lowest, type ParameterInterval, type Sample, Slab } from "./slab";

export interface EstimatorSetup {
  /** The number of parameters. */
  readonly dimension: number;
  /** The error bound of samples that have none of their own. */
  readonly error?: number;
  /** What is known beforehand. Parameters are free unless limited. */
  readonly min?: Limits;
  readonly max?: Limits;
}

/** A sample joins the centre when it comes within this many Dikin radii. Those that have joined are at 1 or more. */
const NEAR = 0.9;
/** The linear programs are dense, and there are two for each parameter. */
const MOST_PARAMETERS = 1000;
/** Rounds of adding near samples to the centre, after which it is started afresh. */
const MOST_ROUNDS = 50;
/** Where the samples leave a parameter open, the centre is sought within this many units of a consistent point. */
const OPEN_REACH = 1e3;

export class ConsistentSet {
  /** Samples that contradict each other, the last refused one among them. */
  conflict: number[] = [];
  /** The work done. */
  readonly monitor: Monitor;
  private readonly prior: readonly ParameterInterval[];
  /** A box around the set, and whether it is still the smallest. */
  private box: readonly ParameterInterval[];
  private tight = true;
  private offered = 0;
  /** The samples that cut the box. No other can ever matter. */
  private kept: Slab[] = [];
  private keptAfterPruning = 0;
  /** The samples that held up the box, from which the next linear programs start. */
  private binding = new Set<Slab>();
  private point: Float64Array;
  /** Absent while the set has no interior. */
  private centring?: { readonly center: Center<Slab>; ellipsoid: Ellipsoid };

  constructor(
    private readonly setup: EstimatorSetup,
    private readonly backend: Backend | undefined,
    monitor = new Monitor({}),
  ) {
    const dimension = checkSize("dimension", setup.dimension, 1, MOST_PARAMETERS);
    if (setup.error !== undefined) checkPositive("error", setup.error);
    const min = limitVector("min", setup.min, dimension, -Infinity);
    const max = limitVector("max", setup.max, dimension, Infinity);
    const crossed = min.findIndex((low, j) => low > max[j]);
    if (crossed >= 0) throw new InputError(`min[${crossed}] is above max[${crossed}]`);
    this.monitor = monitor;
    this.prior = Array.from(min, (low, j) => ({ min: low, max: max[j] }));
    this.box = this.prior;
    this.point = min.map((low, j) => (Number.isFinite(low + max[j]) ? (low + max[j]) / 2 : clamp(0, low, max[j])));
  }

  get center(): Float64Array {
    return this.point.slice();
  }

  check(place: string, sample: Sample, index = this.offered): Slab {
    return Slab.of(place, sample, index, this.prior.length, this.setup.error);
  }

  add(slab: Slab): boolean {
    this.offered++;
    if (slab.encloses(this.box)) return true;
    if (slab.blind) {
      this.conflict = [slab.index];
      return false;
    }
    this.kept.push(slab);
    const { centring } = this;
    const harmless = centring ? centring.ellipsoid.distance(slab) >= NEAR : slab.slack(this.point) >= -FLATNESS;
    const isCentred = harmless || this.recentre();
    if (!isCentred && this.refutes(slab)) return false;
    this.tight = false;
    if (!isCentred || this.kept.length > 2 * this.keptAfterPruning) this.restart();
    return true;
  }

  intervals(): ParameterInterval[] {
    if (!this.tight) this.tighten();
    return this.box.map((interval) => ({ ...interval }));
  }

  /** The analytic centre of these samples and the prior limits alone. The running centre if they leave no interior. */
  centerOf(slabs: readonly Slab[]): Float64Array {
    const center = this.openCenter(OPEN_REACH, 2 * (slabs.length + this.prior.length));
    const found = this.centring && center?.add(slabs.flatMap((slab) => (slab.blind ? [] : slab.cut)));
    this.monitor.newtonSteps += center?.newtonSteps ?? 0;
    return found && center ? center.x : this.center;
  }

  private ranges(): Ranges {
    return new Ranges(this.kept, this.prior, this.point, this.backend);
  }

  private counted(extreme: Extreme): Extreme {
    this.monitor.oracleCalls += extreme.oracleCalls;
    this.monitor.pivots += extreme.pivots;
    return extreme;
  }

  /** Adds samples to the centre until none cuts its ellipsoid. False if it runs out of room. */
  private recentre(): boolean {
    const { centring } = this;
    for (let round = 0; centring && round < MOST_ROUNDS; round++) {
      const { center, ellipsoid } = centring;
      const near = lowest(this.kept, (slab) => ellipsoid.distance(slab), NEAR, 2 * this.prior.length);
      if (near.length === 0) {
        this.point = ellipsoid.center;
        return true;
      }
      const before = center.newtonSteps;
      const added = center.add(near.map(({ cut }) => cut));
      this.monitor.newtonSteps += center.newtonSteps - before;
      if (!added) break;
      centring.ellipsoid = new Ellipsoid(center.x, center.ellipsoid());
    }
    return false;
  }

  /** If the newest sample empties the set, takes it back and records the proof. */
  private refutes(newest: Slab): boolean {
    const { status, binding } = this.counted(this.ranges().extreme(0, 0, [...this.binding, newest]));
    if (status !== "infeasible") return false;
    this.conflict = [...new Set([...binding, newest])].map(({ index }) => index).sort((a, b) => a - b);
    this.kept.pop();
    const { centring } = this;
    if (!centring) return true;
    centring.center.remove(({ data }) => data === newest);
    centring.ellipsoid = new Ellipsoid(centring.center.x, centring.center.ellipsoid());
    if (!this.recentre()) this.restart();
    return true;
  }

  /** Shrinks the box to fit, by two linear programs for each parameter. Returns a point of the set. */
  private tighten(): Float64Array {
    const ranges = this.ranges();
    const extremes = this.box.map((_, j) =>
      this.monitor.interruption() ? [] : [1, -1].map((sign) => this.counted(ranges.extreme(j, sign, this.binding))),
    );
    const proven = (extreme?: Extreme) => (extreme && extreme.status !== "infeasible" ? extreme.bound : -Infinity);
    this.box = this.box.map(({ min, max }, j) => ({
      min: Math.max(min, proven(extremes[j][0])),
      max: Math.min(max, -proven(extremes[j][1])),
    }));
    this.tight = true;
    this.binding = new Set(extremes.flat().flatMap(({ binding }) => binding));
    this.kept = this.kept.filter((slab) => this.binding.has(slab) || !slab.encloses(this.box));
    const points = extremes.flat().flatMap(({ point }) => (point ? [point] : []));
    return this.point.map((old, j) => (points.length > 0 ? sum(points, (point) => point[j]) / points.length : old));
  }

  /** Tightens the box, and starts a new centre at the set's present scale. */
  private restart(): void {
    const inside = this.tighten();
    this.keptAfterPruning = this.kept.length;
    this.point = inside;
    const center = this.openCenter(1);
    this.centring = center && { center, ellipsoid: new Ellipsoid(center.x, center.ellipsoid()) };
    if (!this.recentre()) this.centring = undefined;
  }

  /** A centre in the box, with so many of its widths to spare on each side. None if the prior fixes a parameter. */
  private openCenter(spare: number, capacity?: number): Center<Slab> | undefined {
    const { units } = this.ranges();
    const limits = this.box.map(({ min, max }, j) => {
      const at = this.point[j];
      const [low, high] = [min, max].map((end) => (Number.isFinite(end) ? end : at));
      const margin = Number.isFinite(max - min) ? spare * (max - min) : high - low + OPEN_REACH * units[j];
      return { min: Math.max(this.prior[j].min, low - margin), max: Math.min(this.prior[j].max, high + margin) };
    });
    if (limits.some(({ min, max }) => !(min < max))) return undefined;
    const box = { min: limits.map(({ min }) => min), max: limits.map(({ max }) => max) };
    return createCenter({ dimension: limits.length, ...box, capacity }, { backend: this.backend });
  }
}
