// The dual simplex method for a matrix with few zeros, on an explicit inverse.
//
// A sparse LU spends its time on indices that such a matrix does not need, and carries every inactive row through every
// solve. Here a pivot is a few products of full matrices with vectors, of the order of the number of basic columns.
//
//   1. An artificial box supplies the bounds that are missing, so every basis is dual feasible. It widens if it binds.
//   2. The steepest edge picks the variable to leave (Forrest and Goldfarb, 1992), and the ratio test the one to enter.
//   3. A tall program works on some of its rows, and often trades inactive ones for rows that are violated. There the
//      largest violation leaves, as in Remez's exchange: a new row's weight would cost as much as a pivot.
//
// It has no primal method to clean up with, and gives up where it meets trouble. The sparse simplex is the safety net.
import { dot, largest } from "../../dense/vectors";
import { AT_MAX, AT_MIN, AT_ZERO, BASIC, Lp, Solution } from "../../model/lp";
import { F64, greater, I32, lesser, newF64, newI32, scrambled, zeroF64 } from "../../platform";
import { INFEASIBLE, OPTIMAL, RUNNING, STALLED } from "../outcomes";
import { ExplicitBasis } from "./basis";
import { FREE, FullRatio } from "./ratio";

/** The box is first this many times the largest limit. It widens by the next factor when it binds, at most so often. */
const FIRST_BOX: f64 = 10;
const WIDENING: f64 = 100;
const MOST_WIDENINGS = 4;
/** For reduced costs, as a share of the largest cost. */
const DUAL_TOLERANCE: f64 = 1e-11;
/** A variable that leaves after a step of length zero gets about this share instead, so that later steps have no ties. */
const PERTURBATION: f64 = 1e-9;
/** The least size of a pivot, beside the length of its row of the inverse. */
const PIVOT_TOLERANCE: f64 = 1e-9;
/** The inverse is computed afresh when the error of a response passes this share of its size. */
const RESPONSE_ERROR: f64 = 1e-9;
/** For this many pivots after that, only a far larger error counts. */
const YOUNG = 50;
const WORST_RESPONSE_ERROR: f64 = 1e-4;
/** After so many fresh starts it gives up. */
const MOST_RESTARTS = 30;
const LEAST_WEIGHT: f64 = 1e-6;
/** Rows are traded again once the pivots since have cost this many times the trade. Stale rows lead x astray. */
const PIVOTS_PER_TRADE: f64 = 1;
/** Nanoseconds for each variable in a pivot. */
const VARIABLE_WORK: f64 = 10;

export class ExplicitSimplex {
  b: ExplicitBasis;
  pivots: i32 = 0;
  private lp: Lp;
  private ratio: FullRatio;
  /** The way in which a variable can leave its place: 1, −1 or FREE, and 0 if it is basic or fixed. */
  private move: F64;
  /** The squared length of each basic variable's row of B⁻¹. */
  private weight: F64;
  /** B⁻¹ρ, in the two parts that a response has. */
  private tauColumn: F64;
  private tauActivity: F64;
  private amount: F64;
  private list: I32;
  private tolerance: f64;
  private costUnit: f64;
  private widenings: i32 = 0;
  private renewedAt: i32 = 0;
  private restarts: i32 = 0;
  /** Whether the point has been computed afresh since the last pivot. */
  private isFresh: bool = false;
  private nextTrade: f64 = 0;
  private farkasSign: f64 = 0;

  /** A limit may be missed by `tolerance`, both scaled and unscaled. */
  constructor(lp: Lp, tolerance: f64) {
    const b = new ExplicitBasis(lp);
    const cost = largest(b.cost, b.cols);
    this.b = b;
    this.lp = lp;
    this.ratio = new FullRatio(b);
    this.move = newF64(b.size);
    this.weight = newF64(b.size).fill(1);
    this.tauColumn = newF64(b.column.length);
    this.tauActivity = newF64(b.activity.length);
    this.amount = newF64(b.size);
    this.list = newI32(b.size);
    this.tolerance = tolerance;
    this.costUnit = cost > 0 ? cost : 1;
    b.widenBox(FIRST_BOX);
    this.restart();
  }

  /** Pivots until there is an outcome, or until this much work is done. */
  run(work: f64): i32 {
    const b = this.b;
    const end = b.a.work + work;
    while (b.a.work < end) {
      if (b.a.work >= this.nextTrade) this.trade();
      const leaving = this.chooseLeaving();
      const outcome = leaving >= 0 ? this.pivot(leaving) : this.trade() ? RUNNING : this.conclude();
      if (outcome !== RUNNING) return outcome;
    }
    return RUNNING;
  }

  /** The point and its basis. After INFEASIBLE, y is the multipliers that prove it. */
  solution(): Solution {
    const b = this.b;
    const solution = new Solution(this.lp.rows, b.cols);
    solution.hasBasis = true;
    if (this.farkasSign === 0) b.computeDuals();
    for (let k = 0; k < b.size; k++) {
      const i = k < b.cols ? -1 : b.a.rowOfSlot[k - b.cols];
      const side = this.move[k] === 0 ? b.d[k] : this.move[k];
      const status = b.isBasic[k] !== 0 ? BASIC : this.move[k] === FREE ? AT_ZERO : side < 0 ? AT_MAX : AT_MIN;
      solution.basis[i < 0 ? k : b.cols + i] = status;
      if (i < 0) solution.x[k] = b.x[k] * b.scaleOf(k);
      else if (this.farkasSign !== 0) solution.y[i] = (-this.farkasSign * b.row[k]) / b.scaleOf(k);
      else if (status !== BASIC) solution.y[i] = b.d[k] / b.scaleOf(k);
    }
    return solution;
  }

  /** Puts a nonbasic variable at its upper bound if `side` is negative, and otherwise at its lower one. */
  private seat(k: i32, side: f64): void {
    const b = this.b;
    b.x[k] = side < 0 ? b.upper[k] : b.lower[k];
    this.move[k] = b.lower[k] === b.upper[k] ? 0 : side < 0 ? -1 : 1;
  }

  /** The same for a variable with no reduced cost, which keeps off the box. */
  private rest(k: i32, side: f64): void {
    const b = this.b;
    this.seat(k, b.isArtificial(k, side) ? -side : side);
    if (b.isArtificial(k, 1) && b.isArtificial(k, -1)) {
      b.x[k] = 0;
      this.move[k] = FREE;
    }
    this.perturb(k);
  }

  /** Drops the perturbation, seats each variable as its reduced cost asks, and computes the point. */
  private restart(): i32 {
    const b = this.b;
    b.computeDuals();
    for (let k = 0; k < b.size; k++) {
      if (b.isBasic[k] !== 0) continue;
      if (Math.abs(b.d[k]) > DUAL_TOLERANCE * this.costUnit) this.seat(k, b.d[k]);
      else this.rest(k, this.move[k] < 0 ? -1 : 1);
    }
    b.correctPrimals();
    b.correctPrimals();
    this.isFresh = true;
    return ++this.restarts > MOST_RESTARTS ? STALLED : RUNNING;
  }

  private widen(): i32 {
    this.b.widenBox(WIDENING);
    return ++this.widenings > MOST_WIDENINGS ? STALLED : this.restart();
  }

  private perturb(k: i32): void {
    const random = 1 + ((scrambled(this.pivots + k) >>> 8) as f64) / 16777216;
    this.b.d[k] = this.move[k] === FREE ? 0 : this.move[k] * PERTURBATION * this.costUnit * random;
  }

  /** A new inverse would be no better than a young one, whose error comes from a basis that is ill-conditioned for now. */
  private isWorn(error: f64): bool {
    return !this.isFresh && !(error <= (this.pivots < this.renewedAt + YOUNG ? WORST_RESPONSE_ERROR : RESPONSE_ERROR));
  }

  private renew(): i32 {
    this.renewedAt = this.pivots;
    return this.b.reinvert() ? this.restart() : STALLED;
  }

  /** No bound is violated. That is the end if the point is accurate, and does not rest on the box. */
  private conclude(): i32 {
    if (!this.isFresh) return this.restart();
    for (let k = 0; k < this.b.size; k++) {
      if (Math.abs(this.move[k]) === 1 && this.b.isArtificial(k, this.move[k])) return this.widen();
    }
    return OPTIMAL;
  }

  /** Nothing can take the row's variable to its bound. That is the end if the row is accurate, and the box not to blame. */
  private concludeInfeasible(leaving: i32, sign: f64, smallest: f64): i32 {
    const b = this.b;
    if (!this.isFresh) return this.renew();
    b.row[leaving] = -1;
    for (let k = 0; k < b.size; k++) {
      if (Math.abs(b.row[k]) > smallest && b.isArtificial(k, -sign * b.row[k])) return this.widen();
    }
    this.farkasSign = sign;
    return INFEASIBLE;
  }

  private toleranceOf(k: i32): f64 {
    return this.tolerance * lesser(1 / this.b.scaleOf(k), 1);
  }

  private violation(k: i32): f64 {
    const b = this.b;
    return greater(b.lower[k] - b.x[k], b.x[k] - b.upper[k]);
  }

  private chooseLeaving(): i32 {
    const b = this.b;
    const inverse = b.inverse;
    let best = -1;
    let most: f64 = 0;
    for (let e = 0, count = inverse.size + b.a.slots; e < count; e++) {
      const k = e < inverse.size ? inverse.basic[e] : b.cols + e - inverse.size;
      const miss = this.violation(k);
      if (!(miss * Math.abs(miss) > most * this.weight[k]) || b.isBasic[k] === 0) continue;
      if (miss <= this.toleranceOf(k)) continue;
      best = k;
      most = (miss * miss) / this.weight[k];
    }
    return best;
  }

  /** Gives the slots of inactive rows to violated ones, the slackest first. Says whether there were any. */
  private trade(): bool {
    const b = this.b;
    const a = b.a;
    this.nextTrade = Infinity;
    if (a.slots === a.rows) return false;
    const before = b.a.work;
    const count = a.findViolated(this.lp, b.x, this.tolerance, (a.slots - b.inverse.size) >> 1, this.list);
    for (let k = b.cols; k < b.size; k++) this.amount[k] = b.isBasic[k] !== 0 ? this.violation(k) : Infinity;
    for (let e = 0; e < count; e++) {
      let slackest = b.cols;
      for (let k = b.cols; k < b.size; k++) if (this.amount[k] < this.amount[slackest]) slackest = k;
      this.amount[slackest] = Infinity;
      a.hold(slackest - b.cols, this.list[e]);
      b.setBounds(slackest);
    }
    if (count > 0) b.correctPrimals();
    this.nextTrade = b.a.work + PIVOTS_PER_TRADE * (b.a.work - before);
    return count > 0;
  }

  private pivot(leaving: i32): i32 {
    const b = this.b;
    const sign: f64 = b.x[leaving] < b.lower[leaving] ? 1 : -1;
    const target = sign > 0 ? b.lower[leaving] : b.upper[leaving];
    b.computeRho(leaving);
    const weight = greater(dot(b.rho, b.rho, b.inverse.size) + (leaving < b.cols ? 0 : 1), LEAST_WEIGHT);
    b.computeRow(leaving);
    b.a.work += VARIABLE_WORK * (b.size as f64);
    const smallest = PIVOT_TOLERANCE * Math.sqrt(weight);
    const tolerance = DUAL_TOLERANCE * this.costUnit;
    const distance = this.violation(leaving) - 0.5 * this.toleranceOf(leaving);
    const entering = this.ratio.choose(this.move, sign, distance, smallest, tolerance);
    if (entering < 0) return this.concludeInfeasible(leaving, sign, smallest);
    this.flip();
    this.list[0] = entering;
    this.amount[entering] = 1;
    b.respond(this.list, 1, this.amount);
    if (this.isWorn(b.responseError(entering) / (1 + largest(b.column, b.inverse.size)))) return this.renew();

    const alpha = b.row[entering];
    const step = (target - b.x[leaving]) / alpha;
    if (b.d[entering] * this.move[entering] < 0) b.d[entering] = 0;
    const dualStep = b.d[entering] / alpha;
    b.advance(step);
    b.x[entering] += step;
    if (b.a.slots === b.a.rows) this.updateWeights(weight, entering);
    b.exchange(leaving, entering);
    this.move[entering] = 0;
    this.seat(leaving, sign);
    b.d[leaving] = dualStep;
    if (Math.abs(dualStep) <= tolerance) this.perturb(leaving);
    this.pivots++;
    this.isFresh = false;
    return RUNNING;
  }

  /** Takes the variables that the ratio test has passed to their other bounds. */
  private flip(): void {
    const b = this.b;
    const ratio = this.ratio;
    if (ratio.passed === 0) return;
    for (let e = 0; e < ratio.passed; e++) {
      const k = ratio.candidates[e];
      this.amount[k] = this.move[k] * (b.upper[k] - b.lower[k]);
      this.seat(k, -this.move[k]);
    }
    b.respond(ratio.candidates, ratio.passed, this.amount);
    b.advance(1);
  }

  /** wₖ += uₖ·(uₖ·w/α² − 2τₖ/α), for the response u, the pivot α and the weight w of the variable that leaves. */
  private updateWeights(leavingWeight: f64, entering: i32): void {
    const b = this.b;
    const weight = this.weight;
    const square = leavingWeight / (b.row[entering] * b.row[entering]);
    const cross = -2 / b.row[entering];
    zeroF64(this.tauActivity, 0, b.a.slots);
    b.solve(b.rho, this.tauColumn, this.tauActivity);
    for (let p = 0; p < b.inverse.size; p++) {
      const k = b.inverse.basic[p];
      weight[k] = greater(weight[k] + b.column[p] * (b.column[p] * square + cross * this.tauColumn[p]), LEAST_WEIGHT);
    }
    const activity = b.activity;
    const tau = this.tauActivity;
    for (let slot = 0, k = b.cols; slot < tau.length; slot++, k++) {
      weight[k] = greater(weight[k] + activity[slot] * (activity[slot] * square + cross * tau[slot]), 1);
    }
    weight[entering] = greater(square, LEAST_WEIGHT);
  }
}
