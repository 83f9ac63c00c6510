import { Lp, Solution } from "../../model/lp";
import { SLICE } from "../simplex";
import { ExplicitSimplex } from "./simplex";

export function createExplicit(lp: Lp, tolerance: f64): ExplicitSimplex {
  return new ExplicitSimplex(lp, tolerance);
}

/** One slice of the work, or less if that is all that is left. */
export function explicitRun(simplex: ExplicitSimplex, left: f64): i32 {
  return simplex.run(Math.min(SLICE, left));
}

/** The work done so far, counted in operations and weighted to about nanoseconds. */
export function explicitWork(simplex: ExplicitSimplex): f64 {
  return simplex.b.a.work;
}

export function explicitPivots(simplex: ExplicitSimplex): i32 {
  return simplex.pivots;
}

export function explicitSolution(simplex: ExplicitSimplex): Solution {
  return simplex.solution();
}
