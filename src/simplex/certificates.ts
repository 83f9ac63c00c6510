// A basis's certificate carries the errors of its solve. One step of iterative refinement, from a residual in twice the
// precision, leaves only those of rounding it. Both functions overwrite the solver's program, and keep its basis.
import { Activities } from "../model/activities";
import { ReducedCost } from "../model/measure";
import type { Program } from "../model/program";
import type { SimplexSolver } from "./solver";

/** A sum below this share of its terms was meant to vanish. */
const MEANT_TO_VANISH = 1e-7;
/** A residual is solved for at this scale, since a solve drops tiny entries. */
const MAGNIFICATION = 2 ** 50;

/** y + δ, where δ cancels what Aᵀy has left on the basic columns. */
export function refinedFarkas(solver: SimplexSolver, { matrix }: Program, y: Float64Array): Float64Array {
  const column = new ReducedCost(matrix, y);
  for (let j = 0; j < matrix.cols; j++) {
    const left = column.of(j, 0);
    solver.setCost(j, Math.abs(left) <= MEANT_TO_VANISH * column.size ? MAGNIFICATION * left : 0);
  }
  for (let i = 0; i < matrix.rows; i++) solver.setCost(matrix.cols + i, 0);
  solver.refresh();
  return solver.y().map((step, i) => y[i] + step / MAGNIFICATION);
}

/** ray + δ, where δ cancels what A·ray has left on the nonbasic rows. */
export function refinedRay(solver: SimplexSolver, program: Program, ray: Float64Array): Float64Array {
  const { rows, cols } = program.matrix;
  const activities = new Activities(program, ray);
  for (let j = 0; j < cols; j++) solver.setBounds(j, 0, 0);
  for (let i = 0; i < rows; i++) {
    const left = activities.distanceTo(i, 0);
    const target = Math.abs(left) <= MEANT_TO_VANISH * activities.inexactSize(i, 0) ? MAGNIFICATION * left : 0;
    solver.setRowLimits(i, target, target);
  }
  solver.refresh();
  return solver.x().map((step, j) => ray[j] + step / MAGNIFICATION);
}
