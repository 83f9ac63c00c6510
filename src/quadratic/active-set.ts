// The dual active-set method, for a small program min cᵀx + ½xᵀHx whose H is positive definite.
//
// 1. Start at the unconstrained minimum, with no limit active.
// 2. Pick the most violated limit. If there is none, x is optimal.
// 3. Raise its multiplier, and move x so that the active limits stay met. Drop any whose multiplier reaches zero.
// 4. Once the limit holds, make it active and go to 2. If neither x nor a multiplier can move, there is no point.
//
// With H = LLᵀ and the active normals N, it keeps L⁻¹N = Q·[R; 0] as R and J = L⁻ᵀQ. The columns of J past the active
// ones span the directions that keep every active limit.
//
// Goldfarb and Idnani, "A numerically stable dual method for solving strictly convex quadratic programs" (1983).
import type { Point } from "../model/answer";
import type { Program, SparseMatrix } from "../model/program";
import { transpose } from "../model/sparse";
import { denseOf, factorRows } from "../model/squares";
import type { Monitor } from "../monitor/monitor";
import { largest, onNearBounds } from "./near-bounds";

/** A pivot below this share of its diagonal entry means that H is as good as singular. */
const LEAST_PIVOT = 1e-9;
/** A limit is violated beyond this share of its terms. */
const VIOLATION = 1e-13;
/** A normal whose part outside the active ones is below this share of it depends on them. */
const DEPENDENT = 1e-11;
/** Steps for each limit, far beyond what a run takes unless rounding makes it cycle. */
const MOST_STEPS = 10;
/** Limits taken in between checks of the time limit. */
const WATCH_INTERVAL = 64;

/** Limits are numbered with the variables first and then the rows. A side is 1 for a min and −1 for a max. */
class ActiveSet {
  private readonly n: number;
  private readonly byRow: SparseMatrix;
  private readonly x: Float64Array;
  /** Jᵀ times the entering normal, and R⁻¹ times the active part of that. */
  private readonly d: Float64Array;
  private readonly shift: Float64Array;
  private readonly active: number[] = [];
  private readonly multipliers: number[] = [];
  /** For each limit: its side if it is active, and otherwise 0. */
  private readonly sides: Int8Array;
  private steps = 0;

  /**
   * R and J are n × n, by column. `r` arrives holding L by rows, and is overwritten once J has been formed from that.
   */
  constructor(
    private readonly program: Program,
    private readonly r: Float64Array,
    private readonly j: Float64Array,
  ) {
    const { rows, cols: n } = program.matrix;
    this.n = n;
    this.byRow = transpose(program.matrix);
    this.x = new Float64Array(n);
    this.d = new Float64Array(n);
    this.shift = new Float64Array(n);
    this.sides = new Int8Array(n + rows);
    for (let k = 0; k < n; k++) {
      // Column k of L⁻ᵀ, and its part of x = −JJᵀ·cost.
      j[k * n + k] = 1;
      for (let l = 0; l < k; l++) for (let i = 0; i <= l; i++) j[k * n + i] -= r[k * n + l] * j[l * n + i];
      let slope = 0;
      for (let i = 0; i <= k; i++) {
        j[k * n + i] /= r[k * n + k];
        slope += j[k * n + i] * program.cost[i];
      }
      for (let i = 0; i <= k; i++) this.x[i] -= slope * j[k * n + i];
    }
  }

  run(monitor: Monitor): Point | "infeasible" | undefined {
    for (let rounds = 0; this.steps <= MOST_STEPS * this.sides.length; rounds++) {
      if (rounds % WATCH_INTERVAL === 0 && monitor.interruption()) break;
      const limit = this.mostViolated();
      if (limit < 0) return this.point();
      const before = this.steps;
      const isMet = this.enforce(limit);
      monitor.pivots += this.steps - before;
      if (!isMet) return "infeasible";
    }
    return undefined;
  }

  private lower(k: number): number {
    return k < this.n ? this.program.min[k] : this.program.rowMin[k - this.n];
  }

  private upper(k: number): number {
    return k < this.n ? this.program.max[k] : this.program.rowMax[k - this.n];
  }

  /** Limit k's normal times the vector that starts at `at`. */
  private along(k: number, vector: Float64Array, at: number): number {
    if (k < this.n) return vector[at + k];
    const { start, index, value } = this.byRow;
    let sum = 0;
    for (let p = start[k - this.n], end = start[k - this.n + 1]; p < end; p++) sum += value[p] * vector[at + index[p]];
    return sum;
  }

  /** By distance, except that an equation goes first, as it never leaves. −1 if all hold. */
  private mostViolated(): number {
    const { n, x, sides } = this;
    const { start, value } = this.byRow;
    const reach = largest(x);
    let worst = -1;
    let farthest = VIOLATION * reach;
    for (let k = 0; k < sides.length; k++) {
      if (sides[k] !== 0) continue;
      const activity = this.along(k, x, 0);
      const miss = Math.max(this.lower(k) - activity, activity - this.upper(k));
      if (!(miss > 0)) continue;
      let squares = k < n ? 1 : 0;
      if (k >= n) for (let p = start[k - n]; p < start[k - n + 1]; p++) squares += value[p] * value[p];
      const distance = miss / Math.sqrt(squares);
      if (distance > VIOLATION * reach && this.lower(k) === this.upper(k)) return k;
      if (distance <= farthest) continue;
      worst = k;
      farthest = distance;
    }
    return worst;
  }

  /** Raises limit k's multiplier until the limit holds. False if it never will. */
  private enforce(k: number): boolean {
    const { n, x, d, j, r, shift, active, multipliers } = this;
    const side = this.along(k, x, 0) < this.lower(k) ? 1 : -1;
    const target = side > 0 ? this.lower(k) : this.upper(k);
    for (let multiplier = 0; ; ) {
      this.steps++;
      const count = active.length;
      let whole = 0;
      let outside = 0;
      for (let l = 0; l < n; l++) {
        d[l] = side * this.along(k, j, l * n);
        whole += d[l] * d[l];
        if (l >= count) outside += d[l] * d[l];
        shift[l] = d[l];
      }
      for (let l = count - 1; l >= 0; l--) {
        shift[l] /= r[l * n + l];
        for (let i = 0; i < l; i++) shift[i] -= shift[l] * r[l * n + i];
      }
      const canMove = outside > DEPENDENT * DEPENDENT * whole;
      let step = canMove ? (side * (target - this.along(k, x, 0))) / outside : Infinity;
      let leaving = -1;
      for (let l = 0; l < count; l++) {
        if (!(shift[l] > 0 && multipliers[l] < step * shift[l]) || this.lower(active[l]) === this.upper(active[l]))
          continue;
        step = multipliers[l] / shift[l];
        leaving = l;
      }
      if (!(step < Infinity)) return false;
      for (let l = count; canMove && l < n; l++) for (let i = 0; i < n; i++) x[i] += step * d[l] * j[l * n + i];
      for (let l = 0; l < count; l++) multipliers[l] -= step * shift[l];
      multiplier += step;
      if (leaving < 0) {
        this.add(k, side, multiplier);
        return true;
      }
      this.drop(leaving);
    }
  }

  /** The plane rotation of columns l and l + 1 of J. */
  private rotate(l: number, cos: number, sin: number): void {
    const { n, j } = this;
    for (let p = l * n, end = p + n; p < end; p++) {
      const first = j[p];
      j[p] = cos * first + sin * j[p + n];
      j[p + n] = cos * j[p + n] - sin * first;
    }
  }

  private add(k: number, side: number, multiplier: number): void {
    const { n, d, r, active } = this;
    const count = active.length;
    for (let l = n - 2; l >= count; l--) {
      if (d[l + 1] === 0) continue;
      const length = Math.sqrt(d[l] * d[l] + d[l + 1] * d[l + 1]);
      this.rotate(l, d[l] / length, d[l + 1] / length);
      d[l] = length;
    }
    for (let i = 0; i <= count; i++) r[count * n + i] = d[i];
    active.push(k);
    this.multipliers.push(multiplier);
    this.sides[k] = side;
  }

  /** Closing the gap in R leaves entries below its diagonal, which rotations remove. */
  private drop(at: number): void {
    const { n, r, active } = this;
    this.sides[active[at]] = 0;
    r.copyWithin(at * n, (at + 1) * n, active.length * n);
    active.splice(at, 1);
    this.multipliers.splice(at, 1);
    for (let l = at; l < active.length; l++) {
      const length = Math.hypot(r[l * n + l], r[l * n + l + 1]);
      const cos = r[l * n + l] / length;
      const sin = r[l * n + l + 1] / length;
      for (let p = l * n + l; p < active.length * n; p += n) {
        const first = r[p];
        r[p] = cos * first + sin * r[p + 1];
        r[p + 1] = cos * r[p + 1] - sin * first;
      }
      this.rotate(l, cos, sin);
    }
  }

  private point(): Point {
    const { n, x, active, sides } = this;
    const y = new Float64Array(sides.length - n);
    for (let l = 0; l < active.length; l++) {
      const k = active[l];
      if (k >= n) y[k - n] = sides[k] * this.multipliers[l];
      else x[k] = sides[k] > 0 ? this.lower(k) : this.upper(k);
    }
    return { x: onNearBounds(this.program, x, VIOLATION), y };
  }
}

/** An optimum or a verdict, neither yet checked. Undefined if H is singular, or the method stops short. */
export function byActiveSet(program: Program, monitor: Monitor): Point | "infeasible" | undefined {
  const { hessian } = program;
  if (!hessian) return undefined;
  const n = hessian.cols;
  const factor = denseOf(hessian);
  const diagonal = program.cost.map((_, k) => factor[k * n + k]);
  if (factorRows(factor, n) >= 0) return undefined;
  for (let k = 0; k < n; k++) if (factor[k * n + k] ** 2 < LEAST_PIVOT * diagonal[k]) return undefined;
  return new ActiveSet(program, factor, new Float64Array(n * n)).run(monitor);
}
