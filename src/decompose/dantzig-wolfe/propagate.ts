import type { Region } from "../../cutting/region";
import type { Program, SparseMatrix } from "../../model/program";

/** A bound must pass a whole number by this much before it is rounded beyond it. */
const MARGIN = 1e-6;
/** Integer variables without bounds could push each other for ever. */
const MOST_PASSES = 10;

/** Tightens by sign·(a·x) ≤ limit. −1 if that cannot hold, and otherwise the number of bounds moved. */
function tighten(
  { start, index, value }: SparseMatrix,
  row: number,
  sign: number,
  limit: number,
  integer: Program["integer"],
  { min, max }: Region,
): number {
  let slack = limit;
  let size = 1;
  for (let p = start[row]; p < start[row + 1]; p++) {
    const least = sign * value[p] * (sign * value[p] > 0 ? min[index[p]] : max[index[p]]);
    slack -= least;
    size += Math.abs(least);
  }
  if (slack === Infinity) return 0;
  slack += MARGIN * size;
  if (slack < 0) return -1;
  let moved = 0;
  for (let p = start[row]; p < start[row + 1]; p++) {
    const j = index[p];
    const steps = Math.floor(slack / Math.abs(value[p]) + MARGIN);
    if (!integer?.[j] || steps >= max[j] - min[j]) continue;
    if (sign * value[p] > 0) max[j] = min[j] + steps;
    else min[j] = max[j] - steps;
    moved++;
  }
  return moved;
}

/** Tightens the whole-number bounds of integer variables by these rows. False if no point is left. */
export function propagate(program: Program, byRow: SparseMatrix, rows: readonly number[], bounds: Region): boolean {
  const { rowMin, rowMax, integer } = program;
  for (let pass = 0, moved = 1; moved > 0 && pass < MOST_PASSES; pass++) {
    moved = 0;
    for (const row of rows) {
      const below = tighten(byRow, row, 1, rowMax[row], integer, bounds);
      const above = tighten(byRow, row, -1, -rowMin[row], integer, bounds);
      if (below < 0 || above < 0) return false;
      moved += below + above;
    }
  }
  return true;
}
