// The primal simplex method, in the symbols of tableau.ts. It needs a feasible point, and widens bounds to keep one.
// One iteration:
//
// 1. Choose the entering variable q with the largest d_q² / w_q. The Devex weight w_q estimates the squared length of
//    its edge, counted over a fixed set of variables, the "reference framework".
// 2. Compute the pivot column, and from it more accurate values of d_q and w_q.
// 3. Choose the leaving position r by the ratio test of primal-ratio.ts. If q reaches its other bound first, flip it.
//    If nothing blocks, the column is a ray.
// 4. Compute the pivot row, update xB, d and w, and exchange.
//
// Harris, "Pivot selection methods of the Devex LP code" (1973).
import { greater, newF64, newU8, U8 } from "../platform";
import { LAST_RESORT, PIVOT_ERROR, ROUNDED_ZERO } from "./dual";
import { OPTIMAL, RUNNING, UNBOUNDED } from "./outcomes";
import { blockingPosition, roomOf } from "./primal-ratio";
import { Shortlist } from "./shortlist";
import { Tableau } from "./tableau";

/** The relative size of a bound's perturbation: above the tolerance, and small enough to leave little to undo. */
const PERTURBATION: f64 = 5e-7;
/** Steps of length zero in a row, after which the bounds of the basic variables are perturbed. */
const STALL = 25;
/** The reference framework is renewed after this many weights have proved too large by this factor. */
const BAD_WEIGHTS = 4;
const WEIGHT_ERROR: f64 = 9;
/** While pivot rows hold more than this share of the variables, scanning them all beats keeping the shortlist. */
const SCAN_SHARE: f64 = 0.2;
/** The weight of the latest pivot row in the running mean of their lengths. */
const LENGTH_SMOOTHING: f64 = 0.1;

export class PrimalSimplex {
  /** After UNBOUNDED, this variable can move for ever in the direction of this sign, with `column` following. */
  entering: i32 = 0;
  sign: f64 = 0;
  private t: Tableau;
  private attractive: Shortlist;
  private inFramework: U8;
  private badWeights: i32 = 0;
  private stall: i32 = 0;
  /** The recent number of entries in a pivot row. */
  private rowLength: f64 = 0;

  constructor(t: Tableau) {
    this.t = t;
    this.attractive = new Shortlist(newF64(t.size));
    this.inFramework = newU8(t.size);
  }

  /** Whether pivots change so many reduced costs that a list of the best is not worth keeping. */
  private get scanning(): bool {
    return this.rowLength > SCAN_SHARE * (this.t.size as f64);
  }

  start(): void {
    this.stall = 0;
    this.resetFramework();
    this.measureAll();
  }

  /** One pivot or change of bound, or one step towards being able to make it. */
  iterate(): i32 {
    const t = this.t;
    if (t.factor.wear() >= 1) this.reinvert();
    if (this.stall > STALL) this.perturb(1);
    if (this.badWeights > BAD_WEIGHTS) this.resetFramework();
    const q = this.scanning ? this.attractive.bestOfAll() : this.attractive.best();
    if (q < 0) return OPTIMAL;
    if (this.scanning) t.factor.work += t.size as f64;
    const sign: f64 = t.d[q] < 0 ? 1 : -1;
    t.computeColumn(q);
    if (!this.confirm(q, sign)) return RUNNING;
    const range = t.upper[q] - t.lower[q];
    let r = blockingPosition(t, sign, range, t.pivotTolerance);
    if (r < 0 && range < Infinity) return this.flip(q, sign, range);
    if (r < 0) {
      if (t.factor.updates > 0) return this.reinvert();
      r = blockingPosition(t, sign, range, LAST_RESORT * t.pivotTolerance);
      this.entering = q;
      this.sign = sign;
      if (r < 0) return UNBOUNDED;
    }
    t.computeRho(r);
    if (t.factor.updates > 0 && !(t.pivotError(r, q) <= PIVOT_ERROR)) return this.reinvert();
    t.computeRow();
    this.pivot(r, q, sign);
    return RUNNING;
  }

  /** Takes the reduced cost and the weight from the column, which is more accurate. Is the variable still attractive? */
  private confirm(q: i32, sign: f64): bool {
    const t = this.t;
    const index = t.column.index;
    const value = t.column.value;
    const head = t.head;
    const c = t.c;
    const inFramework = this.inFramework;
    let d = c[q];
    let weight = inFramework[q] as f64;
    for (let e = 0, count = t.column.count; e < count; e++) {
      const alpha = value[index[e]];
      const k = head[index[e]];
      d -= c[k] * alpha;
      weight += (inFramework[k] as f64) * alpha * alpha;
    }
    weight = greater(weight, 1);
    if (this.attractive.weight[q] > WEIGHT_ERROR * weight) this.badWeights++;
    this.attractive.weight[q] = weight;
    t.d[q] = d;
    this.measure(q);
    return -sign * d > t.dualTolerance;
  }

  private flip(q: i32, sign: f64, range: f64): i32 {
    const t = this.t;
    t.subtractFromBasics(t.column, sign * range);
    t.placeAtBound(q, -sign);
    this.measure(q);
    this.stall = 0;
    return RUNNING;
  }

  private pivot(r: i32, q: i32, sign: f64): void {
    const t = this.t;
    const leaving = t.head[r];
    const pivot = t.column.value[r];
    const room = roomOf(t, r, sign * pivot);
    this.stall = room > t.primalTolerance ? 0 : this.stall + 1;
    // A step backwards could cycle, so the bound moves to the variable instead.
    if (room < -ROUNDED_ZERO * t.primalTolerance) this.widenBounds(r, 0);
    const step = (sign * greater(room, 0)) / Math.abs(pivot);
    const theta = t.d[q] / pivot;
    const weight = this.attractive.weight[q] / (pivot * pivot);
    t.subtractFromBasics(t.column, step);
    t.weight[r] = t.rho.squaredNorm() / (pivot * pivot);
    t.exchange(r, q, t.x[q] + step);
    t.placeAtBound(leaving, sign * pivot);
    this.updateColumns(theta, weight);
    t.d[q] = 0;
    t.d[leaving] = -theta;
    this.attractive.weight[leaving] = greater(weight, 1);
    this.measure(leaving);
  }

  /** d −= θ·α and wₖ = max(wₖ, αₖ²·w_q/α_q²), in one pass over the pivot row α. */
  private updateColumns(theta: f64, weightFactor: f64): void {
    const t = this.t;
    const index = t.row.index;
    const alpha = t.row.value;
    const d = t.d;
    const move = t.move;
    const attractive = this.attractive;
    const weight = attractive.weight;
    const violation = attractive.violation;
    const tolerance = t.dualTolerance;
    const hasFree = t.hasFree;
    this.rowLength += LENGTH_SMOOTHING * ((t.row.count as f64) - this.rowLength);
    const listing = !attractive.stale && !this.scanning;
    attractive.stale = !listing;
    for (let e = 0, count = t.row.count; e < count; e++) {
      const k = index[e];
      d[k] -= theta * alpha[e];
      weight[k] = greater(weight[k], alpha[e] * alpha[e] * weightFactor);
      const wrong = hasFree && move[k] === 0 ? t.dualViolation(k) : -d[k] * move[k];
      // A product, since a branch could not be predicted.
      violation[k] = wrong * wrong * ((wrong > tolerance ? 1 : 0) as f64);
      if (listing) attractive.offer(k);
    }
  }

  private measure(k: i32): void {
    const violation = this.t.dualViolation(k);
    this.attractive.violation[k] = violation > this.t.dualTolerance ? violation * violation : 0;
    if (!this.attractive.stale) this.attractive.offer(k);
  }

  private measureAll(): void {
    this.attractive.stale = true;
    for (let k = 0; k < this.t.size; k++) this.measure(k);
  }

  private resetFramework(): void {
    const position = this.t.position;
    for (let k = 0; k < position.length; k++) this.inFramework[k] = position[k] < 0 ? 1 : 0;
    this.attractive.weight.fill(1);
    this.attractive.stale = true;
    this.badWeights = 0;
  }

  /** Widens the bounds of a basic variable until it is this far inside them. */
  private widenBounds(r: i32, margin: f64): void {
    const t = this.t;
    const x = t.xB[r];
    t.setWorkingBounds(t.head[r], Math.min(t.lowerB[r], x - margin), Math.max(t.upperB[r], x + margin), 0);
    t.boundsShifted = true;
  }

  perturb(strength: f64): void {
    const t = this.t;
    for (let r = 0; r < t.rows; r++) {
      if (t.lowerB[r] < t.upperB[r])
        this.widenBounds(r, strength * PERTURBATION * (1 + Math.abs(t.xB[r])) * t.random());
    }
    this.stall = 0;
  }

  private reinvert(): i32 {
    const t = this.t;
    t.refactor();
    t.refresh();
    for (let r = 0; r < t.rows; r++) {
      if (greater(t.lowerB[r] - t.xB[r], t.xB[r] - t.upperB[r]) > t.primalTolerance) {
        this.widenBounds(r, t.primalTolerance * t.random());
      }
    }
    this.measureAll();
    return RUNNING;
  }
}
