import { greater, lesser } from "../platform";
import { Embedding, Point } from "./embedding";

// In units where b and c are about 1. Measured over Netlib, this start needs no more iterations than Mehrotra's
// least-squares point, and saves its factorisation.
const PRIMAL_START: f64 = 0.3;
const DUAL_START: f64 = 3;
/** A distant upper bound starts with a product v·z of at most this many times the mean, or it alone would set μ. */
const DISTANT_PRODUCT: f64 = 1000;
const GAP_PRODUCT: f64 = 10;

/** A well-centred start with y = 0 and t = 1. The embedding lets it be infeasible. */
export function chooseStart(model: Embedding, point: Point): void {
  const n = model.cols;
  const bounded = n - model.free;
  const c = model.c;
  const x = point.x;
  const s = point.s;
  let sum: f64 = 0;
  for (let j = 0; j < bounded; j++) {
    x[j] = PRIMAL_START;
    s[j] = greater(c[j], 0) + DUAL_START;
    sum += x[j] * s[j];
  }
  const mu = bounded > 0 ? sum / (bounded as f64) : 1;
  for (let j = 0; j < model.boxed; j++) {
    x[n + j] = greater(model.u[j] - x[j], PRIMAL_START);
    s[n + j] = lesser(greater(-c[j], 0) + DUAL_START, (DISTANT_PRODUCT * mu) / x[n + j]);
  }
  point.kappa = GAP_PRODUCT * mu;
}
