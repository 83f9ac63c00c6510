import type { MasterRow } from "../cuts/cut";
import type { Program } from "../model/program";
import { REPRESENTATION } from "../model/tolerance";
import { rowsOf, withRows } from "../vertex/restricted";

/** The program with these rows after its own. */
export function withMoreRows(program: Program, rows: readonly MasterRow[]): Program {
  return rows.length === 0
    ? program
    : { ...withRows(program, [...rowsOf(program), ...rows]), integer: program.integer };
}

/** limit − a·x, moved outwards by its rounding error unless whole numbers make it exact. */
function shifted(limit: number, a: number, x: number, outwards: number): number {
  const size = Math.abs(limit) + Math.abs(a * x);
  const isExact = x === 0 || size === Infinity || [limit, a, x, size].every(Number.isSafeInteger);
  return limit - a * x + (isExact ? 0 : outwards * REPRESENTATION * size);
}

/** Restates rows for a program that has only the `kept` columns, given that the others lie between `low` and `high`. */
export function projection(kept: Int32Array, low: Float64Array, high: Float64Array): (row: MasterRow) => MasterRow {
  const position = new Int32Array(low.length).fill(-1);
  for (let k = 0; k < kept.length; k++) position[kept[k]] = k;
  if (kept.length === low.length && kept.every((j, k) => j === k)) return (row) => row;
  return (row) => {
    let count = 0;
    for (let k = 0; k < row.index.length; k++) if (position[row.index[k]] >= 0) count++;
    const index = new Int32Array(count);
    const value = new Float64Array(count);
    let { min, max } = row;
    for (let k = 0, next = 0; k < row.index.length; k++) {
      const j = row.index[k];
      const a = row.value[k];
      if (position[j] >= 0) {
        index[next] = position[j];
        value[next++] = a;
      } else if (a !== 0) {
        min = shifted(min, a, a > 0 ? high[j] : low[j], -1);
        max = shifted(max, a, a > 0 ? low[j] : high[j], 1);
      }
    }
    return { index, value, min, max };
  };
}
