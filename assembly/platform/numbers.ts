// The operations that AssemblyScript and JavaScript write differently. Each has its twin in numbers.scalar.ts.

/** Truncates towards zero. `x as i32` would do nothing in JavaScript. */
export function toInt(x: f64): i32 {
  return <i32>x;
}

/** Integer division. `a / b` would keep the fraction in JavaScript. */
export function quotient(a: i32, b: i32): i32 {
  return a / b;
}

/** The product modulo 2³², for hashes and random numbers. */
export function wrappingProduct(a: i32, b: i32): i32 {
  return a * b;
}

export function lowestBit(word: i32): i32 {
  return ctz<i32>(word);
}

export function highestBit(word: i32): i32 {
  return 31 - clz<i32>(word);
}
