// Measures continuous variables in a unit that makes them whole, so that presolve can find them to be implied integers.
// Start times with durations of 1.5 and 0.25 hours become counts of quarter hours.
//
// 1. Continuous variables that share a row form a set. A set qualifies if each of its rows has one of them, or the
//    difference of two: see presolve/implied-integers.ts.
// 2. Each such row is written in whole numbers, and divided by its continuous coefficient. The set's factor is the least
//    common denominator of all the resulting fractions, and of its bounds.
// 3. Each variable is multiplied by that factor. Its rows are then whole, with continuous coefficients of ±1.
import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";
import { divisorAt, wholeScale } from "../../numeric/decimals";
import { indices } from "../../structures/arrays";
import { DisjointSets } from "../../structures/disjoint-sets";
import { rowsOf, withRows } from "../../vertex/restricted";
import type { Reformulation } from "./reformulation";

/** With a finer unit, steps of one are too small to speed the search up. */
const LARGEST_FACTOR = 1000;
/** As in presolve/implied-integers.ts, which would not take a row with larger numbers. */
const LARGEST_NUMBER = 1e7;

/** Finite numbers as fractions with one denominator, in lowest terms, after division by `unit`, which is one of them. */
function denominatorOf(numbers: readonly number[], unit: number): number {
  const finite = Float64Array.from(numbers.filter(Number.isFinite));
  const scale = wholeScale(finite);
  return scale === 0 ? Infinity : Math.round(Math.abs(unit) * scale) / divisorAt(scale, finite);
}

function leastCommonMultiple(a: number, b: number): number {
  return Math.max(a, b) > LARGEST_FACTOR ? Infinity : (a * b) / divisorAt(1, Float64Array.of(a, b));
}

/** The sets of continuous variables, and a factor for each: 1 so far, or Infinity if it does not qualify. */
function findSets({ matrix: { rows, cols, start, index, value } }: Program, integer: Uint8Array) {
  const sets = new DisjointSets(cols);
  /** For each row: its first continuous column or −1, and that column's coefficient. */
  const firstColumn = new Int32Array(rows).fill(-1);
  const firstValue = new Float64Array(rows);
  const hasSecond = new Uint8Array(rows);
  const unfit: number[] = [];
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1] && !integer[j]; p++) {
      const i = index[p];
      if (firstColumn[i] < 0) {
        firstColumn[i] = j;
        firstValue[i] = value[p];
        continue;
      }
      sets.join(firstColumn[i], j);
      if (hasSecond[i] || value[p] !== -firstValue[i]) unfit.push(j);
      hasSecond[i] = 1;
    }
  }
  const factors = new Float64Array(cols).fill(1);
  // A lone slack gains nothing by being whole, and would only make the model look like one of integers alone.
  for (let j = 0; j < cols; j++) {
    if (start[j + 1] - start[j] === 1 && !hasSecond[index[start[j]]]) unfit.push(j);
  }
  for (const j of unfit) factors[sets.find(j)] = Infinity;
  return { sets, factors, firstColumn, firstValue };
}

/** For each column, what it is to be multiplied by. */
function findFactors(program: Program, integer: Uint8Array): Float64Array {
  const { sets, factors, firstColumn, firstValue } = findSets(program, integer);
  const largest = new Float64Array(integer.length);
  const qualifies = (j: number): boolean => j >= 0 && !integer[j] && factors[sets.find(j)] <= LARGEST_FACTOR;
  const include = (j: number, numbers: readonly number[], unit: number): void => {
    const set = sets.find(j);
    factors[set] = leastCommonMultiple(factors[set], denominatorOf(numbers, unit));
    for (const a of numbers) if (Number.isFinite(a)) largest[set] = Math.max(largest[set], Math.abs(a / unit));
  };
  let rows: MasterRow[] | undefined;
  for (const [i, j] of firstColumn.entries()) {
    if (!qualifies(j)) continue;
    rows ??= rowsOf(program);
    include(j, [...rows[i].value, rows[i].min, rows[i].max], firstValue[i]);
  }
  for (let j = 0; j < integer.length; j++) if (qualifies(j)) include(j, [1, program.min[j], program.max[j]], 1);
  return factors.map((_, j) => {
    const set = sets.find(j);
    return qualifies(j) && factors[set] * largest[set] <= LARGEST_NUMBER ? factors[set] : 1;
  });
}

/** Undefined if no set of variables needs a factor, or can have one. */
export function inWholeUnits(program: Program): Reformulation | undefined {
  const { integer, cost, min, max } = program;
  if (!integer?.includes(0)) return undefined;
  const factors = findFactors(program, integer);
  if (factors.every((factor) => factor === 1)) return undefined;
  const rewritten = rowsOf(program).map((row): MasterRow => {
    const { index, value } = row;
    const place = index.findIndex((j) => factors[j] > 1);
    if (place < 0) return row;
    const multiplier = factors[index[place]] / Math.abs(value[place]);
    const whole = (a: number): number => Math.round(a * multiplier);
    const scaled = value.map((a, k) => (integer[index[k]] ? whole(a) : Math.sign(a)));
    return { index, value: scaled, min: whole(row.min), max: whole(row.max) };
  });
  const inUnits = (bound: number, j: number): number => (factors[j] > 1 ? Math.round(bound * factors[j]) : bound);
  const columns = { cost: cost.map((c, j) => c / factors[j]), min: min.map(inUnits), max: max.map(inUnits) };
  return {
    program: { ...withRows({ ...program, ...columns }, rewritten), integer },
    columns: indices(factors.length),
    factors,
    restore: (x) => x.map((value, j) => value / factors[j]),
  };
}
