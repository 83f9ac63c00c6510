// The Dikin ellipsoid of the master's point. With D² = x/s and M = A D² Aᵀ, its half-width across a cut a is
// √(w·aᵀM⁻¹a). An exact norm costs a triangular solve for each cut, so many are estimated together from a few random
// probes. The restart is that of Mitchell, Andersen, Roos and Terlaky, "A Homogeneous Self-Dual Interior Point Cutting
// Plane Method" (1998).
import { addMultiple, dot, largest } from "../dense/vectors";
import { Point } from "../hsd/embedding";
import { Matrix } from "../model/matrix";
import { NormalEquations } from "../newton/normal-equations";
import { copyF64, F64, newF64, nextSeed, withRoom, zeroF64 } from "../platform";
import { Iterate } from "./iterate";

/** Random probes estimate a norm to about 1/√(2·PROBES), which is enough to place a cut or to rank it. */
const PROBES = 12;
/** Norms are exact while that takes fewer operations than this, a few milliseconds. */
const EXACT_WORK: f64 = 3e7;
/** The Dikin directions meet A dx = −a to this share of a. */
const DIRECTION_ACCURACY: f64 = 1e-9;
/** The most rounds of iterative refinement to get there. If they do not suffice, a new factor is cheaper. */
const REFINEMENTS = 3;

/** The Dikin ellipsoid of an iterate: how wide it is across a cut, and the step to its far side. */
export class Dikin {
  iterate: Iterate;
  /** The result of `measure`. */
  norms: F64 = newF64(0);

  private byRow: F64 = newF64(0);
  private byColumn: F64 = newF64(0);
  private d: Point;
  private equations: NormalEquations;
  private seed: i32 = 1;

  constructor(iterate: Iterate) {
    this.iterate = iterate;
    this.d = new Point(iterate.model);
    this.equations = new NormalEquations(iterate.system);
  }

  /** aᵀM⁻¹a for each column a, with M as last factored. */
  measure(columns: Matrix): void {
    const system = this.iterate.system;
    const m = system.rows as f64;
    this.norms = withRoom(this.norms, columns.cols);
    if (columns.cols <= 2 * PROBES || (columns.cols as f64) * m * m < EXACT_WORK) {
      system.inverseNorms(columns, 0, columns.cols, this.norms);
      return;
    }
    this.byRow = withRoom(this.byRow, system.rows);
    this.byColumn = withRoom(this.byColumn, system.cols + columns.cols);
    zeroF64(this.norms, 0, columns.cols);
    for (let k = 0; k < PROBES; k++) this.probe(columns);
  }

  /** M⁻¹b: how fast the centre's y moves as ln w falls. */
  tangent(): F64 {
    const model = this.iterate.model;
    this.byRow = withRoom(this.byRow, model.rows);
    copyF64(model.b, 0, this.byRow, 0, model.rows);
    this.iterate.system.solve(this.byRow, 1);
    return this.byRow;
  }

  /** With random signs ξ, the mean of (aᵀM⁻¹A D ξ)² is aᵀM⁻¹a. */
  private probe(columns: Matrix): void {
    const system = this.iterate.system;
    const weight = this.iterate.newton.weight;
    const byColumn = this.byColumn;
    const norms = this.norms;
    let seed = this.seed;
    for (let j = 0, n = system.cols; j < n; j++) {
      seed = nextSeed(seed);
      byColumn[j] = seed < 0 ? -Math.sqrt(weight[j]) : Math.sqrt(weight[j]);
    }
    this.seed = seed;
    system.multiply(byColumn, this.byRow);
    system.solve(this.byRow, 1);
    columns.multiplyTransposed(this.byRow, byColumn);
    for (let j = 0, n = columns.cols; j < n; j++) norms[j] += (byColumn[j] * byColumn[j]) / (PROBES as f64);
  }

  /**
   * The paper's restart for the one uploaded cut a: dy = −M⁻¹a, dx = D²Aᵀdy, Δ = √(aᵀM⁻¹a), and a step of β/Δ. Returns
   * Δ. M is that of the present point; the last factor, one Newton step old, only preconditions the solve. Where that
   * is not enough it returns 0 and does nothing, unless told to factor again.
   */
  restart(beta: f64, refactor: bool): f64 {
    const model = this.iterate.model;
    const point = this.iterate.point;
    const uploaded = this.iterate.uploaded;
    const m = model.rows;
    const n = model.cols;
    const d = this.d;
    d.reserve(model);
    this.equations.reserve();
    this.byRow = withRoom(this.byRow, m);
    this.byColumn = withRoom(this.byColumn, n);
    const minusA = this.byRow;
    const weight = this.byColumn;
    weight[0] = -1;
    uploaded.multiply(weight, minusA);
    this.equations.weight = weight;
    for (let j = 0; j < n; j++) weight[j] = point.x[j] / point.s[j];
    zeroF64(d.x, 0, n);
    zeroF64(d.y, 0, m);
    if (refactor) this.iterate.newton.factor(0, 0);
    const accuracy = DIRECTION_ACCURACY * largest(minusA, m);
    let error: f64 = Infinity;
    for (let k = 0; k < REFINEMENTS && error > accuracy; k++)
      error = this.equations.refinement.refine(this.equations, minusA, accuracy, d);
    if (error > accuracy && !refactor) return 0;
    const delta = Math.sqrt(dot(minusA, d.y, m));
    const alpha = beta / delta;
    addMultiple(point.x, alpha, d.x, n);
    addMultiple(point.y, alpha, d.y, m);
    for (let j = 0; j < n; j++) point.s[j] -= (alpha * d.x[j]) / weight[j];
    return delta;
  }
}
