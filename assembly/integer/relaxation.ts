import { BASIC, Lp } from "../model/lp";
import { newMatrix } from "../model/matrix";
import { F64, greater, I32, newF64, newI32, newU8, resizedI32, U8 } from "../platform";
import { CUTOFF, INFEASIBLE, OPTIMAL, PIVOT_LIMIT, Simplex, STALLED } from "../simplex";
import { Domain } from "./domain";
import { Analysis } from "./learning/analysis";
import { RowPool } from "./row-pool";
import { SafeBound } from "./safe-bound";
import { SparseSum } from "./sparse-sum";
import { CANCELLED, INTEGRALITY, OPEN_RANGE, SUM_ERROR } from "./tolerances";
import { DECLARED, IMPLIED } from "./trail";

/** A proof of infeasibility must survive moving each row by this much, as a returned point may miss rows by more. */
const LEAST_MISS: f64 = 1e-9;
/** A sum that has cancelled but for rounding is paid for over at least this range, where its variable has no bound. */
const FARKAS_RANGE: f64 = 1e7;
/** An optimal basis should prove its objective to this share. If not, it is solved again with a finer dual tolerance. */
const SHORTFALL: f64 = 1e-8;
const SHARPENINGS: i32 = 2;
const SHARPENING: f64 = 1e-3;
/** Pivots for that, beyond one for each row. With too fine a tolerance the simplex would chase rounding errors. */
const SPARE_PIVOTS: i32 = 50;
/** A cut that the tree retires survives this many more looks at the pool, as waiting nodes may have it in their basis. */
const RETIRED_LIFE: i32 = 500;

/**
 * The linear program of the present node: the model's rows, the active cuts and the domain's integer bounds.
 * Bounds deduced for continuous variables follow from these, so the simplex is spared them.
 */
export class Relaxation {
  simplex: Simplex;
  pool: RowPool;
  domain: Domain;
  analysis: Analysis;
  /** The most literals that a nogood from strong branching may have. 0 for no learning. */
  longestNogood: i32 = 0;
  /** The pool's number for each row of the simplex. */
  rowOf: I32;
  /** The last optimal point, and its integer columns that are not at an integer. */
  x: F64;
  fractional: I32;
  fractionalCount: i32 = 0;
  /** How many optimal points there have been. */
  points: i32 = 0;
  /** Scratch, as long as `rowOf`. */
  multipliers: F64;
  private sum: SparseSum;
  safe: SafeBound;
  /** Whether `safe` is that of the last solve. It holds for the domain of that solve, and for any within it. */
  private isBounded: bool = false;
  /** If the last solve was infeasible, by how much `sum` misses its limit. Otherwise 0. */
  private miss: f64 = 0;

  constructor(lp: Lp, integer: U8) {
    const pool = new RowPool(lp, integer);
    const domain = new Domain(lp, integer);
    this.simplex = new Simplex(lp);
    this.pool = pool;
    this.domain = domain;
    this.analysis = new Analysis(domain);
    this.rowOf = newI32(lp.rows);
    this.x = newF64(lp.cols);
    this.fractional = newI32(lp.cols);
    this.multipliers = newF64(lp.rows);
    this.sum = new SparseSum(lp.cols);
    this.safe = new SafeBound(lp.cost);
    for (let i = 0; i < lp.rows; i++) this.rowOf[i] = i;
  }

  setCosts(cost: F64): void {
    for (let j = 0; j < this.domain.cols; j++) this.simplex.setCost(j, cost[j]);
    this.safe.setCosts(cost);
    this.isBounded = false;
  }

  /** A slice of the simplex. Infeasibility that its multipliers do not bear out comes back as STALLED. */
  solve(work: f64): i32 {
    let outcome = this.run(work);
    for (let level = 1; level <= SHARPENINGS && outcome === OPTIMAL && this.fallsShort(); level++) {
      outcome = this.sharpen(level);
    }
    if (outcome === OPTIMAL) this.readPoint();
    return outcome;
  }

  /** What the present basis proves of the objective, within the domain. */
  bound(): f64 {
    const safe = this.safe;
    if (this.isBounded) return safe.value;
    const simplex = this.simplex;
    const y = this.multipliers;
    simplex.getDuals(y);
    safe.start(simplex.offset);
    for (let i = 0, rows = simplex.rows; i < rows; i++) if (y[i] !== 0) safe.addRow(this.pool, this.rowOf[i], y[i]);
    safe.finish(simplex, this.domain);
    this.isBounded = true;
    return safe.value;
  }

  /** Straight after propagation or a solve has emptied the node: learns why, if that takes few enough literals. */
  learn(longest: i32): bool {
    const domain = this.domain;
    const analysis = this.analysis;
    if (domain.infeasible) return analysis.fromPropagation(longest);
    if (this.miss > 0) {
      const sum = this.sum;
      for (let k = 0; k < sum.count; k++) {
        const j = sum.index[k];
        analysis.addToProof(j, -sum.value[j], SUM_ERROR * sum.size[j]);
      }
      return analysis.fromProof(this.miss, longest);
    }
    const surplus = this.bound() - this.simplex.cutoff;
    if (!(surplus >= 0 && surplus < Infinity)) return false;
    const safe = this.safe;
    for (let j = 0; j < domain.cols; j++) analysis.addToProof(j, safe.reducedCost[j], SUM_ERROR * safe.size[j]);
    domain.work += domain.cols as f64;
    return analysis.fromProof(surplus, longest);
  }

  /** The most that column j can be in size anywhere in the tree, or a generous guess if it lacks a bound. */
  extent(j: i32): f64 {
    const global = this.domain.global;
    const extent = greater(-global[2 * j], global[2 * j + 1]);
    return extent < Infinity ? extent : greater(OPEN_RANGE, 1e3 * Math.abs(this.x[j]));
  }

  /** Whether the last point has survived the changes to the domain since. */
  holdsPoint(): bool {
    const domain = this.domain;
    for (let k = 0; k < domain.staleCount; k++) {
      const j = domain.stale[k];
      if (this.x[j] < domain.bounds[2 * j] - INTEGRALITY || this.x[j] > domain.bounds[2 * j + 1] + INTEGRALITY)
        return false;
    }
    return true;
  }

  /** Remembers the optimal basis, with the domain's latest bounds. */
  save(): void {
    if (this.domain.staleCount > 0) this.run(Infinity);
    this.simplex.save();
  }

  /** Strong branching, after `save`: a bound on the child with this change, or Infinity if it is empty. */
  tryBranch(boundIndex: i32, value: f64, pivots: i32): f64 {
    const domain = this.domain;
    const simplex = this.simplex;
    const mark = domain.mark;
    let result: f64 = Infinity;
    domain.tighten(boundIndex, value);
    if (domain.propagate()) {
      const pivotLimit = simplex.pivotLimit;
      simplex.pivotLimit = simplex.pivots + pivots;
      const outcome = this.run(Infinity);
      if (outcome === OPTIMAL || outcome === PIVOT_LIMIT) result = this.bound();
      else if (outcome !== INFEASIBLE && outcome !== CUTOFF) result = -Infinity;
      else if (this.longestNogood > 0) this.learn(this.longestNogood);
      simplex.pivotLimit = pivotLimit;
      simplex.restore();
      this.isBounded = false;
    } else if (this.longestNogood > 0) this.learn(this.longestNogood);
    domain.undo(mark);
    return result;
  }

  /** Gives the simplex these rows of the pool. */
  activate(rows: I32, count: i32): void {
    const pool = this.pool;
    const first = this.simplex.rows;
    if (first + count > this.rowOf.length) {
      this.rowOf = resizedI32(this.rowOf, 2 * (first + count));
      this.multipliers = newF64(2 * (first + count));
    }
    let nonzeros = 0;
    for (let k = 0; k < count; k++) nonzeros += pool.length(rows[k]);
    const byRow = newMatrix(this.domain.cols, count, nonzeros);
    const min = newF64(count);
    const max = newF64(count);
    for (let k = 0, q = 0; k < count; k++) {
      const row = rows[k];
      for (let p = pool.start[row]; p < pool.start[row + 1]; p++, q++) {
        byRow.index[q] = pool.index[p];
        byRow.value[q] = pool.value[p];
      }
      byRow.start[k + 1] = q;
      min[k] = pool.min[row];
      max[k] = pool.max[row];
      pool.active[row] = 1;
      pool.age[row] = 0;
      this.rowOf[first + k] = row;
    }
    this.simplex.addRows(byRow, min, max);
  }

  /** Ages the slack cuts, and returns those older than `oldest` to the pool once they are this share of all rows. */
  retire(oldest: i32, share: f64): bool {
    const pool = this.pool;
    const simplex = this.simplex;
    const rowOf = this.rowOf;
    const rows = simplex.rows;
    let old = 0;
    for (let i = pool.modelRows; i < rows; i++) {
      const age = simplex.status(simplex.cols + i) === BASIC ? pool.age[rowOf[i]] + 1 : 0;
      pool.age[rowOf[i]] = age;
      if (age > oldest) old++;
    }
    if ((old as f64) <= share * (rows as f64)) return false;
    const drop = newU8(rows);
    for (let i = pool.modelRows, kept = i; i < rows; i++) {
      const row = rowOf[i];
      if (pool.age[row] > oldest) {
        drop[i] = 1;
        pool.active[row] = 0;
        pool.age[row] = oldest > 2 ? -RETIRED_LIFE : 0;
      } else rowOf[kept++] = row;
    }
    simplex.removeRows(drop);
    return true;
  }

  private run(work: f64): i32 {
    const domain = this.domain;
    const simplex = this.simplex;
    while (domain.staleCount > 0) {
      const j = domain.stale[--domain.staleCount];
      const min = domain.bounds[2 * j];
      const max = domain.bounds[2 * j + 1];
      domain.isStale[j] = 0;
      if (min !== simplex.min(j) || max !== simplex.max(j)) simplex.setBounds(j, min, max);
    }
    let outcome = simplex.run(work);
    this.miss = 0;
    this.isBounded = false;
    if (outcome === CUTOFF && this.bound() < simplex.cutoff) {
      this.isBounded = false;
      const cutoff = simplex.cutoff;
      simplex.cutoff = Infinity;
      outcome = simplex.run(work);
      simplex.cutoff = cutoff;
    }
    return outcome === INFEASIBLE && !this.provesInfeasible() ? STALLED : outcome;
  }

  /** Whether the simplex's dual tolerance has let a reduced cost through that costs the bound dearly. */
  private fallsShort(): bool {
    const objective = this.simplex.objective();
    const shortfall = objective - this.bound();
    return shortfall > 4 * this.safe.error + SHORTFALL * greater(Math.abs(objective), this.safe.costUnit);
  }

  private sharpen(level: i32): i32 {
    const simplex = this.simplex;
    const pivotLimit = simplex.pivotLimit;
    if (level > 1) simplex.renew(false);
    simplex.setCostUnit(this.safe.costUnit * (level > 1 ? SHARPENING * SHARPENING : SHARPENING));
    simplex.pivotLimit = simplex.pivots + simplex.rows + SPARE_PIVOTS;
    const outcome = this.run(Infinity);
    simplex.pivotLimit = pivotLimit;
    simplex.setCostUnit(0);
    return outcome === PIVOT_LIMIT || outcome === STALLED ? this.run(Infinity) : outcome;
  }

  private readPoint(): void {
    this.simplex.getValues(this.x);
    this.points++;
    if (!this.listFractional(DECLARED)) this.listFractional(IMPLIED);
  }

  private listFractional(kind: u8): bool {
    const x = this.x;
    const bounds = this.domain.bounds;
    const integer = this.domain.integer;
    let count = 0;
    for (let j = 0, cols = x.length; j < cols; j++) {
      const xj = x[j];
      if (xj === 0 || integer[j] !== kind || Math.abs(xj - Math.floor(xj) - 0.5) >= 0.5 - INTEGRALITY) continue;
      if (xj > bounds[2 * j] && xj < bounds[2 * j + 1]) this.fractional[count++] = j;
    }
    this.fractionalCount = count;
    return count > 0;
  }

  /** Farkas: the rows give (Aᵀy)·x ≥ Σ yᵢ·(its limit), and no x in the domain reaches that. */
  private provesInfeasible(): bool {
    const y = this.multipliers;
    let largest: f64 = 0;
    this.simplex.getFarkas(y);
    for (let i = 0; i < this.simplex.rows; i++) largest = Math.max(largest, Math.abs(y[i]));
    return this.provesWith(y, 0) || this.provesWith(y, CANCELLED * largest);
  }

  /** Multipliers up to `noise` are taken as zeros. */
  private provesWith(y: F64, noise: f64): bool {
    const pool = this.pool;
    const sum = this.sum;
    let margin: f64 = 0;
    let size: f64 = 0;
    let farthest = FARKAS_RANGE;
    sum.clear();
    for (let i = 0; i < this.simplex.rows; i++) {
      const row = this.rowOf[i];
      if (pool.min[row] > pool.max[row]) return true;
      const limit = y[i] > 0 ? pool.min[row] : pool.max[row];
      if (Math.abs(y[i]) <= noise || Math.abs(limit) === Infinity) continue;
      sum.addRow(pool, row, y[i]);
      farthest = greater(Math.abs(limit), farthest);
      margin += y[i] * limit - Math.abs(y[i]) * LEAST_MISS;
      size += Math.abs(y[i] * limit) + Math.abs(margin);
    }
    for (let k = 0; k < sum.count; k++) {
      const j = sum.index[k];
      const a = sum.value[j];
      const limit = this.domain.bounds[a > 0 ? 2 * j + 1 : 2 * j];
      if (Math.abs(limit) < Infinity) {
        margin -= a * limit;
        size += sum.size[j] * Math.abs(limit) + Math.abs(margin);
      } else if (sum.hasCancelled(j)) margin -= Math.abs(a) * greater(this.extent(j), farthest);
      else return false;
    }
    this.miss = greater(margin - SUM_ERROR * size, 0);
    return this.miss > 0;
  }
}
