import { AT_MAX, AT_MIN } from "../model/lp";
import { F64, I32, newF64, newI32 } from "../platform";
import { Domain } from "./domain";
import { Relaxation } from "./relaxation";
import { INTEGRALITY } from "./tolerances";

/** What an optimal basis says of leaving it: objective ≥ bound + Σ dⱼ·(xⱼ − where xⱼ rests), with no term negative. */
export class ReducedCosts {
  private bound: f64 = -Infinity;
  private count: i32 = 0;
  private column: I32;
  private cost: F64;
  private rest: F64;

  constructor(cols: i32) {
    this.column = newI32(cols);
    this.cost = newF64(cols);
    this.rest = newF64(cols);
  }

  record(relaxation: Relaxation): void {
    const simplex = relaxation.simplex;
    const domain = relaxation.domain;
    let count = 0;
    for (let j = 0, cols = domain.cols; j < cols; j++) {
      if (domain.integer[j] === 0 || domain.isFixed(j)) continue;
      const d = simplex.reducedCost(j);
      if (Math.abs(d) < 1e-7 || simplex.status(j) !== (d > 0 ? AT_MIN : AT_MAX)) continue;
      this.column[count] = j;
      this.cost[count] = d;
      this.rest[count++] = d > 0 ? simplex.min(j) : simplex.max(j);
    }
    this.count = count;
    this.bound = relaxation.bound();
  }

  /** Removes the values at which one variable alone would lift the objective past the cutoff. */
  tighten(domain: Domain, cutoff: f64): void {
    const room = cutoff - this.bound;
    if (room < 0) domain.infeasible = true;
    for (let k = 0; k < this.count; k++) {
      const d = this.cost[k];
      const bound = 2 * this.column[k] + (d > 0 ? 1 : 0);
      if (d * (domain.bounds[bound] - this.rest[k]) <= room) continue;
      const steps = Math.floor(room / Math.abs(d) + INTEGRALITY);
      if (steps < 1e9) domain.tighten(bound, this.rest[k] + (d > 0 ? steps : -steps));
    }
  }
}
