/** A seeded generator: a Weyl sequence through an integer hash. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  const next = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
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
