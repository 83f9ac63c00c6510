// One interior point solve, as src/hsd/interior.ts drives it. The symbols are those of embedding.ts.
//
// Each iteration takes a step of predictor-corrector.ts and measures the new iterate. Between steps the linear algebra
// may change: a factor replaces conjugate gradients that have become slow, and dependent rows leave the factor. The
// driver decides when to stop, when to save the iterate, and when to go back to the saved one.
import { largest } from "../dense/vectors";
import { Solution } from "../model/lp";
import { IterativeSystem } from "../newton/iterative";
import { F64, greater, lesser, newF64 } from "../platform";
import { isLate } from "../platform/deadline";
import { Point } from "./embedding";
import { Formulation } from "./formulation";
import { Partition } from "./partition";
import { PredictorCorrector } from "./predictor-corrector";
import { StandardForm } from "./standard-form";

/** About how many passes of conjugate gradients a first step takes. It only seeds the prediction of time. */
const FIRST_PASSES: f64 = 60;
/** They slow down as the weights spread, so the later steps are taken to last this many times the last one. */
const SLOWDOWN: f64 = 1.4;

export class Interior {
  formulation: Formulation;
  form: StandardForm;
  method: PredictorCorrector;
  /**
   * In order: the primal and the dual objective, the complementarity, the relative primal and dual infeasibility, and
   * how far the iterate is from a Farkas certificate and from a ray.
   */
  convergence: F64 = newF64(7);
  /** The predicted time of the iterations so far, and of the next one. */
  seconds: f64 = 0;
  nextSeconds: f64 = 0;
  /** The system in use, until a factor takes its place. */
  private iterative: IterativeSystem | null;
  private factorFits: bool;
  private saved: Point;
  /** Only for a quadratic program, which has no crossover to find the active bounds. */
  private partition: Partition | null = null;
  private factorisations: i32 = 0;
  private lacksDependentRows: bool = false;
  private bSize: f64;
  private cSize: f64;

  constructor(formulation: Formulation, factorFits: bool) {
    const form = formulation.form;
    const iterative = formulation.iterativeSystem(factorFits);
    const model = formulation.embed(iterative !== null ? iterative : formulation.wholeSystem());
    this.iterative = iterative;
    this.factorFits = factorFits;
    this.formulation = formulation;
    this.form = form;
    this.method = new PredictorCorrector(model);
    this.saved = new Point(model);
    this.bSize = 1 + largest(form.b, model.rows);
    this.cSize = 1 + largest(form.c, model.cols);
    this.nextSeconds =
      iterative !== null ? 1e-9 * FIRST_PASSES * iterative.cost().solve : formulation.iterationSeconds();
    if (model.quadratic !== null) this.partition = new Partition(model);
    this.measureConvergence();
  }

  iterate(): void {
    const iterative = this.iterative;
    this.method.iterate();
    this.nextSeconds = iterative !== null ? 1e-9 * iterative.spent : this.formulation.iterationSeconds();
    this.seconds += this.nextSeconds;
    this.measureConvergence();
    if (isLate()) return;
    if (iterative === null) this.dropDependentRows();
    else if (iterative.hasFailed && this.factorFits) {
      this.iterative = null;
      this.nextSeconds = this.formulation.iterationSeconds();
      this.method.use(this.formulation.wholeSystem());
    }
  }

  /** The predicted time of each iteration that is still to come. */
  laterSeconds(): f64 {
    if (this.iterative === null) return this.nextSeconds;
    return greater(lesser(SLOWDOWN * this.nextSeconds, this.formulation.iterationSeconds()), this.nextSeconds);
  }

  /** The longest that the next iteration can take. Conjugate gradients may slow down at any time. */
  longestSeconds(): f64 {
    const iterative = this.iterative;
    return iterative !== null ? 1e-9 * iterative.nextAllowance : this.nextSeconds;
  }

  /** Whether conjugate gradients have failed, with no room for the factor that would take over. */
  needsFactor(): bool {
    const iterative = this.iterative;
    return iterative !== null && iterative.hasFailed;
  }

  private dropDependentRows(): void {
    const smaller = this.factorisations++ === 0 ? this.formulation.systemWithoutDependentRows() : null;
    if (smaller === null) return;
    this.method.use(smaller);
    this.lacksDependentRows = true;
  }

  save(): void {
    this.saved.assign(this.method.model, this.method.point);
    if (this.partition !== null) (this.partition as Partition).observe(this.saved);
  }

  /** Goes back to the saved iterate, to try again with more regularisation, and with any rows that were left out. */
  rollBack(scale: f64): void {
    if (this.lacksDependentRows) this.method.use(this.formulation.wholeSystem());
    this.lacksDependentRows = false;
    this.method.point.assign(this.method.model, this.saved);
    this.method.regularisationScale *= scale;
    this.method.measure();
    this.measureConvergence();
  }

  savedSolution(): Solution {
    const solution = new Solution(this.form.lp.rows, this.form.lp.cols);
    this.form.restore(this.saved, solution);
    if (this.partition !== null) this.form.markActive(this.saved, this.partition as Partition, solution);
    return solution;
  }

  certificates(): Solution {
    const solution = new Solution(this.form.lp.rows, this.form.lp.cols);
    this.form.restoreCertificates(this.method.point, solution);
    return solution;
  }

  private measureConvergence(): void {
    const form = this.form;
    const method = this.method;
    const model = method.model;
    const point = method.point;
    const quadratic = model.quadratic;
    const t = point.t;
    const upper = method.newton.residual.upper;
    let primalError = method.primalResidual / this.bSize;
    for (let j = 0; j < model.boxed; j++) primalError = greater(Math.abs(upper[j]) / (1 + model.u[j]), primalError);
    const primal = model.primalValue(point);
    const dual = model.dualValue(point);
    const convergence = this.convergence;
    const quadraticTerm = method.newton.residual.quadraticTerm;
    convergence[0] = (form.objectiveUnit * (primal + 0.5 * quadraticTerm)) / t + form.offset;
    convergence[1] = (form.objectiveUnit * (dual - 0.5 * quadraticTerm)) / t + form.offset;
    convergence[2] = (form.objectiveUnit * method.mu * model.products) / (t * t);
    convergence[3] = primalError / t;
    convergence[4] = method.dualResidual / (this.cSize * t);
    // Upper bounds on ‖Aᵀy + s − z‖ / (bᵀy − uᵀz) and on ‖(A x, Q x)‖ / −cᵀx.
    const qxNorm = quadratic !== null ? largest(quadratic.image, model.cols) : 0;
    convergence[5] = dual > 0 ? (method.dualResidual + t * this.cSize + qxNorm) / dual : Infinity;
    convergence[6] = primal < 0 ? ((primalError + t) * this.bSize + qxNorm) / -primal : Infinity;
  }
}
