import { Lp, Solution } from "../model/lp";
import { Matrix } from "../model/matrix";
import { F64, newU8, U8 } from "../platform";
import { rangeCost, rangeLimit } from "./ranging";
import { Simplex, SLICE } from "./simplex";

export function createSimplex(lp: Lp): Simplex {
  return new Simplex(lp);
}

export function simplexRows(simplex: Simplex): i32 {
  return simplex.rows;
}

export function simplexCols(simplex: Simplex): i32 {
  return simplex.cols;
}

/** The work done so far, counted in operations and weighted to about nanoseconds. */
export function simplexWork(simplex: Simplex): f64 {
  return simplex.work;
}

export function simplexPivots(simplex: Simplex): i32 {
  return simplex.pivots;
}

export function simplexSetTolerance(simplex: Simplex, tolerance: f64): void {
  simplex.tolerance = tolerance;
}

export function simplexSetCostUnit(simplex: Simplex, unit: f64): void {
  simplex.setCostUnit(unit);
}

/** One slice of the work, or less if that is all that is left. */
export function simplexRun(simplex: Simplex, left: f64): i32 {
  return simplex.run(Math.min(SLICE, left));
}

export function simplexStartCrossover(simplex: Simplex, interior: Solution): void {
  simplex.startCrossover(interior);
}

export function simplexEndCrossover(simplex: Simplex): void {
  simplex.endCrossover();
}

export function simplexRefresh(simplex: Simplex): void {
  simplex.refresh();
}

export function simplexRangeCost(simplex: Simplex, j: i32, min: F64, max: F64): void {
  rangeCost(simplex.t, j, min, max);
}

export function simplexRangeLimit(simplex: Simplex, i: i32, min: F64, max: F64): void {
  rangeLimit(simplex.t, i, min, max);
}

export function simplexRenew(simplex: Simplex, dropScaling: bool): void {
  simplex.renew(dropScaling);
}

export function simplexSetBounds(simplex: Simplex, k: i32, min: f64, max: f64): void {
  simplex.setBounds(k, min, max);
}

export function simplexSetCost(simplex: Simplex, j: i32, cost: f64): void {
  simplex.setCost(j, cost);
}

export function simplexAddRows(simplex: Simplex, byRow: Matrix, min: F64, max: F64): void {
  simplex.addRows(byRow, min, max);
}

export function simplexAddColumns(simplex: Simplex, matrix: Matrix, cost: F64, min: F64, max: F64): void {
  simplex.addColumns(matrix, cost, min, max);
}

export function simplexRemoveRows(simplex: Simplex, drop: U8): void {
  simplex.removeRows(drop);
}

export function simplexSetBasis(simplex: Simplex, basis: U8): void {
  simplex.setBasis(basis);
}

export function simplexObjective(simplex: Simplex): f64 {
  return simplex.objective();
}

/** The dual objective while the dual method runs, for progress reports. It includes the perturbation. */
export function simplexEstimate(simplex: Simplex): f64 {
  return simplex.phases.hasDualBound ? simplex.phases.dual.objective + simplex.offset : -Infinity;
}

/** The basic variables that are outside their bounds. */
export function simplexViolations(simplex: Simplex): i32 {
  return simplex.t.countViolations();
}

export function simplexSolution(simplex: Simplex): Solution {
  const solution = new Solution(simplex.rows, simplex.cols);
  simplex.getSolution(solution);
  return solution;
}

export function simplexBasis(simplex: Simplex): U8 {
  const basis = newU8(simplex.cols + simplex.rows);
  simplex.getBasis(basis);
  return basis;
}

// Each of these fills the start of an array that is long enough.

export function simplexValues(simplex: Simplex, out: F64): void {
  simplex.getValues(out);
}

export function simplexDuals(simplex: Simplex, out: F64): void {
  simplex.getDuals(out);
}

export function simplexFarkas(simplex: Simplex, out: F64): void {
  simplex.getFarkas(out);
}

export function simplexRay(simplex: Simplex, out: F64): void {
  simplex.getRay(out);
}
