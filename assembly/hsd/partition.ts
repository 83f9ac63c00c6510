import { F64, newF64 } from "../platform";
import { Embedding, Point } from "./embedding";

/** Two iterates are compared only if μ fell by this factor between them, so that the trend stands out. */
const SPAN: f64 = 10;

/**
 * Which bounds are active at the optimum that the iterates approach. As μ falls, x/s falls with it at an active bound
 * and rises at the others, whatever the units of x and s. See El-Bakry, Tapia and Zhang (1994).
 */
export class Partition {
  private model: Embedding;
  /** x/s at two earlier iterates, and μ at the later of them. */
  private older: F64;
  private newer: F64;
  private mu: f64 = Infinity;

  constructor(model: Embedding) {
    this.model = model;
    this.older = newF64(model.pairs).fill(1);
    this.newer = newF64(model.pairs).fill(1);
  }

  observe(point: Point): void {
    const mu = point.complementarity(this.model) / (point.t * point.t);
    if (!(SPAN * mu < this.mu)) return;
    const ratios = this.older;
    for (let k = 0; k < ratios.length; k++) ratios[k] = point.x[k] / point.s[k];
    this.older = this.newer;
    this.newer = ratios;
    this.mu = mu;
  }

  /** Below 1 if pair k's bound seems active at the last point observed. */
  trend(point: Point, k: i32): f64 {
    return point.x[k] / point.s[k] / this.older[k];
  }
}
