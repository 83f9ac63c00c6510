// Switches as an integer program.
//
// 1. Each becomes conditional rows: min ≤ a·x ≤ max unless a binary s is 1. A semi-continuous variable and a member of
//    a set have the row x = 0.
// 2. A side becomes a·x − M·s ≤ max, where M is the most by which it can be exceeded within the implied bounds. With
//    s = 0 that is the user's row to the last digit, which a·x + M·z ≤ max + M would not be.
// 3. A side without such an M is left out. switched.ts branches on its binary if a solution breaks it.

import type { Region } from "../cuts/region";
import type { Program, SparseMatrix } from "../model/program";
import { multiply, transpose } from "../model/sparse";
import { FAR, ROUNDING } from "../model/tolerance";
import { indices } from "../structures/arrays";
import { Enlargement } from "../transform/enlarge";
import { type Switches, withOwnLimits } from "../transform/switches";
import { impliedBounds } from "./implied-bounds";

/** Any larger M is valid too, and a tiny one would only spoil the scaling. */
const LEAST_M = 1e-3;

/** A row that has these limits unless the binary in column `unless` is 1. */
interface Conditional {
  readonly row: number;
  readonly unless: number;
  readonly min: number;
  readonly max: number;
}

/** Binaries that a branch has fixed. */
export type Fixings = readonly (readonly [column: number, value: number])[];

function addConditionals(larger: Enlargement, { semicontinuous, sos, indicators }: Switches): Conditional[] {
  const conditionals: Conditional[] = [];
  const binary = (): number => larger.column(1, 1);
  const zeroUnless = (column: number, unless = binary()): number => {
    conditionals.push({ row: larger.row(-Infinity, Infinity, [column], [1]), unless, min: 0, max: 0 });
    return unless;
  };
  for (const { column, min, max } of semicontinuous) {
    if (min > 0) larger.row(0, Infinity, [column, zeroUnless(column)], [1, -min]);
    else if (max < 0) larger.row(-Infinity, 0, [column, zeroUnless(column)], [1, -max]);
  }
  for (const { type, columns } of sos) {
    if (columns.length <= type) continue;
    // One binary for each window of `type` neighbours. A member is on when a window that holds it is.
    const windows = columns.slice(type - 1).map(binary);
    larger.row(1, 1, windows, new Float64Array(windows.length).fill(1));
    for (const [k, column] of columns.entries()) {
      const holders = windows.slice(Math.max(k + 1 - type, 0), k + 1);
      if (holders.length === 1) zeroUnless(column, holders[0]);
      else larger.row(0, 0, [...holders, zeroUnless(column)], [1, 1, -1]);
    }
  }
  const complements = new Map<number, number>();
  for (const { row, column, value, min, max } of indicators) {
    if (value === 1 && !complements.has(column)) {
      const complement = binary();
      complements.set(column, complement);
      larger.row(1, 1, [column, complement], [1, 1]);
    }
    conditionals.push({ row, unless: (value === 1 && complements.get(column)) || column, min, max });
  }
  return conditionals;
}

export class BigM {
  /** The program with the binaries, the conditional rows without their limits, and last the costs as a row. */
  private readonly base: Program;
  private readonly byRow: SparseMatrix;
  private readonly conditionals: readonly Conditional[];

  constructor(program: Program, switches: Switches) {
    const larger = new Enlargement(program);
    this.conditionals = addConditionals(larger, switches);
    larger.row(-Infinity, Infinity, indices(program.cost.length), program.cost);
    this.base = larger.build();
    this.byRow = transpose(this.base.matrix);
  }

  /** A program with every point of a branch that is below the cutoff, and how many sides it had to leave out. */
  formulate(fixings: Fixings, cutoff: number): { program: Program; leftOut: number } {
    const { byRow } = this;
    const branch = withOwnLimits(this.base);
    for (const [column, value] of fixings) branch.min[column] = branch.max[column] = value;
    for (const { row, unless, min, max } of this.conditionals) {
      if (branch.max[unless] < 1) [branch.rowMin[row], branch.rowMax[row]] = [min, max];
    }
    // A convex quadratic term is never negative, so the costs alone are below the cutoff too.
    const slack = ROUNDING * (Math.abs(cutoff) + Math.abs(branch.offset));
    const rowMax = branch.rowMax.slice().fill(cutoff - branch.offset + slack, -1);
    const box = impliedBounds({ ...branch, rowMax }, byRow);
    const larger = new Enlargement(branch);
    let leftOut = 0;
    for (const { row, unless, min, max } of this.conditionals) {
      if (branch.max[unless] < 1 || branch.min[unless] > 0) continue;
      const [index, value] = [byRow.index, byRow.value].map((all) =>
        all.subarray(byRow.start[row], byRow.start[row + 1]),
      );
      for (const sign of [1, -1]) {
        const limit = sign > 0 ? max : min;
        const excess = Number.isFinite(limit) ? largestExcess(index, value, sign, limit, box) : 0;
        if (excess >= FAR) leftOut++;
        else if (excess > 0) {
          const side = larger.row(sign > 0 ? -Infinity : min, sign > 0 ? max : Infinity, index, value);
          larger.entry(side, unless, -sign * Math.max(excess, LEAST_M));
        }
      }
    }
    return { program: larger.build(), leftOut };
  }

  /** The binary, not yet fixed, whose row a point or a ray from it breaks the most. */
  mostBroken({ min, max }: Region, x: Float64Array, ray?: Float64Array): number | undefined {
    const { matrix } = this.base;
    const [activities, rises] = [multiply(matrix, x), ray && multiply(matrix, ray)];
    let worst: number | undefined;
    let most = 0;
    for (const { row, unless, ...limits } of this.conditionals) {
      if (x[unless] !== 0 || max[unless] < 1 || min[unless] > 0) continue;
      const rise = rises?.[row] ?? 0;
      const outwards = Number.isFinite(rise > 0 ? limits.max : limits.min) ? Math.abs(rise) : 0;
      const miss = Math.max(limits.min - activities[row], activities[row] - limits.max, outwards);
      if (miss > most) [worst, most] = [unless, miss];
    }
    return worst;
  }
}

/** The most that sign·(a·x − limit) can be in a box, rounded up unless whole numbers make it exact. */
function largestExcess(index: ArrayLike<number>, value: ArrayLike<number>, sign: number, limit: number, box: Region) {
  let excess = -sign * limit;
  let size = Math.abs(limit);
  let isExact = Number.isInteger(limit);
  for (let k = 0; k < index.length; k++) {
    const bound = (sign * value[k] > 0 ? box.max : box.min)[index[k]];
    excess += sign * value[k] * bound;
    size += Math.abs(value[k] * bound);
    isExact &&= Number.isInteger(value[k]) && Number.isInteger(bound);
  }
  return isExact && Number.isSafeInteger(size) ? excess : excess + ROUNDING * index.length * size;
}
