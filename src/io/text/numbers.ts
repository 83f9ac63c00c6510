import { LETTER_D, LETTER_E, LOWER_CASE, MINUS, PLUS, POINT, ZERO } from "./ascii";
import { textOf } from "./decode";

/** The powers of ten that a double holds exactly. */
const EXACT_POWERS = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20,
  1e21, 1e22,
];
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[ed]([+-]?\d+))?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

/** The nearest double to a decimal, whose exponent may be Fortran's "D". NaN for anything else but an infinity. */
export function parseNumber(text: string): number {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, "e"));
  if (INFINITY.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  return Number.NaN;
}

/**
 * `parseNumber` on bytes. When the digits and the power of ten are both exact doubles, one multiplication or division
 * rounds correctly (Clinger's fast path), and nearly every number in a model is of that kind.
 */
export function numberAt(bytes: Uint8Array, from: number, to: number): number {
  const negative = bytes[from] === MINUS;
  const first = negative || bytes[from] === PLUS ? from + 1 : from;
  let digits = 0;
  let point = -1;
  let p = first;
  for (; p < to; p++) {
    const byte = bytes[p];
    if (isDigit(byte)) digits = digits * 10 + (byte - ZERO);
    else if (byte === POINT && point < 0) point = p;
    else break;
  }
  const hasDigits = p - first > (point < 0 ? 0 : 1);
  const power = (point < 0 ? 0 : point + 1 - p) + (p < to ? exponentAt(bytes, p, to) : 0);
  if (!(hasDigits && digits <= Number.MAX_SAFE_INTEGER && Math.abs(power) < EXACT_POWERS.length)) {
    return parseNumber(textOf(bytes, from, to));
  }
  const size = power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
  return negative ? 0 - size : size;
}

function exponentAt(bytes: Uint8Array, from: number, to: number): number {
  const letter = bytes[from] | LOWER_CASE;
  const sign = bytes[from + 1];
  let p = sign === MINUS || sign === PLUS ? from + 2 : from + 1;
  if ((letter !== LETTER_E && letter !== LETTER_D) || p >= to) return Number.NaN;
  let exponent = 0;
  for (; p < to; p++) exponent = isDigit(bytes[p]) ? exponent * 10 + (bytes[p] - ZERO) : Number.NaN;
  return sign === MINUS ? -exponent : exponent;
}

/** Where the unsigned number that starts here ends; `from` itself if none does. In "2e3x" and "2ex", x is a name. */
export function endOfNumber(bytes: Uint8Array, from: number): number {
  let p = from;
  while (isDigit(bytes[p])) p++;
  if (bytes[p] === POINT && (p > from || isDigit(bytes[p + 1]))) p++;
  while (isDigit(bytes[p])) p++;
  if (p === from || (bytes[p] | LOWER_CASE) !== LETTER_E) return p;
  let q = bytes[p + 1] === MINUS || bytes[p + 1] === PLUS ? p + 2 : p + 1;
  if (!isDigit(bytes[q])) return p;
  while (isDigit(bytes[q])) q++;
  return q;
}

function decimalParts(text: string): [digits: bigint, power: number] {
  const [, sign, whole, fraction = "", exponent = "0"] = DECIMAL.exec(text) as RegExpExecArray;
  const digits = BigInt(`${sign}0${whole}${fraction}`);
  return [digits, digits === 0n ? 0 : Number(exponent) - fraction.length];
}

/**
 * a + sign·|b|, exactly, for two decimals within the range of doubles. MPS gives a row's second limit as such a sum,
 * and in floating point no b might lead from one limit to the other.
 */
export function decimalSum(a: string, sign: 1 | -1, b: string): string {
  const [aDigits, aPower] = decimalParts(a);
  const [bDigits, bPower] = decimalParts(b.replace(/^-/, ""));
  const power = Math.min(aPower, bPower);
  const sum = aDigits * 10n ** BigInt(aPower - power) + BigInt(sign) * bDigits * 10n ** BigInt(bPower - power);
  return `${sum}e${power}`;
}
