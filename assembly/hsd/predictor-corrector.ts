// One iteration of the interior point method on the homogeneous embedding, in the symbols of embedding.ts.
//
// 1. Factor the Newton system at the point.
// 2. Predict: solve for the affine direction, which aims at μ = 0. How far it gets sets σ, the share of μ to aim for.
// 3. Correct: solve again, aiming at σμ and allowing for the products dx∘ds that the affine direction leaves out.
// 4. Recentre, while it lengthens the step: move the products that lie far from σμ back towards it, and solve again.
// 5. Step most of the way to the boundary. If that raises the primal residual by much, undo it and regularise more.
//
// Steps 2 and 3: Mehrotra, "On the implementation of a primal-dual interior point method" (1992). Step 4: Gondzio,
// "Multiple centrality corrections in a primal-dual method for linear programming" (1996).
import { addMultiple, largest } from "../dense/vectors";
import { NewtonSystem } from "../newton/system";
import { F64, greater, lesser, newF64 } from "../platform";
import { isLate } from "../platform/deadline";
import { Embedding, Point } from "./embedding";
import { Newton } from "./newton";
import { chooseStart, widenStart } from "./start";

/** Caps D², so that a large variable cannot swamp the rest of its rows in M. */
const PRIMAL_REGULARISATION: f64 = 1e-12;
/** Keeps M definite when a row's variables all vanish. Refinement removes its effect. */
const DUAL_REGULARISATION: f64 = 1e-14;
/** A step's error in A dx may be this share of the residual that it removes. */
const STEP_ERROR: f64 = 1e-2;
/** A residual below this share of μ counts as that share, since the gap then limits the progress. */
const RESIDUAL_FLOOR: f64 = 1e-3;
/**
 * In exact arithmetic a step lowers the primal residual. One that multiplies it by more than this had a poor factor.
 */
const MOST_RESIDUAL_GROWTH: f64 = 10;
/** Residuals below this are rounding error, and their growth says nothing. */
const LEAST_RESIDUAL: f64 = 1e-11;
/** After such a step both regularisations are multiplied by this. */
const REGULARISATION_GROWTH: f64 = 30;
/** From this multiple of the first regularisations on, every step is accepted. */
const MOST_REGULARISATION_SCALE: f64 = 1e6;
/** The largest σ, so that a full step always cuts μ by a good factor. */
const MOST_CENTRING: f64 = 0.15;
/**
 * An affine step shorter than this says little about second-order terms, and its correction is damped. In the first
 * iteration it shows that the start is too small.
 */
const TRUSTED_STEP: f64 = 0.1;
/** A centrality corrector aims for products within this factor of σμ, as in Gondzio's paper. */
const SPREAD: f64 = 10;
/** A step this long needs no more correctors. */
const GOOD_STEP: f64 = 0.9;
/** Another corrector follows only if the last multiplied the product of the two step lengths by this. */
const WORTHWHILE_GAIN: f64 = 1.1;
/** A corrector costs a solve. The first is allowed once a factorisation costs this many solves. */
const FIRST_CORRECTOR: f64 = 0.5;
/** One more is allowed each time that ratio grows by this factor. */
const NEXT_CORRECTOR: f64 = 2.5;
/** The limit on correctors, however costly the factorisation. */
const MOST_CORRECTORS = 8;
/** Nanoseconds of vector work for each pair in one solve. */
const PAIR_TIME: f64 = 8;
/** The share of the way to the boundary that a step takes, when it is very short and when it is full. */
const SHORT_STEP_SHARE: f64 = 0.9;
const FULL_STEP_SHARE: f64 = 0.9999;
/** A corrector tries to lengthen a step α to ASPIRATION_FACTOR·α + ASPIRATION_GAIN. */
const ASPIRATION_FACTOR: f64 = 1.5;
const ASPIRATION_GAIN: f64 = 0.1;
/** The longer of the two steps may take away this share of t. The rescaling that follows divides by t. */
const MOST_T_FALL: f64 = 0.5;

export class PredictorCorrector {
  model: Embedding;
  point: Point;
  newton: Newton;
  /** The mean complementary product. */
  mu: f64 = 1;
  /** ‖A x − b t‖∞ and ‖Aᵀy + s − z − c t‖∞. */
  primalResidual: f64 = 0;
  dualResidual: f64 = 0;
  /** Multiplies both regularisations. */
  regularisationScale: f64 = 1;

  private direction: Point;
  private trial: Point;
  private products: F64;
  private product: f64 = 0;
  private primalStep: f64 = 0;
  private dualStep: f64 = 0;
  private correctors: i32;
  private isAtStart: bool = true;

  constructor(model: Embedding) {
    const point = new Point(model);
    this.model = model;
    this.point = point;
    this.newton = new Newton(model, point);
    this.direction = new Point(model);
    this.trial = new Point(model);
    this.products = newF64(model.pairs);
    this.correctors = affordableCorrectors(model);
    chooseStart(model, point);
    this.measure();
  }

  iterate(): void {
    const newton = this.newton;
    newton.accuracy = STEP_ERROR * greater(this.primalResidual, (RESIDUAL_FLOOR * this.mu) / this.point.t);
    newton.dualAccuracy = STEP_ERROR * greater(this.dualResidual, (RESIDUAL_FLOOR * this.mu) / this.point.t);
    newton.factor(PRIMAL_REGULARISATION * this.regularisationScale, DUAL_REGULARISATION * this.regularisationScale);
    // A factorisation that the time limit cut short gives no direction.
    if (isLate()) return;
    const sigma = this.predict();
    const isStartTooSmall = this.isAtStart && lesser(this.primalStep, this.dualStep) < TRUSTED_STEP;
    this.isAtStart = false;
    if (isStartTooSmall) {
      widenStart(this.model, this.point, this.direction);
      this.measure();
      return;
    }
    this.correct(sigma);
    for (let k = 0; k < this.correctors; k++) if (!this.recentre(sigma)) break;
    this.stepOrRegularise();
  }

  /** Takes the step, unless it raises the primal residual by much. Then the next factor is regularised more. */
  private stepOrRegularise(): void {
    const model = this.model;
    const before = this.trial;
    const allowed =
      MOST_RESIDUAL_GROWTH *
      greater(this.primalResidual, greater(RESIDUAL_FLOOR * this.mu, LEAST_RESIDUAL) / this.point.t);
    before.assign(model, this.point);
    this.advance();
    this.measure();
    if (this.primalResidual <= allowed || this.regularisationScale >= MOST_REGULARISATION_SCALE) return;
    this.point.assign(model, before);
    this.regularisationScale *= REGULARISATION_GROWTH;
    this.measure();
  }

  use(system: NewtonSystem): void {
    this.model.system = system;
    this.correctors = affordableCorrectors(this.model);
  }

  measure(): void {
    const model = this.model;
    const residual = this.newton.residual;
    this.newton.measure();
    this.mu = this.point.complementarity(model) / model.products;
    this.primalResidual = largest(residual.primal, model.rows);
    this.dualResidual = largest(residual.dual, model.cols);
  }

  private solve(eta: f64, d: Point): void {
    this.newton.solve(eta, this.newton.residual, this.products, this.product, d);
  }

  /** The affine direction. Returns σ, the share of μ to aim for, from how far that direction gets. */
  private predict(): f64 {
    const point = this.point;
    const x = point.x;
    const s = point.s;
    const products = this.products;
    for (let k = 0, pairs = this.model.pairs; k < pairs; k++) products[k] = -x[k] * s[k];
    this.product = -point.t * point.kappa;
    const d = this.direction;
    this.solve(1, d);
    this.setStepLengths();

    const dx = d.x;
    const ds = d.s;
    const primal = lesser(1, this.primalStep);
    const dual = lesser(1, this.dualStep);
    let sum = (point.t + primal * d.t) * (point.kappa + dual * d.kappa);
    for (let k = 0, pairs = this.model.pairs; k < pairs; k++) sum += (x[k] + primal * dx[k]) * (s[k] + dual * ds[k]);
    const ratio = lesser(1, greater(0, sum) / (this.mu * this.model.products));
    return lesser(MOST_CENTRING, ratio * ratio * ratio);
  }

  /** Aims at σμ, and allows for the products dx∘ds that the affine direction leaves out. */
  private correct(sigma: f64): void {
    const d = this.direction;
    const dx = d.x;
    const ds = d.s;
    const products = this.products;
    const target = sigma * this.mu;
    const trust = lesser(1, lesser(this.primalStep, this.dualStep) / TRUSTED_STEP);
    for (let k = 0, pairs = this.model.pairs; k < pairs; k++) products[k] += target - trust * dx[k] * ds[k];
    this.product += target - trust * d.t * d.kappa;
    this.solve(1 - sigma, d);
    this.setStepLengths();
  }

  /** Pulls the products at a longer step back towards σμ. Returns whether another round is likely to pay. */
  private recentre(sigma: f64): bool {
    const primalBefore = lesser(1, this.primalStep);
    const dualBefore = lesser(1, this.dualStep);
    if (lesser(primalBefore, dualBefore) > GOOD_STEP) return false;
    const primal = aspiration(primalBefore);
    const dual = aspiration(dualBefore);
    const low = (sigma * this.mu) / SPREAD;
    const high = sigma * this.mu * SPREAD;
    const point = this.point;
    const d = this.direction;
    const x = point.x;
    const s = point.s;
    const dx = d.x;
    const ds = d.s;
    const products = this.products;
    for (let k = 0, pairs = this.model.pairs; k < pairs; k++) {
      products[k] += pull((x[k] + primal * dx[k]) * (s[k] + dual * ds[k]), low, high);
    }
    this.product += pull((point.t + primal * d.t) * (point.kappa + dual * d.kappa), low, high);
    this.solve(1 - sigma, this.trial);

    const before = primalBefore * dualBefore;
    const after = lesser(1, this.newton.primalMaxStep) * lesser(1, this.newton.dualMaxStep);
    if (!(after > before)) return false;
    this.direction = this.trial;
    this.trial = d;
    this.setStepLengths();
    return after > WORTHWHILE_GAIN * before;
  }

  /** The primal and the dual step may differ in length, unless Q ties them together or t would fall too far. */
  private setStepLengths(): void {
    const newton = this.newton;
    const common = lesser(newton.primalMaxStep, newton.dualMaxStep);
    const dt = this.direction.t;
    let limit = dt < 0 ? greater(common, (-MOST_T_FALL * this.point.t) / dt) : Infinity;
    if (this.model.quadratic !== null) limit = common;
    this.primalStep = lesser(newton.primalMaxStep, limit);
    this.dualStep = lesser(newton.dualMaxStep, limit);
  }

  /** The two sides end with different values of t, so the dual side is rescaled to the primal's (Xu, Hung and Ye). */
  private advance(): void {
    const model = this.model;
    const point = this.point;
    const d = this.direction;
    const shorter = lesser(1, lesser(this.primalStep, this.dualStep));
    const share = SHORT_STEP_SHARE + (FULL_STEP_SHARE - SHORT_STEP_SHARE) * shorter;
    const primal = lesser(1, share * this.primalStep);
    const dual = lesser(1, share * this.dualStep);
    const t = point.t + primal * d.t;
    const rescale = t / (point.t + dual * d.t);
    addMultiple(point.x, primal, d.x, model.pairs);
    move(point.s, dual, d.s, rescale, model.pairs);
    move(point.y, dual, d.y, rescale, model.rows);
    point.kappa = (point.kappa + dual * d.kappa) * rescale;
    point.t = t;
  }
}

/** The step that a corrector tries for. */
function aspiration(step: f64): f64 {
  return lesser(1, ASPIRATION_FACTOR * step + ASPIRATION_GAIN);
}

/** The change that brings a product into [low, high]. A very large one is only trimmed, lest it dominate. */
function pull(product: f64, low: f64, high: f64): f64 {
  if (product < low) return low - product;
  return product > high ? greater(high - product, -high) : 0;
}

/** a = scale·(a + α d) */
function move(a: F64, alpha: f64, d: F64, scale: f64, length: i32): void {
  for (let k = 0; k < length; k++) a[k] = scale * (a[k] + alpha * d[k]);
}

/** More correctors pay when the factorisation is dear beside a solve. */
function affordableCorrectors(model: Embedding): i32 {
  const cost = model.system.cost();
  let ratio = cost.factor / (cost.solve + PAIR_TIME * (model.pairs as f64));
  let count = 0;
  for (; ratio > FIRST_CORRECTOR && count < MOST_CORRECTORS; ratio /= NEXT_CORRECTOR) count++;
  return count;
}
