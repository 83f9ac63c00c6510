import { largest } from "../dense/vectors";
import { Solution } from "../model/lp";
import { Blocks, NewtonSystem } from "../newton/system";
import { newF64 } from "../platform";
import { Point } from "./embedding";
import { Formulation } from "./formulation";
import { StandardForm } from "./standard-form";

/** ρⱼ as a share of Qⱼⱼ: small enough that a correction is nearly the exact step. */
const CURVED_PULL: f64 = 1e-11;
/** ρⱼ where Qⱼⱼ = 0, in units where a typical curvature is 1. It alone keeps that pivot from zero. */
const FLAT_PULL: f64 = 1e-7;
/** δ, which keeps the system regular when rows are dependent. */
const RIDGE: f64 = 1e-14;
/** A correction is refined until its errors are this share of the residuals. */
const ACCURACY: f64 = 1e-4;

/**
 * The optimality conditions of a quadratic program that has only equations and free variables, factored once:
 *
 *     (Q + ρ) dx − Aᵀdy = h        A dx + δ·dy = r
 *
 * With ρ and δ the system has one solution even where x or y is not unique, and repeated corrections are the proximal
 * method of multipliers, which ends near where it began. The caller forms the residuals, in the Lp's own units.
 */
export class Face {
  private form: StandardForm;
  private system: NewtonSystem;
  private side: Blocks = new Blocks();
  private step: Point;

  constructor(formulation: Formulation) {
    const model = formulation.embed(formulation.wholeSystem());
    const quadratic = model.quadratic;
    const weight = newF64(model.cols);
    for (let j = 0; j < model.cols; j++) {
      const curvature: f64 = quadratic !== null ? quadratic.diagonal[j] : 0;
      weight[j] = 1 / (curvature > 0 ? curvature * (1 + CURVED_PULL) : FLAT_PULL);
    }
    this.form = formulation.form;
    this.system = model.system;
    this.step = new Point(model);
    this.side.fit(model.system.a);
    model.system.factor(weight, RIDGE);
  }

  /** Takes h in x and r in y, and leaves dx and dy in their places. */
  correct(solution: Solution): void {
    const system = this.system;
    const side = this.side;
    this.form.scaleResiduals(solution, side);
    system.solve(side, this.step, null, null);
    const both = largest(side.x, system.a.cols) + largest(side.y, system.a.rows);
    system.refine(side, this.step, ACCURACY * largest(side.y, system.a.rows), ACCURACY * both);
    this.form.restoreCertificates(this.step, solution);
  }
}
