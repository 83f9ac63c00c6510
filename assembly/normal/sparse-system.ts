import { Matrix } from "../model/matrix";
import { F64, greater, I32, minInt, newF64, resizedI32, zeroF64 } from "../platform";
import { Cholesky } from "../sparse/cholesky";
import { columnFactorTime, columnSolveTime } from "../sparse/cost";
import { Layout } from "../sparse/layout";
import { inverted } from "../sparse/lists";
import { chooseLayout } from "../sparse/ordering";
import { Structure } from "../sparse/structure";
import { termsOf } from "../sparse/terms";
import { eliminationTree } from "../sparse/tree";
import { keptEntries, longColumns } from "./columns";
import { addWeightedSquares, FactoredSystem, invertPivots, NormalPlan } from "./plan";
import { ProductForm, productFactorTime, productSolveTime } from "./product-form";

/** A sparse factor of the columns with at most `longest` entries, and the rest in product form. */
export class SparsePlan extends NormalPlan {
  matrix: Matrix;
  longest: i32;
  outside: I32;
  /** The columns inside the factor, by rows. */
  byRow: Matrix;
  layout: Layout;

  /** Without an `order` of the rows it calls `chooseLayout`, which explains the last three arguments. */
  constructor(matrix: Matrix, longest: i32, order: I32 | null, steps: f64, bias: f64, timeToBeat: f64 = Infinity) {
    super();
    const outside = longColumns(matrix, longest);
    const inside = outside.length > 0 ? keptEntries(matrix, longest) : matrix;
    const byRow = inside.transposed();
    this.matrix = matrix;
    this.longest = longest;
    this.outside = outside;
    this.byRow = byRow;
    this.layout = order
      ? new Layout(eliminationTree(inside, byRow, order), bias)
      : chooseLayout(inside, byRow, steps, bias, timeToBeat);
    this.measure(inside);
  }

  build(): FactoredSystem {
    return new SparseSystem(this);
  }

  private measure(inside: Matrix): void {
    const layout = this.layout;
    const rows = inside.rows as f64;
    const count = this.outside.length as f64;
    let forming: f64 = 0;
    for (let k = 0; k < inside.cols; k++) forming += columnFactorTime((inside.start[k + 1] - inside.start[k]) as f64);
    const products = columnSolveTime(this.matrix.nonzeros as f64) + (inside.cols as f64) * columnSolveTime(0);
    this.cost.factor = forming + layout.cost.factor + productFactorTime(rows, count) + 0.25 * count * layout.cost.solve;
    this.cost.solve = products + layout.cost.solve + productSolveTime(rows, count);
    const sparse = layout.thinEntries + (inside.nonzeros as f64);
    this.bytes = 8 * layout.panelEntries + 4 * layout.panelRows + 24 * sparse + rows * (16 * count + 140);
    this.largestBytes = 8 * greater(greater(layout.panelEntries, layout.thinEntries), rows * count);
  }
}

export class SparseSystem extends FactoredSystem {
  private matrix: Matrix;
  private byRow: Matrix | null;
  private order: I32;
  private place: I32;
  private cholesky: Cholesky;
  private outside: I32;
  private product: ProductForm;
  private inverse: F64;
  private single: F64;

  constructor(plan: SparsePlan) {
    super(plan.matrix, plan.cost);
    const order = plan.layout.order;
    this.matrix = plan.matrix;
    this.byRow = plan.outside.length === 0 ? plan.byRow : null;
    this.order = order;
    this.place = inverted(order);
    const terms = termsOf(plan.byRow, order);
    this.cholesky = new Cholesky(plan.layout, new Structure(plan.layout, terms), terms, [], null, plan.cost);
    this.outside = plan.outside;
    this.product = new ProductForm(order.length, plan.outside.length);
    this.inverse = newF64(order.length);
    this.single = newF64(plan.outside.length > 0 ? order.length : 0);
  }

  /** Takes the columns that the matrix has gained into the product form, which needs no analysis. */
  takeAppended(): void {
    const known = this.outside.length;
    const outside = resizedI32(this.outside, known + this.matrix.cols - this.cols);
    for (let k = known; k < outside.length; k++) outside[k] = this.cols++;
    this.outside = outside;
    this.byRow = null;
    this.product = new ProductForm(this.rows, outside.length);
    if (known === 0) this.single = newF64(this.rows);
  }

  factor(d: F64, ridge: f64): i32 {
    const cholesky = this.cholesky;
    cholesky.factor(d, ridge);
    if (this.outside.length > 0) {
      for (let k = 0; k < this.outside.length; k += 4) this.solveOutside(d, k);
      this.product.factor(d, this.outside, cholesky.pivot, cholesky.diagonal);
    }
    return invertPivots(cholesky.pivot, this.inverse);
  }

  solve(vectors: F64, count: i32): void {
    for (let done = 0; done < count; done += 4) this.solveSome(vectors, done * this.rows, minInt(4, count - done));
  }

  multiply(x: F64, out: F64): void {
    // Gathering along rows stores once for each row, and not once for each entry.
    const byRow = this.byRow;
    if (byRow) byRow.multiplyTransposed(x, out);
    else this.matrix.multiply(x, out);
  }

  multiplyTransposed(y: F64, out: F64): void {
    this.matrix.multiplyTransposed(y, out);
  }

  inverseNorms(columns: Matrix, from: i32, to: i32, out: F64): void {
    const x = this.work;
    const single = this.single;
    zeroF64(x, 0, x.length);
    for (let j = from; j < to; j++) this.scatter(columns, j, j - from);
    this.cholesky.solves.forwardFour(x);
    for (let r = 0; r < to - from; r++) {
      out[from + r] = 0;
      if (this.outside.length === 0) continue;
      for (let i = 0; i < this.rows; i++) single[i] = x[4 * i + r];
      this.product.forward(single, 0);
      for (let i = 0; i < this.rows; i++) x[4 * i + r] = single[i];
    }
    addWeightedSquares(x, this.inverse, out, from, to);
  }

  /** How far row i is from depending on those eliminated before it, in the last factor: see Cholesky. */
  independence(i: i32): f64 {
    return this.cholesky.independence(this.place[i]);
  }

  /** Makes a column the r-th of the four interleaved vectors. */
  private scatter(columns: Matrix, j: i32, r: i32): void {
    for (let p = columns.start[j], end = columns.start[j + 1]; p < end; p++) {
      const i = columns.index[p];
      if (i < this.rows) this.work[4 * this.place[i] + r] = columns.value[p];
    }
  }

  /** pₖ = L⁻¹aₖ for up to four of the columns outside the factor, which also join the diagonal. */
  private solveOutside(d: F64, first: i32): void {
    const x = this.work;
    const p = this.product.p;
    const diagonal = this.cholesky.diagonal;
    const total = this.outside.length;
    const count = minInt(4, total - first);
    zeroF64(x, 0, x.length);
    for (let r = 0; r < count; r++) {
      const j = this.outside[first + r];
      this.scatter(this.matrix, j, r);
      for (let i = 0; i < this.rows; i++) diagonal[i] += d[j] * x[4 * i + r] * x[4 * i + r];
    }
    this.cholesky.solves.forwardFour(x);
    for (let i = 0; i < this.rows; i++) for (let r = 0; r < count; r++) p[i * total + first + r] = x[4 * i + r];
  }

  private solveSome(vectors: F64, from: i32, count: i32): void {
    const x = this.work;
    const order = this.order;
    const inverse = this.inverse;
    const rows = this.rows;
    const end = count * rows;
    for (let at = 0; at < end; at += rows) for (let i = 0; i < rows; i++) x[at + i] = vectors[from + at + order[i]];
    this.cholesky.solves.forward(x, count);
    for (let at = 0; at < end; at += rows) {
      if (this.outside.length > 0) this.product.forward(x, at);
      for (let i = 0; i < rows; i++) x[at + i] *= inverse[i];
      if (this.outside.length > 0) this.product.backward(x, at);
    }
    this.cholesky.solves.backward(x, count);
    for (let at = 0; at < end; at += rows) for (let i = 0; i < rows; i++) vectors[from + at + order[i]] = x[at + i];
  }
}
