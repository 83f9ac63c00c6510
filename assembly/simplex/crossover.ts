// Crossover: from an interior optimum to an optimal basis. The symbols are those of tableau.ts.
//
// 1. Give each variable either a bound or a zero reduced cost, whichever it is nearer to. That point is exactly optimal
//    for a slightly different program, and the later steps keep it so.
// 2. Make a first basis from the variables that are between their bounds, completed with logicals.
// 3. Dual pushes: take the reduced cost of each basic variable to zero, or pivot it out of the basis.
// 4. Primal pushes: take each nonbasic variable to a bound, or pivot it into the basis.
//
// The simplex method then removes what the difference between the programs leaves.
//
// Megiddo, "On finding primal- and dual-optimal bases" (1991). Bixby and Saltzman, "Recovering an optimal LP basis from
// an interior point solution" (1994).
import { Solution } from "../model/lp";
import { greater, I32, lesser, newI32 } from "../platform";
import { NONE } from "../sparse/lists";
import { DenseExchanges } from "./dense-exchanges";
import { PIVOT_ERROR } from "./dual";
import { DualRatio } from "./dual-ratio";
import { blockingPosition, roomOf } from "./primal-ratio";
import { SINGULAR, Tableau } from "./tableau";

/** The first basis takes no smaller pivot. A column left out for that can still enter by a push. */
const CRASH_PIVOT: f64 = 1e-2;
/** A push ignores smaller pivots. The simplex method mends the violations that this causes. */
const PUSH_PIVOT: f64 = 1e-6;
/** The share of a feasibility tolerance below which a distance from a bound, or a reduced cost, needs no push. */
const NEGLIGIBLE: f64 = 1e-2;
/** From this share of nonzeros in A, and this many dual pushes, they are made on dense rows. */
const DENSE_SHARE: f64 = 0.25;
const MANY_PUSHES: i32 = 16;

export class Crossover {
  private t: Tableau;
  private ratio: DualRatio;
  /** The next variable for a dual push, and then, counting on, for a primal one. */
  private next: i32 = 0;
  /** The length of the dual step in hand. */
  private step: f64 = 0;
  private dense: DenseExchanges | null = null;
  /** The variables whose rows `dense` has in hand. */
  private group: I32 = newI32(4);

  constructor(t: Tableau, ratio: DualRatio, interior: Solution) {
    this.t = t;
    this.ratio = ratio;
    t.discardFactors();
    t.restoreCosts();
    this.load(interior);
    for (let k = 0; k < t.size; k++) this.classify(k);
    t.factorize(CRASH_PIVOT);
    t.hasFree = true;
    if (this.isDense()) this.dense = new DenseExchanges(t);
  }

  private isDense(): bool {
    const t = this.t;
    let pushes = 0;
    for (let r = 0; r < t.rows; r++) if (this.needsDualPush(t.head[r])) pushes++;
    return pushes >= MANY_PUSHES && (t.a.start[t.cols] as f64) >= DENSE_SHARE * (t.rows as f64) * (t.cols as f64);
  }

  private load(interior: Solution): void {
    const t = this.t;
    const a = t.a;
    const cols = t.cols;
    const x = t.x;
    const d = t.d;
    for (let i = 0; i < t.rows; i++) {
      x[cols + i] = 0;
      d[cols + i] = interior.y[i] * t.scale[cols + i];
    }
    for (let j = 0; j < cols; j++) {
      const xj = interior.x[j] / t.scale[j];
      let dj = t.c[j];
      for (let p = a.start[j], end = a.start[j + 1]; p < end; p++) {
        x[cols + a.index[p]] += a.value[p] * xj;
        dj -= a.value[p] * d[cols + a.index[p]];
      }
      x[j] = xj;
      d[j] = dj;
    }
  }

  /** A variable that is between its bounds becomes a candidate for the basis. */
  private classify(k: i32): void {
    const t = this.t;
    if (!(Math.abs(t.x[k]) + Math.abs(t.d[k]) < Infinity)) {
      t.x[k] = 0;
      t.d[k] = 0;
    }
    const above = t.x[k] - t.lower[k];
    const below = t.upper[k] - t.x[k];
    const d = t.d[k];
    const pressed = t.lower[k] === t.upper[k] || (d > 0 ? above : below) <= Math.abs(d);
    const between = !pressed && lesser(above, below) > NEGLIGIBLE * t.primalTolerance;
    t.setBasic(k, between);
    if (!pressed) t.d[k] = 0;
    if (!between) t.placeAtBound(k, pressed ? d : below - above);
  }

  /** Pushes until this much work is done. True once the point is a vertex. */
  run(work: f64): bool {
    const t = this.t;
    const end = t.factor.work + work;
    while (this.next < 2 * t.size) {
      if (t.factor.work >= end) return false;
      if (this.dense !== null) {
        this.pushFourDuals(this.dense as DenseExchanges);
        continue;
      }
      const k = this.next < t.size ? this.next : this.next - t.size;
      if (this.next < t.size ? this.pushDual(k) : this.pushPrimal(k)) this.next++;
    }
    return true;
  }

  /** Leaves the tableau at the vertex of its present basis, fit for the simplex method. */
  finish(): void {
    if (this.dense !== null) (this.dense as DenseExchanges).commit();
    this.t.placeFreeAtBounds();
    this.t.dualStale = true;
    if (this.t.factor.updates > 0) this.t.discardFactors();
  }

  private refactorIfWorn(): void {
    if (this.t.factor.wear() >= 1) this.t.factorize(SINGULAR);
  }

  /** Whether the factors can be trusted for this pivot. If not, they are renewed. */
  private isAccurate(r: i32, k: i32): bool {
    const t = this.t;
    if (t.factor.updates === 0 || t.pivotError(r, k) <= PIVOT_ERROR) return true;
    t.factorize(SINGULAR);
    return false;
  }

  private needsDualPush(k: i32): bool {
    return this.t.position[k] >= 0 && Math.abs(this.t.d[k]) > NEGLIGIBLE * this.t.dualTolerance;
  }

  /** Given the row of variable k: the variable whose reduced cost reaches zero before its own does, or NONE. */
  private findBlocker(k: i32): i32 {
    const t = this.t;
    const sign: f64 = t.d[k] > 0 ? 1 : -1;
    const breakpoint = this.ratio.choose(t, sign, 0, Math.abs(t.d[k]), PUSH_PIVOT);
    this.step = breakpoint < 0 ? t.d[k] : sign * greater(this.ratio.ratio[breakpoint], 0);
    return breakpoint < 0 ? NONE : t.row.index[this.ratio.entry[breakpoint]];
  }

  private takeDualStep(k: i32, blocker: i32): void {
    const t = this.t;
    if (blocker !== NONE) t.placeAtBound(k, t.d[k]);
    t.row.subtractFrom(t.d, this.step);
    t.d[k] -= this.step;
  }

  /** Takes a basic variable's reduced cost to zero, or the variable out of the basis. False to be called again. */
  private pushDual(k: i32): bool {
    const t = this.t;
    if (!this.needsDualPush(k)) return true;
    this.refactorIfWorn();
    const r = t.position[k];
    if (r < 0) return true;
    t.computeRho(r);
    t.computeRow();
    const q = this.findBlocker(k);
    if (q !== NONE) {
      t.computePivot(r, q);
      if (!this.isAccurate(r, q)) return false;
      if (Math.abs(t.column.value[r]) < SINGULAR) return true;
    }
    this.takeDualStep(k, q);
    if (q !== NONE) t.exchange(r, q, t.x[q]);
    return true;
  }

  private pushFourDuals(dense: DenseExchanges): void {
    const t = this.t;
    const group = this.group;
    let count = 0;
    for (; count < 4 && this.next < t.size; this.next++) if (this.needsDualPush(this.next)) group[count++] = this.next;
    dense.load(group, count);
    for (let i = 0; i < count; i++) {
      dense.useAsPivotRow(i);
      const q = this.findBlocker(group[i]);
      this.takeDualStep(group[i], q);
      if (q !== NONE) dense.exchange(i, group[i], q);
    }
    if (this.next === t.size) this.dense = null;
    else if (!dense.isFull) return;
    dense.commit();
    t.factorize(SINGULAR);
  }

  /** Takes a nonbasic variable to its nearer bound, or a free one to zero, or else into the basis. */
  private pushPrimal(k: i32): bool {
    const t = this.t;
    if (!t.isFree(k)) return true;
    this.refactorIfWorn();
    const x = t.x[k];
    t.computeColumn(k);
    t.placeAtBound(k, t.lower[k] + t.upper[k] - 2 * x);
    const distance = t.x[k] - x;
    const sign: f64 = distance > 0 ? 1 : -1;
    const r = blockingPosition(t, sign, Math.abs(distance), PUSH_PIVOT);
    if (r < 0) {
      t.subtractFromBasics(t.column, distance);
      return true;
    }
    t.x[k] = x;
    t.move[k] = 0;
    t.computeRho(r);
    if (!this.isAccurate(r, k)) return false;
    const leaving = t.head[r];
    const alpha = sign * t.column.value[r];
    const step = (sign * greater(roomOf(t, r, alpha), 0)) / Math.abs(alpha);
    t.subtractFromBasics(t.column, step);
    t.exchange(r, k, x + step);
    t.placeAtBound(leaving, alpha);
    return true;
  }
}
