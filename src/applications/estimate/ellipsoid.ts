import type { Slab } from "./slab";

/** The set {centre + d : dᵀHd ≤ 1}, as a yardstick for how near a sample comes. */
export class Ellipsoid {
  /** L by rows, with H = LLᵀ. */
  private readonly factor: Float64Array;
  private readonly work: Float64Array;

  constructor(
    readonly center: Float64Array,
    hessian: Float64Array,
  ) {
    const n = center.length;
    this.factor = hessian.slice();
    this.work = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      const diagonal = hessian[i * n + i];
      const row = this.factor.subarray(i * n, i * n + i);
      this.factor[i * n + i] = Math.sqrt(Math.max(diagonal - this.substitute(row, row), Number.EPSILON * diagonal));
    }
  }

  /** Solves L·out = vector on the leading rows, and returns |out|². */
  private substitute(vector: Float64Array, out: Float64Array): number {
    const { factor } = this;
    const n = this.center.length;
    let squares = 0;
    for (let i = 0; i < vector.length; i++) {
      let rest = vector[i];
      for (let k = 0; k < i; k++) rest -= factor[i * n + k] * out[k];
      out[i] = rest / factor[i * n + i];
      squares += out[i] * out[i];
    }
    return squares;
  }

  /** The distance to the slab's nearer side, in radii: below 1 it cuts the ellipsoid, and below 0 the centre off. */
  distance(slab: Slab): number {
    const slack = slab.slack(this.center);
    const radius = Math.sqrt(this.substitute(slab.normal, this.work));
    return radius > 0 ? slack / radius : slack >= 0 ? Infinity : -Infinity;
  }
}
