import { NormalSystem } from "../normal/system";
import { copyF64, F64, newF64, withRoom } from "../platform";
import { Cost } from "../sparse/cost";
import { Refinement } from "./refinement";
import { Blocks, DirectSystem } from "./system";

/** The Newton system for C = 0, with dx eliminated: A D Aᵀ dy = r − A D h, and then dx = D (h + Aᵀdy). */
export class NormalEquations extends DirectSystem {
  /** D. It may differ from the one that was factored, which refinement then uses as a preconditioner. */
  weight: F64 = newF64(0);
  refinement: Refinement = new Refinement();
  private normal: NormalSystem;
  private sides: F64 = newF64(0);
  private lifted: F64 = newF64(0);

  constructor(normal: NormalSystem) {
    super(normal);
    this.normal = normal;
    this.reserve();
  }

  cost(): Cost {
    return this.normal.cost;
  }

  reserve(): void {
    this.refinement.reserve(this.a);
    this.sides = withRoom(this.sides, 2 * this.a.rows);
    this.lifted = withRoom(this.lifted, this.a.cols);
  }

  factor(weight: F64, ridge: f64): i32 {
    this.weight = weight;
    return this.normal.factor(weight, ridge);
  }

  solve(side: Blocks, d: Blocks, otherSide: Blocks | null, other: Blocks | null): void {
    this.reduce(side, d, 0);
    if (other !== null) this.reduce(otherSide as Blocks, other, this.a.rows);
    this.normal.solve(this.sides, other !== null ? 2 : 1);
    this.expand(d, 0);
    if (other !== null) this.expand(other, this.a.rows);
  }

  /** The first equation holds by the way that dx is formed. */
  refine(side: Blocks, d: Blocks, primalAccuracy: f64, _dualAccuracy: f64): bool {
    return this.refinement.refine(this, side.y, primalAccuracy, d) > primalAccuracy;
  }

  solveForRows(r: F64, d: Blocks): void {
    const weight = this.weight;
    const dx = d.x;
    copyF64(r, 0, d.y, 0, this.a.rows);
    this.normal.solve(d.y, 1);
    this.a.multiplyTransposed(d.y, dx);
    for (let j = 0, n = this.a.cols; j < n; j++) dx[j] *= weight[j];
  }

  /** Leaves D h in d.x, and r − A D h at `offset`. */
  private reduce(side: Blocks, d: Blocks, offset: i32): void {
    const weight = this.weight;
    const h = side.x;
    const r = side.y;
    const dx = d.x;
    const image = d.y;
    const sides = this.sides;
    for (let j = 0, n = this.a.cols; j < n; j++) dx[j] = weight[j] * h[j];
    this.a.multiply(dx, image);
    for (let i = 0, m = this.a.rows; i < m; i++) sides[offset + i] = r[i] - image[i];
  }

  private expand(d: Blocks, offset: i32): void {
    const weight = this.weight;
    const lifted = this.lifted;
    const dx = d.x;
    copyF64(this.sides, offset, d.y, 0, this.a.rows);
    this.a.multiplyTransposed(d.y, lifted);
    for (let j = 0, n = this.a.cols; j < n; j++) dx[j] += weight[j] * lifted[j];
  }
}
