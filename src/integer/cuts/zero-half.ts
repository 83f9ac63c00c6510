// Zero-half cuts (Caprara and Fischetti, 1996). If a sum of rows and bounds in whole numbers has even coefficients and
// an odd limit, half of it can be rounded down. That cuts the point off if the sum's slack is below 1. All of it is
// exact.
//
// 1. Measure each variable from its nearer bound, and reduce the nearly tight rows modulo 2. Only the variables that
//    are off their bounds matter, since an odd coefficient is mended by adding the bound, whose slack is that distance.
// 2. Eliminate those variables, farthest first, by tight rows (Koster, Zymolka and Kutschka, 2009).
// 3. Each row that is left with an odd limit and little slack gives a cut.
import type { MasterRow } from "../../cuts/cut";
import { product } from "../../cuts/entries";
import { isWholeRow, limitOf } from "../presolve/rule";
import type { Relaxation } from "../relaxation";
import { INTEGRALITY } from "../tolerances";

/** The elimination is dense, so it takes at most this many rows, and is not tried with more variables. */
const MOST_LINES = 1500;
/** A sum gives a violated cut if its slack is below 1. Above this the violation is too small to be of use. */
const MOST_SLACK = 0.8;
/** The most cuts of one round. */
const MOST_CUTS = 100;
/** Larger numbers would make no useful cut. */
const LARGEST = 1e6;
/** A cut is kept if the point violates it by this much. */
const LEAST_VIOLATION = 0.01;
/** A sum's rows may have this many entries more than there are columns. More would make a dense cut. */
const SPARE_ENTRIES = 100;

interface Side {
  readonly row: MasterRow;
  readonly sign: number;
}

/** A sum of sides. Its bits are the odd variables, then whether its limit is odd, and then the sides in it. */
interface Sum {
  readonly bits: Int32Array;
  readonly slack: number;
}

const has = (bits: Int32Array, k: number): boolean => (bits[k >> 5] & (1 << k)) !== 0;

function flip(bits: Int32Array, k: number): void {
  bits[k >> 5] ^= 1 << k;
}

/** Half the sum of these sides, with each odd coefficient made even by its variable's nearer bound. */
function halved(
  sides: readonly Side[],
  x: Float64Array,
  nearer: Float64Array,
  bounds: Float64Array,
): MasterRow | undefined {
  const terms = new Map<number, number>();
  let limit = 0;
  for (const { row, sign } of sides) {
    limit += limitOf(row, sign);
    for (let k = 0; k < row.index.length; k++)
      terms.set(row.index[k], (terms.get(row.index[k]) ?? 0) + sign * row.value[k]);
  }
  for (const [j, a] of terms) {
    const change = a % 2 === 0 ? 0 : nearer[j] === bounds[2 * j] ? -1 : 1;
    if (change !== 0) limit += change * nearer[j];
    if (a + change === 0) terms.delete(j);
    else terms.set(j, (a + change) / 2);
  }
  const cut = {
    index: Int32Array.from(terms.keys()),
    value: Float64Array.from(terms.values()),
    min: -Infinity,
    max: Math.floor(limit / 2),
  };
  return Math.abs(limit) < LARGEST ** 2 && terms.size > 0 && product(cut, x) > cut.max + LEAST_VIOLATION
    ? cut
    : undefined;
}

export function separateZeroHalf(relaxation: Relaxation, charge: (work: number) => void): number {
  const { program, x, bounds } = relaxation;
  const nearer = x.map((value, j) => bounds[value - bounds[2 * j] <= bounds[2 * j + 1] - value ? 2 * j : 2 * j + 1]);
  const distance = (j: number): number => Math.abs(x[j] - nearer[j]);
  const sides: (Side & { slack: number })[] = [];
  const inside = new Set<number>();
  for (const row of relaxation.modelRows) {
    if (sides.length === MOST_LINES || !isWholeRow(row, program)) continue;
    const activity = product(row, x);
    const sign = row.max - activity <= activity - row.min ? 1 : -1;
    const slack = limitOf(row, sign) - sign * activity;
    if (!(slack < MOST_SLACK && Number.isInteger(limitOf(row, sign)))) continue;
    if (row.index.some((j, k) => !(Math.abs(nearer[j]) + Math.abs(row.value[k]) < LARGEST))) continue;
    const odd = row.index.filter((j, k) => row.value[k] % 2 !== 0 && distance(j) > INTEGRALITY);
    if (odd.length > 0) sides.push({ row, sign, slack });
    for (const j of odd) inside.add(j);
  }
  charge(15 * program.matrix.start[x.length]);
  if (inside.size > MOST_LINES) return 0;
  const columns = [...inside].sort((a, b) => distance(b) - distance(a));
  const place = new Map(columns.map((j, k) => [j, k]));
  const parity = columns.length;
  const words = ((parity + sides.length) >> 5) + 1;
  sides.sort((a, b) => a.row.index.length - b.row.index.length);
  const sums = sides.map(({ row, sign, slack }, i): Sum => {
    const bits = new Int32Array(words);
    flip(bits, parity + 1 + i);
    if (limitOf(row, sign) % 2 !== 0) flip(bits, parity);
    for (let k = 0; k < row.index.length; k++) {
      if (row.value[k] % 2 === 0) continue;
      if (nearer[row.index[k]] % 2 !== 0) flip(bits, parity);
      const at = place.get(row.index[k]);
      if (at !== undefined) flip(bits, at);
    }
    return { bits, slack };
  });
  const unused = new Set(sums.filter(({ slack }) => slack < INTEGRALITY));
  for (let k = 0; k < columns.length; k++) {
    const odd = sums.filter(({ bits }) => has(bits, k));
    const pivot = odd.find((sum) => unused.has(sum));
    charge(5 * sums.length + 2 * odd.length * words);
    if (!pivot) continue;
    unused.delete(pivot);
    for (const { bits } of odd) if (bits !== pivot.bits) for (let w = 0; w < words; w++) bits[w] ^= pivot.bits[w];
  }
  const cuts: MasterRow[] = [];
  for (const { bits, slack } of sums) {
    if (cuts.length === MOST_CUTS || !has(bits, parity)) continue;
    charge(5 * (parity + sides.length));
    if (columns.reduce((sum, j, k) => (has(bits, k) ? sum + distance(j) : sum), slack) > MOST_SLACK) continue;
    const members = sides.filter((_, i) => has(bits, parity + 1 + i));
    const entries = members.reduce((sum, { row }) => sum + row.index.length, 0);
    if (entries > x.length + SPARE_ENTRIES) continue;
    const cut = halved(members, x, nearer, bounds);
    charge(100 * entries);
    if (cut) cuts.push(cut);
  }
  relaxation.addCuts(cuts, false);
  return cuts.length;
}
