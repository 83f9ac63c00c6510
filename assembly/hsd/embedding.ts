// The homogeneous self-dual embedding. For the program
//     min cᵀx + ½xᵀQx    over    A x = b,  x + v = u,  x ≥ 0,  v ≥ 0
// let y be the duals of the rows, s those of x ≥ 0 and z those of v ≥ 0. Two more scalars, t ≥ 0 (the papers' τ) and κ
// ≥ 0, make the optimality conditions homogeneous:
//     A x − b t = 0                      x + v − u t = 0
//     Aᵀy + s − z − c t − Q x = 0        bᵀy − uᵀz − cᵀx − xᵀQx/t − κ = 0
// These always have a solution, and any positive point can start the search for it. If t > 0 there, (x, y)/t is
// optimal. If κ > 0, then y proves the program infeasible or x is an improving ray. Below, μ is the mean of the
// complementary products xⱼsⱼ, vⱼzⱼ and tκ, and ∘ multiplies entry by entry.
//
// Xu, Hung and Ye, "A simplified homogeneous and self-dual linear programming algorithm and its implementation" (1996).
// For the quadratic term, Goulart and Chen, "Clarabel" (2024).
import { addMultiple, dot } from "../dense/vectors";
import { Blocks, NewtonSystem } from "../newton/system";
import { copyF64, F64, newF64, withRoom } from "../platform";
import { Quadratic } from "./quadratic";

/**
 * An iterate or a direction. `x` holds the columns' values and then v, the slacks of the upper bounds;
 * `s` holds their duals s and then z. So x[k] and s[k] are a complementary pair for every k. A free column's s is 0.
 */
export class Point extends Blocks {
  s: F64 = newF64(0);
  t: f64 = 1;
  kappa: f64 = 1;

  constructor(model: Embedding) {
    super();
    this.reserve(model);
  }

  /** Makes room after the model has grown. */
  reserve(model: Embedding): void {
    this.x = withRoom(this.x, model.pairs);
    this.s = withRoom(this.s, model.pairs);
    this.y = withRoom(this.y, model.rows);
  }

  assign(model: Embedding, other: Point): void {
    copyF64(other.x, 0, this.x, 0, model.pairs);
    copyF64(other.s, 0, this.s, 0, model.pairs);
    copyF64(other.y, 0, this.y, 0, model.rows);
    this.t = other.t;
    this.kappa = other.kappa;
  }

  /** this += α d */
  add(model: Embedding, alpha: f64, d: Point): void {
    addMultiple(this.x, alpha, d.x, model.pairs);
    addMultiple(this.s, alpha, d.s, model.pairs);
    addMultiple(this.y, alpha, d.y, model.rows);
    this.t += alpha * d.t;
    this.kappa += alpha * d.kappa;
  }

  /** xᵀs + vᵀz + tκ */
  complementarity(model: Embedding): f64 {
    return dot(this.x, this.s, model.pairs) + this.t * this.kappa;
  }
}

/** The left sides of the embedding's four equations. */
export class Residual {
  /** A x − b t */
  primal: F64 = newF64(0);
  /** x + v − u t */
  upper: F64 = newF64(0);
  /** Aᵀy + s − z − c t − Q x */
  dual: F64 = newF64(0);
  /** bᵀy − uᵀz − cᵀx − xᵀQx/t − κ */
  gap: f64 = 0;
  /** xᵀQx/t */
  quadraticTerm: f64 = 0;

  constructor(model: Embedding) {
    this.reserve(model);
  }

  /** Makes room after the model has grown. */
  reserve(model: Embedding): void {
    this.primal = withRoom(this.primal, model.rows);
    this.upper = withRoom(this.upper, model.boxed);
    this.dual = withRoom(this.dual, model.cols);
  }
}

/**
 * The data of the embedding. The first `boxed` columns have 0 ≤ x ≤ u, the last `free` have no bound, and the rest have
 * x ≥ 0. Its size is that of the system, so it grows when columns are appended there and to `c`.
 */
export class Embedding {
  system: NewtonSystem;
  b: F64;
  c: F64;
  u: F64;
  boxed: i32;
  free: i32 = 0;
  quadratic: Quadratic | null = null;

  constructor(system: NewtonSystem, b: F64, c: F64, u: F64) {
    this.system = system;
    this.b = b;
    this.c = c;
    this.u = u;
    this.boxed = u.length;
  }

  get rows(): i32 {
    return this.system.a.rows;
  }

  get cols(): i32 {
    return this.system.a.cols;
  }

  /** The length of x and of s. */
  get pairs(): i32 {
    return this.system.a.cols + this.boxed;
  }

  /** The number of complementary products, of which μ is the mean. */
  get products(): f64 {
    return (this.pairs - this.free + 1) as f64;
  }

  /** cᵀx */
  primalValue(p: Point): f64 {
    return dot(this.c, p.x, this.cols);
  }

  /** bᵀy − uᵀz */
  dualValue(p: Point): f64 {
    const u = this.u;
    const s = p.s;
    const n = this.cols;
    let sum = dot(this.b, p.y, this.rows);
    for (let j = 0, boxed = this.boxed; j < boxed; j++) sum -= u[j] * s[n + j];
    return sum;
  }

  evaluate(p: Point, out: Residual): void {
    const n = this.cols;
    const c = this.c;
    const u = this.u;
    const x = p.x;
    const s = p.s;
    const t = p.t;
    const dual = out.dual;
    const upper = out.upper;
    this.system.a.multiply(x, out.primal);
    addMultiple(out.primal, -t, this.b, this.rows);
    this.system.a.multiplyTransposed(p.y, dual);
    for (let j = 0; j < n; j++) dual[j] += s[j] - c[j] * t;
    for (let j = 0, boxed = this.boxed; j < boxed; j++) {
      dual[j] -= s[n + j];
      upper[j] = x[j] + x[n + j] - u[j] * t;
    }
    const quadratic = this.quadratic;
    if (quadratic !== null) {
      out.quadraticTerm = quadratic.square(x) / t;
      addMultiple(dual, -1, quadratic.image, n);
    }
    out.gap = this.dualValue(p) - this.primalValue(p) - out.quadraticTerm - p.kappa;
  }

  /** φ(r, d) = dxᵀr.dual − dyᵀr.primal + dzᵀr.upper − dt·r.gap. For a point's own residual it is xᵀs + vᵀz + tκ. */
  pairing(r: Residual, d: Point): f64 {
    const n = this.cols;
    const upper = r.upper;
    const ds = d.s;
    let sum = dot(d.x, r.dual, n) - dot(d.y, r.primal, this.rows) - d.t * r.gap;
    for (let j = 0, boxed = this.boxed; j < boxed; j++) sum += ds[n + j] * upper[j];
    return sum;
  }
}
