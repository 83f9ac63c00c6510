// The first iterate, in the symbols of embedding.ts.
import { greater, lesser } from "../platform";
import { Embedding, Point } from "./embedding";

// In units where b and c are about 1. Measured over Netlib, this start needs no more iterations than Mehrotra's
// least-squares point, and saves its factorisation.
const PRIMAL_START: f64 = 0.3;
const DUAL_START: f64 = 3;
/** A distant upper bound starts with a product v·z of at most this many times the mean, or it alone would set μ. */
const DISTANT_PRODUCT: f64 = 1000;
/** tκ starts at this multiple of the mean of the other products. */
const GAP_PRODUCT: f64 = 10;
/** A direction longer than this comes from a poor factor, and not from the size of the solution. */
const WIDEST_START: f64 = 1e6;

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

/**
 * Raises every x, and every s, to the largest fall that the affine direction d asks of any, as Mehrotra's start does.
 * In a long chain of rows, such as a store's level hour by hour, the residuals add up to a step far longer than the
 * start, and the method would creep for dozens of iterations.
 */
export function widenStart(model: Embedding, point: Point, d: Point): void {
  const x = point.x;
  const s = point.s;
  let primal: f64 = 0;
  let dual: f64 = 0;
  for (let k = 0; k < model.pairs; k++) {
    if (s[k] === 0) continue;
    primal = greater(lesser(-d.x[k], WIDEST_START), primal);
    dual = greater(lesser(-d.s[k], WIDEST_START), dual);
  }
  for (let k = 0; k < model.pairs; k++) {
    if (s[k] === 0) continue;
    x[k] = greater(primal, x[k]);
    s[k] = greater(dual, s[k]);
  }
  point.kappa = (GAP_PRODUCT * point.complementarity(model)) / model.products;
}
