// Proves that a small program has no integer point from divisibility alone, in exact integers.
//
// Branching never ends on 2a − 4b = 1 over all integers, and such a row may show only once others are substituted.
//   1. Take the rows and bounds that have two limits, and scale each to whole numbers. Leave out any that cannot be.
//   2. Each equation with a continuous variable eliminates it from the other rows.
//   3. Euclid's algorithm on the columns leaves any other equation with one variable, which is then eliminated too.
//   4. A row of integer variables must have a multiple of their common divisor between its limits.

import type { Program } from "../../model/program";
import { wholeScale } from "../../numeric/decimals";

/** The most rows and columns together, since the rows are stored densely. */
const MOST_SIZE = 300;
/** With finer decimals, an exact contradiction may lie within the tolerance, and the user wants the point. */
const FINEST_SCALE = 1e6;
/** The attempt ends after this many operations on whole numbers. */
const MOST_WORK = 1e6;
/** A row whose entries grow beyond this is dropped, so that each operation stays cheap. */
const LARGEST_ENTRY = 2n ** 512n;

/** A row with two limits, in whole numbers. */
interface Strip {
  terms: bigint[];
  min: bigint;
  max: bigint;
}

const abs = (a: bigint): bigint => (a < 0n ? -a : a);

function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return abs(a);
}

function stripsOf({ matrix, rowMin, rowMax, min, max }: Program): Strip[] {
  const { rows, cols, start, index, value } = matrix;
  const dense = Array.from({ length: rows + cols }, () => new Array<number>(cols).fill(0));
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) dense[index[p]][j] = value[p];
    dense[rows + j][j] = 1;
  }
  return dense.flatMap((terms, k) => {
    const limits = k < rows ? [rowMin[k], rowMax[k]] : [min[k - rows], max[k - rows]];
    const scale = wholeScale([...limits, ...terms]);
    if (scale === 0 || scale > FINEST_SCALE) return [];
    const whole = (number: number): bigint => BigInt(Math.round(number * scale));
    return { terms: terms.map(whole), min: whole(limits[0]), max: whole(limits[1]) };
  });
}

class Elimination {
  private work = 0;

  constructor(
    private strips: Strip[],
    private readonly isInteger: (column: number) => boolean,
  ) {}

  findsContradiction(): boolean {
    const continuousIn = ({ terms }: Strip): number => terms.findIndex((a, j) => a !== 0n && !this.isInteger(j));
    while (this.work < MOST_WORK) {
      if (this.strips.some((strip) => continuousIn(strip) < 0 && !hasMultiple(strip))) return true;
      const equations = this.strips.filter(({ terms, min, max }) => min === max && terms.some((a) => a !== 0n));
      const equation = equations.find((strip) => continuousIn(strip) >= 0) ?? equations[0];
      if (equation === undefined) break;
      const column = continuousIn(equation);
      this.eliminate(equation, column >= 0 ? column : this.gather(equation));
    }
    return false;
  }

  /** Changes the integer variables, by steps that can be undone in integers, until the equation has one. */
  private gather({ terms }: Strip): number {
    let pivot = terms.findIndex((a) => a !== 0n);
    for (let j = pivot + 1; j < terms.length; j++) {
      for (let other = j; terms[other] !== 0n; [pivot, other] = [other, pivot]) {
        const multiple = terms[pivot] / terms[other];
        for (const strip of this.strips) strip.terms[pivot] -= multiple * strip.terms[other];
        this.work += this.strips.length;
      }
    }
    return pivot;
  }

  private eliminate(equation: Strip, column: number): void {
    const pivot = equation.terms[column];
    this.strips = this.strips.flatMap((strip) => {
      if (strip === equation) return [];
      if (strip.terms[column] === 0n) return strip;
      const common = gcd(pivot, strip.terms[column]);
      const own = abs(pivot) / common;
      const taken = (pivot < 0n ? -strip.terms[column] : strip.terms[column]) / common;
      const terms = strip.terms.map((a, j) => own * a - taken * equation.terms[j]);
      this.work += 4 * terms.length;
      if (terms.some((a) => abs(a) > LARGEST_ENTRY)) return [];
      return { terms, min: own * strip.min - taken * equation.min, max: own * strip.max - taken * equation.min };
    });
  }
}

function hasMultiple({ terms, min, max }: Strip): boolean {
  const divisor = terms.reduce(gcd, 0n);
  if (divisor === 0n) return min <= 0n && max >= 0n;
  return max - (((max % divisor) + divisor) % divisor) >= min;
}

export function failsDivisibility(program: Program): boolean {
  const { matrix, integer } = program;
  if (matrix.rows + matrix.cols > MOST_SIZE) return false;
  return new Elimination(stripsOf(program), (j) => integer?.[j] === 1).findsContradiction();
}
