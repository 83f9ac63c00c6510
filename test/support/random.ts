import { randomStream } from "../../src/numeric/random";

/** A seeded generator. */
export function seeded(seed: number) {
  const next = randomStream(seed);
  /** From low to high, both included. */
  const integer = (low: number, high: number) => low + Math.floor(next() * (high - low + 1));
  return {
    next,
    integer,
    between: (low: number, high: number) => low + (high - low) * next(),
    chance: (probability: number) => next() < probability,
    normal: () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next()),
    pick: <T>(choices: readonly T[]) => choices[integer(0, choices.length - 1)],
    permutation(length: number) {
      const order = Array.from({ length }, (_, k) => k);
      for (let k = length - 1; k > 0; k--) {
        const other = integer(0, k);
        [order[k], order[other]] = [order[other], order[k]];
      }
      return order;
    },
  };
}

export type Random = ReturnType<typeof seeded>;
