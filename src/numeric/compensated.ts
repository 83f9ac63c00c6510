// Sums of products that are as accurate as if they had been formed in twice the precision and then rounded.
// Each operation's rounding error is itself a double, found exactly, and the errors are summed on the side:
// Ogita, Rump and Oishi, "Accurate sum and dot product" (2005).

/** 2²⁷ + 1, which cuts a double into two halves whose products are exact. */
const SPLITTER = 134217729;

/** a + b − sum, exactly, where sum is the rounded a + b. */
export function sumError(a: number, b: number, sum: number): number {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

/** a·b − product, exactly, where product is the rounded a·b. */
export function productError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const bSplit = SPLITTER * b;
  const aHigh = aSplit - (aSplit - a);
  const bHigh = bSplit - (bSplit - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export class CompensatedSum {
  private low = 0;

  constructor(private high = 0) {}

  get value(): number {
    // An infinite term has no finite error.
    return Number.isFinite(this.low) ? this.high + this.low : this.high;
  }

  addProduct(a: number, b: number): void {
    const product = a * b;
    const sum = this.high + product;
    this.low += sumError(this.high, product, sum) + productError(a, b, product);
    this.high = sum;
  }
}

export function compensatedDot(a: ArrayLike<number>, b: ArrayLike<number>, start = 0): number {
  const sum = new CompensatedSum(start);
  for (let k = 0; k < a.length; k++) if (a[k] !== 0 && b[k] !== 0) sum.addProduct(a[k], b[k]);
  return sum.value;
}
