// The limited-memory BFGS metric. From a diagonal B, each step s with its change of gradient y gives
//
//     B ← B + yyᵀ/(yᵀs) − Bs·sᵀB/(sᵀBs),
//
// which is one convex and one concave row of the subproblem. See Byrd, Nocedal and Schnabel (1994).

/** The pairs (s, y) that are kept. Each costs two rows. */
const MEMORY = 10;
/** A pair whose vectors are nearer than this to a right angle has no curvature that can be trusted. */
const LEAST_COSINE = 1e-7;

export interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
  /** sᵀy */
  readonly curvature: number;
}

/** Σ a·b, for typed arrays alone: V8 makes a loop slower for every other kind of array that it meets. */
export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

function addDifference(sum: Float64Array, a: number, u: Float64Array, b: number, v: Float64Array): void {
  for (let j = 0; j < sum.length; j++) sum[j] += a * u[j] - b * v[j];
}

function scaled(vector: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(vector.length);
  for (let j = 0; j < result.length; j++) result[j] = factor * vector[j];
  return result;
}

export class Secants {
  private pairs: Secant[] = [];

  /** Takes a pair, with its curvature cut back to `most`. Says whether it was of use. */
  add(pair: Secant, most: number): boolean {
    const { step, change, curvature } = pair;
    if (!(curvature > LEAST_COSINE * Math.sqrt(inner(step, step)) * Math.sqrt(inner(change, change)))) return false;
    const kept =
      curvature > most && most > 0 ? { step, change: scaled(change, most / curvature), curvature: most } : pair;
    this.pairs = [...this.pairs, kept].slice(-MEMORY);
    return true;
  }

  clear(): void {
    this.pairs = [];
  }

  /** The t for which B = diag(1/(t·shape)) has the last pair's curvature: sᵀy / yᵀ(shape∘y). */
  scale(shape: Float64Array): number {
    const { change, curvature } = this.pairs[this.pairs.length - 1];
    let sum = 0;
    for (let j = 0; j < shape.length; j++) sum += shape[j] * change[j] * change[j];
    return curvature / sum;
  }

  /** The shape after the last pair, by the diagonal of the BFGS update (Gilbert and Lemaréchal, 1989). */
  reshaped(shape: Float64Array): Float64Array {
    const { step, change, curvature } = this.pairs[this.pairs.length - 1];
    const t = this.scale(shape);
    let assumed = 0;
    for (let j = 0; j < shape.length; j++) assumed += (step[j] * step[j]) / shape[j];
    const next = new Float64Array(shape.length);
    for (let j = 0; j < shape.length; j++) {
      const left = Math.max(Number.EPSILON, 1 - (step[j] * step[j]) / shape[j] / assumed);
      next[j] = 1 / (left / shape[j] + (t * change[j] * change[j]) / curvature);
    }
    return next;
  }

  /** The vectors u and v of B = diag(1/(t·shape)) + Σ (uuᵀ − vvᵀ). */
  terms(t: number, shape: Float64Array): { convex: Float64Array; concave: Float64Array }[] {
    const terms: { convex: Float64Array; concave: Float64Array }[] = [];
    const image = new Float64Array(shape.length);
    for (const { step, change, curvature } of this.pairs) {
      for (let j = 0; j < image.length; j++) image[j] = step[j] / (t * shape[j]);
      for (const { convex, concave } of terms)
        addDifference(image, inner(convex, step), convex, inner(concave, step), concave);
      const assumed = inner(image, step);
      if (assumed > 0)
        terms.push({ convex: scaled(change, curvature ** -0.5), concave: scaled(image, assumed ** -0.5) });
    }
    return terms;
  }
}
