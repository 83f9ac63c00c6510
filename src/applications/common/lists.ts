/** 0, 1, …, length − 1 */
export function range(length: number): number[] {
  return Array.from({ length }, (_, k) => k);
}

export function sum<T>(items: Iterable<T>, term: (item: T, k: number) => number): number {
  let total = 0;
  let k = 0;
  for (const item of items) total += term(item, k++);
  return total;
}

/** The greatest size of any value; 0 if there are none. */
export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) most = Math.max(most, Math.abs(value));
  return most;
}

/** The coefficients of a plain sum over these indices. */
export function ones(index: readonly number[]): { index: readonly number[]; value: number[] } {
  return { index, value: index.map(() => 1) };
}
