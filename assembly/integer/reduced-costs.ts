import { F64, I32, newF64, newI32 } from "../platform";
import { Domain } from "./domain";
import { Relaxation } from "./relaxation";
import { INTEGRALITY, SUM_ERROR } from "./tolerances";
import { DECIDED } from "./trail";

/** A smaller reduced cost would fix nothing. */
const LEAST_COST: f64 = 1e-7;

/** What an optimal basis says of leaving it: objective ≥ bound + Σ dⱼ·(xⱼ − where xⱼ rests), with no term negative. */
export class ReducedCosts {
  /** Of the free integer variables that rest on a bound, the share that have a reduced cost. */
  pricedShare: f64 = 1;
  private dualBound: f64 = -Infinity;
  private count: i32 = 0;
  private column: I32;
  private cost: F64;
  private rest: F64;

  constructor(cols: i32) {
    this.column = newI32(cols);
    this.cost = newF64(cols);
    this.rest = newF64(cols);
  }

  /** The simplex must still have the bounds of its last solve, which are those that the bound was priced at. */
  record(relaxation: Relaxation): void {
    const domain = relaxation.domain;
    const safe = relaxation.safe;
    let count = 0;
    let resting = 0;
    this.dualBound = relaxation.bound();
    for (let j = 0, cols = domain.cols; j < cols; j++) {
      if (domain.integer[j] === 0 || domain.isFixed(j)) continue;
      const d = safe.reducedCost[j];
      if (relaxation.x[j] === domain.bounds[2 * j] || relaxation.x[j] === domain.bounds[2 * j + 1]) resting++;
      const error = SUM_ERROR * safe.size[j];
      const rest = d > 0 ? relaxation.simplex.min(j) : relaxation.simplex.max(j);
      if (Math.abs(d) < LEAST_COST * safe.costUnit + 10 * error || Math.abs(rest) === Infinity) continue;
      this.column[count] = j;
      this.cost[count] = d > 0 ? d - error : d + error;
      this.rest[count++] = rest;
    }
    this.count = count;
    this.pricedShare = ((count + 1) as f64) / ((resting + 1) as f64);
  }

  /** Removes the values at which one variable alone would lift the objective past the cutoff. */
  tighten(domain: Domain, cutoff: f64): void {
    const room = cutoff - this.dualBound;
    if (room < 0) domain.fail(DECIDED);
    for (let k = 0; k < this.count; k++) {
      const d = this.cost[k];
      const boundIndex = 2 * this.column[k] + (d > 0 ? 1 : 0);
      if (d * (domain.bounds[boundIndex] - this.rest[k]) <= room) continue;
      const steps = Math.floor(room / Math.abs(d) + INTEGRALITY);
      if (steps < 1e9) domain.tighten(boundIndex, this.rest[k] + (d > 0 ? steps : -steps));
    }
  }
}
