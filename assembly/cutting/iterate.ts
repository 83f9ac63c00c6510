import { scale } from "../dense/vectors";
import { Embedding, Point, Residual } from "../hsd/embedding";
import { Newton } from "../hsd/newton";
import { Matrix, newMatrix } from "../model/matrix";
import { NormalEquations } from "../newton/normal-equations";
import { GrowingSystem } from "../normal/growing";
import { F64, newF64, newI32, newU8, U8, withRoom } from "../platform";

/**
 * The master's point in the homogeneous model, while columns come and go. It seeks the centre at level w, which solves
 * the equations below. The shift relaxes them, and falls with w. Between steps the point is scaled to t = 1, so y is
 * what the oracle sees.
 *
 *     A x − b t = shift.primal      Aᵀy + s − c t = shift.dual      x∘s = w      t κ = w
 */
export class Iterate {
  system: GrowingSystem;
  model: Embedding;
  point: Point;
  newton: Newton;
  shift: Residual;
  w: f64 = 1;
  /** Columns, or rows, on their way in. The host fills them. */
  uploaded: Matrix = newMatrix(0, 0, 0);
  /** A flag for each column, which the host fills before `removeColumns`. */
  keep: U8 = newU8(0);

  constructor() {
    const system = new GrowingSystem(0);
    const model = new Embedding(new NormalEquations(system), newF64(0), newF64(0), newF64(0));
    const point = new Point(model);
    this.system = system;
    this.model = model;
    this.point = point;
    this.newton = new Newton(model, point);
    this.shift = new Residual(model);
  }

  upload(count: i32, nonzeros: i32): void {
    const uploaded = this.uploaded;
    if (uploaded.start.length <= count) uploaded.start = newI32(2 * count + 1);
    if (uploaded.index.length < nonzeros) {
      uploaded.index = newI32(2 * nonzeros);
      uploaded.value = newF64(2 * nonzeros);
    }
    uploaded.rows = this.system.rows;
    uploaded.cols = count;
  }

  /** The host then sets c, x, s and the shift of the new columns. */
  appendColumns(): void {
    const uploaded = this.uploaded;
    for (let j = 0; j < uploaded.cols; j++) {
      this.system.appendColumn(uploaded.index, uploaded.value, uploaded.start[j], uploaded.start[j + 1]);
    }
    this.reserve();
  }

  /** The host then sets b and y of the new rows. */
  appendRows(): void {
    this.uploaded.rows = this.system.cols;
    this.system.appendRows(this.uploaded);
    this.reserve();
  }

  removeColumns(): void {
    const n = this.system.cols;
    compact(this.model.c, this.keep, n);
    compact(this.point.x, this.keep, n);
    compact(this.point.s, this.keep, n);
    compact(this.shift.dual, this.keep, n);
    compact(this.newton.weight, this.keep, n);
    this.system.removeColumns(this.keep);
  }

  /** Multiplies w, and the primal and the dual shift, by these factors. */
  scaleLevel(level: f64, primal: f64, dual: f64): void {
    this.w *= level;
    scale(this.shift.primal, primal, this.model.rows);
    scale(this.shift.dual, dual, this.model.cols);
  }

  /** Takes the point's residuals as the shift, so that it starts a new embedding, as (e, 0, e, 1, 1) does the first. */
  embed(): void {
    this.model.evaluate(this.point, this.shift);
  }

  private reserve(): void {
    const model = this.model;
    model.b = withRoom(model.b, model.rows);
    model.c = withRoom(model.c, model.cols);
    if (this.keep.length < model.cols) this.keep = newU8(2 * model.cols);
    this.newton.reserve();
    this.shift.reserve(model);
  }
}

function compact(a: F64, keep: U8, length: i32): void {
  for (let j = 0, to = 0; j < length; j++) if (keep[j] !== 0) a[to++] = a[j];
}
