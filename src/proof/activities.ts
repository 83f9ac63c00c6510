import type { Program } from "../model/program";
import { limitScale, roundingAllowance, valueUnit } from "../model/tolerance";
import { productError, sumError } from "../numeric/compensated";

/**
 * The offsets of each row's numbers, which lie side by side so that an entry of the matrix touches one cache line. They
 * are the two parts of its sum, and the total size and largest coefficient of the terms that may have been rounded.
 */
const HIGH = 0;
const LOW = 1;
const INEXACT_TERMS = 2;
const INEXACT_COEFFICIENT = 3;
const FIELDS = 4;

/** A x in twice the precision, and how far each row may then miss its limits. */
export class Activities {
  private readonly sums: Float64Array;
  private largestTerms: Float64Array | undefined;

  constructor(
    private readonly program: Program,
    x: Float64Array,
  ) {
    const { matrix, integer, min, max } = program;
    const { rows, cols, start, index, value } = matrix;
    const sums = new Float64Array(FIELDS * rows);
    for (let j = 0; j < cols; j++) {
      const xj = x[j];
      if (xj === 0) continue;
      const isExact = Number.isInteger(xj) && (integer?.[j] === 1 || xj === min[j] || xj === max[j]);
      for (let p = start[j], end = start[j + 1]; p < end; p++) {
        const at = FIELDS * index[p];
        const a = value[p];
        const term = a * xj;
        const sum = sums[at + HIGH] + term;
        sums[at + LOW] += sumError(sums[at + HIGH], term, sum) + productError(a, xj, term);
        sums[at + HIGH] = sum;
        if (isExact && Number.isSafeInteger(a)) continue;
        sums[at + INEXACT_TERMS] += Math.abs(term);
        if (Math.abs(a) > sums[at + INEXACT_COEFFICIENT]) sums[at + INEXACT_COEFFICIENT] = Math.abs(a);
      }
    }
    this.sums = sums;
  }

  /** limit − (A x)ᵢ */
  distanceTo(i: number, limit: number): number {
    return limit - this.sums[FIELDS * i + HIGH] - this.sums[FIELDS * i + LOW];
  }

  /** The size of row i's terms and of its limit, but for whole numbers that no rounding has touched. */
  inexactSize(i: number, limit: number): number {
    return this.sums[FIELDS * i + INEXACT_TERMS] + (Number.isSafeInteger(limit) ? 0 : Math.abs(limit));
  }

  /** The miss that is forgiven because x and the data are doubles. */
  rounding(i: number, limit: number): number {
    const own = Math.max(Math.abs(limit), this.sums[FIELDS * i + INEXACT_COEFFICIENT]);
    return roundingAllowance(this.inexactSize(i, limit), own);
  }

  /** The miss that a tolerance of 1 would allow. */
  scale(i: number, limit: number): number {
    this.largestTerms ??= this.measureLargestTerms();
    return limitScale(limit, this.largestTerms[i]);
  }

  private measureLargestTerms(): Float64Array {
    const { rows, cols, start, index, value } = this.program.matrix;
    const unit = valueUnit(this.program);
    const largestTerms = new Float64Array(rows);
    for (let p = 0, end = start[cols]; p < end; p++) {
      const reach = unit * Math.abs(value[p]);
      if (reach > largestTerms[index[p]]) largestTerms[index[p]] = reach;
    }
    // An empty row has nothing to be small against.
    for (let i = 0; i < rows; i++) largestTerms[i] ||= unit;
    return largestTerms;
  }
}
