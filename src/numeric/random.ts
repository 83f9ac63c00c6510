/** Numbers in [0, 1) that depend on the seed alone: a Weyl sequence through an integer hash. */
export function randomStream(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x2c1b3c6d);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

/** A number in [1, 2) that looks random. Sums with these weights tell sparse vectors apart. */
export function weightOf(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return 1 + (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
}
