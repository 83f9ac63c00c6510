import type { Program } from "../../model/program";

/** An objective is short with at most this many terms, and this share of the columns more. */
const SHORT_OBJECTIVE = 3;
const SHORT_SHARE = 0.1;

/** What a program's shape says of the methods that suit it. */
export interface Traits {
  /** Every variable is an integer, declared or implied. */
  readonly isPure: boolean;
  /** Every declared integer has both bounds. */
  readonly isBounded: boolean;
  readonly hasShortObjective: boolean;
}

/** `kinds` is that of the relaxation. */
export function traitsOf({ cost, min, max }: Program, kinds: Uint8Array): Traits {
  return {
    isPure: !kinds.includes(0),
    isBounded: kinds.every((kind, j) => kind !== 1 || max[j] - min[j] < Infinity),
    hasShortObjective: cost.filter((c) => c !== 0).length <= SHORT_OBJECTIVE + SHORT_SHARE * cost.length,
  };
}
