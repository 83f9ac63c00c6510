import type { MasterRow } from "../cuts/cut";
import type { Program } from "../model/program";
import { ROUNDING } from "../model/tolerance";

/** Passes over the rows. The second uses the bounds that the first has found. */
const ROUNDS = 2;

/** Bounds that every feasible point keeps: the program's own, narrowed by what each row leaves for each variable. */
export function impliedBox(program: Program, rows: readonly MasterRow[]): Pick<Program, "min" | "max"> {
  const [min, max] = [program.min.slice(), program.max.slice()];
  // For sign·(a·x) ≤ limit, each term may rise above its least by the room that is left when all are least.
  const narrow = ({ index, value }: MasterRow, sign: number, limit: number): void => {
    const least = value.map((a, k) => sign * a * (sign * a > 0 ? min[index[k]] : max[index[k]]));
    const room = least.reduce(
      (left, term) => left - term + ROUNDING * Math.abs(term),
      limit + ROUNDING * Math.abs(limit),
    );
    if (!Number.isFinite(room)) return;
    for (const [k, j] of index.entries()) {
      const a = sign * value[k];
      if (a > 0) max[j] = Math.min(max[j], min[j] + room / a);
      else min[j] = Math.max(min[j], max[j] + room / a);
    }
  };
  for (let round = 0; round < ROUNDS; round++) {
    for (const row of rows) {
      narrow(row, 1, row.max);
      narrow(row, -1, -row.min);
    }
  }
  return { min, max };
}
