import { dot } from "../model/sparse";

/** Lovász's condition: how nearly a vector must match the length of the one before it. */
const LOVASZ = 0.99;
/** Entries stay below this, so that products with a model's coefficients are exact. */
const LARGEST_ENTRY = 1e8;
/** The factor by which the heavy rows' weights rise from one pass to the next. */
const GROWTH = 100;

/**
 * Lenstra, Lenstra and Lovász: a basis of the integer lattice whose images under the rows are short and nearly
 * orthogonal. Rounding errors can only make it less short, as every step is unimodular and exact.
 */
export function reduceLattice(
  rows: readonly Float64Array[],
  weights: readonly number[],
  checkpoint: () => void,
): Float64Array[] {
  const size = rows[0].length;
  const basis = Array.from({ length: size }, (_, k) => new Float64Array(size).fill(1, k, k + 1));
  const lengths = rows.map((row, i) => weights[i] * Math.hypot(...row));
  // Heavy rows come in by degrees, which keeps the entries on the way small and the projections accurate.
  for (let cap = Math.min(...lengths.filter((length) => length > 0)); cap < Math.max(...lengths); ) {
    cap *= GROWTH;
    improve(
      basis,
      rows,
      weights.map((weight, i) => weight * Math.min(1, cap / lengths[i])),
      checkpoint,
    );
  }
  return basis;
}

function improve(
  basis: Float64Array[],
  rows: readonly Float64Array[],
  weights: readonly number[],
  checkpoint: () => void,
): void {
  const size = basis.length;
  const orthogonal = basis.map(() => new Float64Array(rows.length));
  const squares = new Float64Array(size);
  const mu = basis.map(() => new Float64Array(size));

  /** Gram–Schmidt for vector k, from its exact image. */
  const project = (k: number): void => {
    const image = orthogonal[k];
    for (let i = 0; i < image.length; i++) image[i] = weights[i] * dot(rows[i], basis[k]);
    for (let l = 0; l < k; l++) {
      mu[k][l] = dot(image, orthogonal[l]) / squares[l];
      for (let i = 0; i < image.length; i++) image[i] -= mu[k][l] * orthogonal[l][i];
    }
    squares[k] = dot(image, image);
  };

  /** Subtracts whole multiples of earlier vectors, and says whether any. */
  const shorten = (k: number): boolean => {
    let changed = false;
    for (let l = k - 1; l >= 0; l--) {
      const multiple = Math.abs(mu[k][l]) > 0.51 ? Math.round(mu[k][l]) : 0;
      if (multiple === 0) continue;
      const shorter = basis[k].map((entry, j) => entry - multiple * basis[l][j]);
      if (!shorter.every((entry) => Math.abs(entry) < LARGEST_ENTRY)) break;
      basis[k] = shorter;
      for (let t = 0; t < l; t++) mu[k][t] -= multiple * mu[l][t];
      changed = true;
    }
    return changed;
  };

  for (let k = 0, steps = 0; k < size && steps < 500 * size; steps++) {
    checkpoint();
    project(k);
    if (shorten(k)) project(k);
    if (k === 0 || squares[k] >= (LOVASZ - mu[k][k - 1] ** 2) * squares[k - 1]) k++;
    else {
      [basis[k - 1], basis[k]] = [basis[k], basis[k - 1]];
      k--;
    }
  }
}
