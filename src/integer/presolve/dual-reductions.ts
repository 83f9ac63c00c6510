// Reductions that discard feasible points for the sake of others that are no worse (Gamrath and others, 2015).
import { type Editable, isWholeRow, leastActivity, limitOf, type Rule } from "./rule";

/** The search for dominated columns may visit this many entries on any model. */
const LEAST_VISITS = 1e6;
/** It may visit this many more for each entry of the matrix, so that its cost stays linear. */
const VISITS_PER_ENTRY = 30;
/** A longer row is not made an equation, since substituting it would fill the matrix. */
const LONGEST_EQUATION = 10;

/**
 * An integer variable that only one row keeps from its cheaper bound goes as far as that row lets it. If its
 * coefficient is ±1 in a row of whole numbers, and its own bound never stops it first, the row is an equation.
 */
function substitute(program: Editable): boolean {
  const { rows, matrix, cost, min, max, integer } = program;
  let changed = false;
  for (let j = 0; j < matrix.cols; j++) {
    for (const direction of integer[j] && min[j] < max[j] ? [1, -1] : []) {
      let only = -1;
      let locks = direction * cost[j] > 0 ? 2 : 0;
      for (let p = matrix.start[j]; p < matrix.start[j + 1] && locks < 2; p++) {
        if (limitOf(rows[matrix.index[p]], direction * matrix.value[p]) === Infinity) continue;
        only = p;
        locks++;
      }
      if (locks !== 1 || Math.abs(matrix.value[only]) !== 1) continue;
      const row = rows[matrix.index[only]];
      const sign = direction * matrix.value[only];
      const limit = limitOf(row, sign);
      if (
        row.min >= row.max ||
        row.index.length > LONGEST_EQUATION ||
        !Number.isInteger(limit) ||
        !isWholeRow(row, program)
      )
        continue;
      if (!(limit - leastActivity(row, sign, program) <= max[j] - min[j] && max[j] - min[j] < Infinity)) continue;
      rows[matrix.index[only]] = { ...row, min: sign * limit + 0, max: sign * limit + 0 };
      changed = true;
    }
  }
  return changed;
}

/**
 * Column j dominates column k if moving a unit from k to j costs nothing and harms no row. Then some optimum has j at
 * its max or k at its min. So k goes to its min if j at its max leaves it no room, or leaves it nothing to do.
 */
function dominate(program: Editable): boolean {
  const { rows, matrix, cost, min, max, integer } = program;
  const { start, index, value } = matrix;
  const whole = rows.map((row) => isWholeRow(row, program));
  // For each row, by how much it and its negative can rise from their least. NaN where that would not be exact.
  const slack = [1, -1].map((sign) =>
    rows.map((row, i) => (whole[i] ? limitOf(row, sign) - leastActivity(row, sign, program) : Number.NaN)),
  );
  const slackOf = (i: number, a: number): number => slack[a > 0 ? 0 : 1][i];
  const own = new Float64Array(rows.length);
  let visits = LEAST_VISITS + VISITS_PER_ENTRY * start[matrix.cols];
  /** The rows of column k, which is spread out in `own`, that lowering it can violate. */
  let needed = 0;

  function replaces(j: number, k: number): boolean {
    const range = max[j] - min[j];
    let hasNoRoom = max[j] === Infinity;
    let isIdle = cost[k] >= 0;
    let met = 0;
    for (let p = start[j]; p < start[j + 1]; p++, visits--) {
      const [i, a, b] = [index[p], value[p], own[index[p]]];
      if (a !== b && limitOf(rows[i], a - b) < Infinity) return false;
      hasNoRoom ||= a * b > 0 && Math.abs(a) * range + Math.abs(b) > slackOf(i, a);
      if (b === 0 || limitOf(rows[i], -b) === Infinity) continue;
      met++;
      isIdle &&= Math.abs(a) * range + leastOf(i, b) >= -limitOf(rows[i], -b);
    }
    return met === needed && (hasNoRoom || isIdle);
  }
  const least = [1, -1].map((sign) =>
    rows.map((row, i) => (whole[i] ? leastActivity(row, sign, program) : Number.NaN)),
  );
  const leastOf = (i: number, a: number): number => least[a > 0 ? 0 : 1][i];

  let changed = false;
  for (let k = 0; k < matrix.cols && visits > 0; k++) {
    if (!integer[k] || min[k] === -Infinity || min[k] === max[k]) continue;
    // A column that dominates k must be in each row that needs k. Without such a row, any row is a guess.
    let shortest: Int32Array | undefined;
    needed = 0;
    for (let p = start[k]; p < start[k + 1]; p++) {
      const row = rows[index[p]];
      const isNeeded = limitOf(row, -value[p]) < Infinity;
      own[index[p]] = value[p];
      if (isNeeded) needed++;
      if (isNeeded ? needed === 1 || row.index.length < (shortest?.length ?? 0) : !shortest) shortest = row.index;
    }
    visits -= shortest?.length ?? 0;
    if (shortest?.some((j) => cost[j] <= cost[k] && j !== k && integer[j] && min[j] < max[j] && replaces(j, k))) {
      max[k] = min[k];
      changed = true;
    }
    for (let p = start[k]; p < start[k + 1]; p++) own[index[p]] = 0;
  }
  return changed;
}

export const dualSubstitution: Rule = { name: "dual substitution", apply: substitute };
export const dominatedColumns: Rule = { name: "dominated columns", isCostly: true, apply: dominate };
