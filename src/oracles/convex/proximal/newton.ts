// The proximal centre, by Newton's method in the space of the rows.
//
// The step d from the stability centre, and one z for each group of rows, solve
//
//     minimise  c·d + ½ Σ dⱼ²/hⱼ + Σ z + ½ Σ ±(a·d)² − w Σ ln s       over  min ≤ d ≤ max
//
// where each row a is an inequality with the slack s = α + z − a·d, an equality a·d = α, or a term of the
// quadratic. α is the row's `centreSlack`, h is a positive scale for each coordinate, and the rows are the columns of
// G. With a weight λ for each row, the bounds and the diagonal are settled exactly by
//
//     d = clamp(−h∘(c + Gλ), min, max),
//
// and what is left is λ∘s = w, with the weights of each group adding up to 1. Its Newton matrix is GᵀHG + S/Λ, over
// the coordinates that are not at a bound. So the method is primal-dual in the rows and semismooth in the bounds.
// See Babonneau, Beltran, Haurie, Tadonki and Vial, "Proximal-ACCPM" (2007).

import { haltIf, type Run, spendOnFactor } from "../../../coroutine/run";
import { clamp } from "../../../numeric/numbers";
import { Gram } from "./gram";
import type { Row } from "./row";
import { inner } from "./secants";

/** A full step is taken if every slack and weight would stay positive for a step this long. */
const FULL_STEP = 1.03;
/** Any other step goes this share of the way to the boundary. */
const BOUNDARY_SHARE = 0.9;
/** Gondzio's correctors pull each product λ·s to within this factor of w. */
const BAND = 3;
/** The most correctors in a step. Each costs one solve, and no pass over G. */
const CORRECTORS = 4;
/** A point is centred when each product λ·s is within this factor of w. */
const SPREAD = 15;
/** Each slack must then also be within this share of its true value. Below 1, the step satisfies every row. */
const SLACK_ERROR = 0.7;
/** The weights of a group then add up to 1 within this, and a quadratic term's error is this share of the step's. */
const LOOSE = 1e-3;
/** An equality whose coordinates are all at bounds has no pivot of its own. It gets this share of the usual one. */
const RIDGE = 1e-11;
/** A new row may take this share from the weight or the slack of any other. */
const RESTART_SHARE = 0.7;
/** Rounds of refinement that balance the weights. */
const REFINEMENTS = 4;
/** A corrector aims at a step that is this many times as long as the one that it corrects. */
const TRIAL_GROWTH = 1.5;
/** This much is added, so that it also aims well beyond a very short step. */
const TRIAL_GAIN = 0.2;
/** The line search bisects at most this often, which exhausts a double. */
const MOST_HALVINGS = 60;

export class ProximalNewton<R extends Row> {
  readonly rows: R[] = [];
  readonly cost: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** h = scale·shape. A change of the scale is free, and one of the shape costs k² for each coordinate. */
  readonly shape: Float64Array;
  scale = 1;
  /** w */
  level = 1;
  readonly step: Float64Array;
  z: Float64Array = new Float64Array(0);
  /** −h∘(c + Gλ). It is moved along with λ, so that the rounding of Gλ does not return at each step, times h. */
  private readonly unclamped: Float64Array;
  private readonly shift: Float64Array;
  private readonly gram: Gram;
  /** The last factor, while its rows are all still there. */
  private factored: { rows: number; scale: number; rho: number } | undefined;

  constructor(
    private readonly run: Run,
    dimension: number,
  ) {
    this.gram = new Gram(run.workspace, dimension);
    this.cost = new Float64Array(dimension);
    this.min = new Float64Array(dimension);
    this.max = new Float64Array(dimension);
    this.shape = new Float64Array(dimension).fill(1);
    this.step = new Float64Array(dimension);
    this.unclamped = new Float64Array(dimension);
    this.shift = new Float64Array(dimension);
    this.gram.reserve(1);
  }

  /** The number of inequalities, each of which has a pair (λ, s). */
  get pairs(): number {
    let count = 0;
    for (const { kind } of this.rows) if (kind === "inequality") count++;
    return count;
  }

  /** c·d + Σ z */
  get linearValue(): number {
    return this.z.reduce((sum, z) => sum + z, inner(this.cost, this.step));
  }

  /** dᵀBd, where B is the whole quadratic term. */
  get squaredLength(): number {
    const { step, shape } = this;
    let sum = 0;
    for (let j = 0; j < step.length; j++) sum += (step[j] * step[j]) / shape[j];
    sum /= this.scale;
    for (const { kind, activity } of this.rows) {
      if (kind === "convex") sum += activity ** 2;
      if (kind === "concave") sum -= activity ** 2;
    }
    return sum;
  }

  /** λ, with zeros for the terms of the quadratic. */
  weights(): Float64Array {
    return new Float64Array(
      this.rows.map(({ kind, weight }) => (kind === "convex" || kind === "concave" ? 0 : weight)),
    );
  }

  /** c + G·weights. It is a view, to be used at once. */
  slope(weights: ArrayLike<number>): Float64Array {
    const { gram, cost } = this;
    gram.values.set(weights);
    const sum = gram.combine();
    for (let j = 0; j < sum.length; j++) sum[j] += cost[j];
    return sum;
  }

  /**
   * Weights near λ whose slope is zero, if the rows allow, wherever neither a bound nor this curvature takes it up.
   * A larger h would give them too, but only until the factor ran out of digits. Refinement with this one goes on.
   */
  balancedWeights(curvature: Float64Array): Float64Array {
    const { gram, rows, step, unclamped, shape, scale } = this;
    const weights = this.weights();
    for (let round = 0; round < REFINEMENTS && this.factored?.rows === rows.length; round++) {
      const slope = this.slope(weights);
      for (let j = 0; j < slope.length; j++) {
        slope[j] *= step[j] === unclamped[j] && curvature[j] === 0 ? -scale * shape[j] : 0;
      }
      const side = gram.side.fill(0);
      side.set(gram.project().subarray(0, rows.length));
      side.fill(1, rows.length, rows.length + this.z.length);
      for (const [i, { group }] of rows.entries()) if (group >= 0) side[rows.length + group] -= weights[i];
      gram.solve();
      for (const [i, { kind }] of rows.entries()) {
        weights[i] = Math.max(weights[i] + side[i], kind === "inequality" ? 0 : -Infinity);
      }
    }
    return weights;
  }

  /** Adds a row, whose entries `write` adds to a vector of zeros. An inequality starts near its own centre. */
  add(row: R, write: (vector: Float64Array) => void): void {
    const { gram, rows, shape } = this;
    if (gram.reserve(rows.length + 1 + this.z.length)) this.factored = undefined;
    const vector = gram.vector.fill(0);
    write(vector);
    row.activity = inner(vector, this.step);
    let square = 0;
    for (let j = 0; j < vector.length; j++) square += shape[j] * vector[j] * vector[j];
    row.square = square;
    const products = gram.append();
    rows.push(row);
    if (row.kind === "inequality") this.restart(row, products);
  }

  /** The last row takes its place. */
  remove(index: number): void {
    const { rows } = this;
    this.gram.remove(index);
    rows[index] = rows[rows.length - 1];
    rows.pop();
    this.factored = undefined;
  }

  /** One inequality becomes the weighted mean of itself and another of its group, so that Gλ stays as it is. */
  merge(into: number, from: number): void {
    const [kept, gone] = [this.rows[into], this.rows[from]];
    const share = gone.weight / (kept.weight + gone.weight);
    for (const key of ["centreSlack", "slack", "activity", "square"] as const)
      kept[key] += share * (gone[key] - kept[key]);
    kept.weight += gone.weight;
    this.gram.blend(into, from, share);
    this.remove(from);
  }

  /**
   * Forgets the point. The rows of a group start with even weights and their true slacks, and w rises to suit those.
   * Any other inequality starts with its slack at d = 0, or with about the most that its own weight could open.
   */
  reset(): void {
    const { rows, level, scale, z } = this;
    const counts = z.fill(-Infinity).map(() => 0);
    for (const { group } of rows) if (group >= 0) counts[group]++;
    for (const row of rows) {
      const isPlain = row.kind === "inequality" && row.group < 0;
      if (isPlain) row.slack = Math.max(row.centreSlack, 0) + Math.sqrt(level * scale * row.square) || 1;
      row.weight = isPlain ? level / row.slack : row.group < 0 ? 0 : 1 / counts[row.group];
    }
    this.factored = undefined;
    this.refresh();
    const grouped = rows.filter(({ group }) => group >= 0);
    for (const { group, activity, centreSlack } of grouped) z[group] = Math.max(z[group], activity - centreSlack);
    const mean = grouped.reduce((sum, row) => sum + row.weight * this.residual(row), 0) / grouped.length;
    if (mean > level) this.level = mean;
    for (let g = 0; g < z.length; g++) z[g] += this.level * counts[g];
    for (const row of grouped) row.slack = this.residual(row);
  }

  /** Works the step out afresh from the weights, after any change to the data. */
  refresh(): void {
    const { rows, unclamped, shape, scale } = this;
    const slope = this.slope(rows.map(({ weight }) => weight));
    for (let j = 0; j < slope.length; j++) unclamped[j] = -scale * shape[j] * slope[j];
    this.measure();
  }

  /** Takes Newton steps until the point is centred at the present level, and at least one. Says whether it is. */
  centre(mostSteps: number): boolean {
    const { monitor } = this.run;
    for (let steps = 0; steps === 0 || !this.isCentred(); steps++) {
      if (steps === mostSteps) return false;
      haltIf(monitor.interruption());
      if (!this.newtonStep()) return false;
    }
    return true;
  }

  /** Says whether the step was finite. */
  newtonStep(): boolean {
    const { rows, level } = this;
    if (rows.length === 0) return true;
    this.factor();
    for (const row of rows) row.target = level;
    let zStep = this.direction();
    let length = this.stepLength();
    for (
      let k = 0;
      k < CORRECTORS && this.correct(Math.min(1, TRIAL_GROWTH * length + TRIAL_GAIN), length === 1);
      k++
    ) {
      const before = rows.map(({ weightStep, slackStep }) => [weightStep, slackStep]);
      const corrected = this.direction();
      const longer = this.stepLength();
      if (longer >= length) [zStep, length] = [corrected, longer];
      else {
        for (const [i, row] of rows.entries()) [row.weightStep, row.slackStep] = before[i];
        break;
      }
    }
    length = this.lineSearch(length);
    if (!(length > 0)) return false;
    for (const row of rows) {
      row.weight += length * row.weightStep;
      row.slack += length * row.slackStep;
    }
    for (let g = 0; g < zStep.length; g++) this.z[g] += length * zStep[g];
    const { unclamped, shift } = this;
    for (let j = 0; j < shift.length; j++) unclamped[j] += length * shift[j];
    this.measure();
    return true;
  }

  /** The step that the last factor gives when each inequality is moved by `noise` times its slack. */
  perturbed(noise: () => number): Float64Array {
    const { gram, rows } = this;
    if (this.factored?.rows !== rows.length) this.factor();
    const side = gram.side.fill(0);
    for (const [i, row] of rows.entries()) if (row.kind === "inequality") side[i] = noise() * row.slack;
    gram.values.set(gram.solve().subarray(0, rows.length));
    const sum = gram.combine();
    const { min, max, shape, scale } = this;
    return this.unclamped.map((value, j) => clamp(value - scale * shape[j] * sum[j], min[j], max[j]));
  }

  /** Makes this step the present one, although the weights do not give it. */
  setStep(step: Float64Array): void {
    const { gram, rows } = this;
    this.step.set(step);
    gram.vector.set(step);
    const activity = gram.project();
    for (let i = 0; i < rows.length; i++) rows[i].activity = activity[i];
  }

  release(): void {
    this.gram.release();
  }

  private measure(): void {
    const { step, unclamped, min, max } = this;
    for (let j = 0; j < step.length; j++) step[j] = clamp(unclamped[j], min[j], max[j]);
    this.setStep(step);
  }

  /** The true slack of an inequality, and the error of any other row. */
  private residual({ kind, group, centreSlack, activity, weight }: Row): number {
    if (kind === "convex") return weight - activity;
    if (kind === "concave") return -weight - activity;
    return centreSlack + (group < 0 ? 0 : this.z[group]) - activity;
  }

  private isCentred(): boolean {
    const { rows, level } = this;
    const totals = new Float64Array(this.z.length);
    let [error, size] = [0, 0];
    for (const row of rows) {
      const residual = this.residual(row);
      if (row.kind === "inequality") {
        const product = (row.weight * row.slack) / level;
        if (!(Math.abs(residual - row.slack) <= SLACK_ERROR * row.slack && product * SPREAD > 1 && product < SPREAD)) {
          return false;
        }
        if (row.group >= 0) totals[row.group] += row.weight;
      } else if (row.kind === "equality") {
        if (!(Math.abs(residual) <= row.accuracy)) return false;
      } else {
        error += residual ** 2;
        size += row.activity ** 2;
      }
    }
    return error <= LOOSE ** 2 * size && totals.every((total) => Math.abs(total - 1) < LOOSE);
  }

  private diagonalOf({ kind, slack, weight, square }: Row): number {
    if (kind === "inequality") return slack / weight;
    if (kind === "equality") return RIDGE * this.scale * square || 1;
    return kind === "convex" ? 1 : -1;
  }

  private factor(): void {
    const { gram, rows, step, unclamped, shape, scale } = this;
    this.run.monitor.newtonSteps++;
    spendOnFactor(rows.length, step.length / (1 + rows.length));
    gram.reserve(rows.length + this.z.length);
    const { vector, diagonal, groups } = gram;
    for (let j = 0; j < vector.length; j++) vector[j] = step[j] === unclamped[j] ? shape[j] : 0;
    for (let i = 0; i < rows.length; i++) {
      diagonal[i] = this.diagonalOf(rows[i]);
      groups[i] = rows[i].group;
    }
    gram.reweigh();
    this.factored = { rows: rows.length, scale, rho: gram.factor(scale, this.z.length) };
  }

  /** Sets each row's step for its target, and returns that of z. */
  private direction(): Float64Array {
    const { gram, rows } = this;
    const count = rows.length;
    const { side } = gram;
    const missing = this.z.map(() => 1);
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      side[i] = (row.kind === "inequality" ? row.target / row.weight : 0) - this.residual(row);
      if (row.group >= 0) missing[row.group] -= row.weight;
    }
    side.set(missing, count);
    gram.solve();
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      row.weightStep = side[i];
      if (row.kind === "inequality") row.slackStep = (row.target - row.slack * side[i]) / row.weight - row.slack;
    }
    const rho = this.factored?.rho ?? 0;
    return missing.map((value, g) => side[count + g] + rho * value);
  }

  private stepLength(): number {
    let fall = 0;
    for (const row of this.rows) {
      if (row.kind === "inequality") fall = Math.max(fall, -row.weightStep / row.weight, -row.slackStep / row.slack);
    }
    return fall * FULL_STEP < 1 ? 1 : BOUNDARY_SHARE / fall;
  }

  /** Moves the targets of the products that a step this long would leave outside the band. Says whether to try them. */
  private correct(length: number, isFull: boolean): boolean {
    const { level } = this;
    let isGood = isFull;
    for (const row of this.rows) {
      if (row.kind !== "inequality") continue;
      const product = (row.weight + length * row.weightStep) * (row.slack + length * row.slackStep);
      if (product < level / BAND) row.target += level / BAND - product;
      else if (product > level * BAND) row.target -= Math.min(product - level * BAND, level * BAND);
      if (2 * product * BAND < level || product > 2 * level * BAND) isGood = false;
    }
    return !isGood;
  }

  /**
   * A line search. The Newton step assumes that coordinates at bounds stay there. Those that leave add curvature to the
   * dual function, which then peaks sooner. Returns about where it does, if that is before `length`.
   */
  private lineSearch(length: number): number {
    const { gram, rows, shift, shape, scale, step, unclamped, min, max } = this;
    const { values } = gram;
    let energy = 0;
    for (let i = 0; i < rows.length; i++) {
      values[i] = rows[i].weightStep;
      energy += Math.max(0, this.diagonalOf(rows[i])) * values[i] ** 2;
    }
    const sum = gram.combine();
    let changes = false;
    for (let j = 0; j < sum.length; j++) {
      shift[j] = -scale * shape[j] * sum[j];
      if (step[j] === unclamped[j]) energy -= shift[j] * sum[j];
      else changes ||= clamp(unclamped[j] + length * shift[j], min[j], max[j]) !== step[j];
    }
    if (!(energy < Infinity)) return 0;
    if (!changes) return length;
    const slopeAt = (at: number): number => {
      let slope = energy * (1 - at);
      for (let j = 0; j < sum.length; j++) {
        const expected = step[j] === unclamped[j] ? step[j] + at * shift[j] : step[j];
        slope += sum[j] * (clamp(unclamped[j] + at * shift[j], min[j], max[j]) - expected);
      }
      return slope;
    };
    let [low, high] = [0, length];
    for (let halvings = 0, slope = slopeAt(high); slope < -energy / 2 && halvings < MOST_HALVINGS; halvings++) {
      const middle = (low + high) / 2;
      const there = slopeAt(middle);
      if (there > 0) low = middle;
      else [high, slope] = [middle, there];
    }
    return high;
  }

  /**
   * Starts a new inequality near its centre. The last factor tells how the other weights fall as this one grows, and so
   * how fast its own slack opens. It starts where that slack times its weight is w, as far as the others allow.
   */
  private restart(row: R, products: Float64Array): void {
    const { gram, rows, level, factored, z } = this;
    const { group } = row;
    const scale = factored?.scale ?? this.scale;
    const count = factored?.rows ?? 0;
    const own = scale * (factored ? products[rows.length - 1] : row.square);
    const side = gram.side;
    let response = own;
    if (factored) {
      for (let i = 0; i < count; i++) side[i] = scale * products[i];
      for (let g = 0; g < z.length; g++) side[count + g] = g === group ? 1 : 0;
      gram.solve();
      for (let i = 0; i < count; i++) response -= scale * products[i] * side[i];
      if (group >= 0) {
        side[count + group] += factored.rho;
        response -= side[count + group];
      }
    }
    const slack = this.residual(row);
    const variance = level * Math.max(response, Number.EPSILON * scale * row.square);
    const root = Math.sqrt(slack ** 2 + 4 * variance);
    row.slack = (slack > 0 ? (slack + root) / 2 : (2 * variance) / (root - slack)) || level;
    let weight = Math.min(level / row.slack, group < 0 ? Infinity : 1);
    for (let i = 0; i < count; i++) {
      if (rows[i].kind === "inequality")
        weight = Math.min(weight, (RESTART_SHARE * rows[i].weight) / Math.abs(side[i]));
    }
    row.weight = weight;
    if (!factored) return;
    for (let i = 0; i < count; i++) {
      const other = rows[i];
      if (other.kind === "inequality") other.slack *= 1 + (weight * side[i]) / other.weight;
      other.weight -= weight * side[i];
    }
    for (let g = 0; g < z.length; g++) z[g] -= weight * side[count + g];
  }
}
