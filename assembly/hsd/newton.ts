// The Newton step of the homogeneous embedding, in the symbols of embedding.ts. Let L be the four left sides there, r a
// residual, and η the share of r that a full step removes. The step d solves
//     L(d) = −η·r        s∘dx + x∘ds = products        κ·dt + t·dκ = product
//
// 1. Eliminating ds, dv and dz leaves the system of newton/system.ts, with the weights D² = (s/x + z/v + diag Q + ρ)⁻¹,
//    where ρ is the primal regularisation. It is factored once for each point.
// 2. One solve gives d′, the ordinary primal-dual step, which has dt = 0.
// 3. Another gives e, the direction in which t can move while the other equations stay met. All steps from one point
//    share it.
// 4. Then d = d′ + α·e, and one scalar equation gives α.
//
// Andersen and Andersen, "The MOSEK interior point optimizer for linear programming" (2000), take e from the right side
// (−c, b) and α from the gap equation. Both cancel badly once D² is large. Here e is the point itself plus a small
// step, and α comes from an equivalent equation, which follows from the skew symmetry of L (φ is `Embedding.pairing`):
//     φ(L(point), d) = Σ products + product + η·φ(r, point)
// Each of its terms shrinks with the gap. With a quadratic term, L(d) is the derivative of L at the point. L is still
// homogeneous, and the equation holds as it stands.
import { addMultiple } from "../dense/vectors";
import { Blocks } from "../newton/system";
import { F64, greater, newF64, withRoom, zeroF64 } from "../platform";
import { Embedding, Point, Residual } from "./embedding";

/**
 * A free variable has no barrier to bound its D². It gets this share of the one that it would have between bounds at
 * about its own size, which damps a step and leaves the optimum where it is. With much less the factor loses the
 * last digits, and with much more the variable is slow to move.
 */
const FREE_DAMPING: f64 = 1e-2;

/** The Newton steps at `point`. Call `measure` and `factor`, and then `solve` for each right side. */
export class Newton {
  model: Embedding;
  point: Point;
  /** L(point), as of the last `measure`. */
  residual: Residual;
  /** D² = (s/x + z/v + diag Q + ρ)⁻¹, as of the last `factor`. */
  weight: F64 = newF64(0);
  /** A step is refined until its errors in the primal and the dual equations are below these. */
  accuracy: f64 = Infinity;
  dualAccuracy: f64 = Infinity;
  /** The longest steps along the last direction that keep (x, v, t) and (s, z, κ) nonnegative. */
  primalMaxStep: f64 = 0;
  dualMaxStep: f64 = 0;

  private inverseX: F64 = newF64(0);
  private inverseS: F64 = newF64(0);
  private e: Point;
  /** φ(L(point), e), or 0 until e has been found for this factor. */
  private ePairing: f64 = 0;
  /** xᵀs + vᵀz + tκ, which is φ(L(point), point). */
  private complementarity: f64 = 0;
  private eProducts: F64 = newF64(0);
  private side: Blocks = new Blocks();
  private eSide: Blocks = new Blocks();
  /** Whether this factor has given a step that needed refining. While it has not, later steps go unchecked. */
  private needsRefinement: bool = false;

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
    model.system.reserve();
    this.weight = withRoom(this.weight, model.cols);
    this.inverseX = withRoom(this.inverseX, model.pairs);
    this.inverseS = withRoom(this.inverseS, model.pairs);
    this.eProducts = withRoom(this.eProducts, model.pairs);
    this.side.fit(model.system.a);
    this.eSide.fit(model.system.a);
  }

  measure(): void {
    this.model.evaluate(this.point, this.residual);
  }

  /** Factors the Newton system at the point, with D² held below 1/ρ. Returns the number of pivots skipped. */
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
    const firstFree = n - this.model.free;
    zeroF64(inverseX, firstFree, n - firstFree);
    zeroF64(inverseS, firstFree, n - firstFree);
    for (let j = 0; j < boxed; j++) weight[j] = 1 / (s[j] * inverseX[j] + s[n + j] * inverseX[n + j] + rho);
    for (let j = boxed; j < firstFree; j++) weight[j] = 1 / (s[j] * inverseX[j] + rho);
    const damping = (FREE_DAMPING * sum) / this.model.products;
    const t = this.point.t;
    for (let j = firstFree; j < n; j++) weight[j] = 1 / (damping / (x[j] * x[j] + t * t) + rho);
    const quadratic = this.model.quadratic;
    for (let j = 0; quadratic !== null && j < n; j++) weight[j] = 1 / (1 / weight[j] + quadratic.diagonal[j]);
    this.complementarity = sum;
    this.ePairing = 0;
    return this.model.system.factor(weight, ridge);
  }

  /** Writes the step to `d`, and sets the two longest steps. `measure` and `factor` must have seen this point. */
  solve(eta: f64, r: Residual, products: F64, product: f64, d: Point): void {
    const model = this.model;
    const point = this.point;
    const first = this.ePairing === 0;
    zeroF64(products, model.cols - model.free, model.free);
    this.formRightSide(eta, r, products, this.side);
    if (first) this.formRightSide(1, this.residual, this.eProducts, this.eSide);
    model.system.solve(this.side, d, this.eSide, first ? this.e : null);
    if (first) this.findE();
    if (this.needsRefinement) model.system.refine(this.side, d, this.accuracy, this.dualAccuracy);
    const total = product + this.expand(eta, r, products, d);

    d.t = 0;
    d.kappa = product / point.t;
    const target = total + eta * (r === this.residual ? this.complementarity : model.pairing(r, point));
    this.complete(d, (target - model.pairing(this.residual, d)) / this.ePairing);
  }

  /** d += α e. The longest step on each side is then 1 / max(−dxₖ/xₖ), and likewise for s. */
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
    this.primalMaxStep = 1 / primalFall;
    this.dualMaxStep = 1 / dualFall;
  }

  /** h = products/x + η·r.dual − (products + η·z∘r.upper)/v, and −η·r.primal. */
  private formRightSide(eta: f64, r: Residual, products: F64, side: Blocks): void {
    const n = this.model.cols;
    const boxed = this.model.boxed;
    const s = this.point.s;
    const inverseX = this.inverseX;
    const primal = r.primal;
    const dual = r.dual;
    const upper = r.upper;
    const h = side.x;
    const target = side.y;
    for (let j = 0; j < boxed; j++) {
      const fromUpper = (products[n + j] + eta * s[n + j] * upper[j]) * inverseX[n + j];
      h[j] = products[j] * inverseX[j] + eta * dual[j] - fromUpper;
    }
    for (let j = boxed; j < n; j++) h[j] = products[j] * inverseX[j] + eta * dual[j];
    for (let i = 0, m = this.model.rows; i < m; i++) target[i] = -eta * primal[i];
  }

  /** The rest of d′: dv = −η·r.upper − dx and ds = (products − s∘dx)/x. Returns Σ products, which costs nothing here. */
  private expand(eta: f64, r: Residual, products: F64, d: Point): f64 {
    const n = this.model.cols;
    const boxed = this.model.boxed;
    const s = this.point.s;
    const inverseX = this.inverseX;
    const upper = r.upper;
    const dx = d.x;
    const ds = d.s;
    for (let j = 0; j < boxed; j++) dx[n + j] = -eta * upper[j] - dx[j];
    let sum: f64 = 0;
    for (let k = 0; k < n + boxed; k++) {
      ds[k] = (products[k] - s[k] * dx[k]) * inverseX[k];
      sum += products[k];
    }
    return sum;
  }

  /**
   * e = point + δ, where δ is the step for r = L(point) and products = −2·x∘s. Then φ(L(point), e) = tκ + Σ (s/x)·ex² +
   * δxᵀQδx.
   */
  private findE(): void {
    const model = this.model;
    const point = this.point;
    const quadratic = model.quadratic;
    const e = this.e;
    this.needsRefinement =
      this.accuracy < Infinity && model.system.refine(this.eSide, e, this.accuracy, this.dualAccuracy);
    this.expand(1, this.residual, this.eProducts, e);
    let sum = point.t * point.kappa + (quadratic !== null ? quadratic.square(e.x) : 0);
    e.t = 0;
    e.kappa = -2 * point.kappa;
    e.add(model, 1, point);
    const s = point.s;
    const ex = e.x;
    const inverseX = this.inverseX;
    for (let k = 0, pairs = model.pairs; k < pairs; k++) sum += s[k] * inverseX[k] * ex[k] * ex[k];
    this.ePairing = sum;
  }
}
