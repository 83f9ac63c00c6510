// Lifted cover inequalities for a knapsack (knapsack.ts).
//
// 1. Find a cover: binary terms, near 1 at the point, whose weights exceed the right-hand side by some λ > 0.
// 2. They cannot all be 1. Lift that inequality, which is to give the other terms the largest coefficients that keep it
//    valid. Other integer terms are dropped if their weight is positive, and count as continuous if it is negative.
//
// Letchford and Souli, "On lifted cover inequalities: a new lifting procedure with unusual properties" (2019), for
// binary terms alone. Marchand and Wolsey, "The 0-1 knapsack problem with a single continuous variable" (1999),
// otherwise.
import { F64, lesser, newF64 } from "../../platform";
import { Ranking } from "../ranking";
import { INTEGRALITY, LEAST_EFFICACY, SUM_ERROR } from "../tolerances";
import { Knapsack } from "./knapsack";

/** Weights that differ by less than this share of the knapsack's size may be equal but for rounding. */
const TIE: f64 = 1e-9;

export class Covers {
  private ranking: Ranking = new Ranking();
  /** sums[h]: the h heaviest members of the cover together. */
  private sums: F64 = newF64(0);
  private lambda: f64 = 0;

  separate(knapsack: Knapsack): bool {
    let mixed = knapsack.continuousSquares > 0;
    for (let k = 0; k < knapsack.count; k++) {
      if (knapsack.weight[k] > 0) continue;
      if (knapsack.range[k] === 1) knapsack.flip(k);
      else mixed = true;
    }
    if (!this.findCover(knapsack)) return false;
    if (this.sums.length <= this.ranking.count) this.sums = newF64(2 * this.ranking.count + 1);
    const rhs = mixed ? this.liftMixed(knapsack) : this.liftPure(knapsack);
    let violation = -rhs - knapsack.continuousPoint;
    for (let k = 0; k < knapsack.count; k++) {
      if (knapsack.range[k] !== 1) knapsack.cut[k] = lesser(0, knapsack.weight[k]);
      violation += knapsack.cut[k] * knapsack.point[k];
    }
    // The mixed lifting does arithmetic on the weights, where the pure one only counts.
    const error: f64 = mixed ? SUM_ERROR * (knapsack.count as f64) * (this.ranking.count as f64) * knapsack.size : 0;
    return violation > LEAST_EFFICACY && knapsack.emit(rhs + error, mixed ? 1 : 0);
  }

  /** Takes the terms nearest to 1 first, and leaves them in `ranking` by falling weight. */
  private findCover(knapsack: Knapsack): bool {
    const ranking = this.ranking;
    const margin = 1e3 * TIE * (1 + knapsack.size);
    ranking.count = 0;
    for (let k = 0; k < knapsack.count; k++) {
      const point = knapsack.point[k];
      if (knapsack.range[k] === 1 && point > INTEGRALITY) ranking.add(k, (point - 1) / knapsack.weight[k]);
    }
    ranking.sort();
    let lambda = -knapsack.rhs - knapsack.error;
    let size = 0;
    for (; size < ranking.count && lambda <= margin; size++) {
      ranking.score[size] = knapsack.weight[ranking.item[size]];
      lambda += ranking.score[size];
    }
    ranking.count = size;
    ranking.sort();
    this.lambda = lambda;
    return lambda > margin && knapsack.rhs > margin;
  }

  /** Letchford and Souli: cap the cover's weights at the level where they just fill the knapsack, and count them. */
  private liftPure(knapsack: Knapsack): f64 {
    const weights = this.ranking.score;
    const size = this.ranking.count;
    const tie = TIE * knapsack.size;
    let capped = 1;
    let top = weights[0] - this.lambda;
    while (capped < size && top < weights[capped] * (capped as f64)) top += weights[capped++];
    const level = top / (capped as f64);
    for (let h = 0; h < size; h++) this.sums[h + 1] = this.sums[h] + lesser(level, weights[h]);
    for (let k = 0; k < knapsack.count; k++) {
      let h = 0;
      while (h < size && knapsack.weight[k] > this.sums[h + 1] + tie) h++;
      knapsack.cut[k] = h as f64;
    }
    for (let h = 0; h < size; h++) if (weights[h] <= level + tie) knapsack.cut[this.ranking.item[h]] = 1;
    return (size - 1) as f64;
  }

  /** Marchand and Wolsey: Σ min(aₖ, λ)·(zₖ − 1) ≤ s − λ over the cover, lifted by their superadditive function. */
  private liftMixed(knapsack: Knapsack): f64 {
    const weights = this.ranking.score;
    const lambda = this.lambda;
    let heavy = 0;
    for (; heavy < this.ranking.count && weights[heavy] > lambda; heavy++) {
      this.sums[heavy + 1] = this.sums[heavy] + weights[heavy];
    }
    if (heavy === 0) return Infinity;
    for (let k = 0; k < knapsack.count; k++) {
      const a = knapsack.weight[k];
      let h = 0;
      while (h + 1 < heavy && a > this.sums[h + 1]) h++;
      knapsack.cut[k] = (h as f64) * lambda - lesser(0, this.sums[h + 1] - lambda - a);
    }
    let rhs = -lambda;
    for (let h = 0; h < this.ranking.count; h++) {
      knapsack.cut[this.ranking.item[h]] = lesser(weights[h], lambda);
      rhs += lesser(weights[h], lambda);
    }
    return rhs;
  }
}
