// The linear algebra on its own, for the conformance tests and the benchmark. The solvers call it from inside.
import { subtractProducts } from "../dense/strips";
import { Matrix } from "../model/matrix";
import { F64, I32, U8 } from "../platform";
import { planMaster, TYPICAL_STEPS } from "./choose-plan";
import { DensePlan } from "./dense-plan";
import { GrowingSystem } from "./growing";
import { NormalPlan } from "./plan";
import { SparsePlan } from "./sparse-system";
import { NormalSystem } from "./system";

export { teamHelp, teamLend, teamLimit } from "../sparse/team";

export function normalPlan(matrix: Matrix): NormalPlan {
  return planMaster(matrix, TYPICAL_STEPS);
}

export function normalDensePlan(matrix: Matrix): NormalPlan {
  const plan = new DensePlan(matrix);
  plan.separateRows();
  return plan;
}

export function normalSparsePlan(matrix: Matrix, longest: i32, steps: f64, bias: f64): SparsePlan {
  return new SparsePlan(matrix, longest, null, steps, bias);
}

/** The entries in each column of the factor, without the zeros that supernodes add. */
export function normalColumnCounts(plan: SparsePlan): I32 {
  return plan.layout.count;
}

export function normalBytes(plan: NormalPlan): f64 {
  return plan.bytes;
}

export function normalBuild(plan: NormalPlan): NormalSystem {
  return plan.build();
}

export function normalFactor(system: NormalSystem, d: F64, ridge: f64): i32 {
  return system.factor(d, ridge);
}

export function normalSolve(system: NormalSystem, vectors: F64, count: i32): void {
  system.solve(vectors, count);
}

export function normalMultiply(system: NormalSystem, x: F64, out: F64): void {
  system.multiply(x, out);
}

export function normalMultiplyTransposed(system: NormalSystem, y: F64, out: F64): void {
  system.multiplyTransposed(y, out);
}

export function growingCreate(rows: i32): GrowingSystem {
  return new GrowingSystem(rows);
}

export function growingAppendColumns(system: GrowingSystem, columns: Matrix): void {
  for (let j = 0; j < columns.cols; j++) {
    system.appendColumn(columns.index, columns.value, columns.start[j], columns.start[j + 1]);
  }
}

export function growingAppendRows(system: GrowingSystem, rows: Matrix): void {
  system.appendRows(rows);
}

export function growingRemoveColumns(system: GrowingSystem, keep: U8): void {
  system.removeColumns(keep);
}

export function growingInverseNorms(system: GrowingSystem, columns: Matrix, out: F64): void {
  system.inverseNorms(columns, 0, columns.cols, out);
}

/** The micro-kernel alone: c −= a·aᵀ, where a has `list.length` rows and all is in strips. */
export function denseSubtractSquare(a: F64, depth: i32, list: I32, c: F64): void {
  const size = list.length;
  for (let t = 0; t < size; t += 4) {
    const r = t * size;
    subtractProducts(a, t * depth, a, 0, 4 * depth, depth, list, 0, size, c, r, r + 1, r + 2, r + 3);
  }
}
