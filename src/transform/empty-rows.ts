// A model whose rows are mostly empty would cost memory and time for each of them in every step, presolve included.
import { type Answer, BASIC } from "../model/answer";
import type { Program } from "../model/program";
import { indices } from "../structures/arrays";
import { Restrictor } from "./restrict";

/** Below this many rows, presolve drops the empty ones in no time. */
const MANY_ROWS = 100_000;

/** The rows that say something: those with an entry, and those that 0 does not satisfy. */
function rowsInUse({ matrix, rowMin, rowMax }: Program): number[] {
  const used = new Uint8Array(matrix.rows);
  for (let p = 0; p < matrix.start[matrix.cols]; p++) used[matrix.index[p]] = 1;
  const rows: number[] = [];
  for (let i = 0; i < used.length; i++) if (used[i] || rowMin[i] > 0 || rowMax[i] < 0) rows.push(i);
  return rows;
}

/** Solves the program, without its empty rows if it has a great many. Those have no multiplier, and are basic. */
export function withoutEmptyRows(program: Program, solve: (program: Program) => Answer): Answer {
  const { rows, cols, start } = program.matrix;
  if (rows < MANY_ROWS || 2 * start[cols] > rows) return solve(program);
  const kept = rowsInUse(program);
  const answer = solve({ ...program, ...new Restrictor(program).program(kept, indices(cols), program.offset) });
  const spread = <T extends Float64Array | Uint8Array>(values: T, whole: T, first: number): T => {
    whole.set(values.subarray(0, first));
    for (let k = 0; k < kept.length; k++) whole[first + kept[k]] = values[first + k];
    return whole;
  };
  const { status, y, basis, certificate } = answer;
  return {
    ...answer,
    y: y && spread(y, new Float64Array(rows), 0),
    basis: basis && spread(basis, new Uint8Array(cols + rows).fill(BASIC), cols),
    certificate: certificate && status === "infeasible" ? spread(certificate, new Float64Array(rows), 0) : certificate,
  };
}
