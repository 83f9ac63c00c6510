import { addMultiple } from "../dense/vectors";
import { copyF64, F64, greater, newF64, withRoom } from "../platform";
import { Embedding, Point, Residual } from "./embedding";
import { Refinement } from "./refinement";

/**
 * The Newton step of the homogeneous model at `point`. With L the four linear left sides (see Residual), it solves
 *
 *     L(d) = −η·r      s∘dx + x∘ds = products      κ·dt + t·dκ = product
 *
 * as d = d′ + α·e. Here d′ is the ordinary primal-dual step, with dt = 0, and e is the way that t can move while the
 * other equations stay put. Both come from M = A D² Aᵀ, so one factorisation serves every right-hand side.
 *
 * The textbook takes e from M⁻¹(b + A D² c) and α from the gap equation, and both cancel badly once D² is large.
 * We take e as the point itself plus a small step, and α from the equivalent equation that skew symmetry gives,
 *
 *     φ(L(point), d) = Σ products + product + η·φ(r, point),
 *
 * in which every term shrinks with the gap.
 */
export class Newton {
  model: Embedding;
  point: Point;
  /** L(point), as of the last `measure`. */
  residual: Residual;
  /** D² = (s/x + z/v + ρ)⁻¹, as of the last `factor`. */
  weight: F64 = newF64(0);
  /** A step is refined until its error in A dx is below this. */
  accuracy: f64 = Infinity;
  /** The longest steps along the last direction that keep (x, v, t) and (s, z, κ) nonnegative. */
  primalReach: f64 = 0;
  dualReach: f64 = 0;

  private inverseX: F64 = newF64(0);
  private inverseS: F64 = newF64(0);
  private e: Point;
  /** φ(L(point), e), or 0 until e has been found for this factor. */
  private curvature: f64 = 0;
  /** xᵀs + vᵀz + tκ, which is φ(L(point), point). */
  private complementarity: f64 = 0;
  private eProducts: F64 = newF64(0);
  private sides: F64 = newF64(0);
  private refinement: Refinement = new Refinement();
  /** Whether this factor has given a step that needed refining. While it has not, later steps go unchecked. */
  private doubtful: bool = false;

  constructor(model: Embedding, point: Point) {
    this.model = model;
    this.point = point;
    this.residual = new Residual(model);
    this.e = new Point(model);
    this.reserve();
  }

  /** Makes room, here and in `point`, after the model has grown. Nothing else in this class allocates. */
  reserve(): void {
    const model = this.model;
    this.point.reserve(model);
    this.residual.reserve(model);
    this.e.reserve(model);
    this.refinement.reserve(model);
    this.weight = withRoom(this.weight, model.cols);
    this.inverseX = withRoom(this.inverseX, model.pairs);
    this.inverseS = withRoom(this.inverseS, model.pairs);
    this.eProducts = withRoom(this.eProducts, model.pairs);
    this.sides = withRoom(this.sides, 2 * model.rows);
  }

  measure(): void {
    this.model.evaluate(this.point, this.residual);
  }

  /** Factors M + ridge·I at the point, with D² held below 1/ρ. Returns the number of pivots skipped. */
  factor(rho: f64, ridge: f64): i32 {
    const n = this.model.cols;
    const boxed = this.model.boxed;
    const x = this.point.x;
    const s = this.point.s;
    const inverseX = this.inverseX;
    const inverseS = this.inverseS;
    const eProducts = this.eProducts;
    const weight = this.weight;
    let sum = this.point.t * this.point.kappa;
    for (let k = 0; k < n + boxed; k++) {
      const product = x[k] * s[k];
      sum += product;
      const inverse = 1 / product;
      inverseX[k] = s[k] * inverse;
      inverseS[k] = x[k] * inverse;
      eProducts[k] = -2 * product;
    }
    for (let j = 0; j < boxed; j++) weight[j] = 1 / (s[j] * inverseX[j] + s[n + j] * inverseX[n + j] + rho);
    for (let j = boxed; j < n; j++) weight[j] = 1 / (s[j] * inverseX[j] + rho);
    this.complementarity = sum;
    this.curvature = 0;
    return this.model.system.factor(weight, ridge);
  }

  /** Writes the step to `d`, and sets the two reaches. `measure` and `factor` must have seen this point. */
  solve(eta: f64, r: Residual, products: F64, product: f64, d: Point): void {
    const model = this.model;
    const point = this.point;
    const first = this.curvature === 0;
    this.reduce(eta, r, products, d, 0);
    if (first) this.reduce(1, this.residual, this.eProducts, this.e, model.rows);
    model.system.solve(this.sides, first ? 2 : 1);
    if (first) this.findE();
    const total = product + this.expand(eta, r, products, d, 0, this.doubtful);

    d.t = 0;
    d.kappa = product / point.t;
    const target = total + eta * (r === this.residual ? this.complementarity : model.pairing(r, point));
    this.complete(d, (target - model.pairing(this.residual, d)) / this.curvature);
  }

  /** d += α e, and how far it can be followed: the inverse of the fastest relative fall on each side. */
  private complete(d: Point, alpha: f64): void {
    const e = this.e;
    d.t += alpha * e.t;
    d.kappa += alpha * e.kappa;
    addMultiple(d.y, alpha, e.y, this.model.rows);
    const dx = d.x;
    const ds = d.s;
    const ex = e.x;
    const es = e.s;
    const inverseX = this.inverseX;
    const inverseS = this.inverseS;
    let primalFall = greater(-d.t / this.point.t, 0);
    let dualFall = greater(-d.kappa / this.point.kappa, 0);
    for (let k = 0, pairs = this.model.pairs; k < pairs; k++) {
      const x = dx[k] + alpha * ex[k];
      const s = ds[k] + alpha * es[k];
      dx[k] = x;
      ds[k] = s;
      primalFall = greater(-x * inverseX[k], primalFall);
      dualFall = greater(-s * inverseS[k], dualFall);
    }
    this.primalReach = 1 / primalFall;
    this.dualReach = 1 / dualFall;
  }

  /** Leaves D²h in d.x, and the right side −η·r.primal − A D²h of the normal equations at `offset`. */
  private reduce(eta: f64, r: Residual, products: F64, d: Point, offset: i32): void {
    const n = this.model.cols;
    const boxed = this.model.boxed;
    const s = this.point.s;
    const inverseX = this.inverseX;
    const weight = this.weight;
    const dual = r.dual;
    const upper = r.upper;
    const dx = d.x;
    // h = products/x + η·r.dual − (products + η·z∘r.upper)/v
    for (let j = 0; j < boxed; j++) {
      const fromUpper = (products[n + j] + eta * s[n + j] * upper[j]) * inverseX[n + j];
      dx[j] = weight[j] * (products[j] * inverseX[j] + eta * dual[j] - fromUpper);
    }
    for (let j = boxed; j < n; j++) dx[j] = weight[j] * (products[j] * inverseX[j] + eta * dual[j]);

    const image = d.y;
    const primal = r.primal;
    const sides = this.sides;
    this.model.system.multiply(dx, image);
    for (let i = 0, m = this.model.rows; i < m; i++) sides[offset + i] = -eta * primal[i] - image[i];
  }

  /**
   * d′ from the dy at `offset`: dx = D²(h + Aᵀdy), dv = −η·r.upper − dx, ds = (products − s∘dx)/x.
   * Returns Σ products, which costs nothing on the way.
   */
  private expand(eta: f64, r: Residual, products: F64, d: Point, offset: i32, check: bool): f64 {
    const model = this.model;
    const n = model.cols;
    const boxed = model.boxed;
    const s = this.point.s;
    const inverseX = this.inverseX;
    const weight = this.weight;
    const upper = r.upper;
    const dx = d.x;
    const ds = d.s;
    copyF64(this.sides, offset, d.y, 0, model.rows);
    model.system.multiplyTransposed(d.y, ds);
    for (let j = 0; j < n; j++) dx[j] += weight[j] * ds[j];
    if (check && this.refinement.refine(model, weight, eta, r.primal, this.accuracy, d) > this.accuracy) {
      this.doubtful = true;
    }
    for (let j = 0; j < boxed; j++) dx[n + j] = -eta * upper[j] - dx[j];
    let sum: f64 = 0;
    for (let k = 0; k < n + boxed; k++) {
      ds[k] = (products[k] - s[k] * dx[k]) * inverseX[k];
      sum += products[k];
    }
    return sum;
  }

  /** e = point + (the step for −L(point) and −2·x∘s), and φ(L(point), e) = tκ + Σ (s/x)·ex². */
  private findE(): void {
    const model = this.model;
    const point = this.point;
    const e = this.e;
    this.doubtful = false;
    this.expand(1, this.residual, this.eProducts, e, model.rows, this.accuracy < Infinity);
    e.t = 0;
    e.kappa = -2 * point.kappa;
    e.add(model, 1, point);
    const s = point.s;
    const ex = e.x;
    const inverseX = this.inverseX;
    let sum = point.t * point.kappa;
    for (let k = 0, pairs = model.pairs; k < pairs; k++) sum += s[k] * inverseX[k] * ex[k] * ex[k];
    this.curvature = sum;
  }
}
