import { greater, lesser } from "../../platform";
import { Relaxation } from "../relaxation";
import { SparseSum } from "../sparse-sum";
import { CANCELLED, LEAST_EFFICACY, ROUNDOFF, SUM_ERROR } from "../tolerances";

/** Coefficients below this share of the largest are traded for their variable's bound, to keep the simplex stable. */
const LEAST_COEFFICIENT: f64 = 1e-6;
/** Multiples of the smallest coefficient that are tried as a common denominator. */
const MOST_DENOMINATOR: i32 = 12;
/** A cut must be violated by this share of its terms, which is far more than their rounding errors. */
const LEAST_SAFE_VIOLATION: f64 = 1e4 * ROUNDOFF;
/** A cut is not scaled to whole coefficients that are larger than this. */
const LARGEST_WHOLE: f64 = 1e4;

/** A cut Σ ax ≤ rhs in the making. `submit` tidies it and pools it if it is safe and violated. */
export class CutBuilder {
  terms: SparseSum;
  rhs: f64 = 0;
  /** The running size of the sum that made `rhs`. */
  private size: f64 = 0;
  private relaxation: Relaxation;

  constructor(relaxation: Relaxation) {
    this.relaxation = relaxation;
    this.terms = new SparseSum(relaxation.domain.cols);
  }

  begin(rhs: f64): void {
    this.terms.clear();
    this.rhs = rhs;
    this.size = Math.abs(rhs);
  }

  /** Raises the right-hand side by an amount that was computed from terms of this size. */
  raise(amount: f64, size: f64): void {
    this.rhs += amount;
    this.size += size + Math.abs(this.rhs);
  }

  /** Adds weight times the literal: xⱼ for 2j + 1, and 1 − xⱼ for 2j. */
  addLiteral(literal: i32, weight: f64): void {
    this.terms.add(literal >> 1, (literal & 1) !== 0 ? weight : -weight);
    if ((literal & 1) === 0) this.rhs -= weight;
  }

  submit(): bool {
    this.dropSmall();
    this.allowForRounding();
    this.tightenCoefficients();
    this.makeIntegral();
    const terms = this.terms;
    const x = this.relaxation.x;
    let violation = -this.rhs;
    let size = Math.abs(this.rhs);
    let squares: f64 = 0;
    for (let k = 0; k < terms.count; k++) {
      const a = terms.value[terms.index[k]];
      violation += a * x[terms.index[k]];
      size += Math.abs(a * x[terms.index[k]]);
      squares += a * a;
    }
    if (!(squares > 0 && violation > LEAST_EFFICACY * Math.sqrt(squares) + LEAST_SAFE_VIOLATION * size)) return false;
    const pool = this.relaxation.pool;
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      if (terms.value[j] !== 0) pool.push(j, terms.value[j]);
    }
    pool.close(-Infinity, this.rhs);
    return true;
  }

  /** Relaxes the cut by all that rounding can have done to it, at any point of the domain. */
  private allowForRounding(): void {
    const terms = this.terms;
    let size = this.size;
    for (let k = 0; k < terms.count; k++) size += terms.size[terms.index[k]] * this.relaxation.extent(terms.index[k]);
    this.rhs += SUM_ERROR * size;
  }

  /**
   * Changes a coefficient, and pays for that in the right-hand side. Without a bound, only a remnant of rounding can
   * go.
   */
  private replace(j: i32, coefficient: f64): void {
    const change = coefficient - this.terms.value[j];
    if (change === 0) return;
    const limit = this.relaxation.domain.global[change > 0 ? 2 * j + 1 : 2 * j];
    const isRemnant = Math.abs(limit) === Infinity && Math.abs(change) <= 0.1 * CANCELLED * this.terms.size[j];
    const price = isRemnant ? Math.abs(change) * this.relaxation.extent(j) : change * limit;
    this.raise(price, Math.abs(price));
    this.terms.value[j] = coefficient;
  }

  private dropSmall(): void {
    const terms = this.terms;
    const global = this.relaxation.domain.global;
    const largest = terms.largest();
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      const small = Math.abs(terms.value[j]) < LEAST_COEFFICIENT * largest;
      if (small || global[2 * j] === global[2 * j + 1]) this.replace(j, 0);
    }
  }

  /** No integer variable needs a coefficient above the most by which the cut can be violated. */
  private tightenCoefficients(): void {
    const terms = this.terms;
    const domain = this.relaxation.domain;
    let excess = -this.rhs;
    let size: f64 = 0;
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      const a = terms.value[j];
      const most = a === 0 ? 0 : a * domain.global[a > 0 ? 2 * j + 1 : 2 * j];
      excess += most;
      size += Math.abs(most);
    }
    if (!(excess > 1e-6 * size && excess < Infinity)) return;
    excess += SUM_ERROR * (terms.count as f64) * (size + Math.abs(this.rhs));
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      const a = terms.value[j];
      if (domain.integer[j] === 0 || Math.abs(a) <= excess) continue;
      terms.value[j] = a > 0 ? excess : -excess;
      const relief = (a - terms.value[j]) * domain.global[a > 0 ? 2 * j + 1 : 2 * j];
      this.rhs += SUM_ERROR * (Math.abs(relief) + Math.abs(this.rhs)) - relief;
    }
  }

  /**
   * Integer coefficients let the right-hand side be rounded down, and make the cut's slack an integer for later cuts.
   */
  private makeIntegral(): void {
    const terms = this.terms;
    let least: f64 = Infinity;
    for (let k = 0; k < terms.count; k++) {
      const j = terms.index[k];
      if (terms.value[j] === 0) continue;
      if (this.relaxation.domain.integer[j] === 0) return;
      least = lesser(least, Math.abs(terms.value[j]));
    }
    for (let denominator = 1; denominator <= MOST_DENOMINATOR && least < Infinity; denominator++) {
      const scale = (denominator as f64) / least;
      if (!this.isIntegralTimes(scale)) continue;
      this.rhs *= scale;
      for (let k = 0; k < terms.count; k++) {
        const j = terms.index[k];
        terms.value[j] *= scale;
        terms.size[j] *= scale;
        this.rhs += SUM_ERROR * Math.abs(terms.value[j]) * this.relaxation.extent(j);
        this.replace(j, Math.floor(terms.value[j] + 0.5));
      }
      this.rhs = Math.floor(this.rhs + greater(1e-4, 1e-9 * Math.abs(this.rhs)));
      return;
    }
  }

  private isIntegralTimes(scale: f64): bool {
    const terms = this.terms;
    for (let k = 0; k < terms.count; k++) {
      const a = scale * terms.value[terms.index[k]];
      if (Math.abs(a - Math.floor(a + 0.5)) > 0.1 * CANCELLED * Math.abs(a) || Math.abs(a) > LARGEST_WHOLE)
        return false;
    }
    return true;
  }
}
