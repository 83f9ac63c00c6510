import type { Pairing } from "./problem";

export interface Priced {
  readonly pairing: Pairing;
  readonly reducedCost: number;
}

/** Where pairings come from. A pairing's reduced cost is its cost less the duals of its tasks. */
export interface PairingSource {
  readonly tasks: number;
  /** Whether every pairing's cost is a whole number. */
  readonly whole: boolean;
  /** A varied choice of pairings whose reduced cost is below the limit, with the least of all if that is. */
  price(duals: Float64Array, limit: number): Priced[];
  /** Every pairing, by rising reduced cost. */
  ascending(duals: Float64Array): Iterator<Priced, undefined>;
}
