const abs = (a: bigint) => (a < 0n ? -a : a);

function gcd(a: bigint, b: bigint) {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

/** A fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly ZERO = new Rational(0n);
  static readonly ONE = new Rational(1n);
  readonly top: bigint;
  readonly bottom: bigint;

  constructor(top: bigint, bottom = 1n) {
    const common = bottom === 1n ? 1n : gcd(top, bottom) * (bottom < 0n ? -1n : 1n);
    this.top = top / common;
    this.bottom = bottom / common;
  }

  /** The decimal that a person wrote to get this double: the shortest that reads back as it. */
  static written(value: number) {
    const [digits, exponent = "0"] = String(value).split("e");
    const [whole, fraction = ""] = digits.split(".");
    const power = Number(exponent) - fraction.length;
    const top = BigInt(whole + fraction);
    return power >= 0 ? new Rational(top * 10n ** BigInt(power)) : new Rational(top, 10n ** BigInt(-power));
  }

  /** The double's own value. */
  static binary(value: number) {
    let bottom = 1n;
    for (; !Number.isInteger(value); value *= 2) bottom *= 2n;
    return new Rational(BigInt(value), bottom);
  }

  get sign() {
    return this.top > 0n ? 1 : this.top < 0n ? -1 : 0;
  }

  plus({ top, bottom }: Rational) {
    return new Rational(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus({ top, bottom }: Rational) {
    return new Rational(this.top * bottom - top * this.bottom, this.bottom * bottom);
  }

  times({ top, bottom }: Rational) {
    return new Rational(this.top * top, this.bottom * bottom);
  }

  over({ top, bottom }: Rational) {
    return new Rational(this.top * bottom, this.bottom * top);
  }

  isBelow({ top, bottom }: Rational) {
    return this.top * bottom < top * this.bottom;
  }

  floor() {
    const { top, bottom } = this;
    return new Rational(top / bottom - (top % bottom < 0n ? 1n : 0n));
  }

  toNumber() {
    const places = Math.max(0, 25 + String(this.bottom).length - String(this.top).length);
    return Number(`${(this.top * 10n ** BigInt(places)) / this.bottom}e-${places}`);
  }
}

export function dot(a: readonly Rational[], b: readonly Rational[]) {
  return a.reduce((sum, entry, k) => (entry.sign === 0 ? sum : sum.plus(entry.times(b[k]))), Rational.ZERO);
}
