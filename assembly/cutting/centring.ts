// One Newton step towards the master's centre at level w. iterate.ts has the equations.
//
// 1. Factor the normal equations, and solve for the step that removes the residuals and makes each x·s equal to w.
// 2. Correct it: aim the products that a longer step would leave far from w back into a band about w, and solve again
//    with the same factor. Keep the correction if the step has not got shorter.
// 3. Move, by separate lengths in x and in (y, s), and scale the point back to t = 1.
//
// Gondzio, "Multiple centrality corrections in a primal-dual method for linear programming" (1996).
import { addMultiple, scale } from "../dense/vectors";
import { Point, Residual } from "../hsd/embedding";
import { copyF64, F64, greater, lesser, newF64, withRoom } from "../platform";
import { Iterate } from "./iterate";

/** A full step, which leaves no residual, is taken if x and s would stay positive for a step this long. */
const FULL_STEP: f64 = 1.03;
/** Any other goes this share of the way to the boundary. */
const BOUNDARY_SHARE: f64 = 0.9;
/** Correctors pull each product x·s to within this factor of w. */
const BAND: f64 = 2;
/** A full step whose products are within this factor of w needs no corrector. */
const GOOD_SPREAD: f64 = 5;
/** A corrector aims at a step that is this many times as long as the one that it corrects. */
const TRIAL_GROWTH: f64 = 1.5;
/** This much is added, so that it also aims well beyond a very short step. */
const TRIAL_GAIN: f64 = 0.2;

/** Infeasible Newton steps towards the centre at the iterate's level, with Gondzio's centrality correctors. */
export class Centring {
  iterate: Iterate;
  /** The lengths of the last step. */
  primalStep: f64 = 0;
  dualStep: f64 = 0;
  /** After it, the largest of x·s/w and w/(x·s). */
  spread: f64 = 0;
  /** After it, the largest dual residual as a share of its slack. Below 1, y satisfies every shifted cut. */
  dualResidual: f64 = 0;

  private d: Point;
  private trial: Point;
  private side: Residual;
  private products: F64 = newF64(0);

  constructor(iterate: Iterate) {
    this.iterate = iterate;
    this.d = new Point(iterate.model);
    this.trial = new Point(iterate.model);
    this.side = new Residual(iterate.model);
  }

  step(correctors: i32): void {
    const newton = this.iterate.newton;
    this.aim();
    newton.factor(0, 0);
    newton.solve(1, this.side, this.products, 0, this.d);
    this.primalStep = stepLength(newton.primalMaxStep);
    this.dualStep = stepLength(newton.dualMaxStep);
    for (let k = 0; k < correctors; k++) if (!this.correct()) break;
    this.move();
  }

  /** Sets the right sides: the residuals less the shift, and w − x∘s. */
  private aim(): void {
    const iterate = this.iterate;
    const model = iterate.model;
    const point = iterate.point;
    const side = this.side;
    const n = model.cols;
    const w = iterate.w;
    this.d.reserve(model);
    this.trial.reserve(model);
    side.reserve(model);
    this.products = withRoom(this.products, n);
    point.kappa = w;
    iterate.newton.measure();
    copyF64(iterate.newton.residual.primal, 0, side.primal, 0, model.rows);
    copyF64(iterate.newton.residual.dual, 0, side.dual, 0, n);
    addMultiple(side.primal, -1, iterate.shift.primal, model.rows);
    addMultiple(side.dual, -1, iterate.shift.dual, n);

    const x = point.x;
    const s = point.s;
    const products = this.products;
    let sum: f64 = 0;
    for (let j = 0; j < n; j++) {
      products[j] = w - x[j] * s[j];
      sum += products[j];
    }
    // The residual of the gap equation is chosen so that the point meets the homogeneous model's normalising equation.
    side.gap = 0;
    side.gap = model.pairing(side, point) + sum;
  }

  /** Corrects the products that a longer step would leave outside the band. Says whether that helped. */
  private correct(): bool {
    const newton = this.iterate.newton;
    const w = this.iterate.w;
    const x = this.iterate.point.x;
    const s = this.iterate.point.s;
    const dx = this.d.x;
    const ds = this.d.s;
    const products = this.products;
    const primal = lesser(TRIAL_GROWTH * this.primalStep + TRIAL_GAIN, 1);
    const dual = lesser(TRIAL_GROWTH * this.dualStep + TRIAL_GAIN, 1);
    let good = this.primalStep === 1 && this.dualStep === 1;
    for (let j = 0, n = this.iterate.model.cols; j < n; j++) {
      const product = (x[j] + primal * dx[j]) * (s[j] + dual * ds[j]);
      if (product < w / BAND) products[j] += w / BAND - product;
      else if (product > w * BAND) products[j] -= lesser(product - w * BAND, w * BAND);
      if (product * GOOD_SPREAD < w || product > w * GOOD_SPREAD) good = false;
    }
    if (good) return false;
    const trial = this.trial;
    newton.solve(1, this.side, products, 0, trial);
    const primalStep = stepLength(newton.primalMaxStep);
    const dualStep = stepLength(newton.dualMaxStep);
    if (!(primalStep * dualStep >= this.primalStep * this.dualStep)) return false;
    this.trial = this.d;
    this.d = trial;
    this.primalStep = primalStep;
    this.dualStep = dualStep;
    return true;
  }

  /** Each side takes its own step and is then divided by its own t. A step that is not finite is not taken. */
  private move(): void {
    const iterate = this.iterate;
    const point = iterate.point;
    const d = this.d;
    const n = iterate.model.cols;
    if (!(Math.abs(d.t) < Infinity && this.primalStep > 0 && this.dualStep > 0)) {
      this.primalStep = 0;
      this.dualStep = 0;
      return;
    }
    const primalScale = 1 / (1 + this.primalStep * d.t);
    const dualScale = 1 / (1 + this.dualStep * d.t);
    addMultiple(point.y, this.dualStep, d.y, iterate.model.rows);
    scale(point.y, dualScale, iterate.model.rows);
    iterate.scaleLevel(primalScale * dualScale, primalScale, dualScale);

    const x = point.x;
    const s = point.s;
    const dx = d.x;
    const ds = d.s;
    const left = this.side.dual;
    const primalStep = this.primalStep;
    const dualStep = this.dualStep;
    let least: f64 = Infinity;
    let most: f64 = 0;
    let dualResidual: f64 = 0;
    for (let j = 0; j < n; j++) {
      x[j] = (x[j] + primalStep * dx[j]) * primalScale;
      s[j] = (s[j] + dualStep * ds[j]) * dualScale;
      least = lesser(x[j] * s[j], least);
      most = greater(x[j] * s[j], most);
      if (left[j] > dualResidual * s[j]) dualResidual = left[j] / s[j];
    }
    this.spread = greater(most / iterate.w, iterate.w / least);
    this.dualResidual = dualResidual * (1 - dualStep) * dualScale;
  }
}

function stepLength(reach: f64): f64 {
  return reach > FULL_STEP ? 1 : BOUNDARY_SHARE * reach;
}
