import { addMultiple, scale } from "../dense/vectors";
import { Point, Residual } from "../hsd/embedding";
import { copyF64, F64, greater, lesser, newF64, withRoom } from "../platform";
import { Iterate } from "./iterate";

/** A full step, which leaves no residual, is taken if the boundary lies beyond this. */
const FULL_REACH: f64 = 1.03;
/** Any other goes this share of the way to the boundary. */
const BOUNDARY_SHARE: f64 = 0.9;
/** Correctors pull each product x·s to within this factor of w. */
const BAND: f64 = 2;
/** A full step whose products are within this factor of w needs no corrector. */
const GOOD_SPREAD: f64 = 5;

/** Infeasible Newton steps towards the centre at the iterate's level, with Gondzio's centrality correctors. */
export class Centring {
  iterate: Iterate;
  /** The lengths of the last step. */
  primalStep: f64 = 0;
  dualStep: f64 = 0;
  /** After it, the largest of x·s/w and w/(x·s). */
  spread: f64 = 0;
  /** After it, the largest dual residual as a share of its slack. Below 1, y satisfies every shifted cut. */
  strain: f64 = 0;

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
    // rg is the one for which the point meets the model's normalising equation φ(shift, point) = (n + 1)·w.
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
    const primal = lesser(1.5 * this.primalStep + 0.2, 1);
    const dual = lesser(1.5 * this.dualStep + 0.2, 1);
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
    let strain: f64 = 0;
    for (let j = 0; j < n; j++) {
      x[j] = (x[j] + primalStep * dx[j]) * primalScale;
      s[j] = (s[j] + dualStep * ds[j]) * dualScale;
      least = lesser(x[j] * s[j], least);
      most = greater(x[j] * s[j], most);
      if (left[j] > strain * s[j]) strain = left[j] / s[j];
    }
    this.spread = greater(most / iterate.w, iterate.w / least);
    this.strain = strain * (1 - dualStep) * dualScale;
  }
}

function stepLength(reach: f64): f64 {
  return reach > FULL_REACH ? 1 : BOUNDARY_SHARE * reach;
}
