/**
 * A relaxed value this close to an integer is whole, as in assembly/integer/tolerances.ts. The rounded point is checked
 * on its own afterwards.
 */
export const INTEGRALITY = 1e-6;

export function isWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= INTEGRALITY;
}
