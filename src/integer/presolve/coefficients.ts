// Coefficient tightening: an integer variable needs no coefficient above the most by which its row can be violated
// (Savelsbergh, 1994). The row then has the same integer points, and a tighter relaxation.
import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";
import { ROUNDING, writingError } from "../../model/tolerance";
import { CompensatedSum } from "../../numeric/compensated";
import { largest } from "../../numeric/numbers";
import { type Editable, leastActivity, limitOf, type Rule } from "./rule";

type Bounded = Pick<Program, "min" | "max" | "integer">;

/** The share of its terms by which an implied bound is widened. */
const IMPLIED_ERROR = 1e-11;

/** A one-sided row with smaller coefficients, or undefined. The bounds of the integer variables must be enforced. */
export function tightened(row: MasterRow, bounds: Bounded): MasterRow | undefined {
  const { index, value } = row;
  const sign = row.max < Infinity ? 1 : -1;
  const limit = limitOf(row, sign);
  if (limitOf(row, -sign) < Infinity || !(-leastActivity(row, -sign, bounds) - limit < largest(value)))
    return undefined;
  const highest = value.map((a, k) => (sign * a > 0 ? bounds.max : bounds.min)[index[k]]);
  const violation = new CompensatedSum(-limit);
  let error = writingError(limit);
  for (const [k, a] of value.entries()) {
    violation.addProduct(sign * a, highest[k]);
    error += (writingError(a) + writingError(highest[k]) * Math.abs(a / (highest[k] || 1))) * Math.abs(highest[k]);
  }
  // Any larger number is valid too, and a whole one keeps whole rows exact.
  const excess = Math.ceil(
    error === 0 ? violation.value : violation.value + ROUNDING * Math.abs(violation.value) + error,
  );
  const shrinks = (a: number, k: number): boolean => Boolean(bounds.integer?.[index[k]]) && Math.abs(a) > excess;
  if (!(excess > 0 && value.some(shrinks))) return undefined;
  const lower = new CompensatedSum(limit);
  let lost = 0;
  const smaller = value.map((a, k) => {
    if (!shrinks(a, k)) return a;
    lower.addProduct(-sign * a, highest[k]);
    lower.addProduct(sign * Math.sign(a) * excess, highest[k]);
    if (highest[k] !== 0) lost += writingError(a) * Math.abs(highest[k]) + writingError(limit);
    return Math.sign(a) * excess;
  });
  return { ...row, value: smaller, [sign > 0 ? "max" : "min"]: sign * (lower.value + lost) + 0 };
}

/** The bounds, with those of the continuous variables as tight as one pass over the rows makes them. */
function impliedBounds({ rows, integer, ...own }: Editable): Bounded {
  const bounds = { min: own.min.slice(), max: own.max.slice(), integer };
  for (const row of integer.includes(0) ? rows : []) {
    for (const sign of [1, -1]) {
      const limit = limitOf(row, sign);
      const least = leastActivity(row, sign, bounds);
      if (!(limit - least < Infinity && limit >= least)) continue;
      const base = row.value.map((a, k) => (sign * a > 0 ? bounds.min : bounds.max)[row.index[k]]);
      const size = base.reduce((sum, x, k) => sum + Math.abs(x * row.value[k]), Math.abs(limit));
      for (let k = 0; k < base.length; k++) {
        const j = row.index[k];
        const far = base[k] + (limit - least + IMPLIED_ERROR * size) / (sign * row.value[k]);
        if (integer[j]) continue;
        if (sign * row.value[k] > 0) bounds.max[j] = Math.min(bounds.max[j], far);
        else bounds.min[j] = Math.max(bounds.min[j], far);
      }
    }
  }
  return bounds;
}

export const coefficientTightening: Rule = {
  name: "coefficient tightening",
  apply(program) {
    const bounds = impliedBounds(program);
    let changed = false;
    for (const [i, row] of program.rows.entries()) {
      program.rows[i] = tightened(row, bounds) ?? row;
      changed ||= program.rows[i] !== row;
    }
    return changed;
  },
};
