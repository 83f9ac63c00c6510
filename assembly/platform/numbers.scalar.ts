// The JavaScript twin of numbers.ts.

export function toInt(x: f64): i32 {
  return x | 0;
}

export function quotient(a: i32, b: i32): i32 {
  return (a / b) | 0;
}

export function wrappingProduct(a: i32, b: i32): i32 {
  return Math.imul(a, b);
}

export function lowestBit(word: i32): i32 {
  return 31 - Math.clz32(word & -word);
}

export function highestBit(word: i32): i32 {
  return 31 - Math.clz32(word);
}
