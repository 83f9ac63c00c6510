// Bounds that the rows imply: in Σ aⱼxⱼ ≤ b, no term exceeds b less the least that the others can be.
import type { Region } from "../cuts/region";
import type { Program, SparseMatrix } from "../model/program";

/** Sweeps over the rows, forwards and backwards in turn, so that a chain is followed whichever way it is written. */
const MOST_SWEEPS = 20;
/** A bound moves only by more than this share of its size, so that a cycle of rows cannot move it for ever. */
const LEAST_GAIN = 0.05;
/** It is moved outwards again by this share of the row's terms, which is far more than their rounding errors. */
const SAFETY = 1e-9;

/** Tightens the box by sign·(row i) ≤ sign·limit, and says whether a bound moved. */
function tighten(program: Program, byRow: SparseMatrix, i: number, sign: number, limit: number, box: Region): boolean {
  const { start, index, value } = byRow;
  const leastOf = (p: number): number => sign * value[p] * (sign * value[p] > 0 ? box.min : box.max)[index[p]];
  let room = sign * limit;
  let size = Math.abs(limit);
  let unbounded = -1;
  for (let p = start[i]; p < start[i + 1]; p++) {
    const least = leastOf(p);
    if (least > -Infinity) {
      room -= least;
      size += Math.abs(least);
    } else if (unbounded < 0) unbounded = p;
    else return false;
  }
  let moved = false;
  for (let p = start[i]; p < start[i + 1]; p++) {
    if (unbounded >= 0 && p !== unbounded) continue;
    const j = index[p];
    const side = Math.sign(sign * value[p]);
    const reach = (room + (unbounded < 0 ? leastOf(p) : 0) + SAFETY * size) / Math.abs(value[p]);
    const bound = program.integer?.[j] ? Math.floor(reach) : reach;
    const bounds = side > 0 ? box.max : box.min;
    if (!(bound + LEAST_GAIN * Math.abs(bound) < side * bounds[j])) continue;
    bounds[j] = side * bound;
    moved = true;
  }
  return moved;
}

/** A box that holds every feasible point of a program. `byRow` is the transpose of its matrix. */
export function impliedBounds(program: Program, byRow: SparseMatrix): Region {
  const { rowMin, rowMax } = program;
  const box = { min: program.min.slice(), max: program.max.slice() };
  for (let sweep = 0, moved = true; moved && sweep < MOST_SWEEPS; sweep++) {
    moved = false;
    for (let k = 0; k < rowMin.length; k++) {
      const i = sweep % 2 === 0 ? k : rowMin.length - 1 - k;
      if (rowMax[i] < Infinity && tighten(program, byRow, i, 1, rowMax[i], box)) moved = true;
      if (rowMin[i] > -Infinity && tighten(program, byRow, i, -1, rowMin[i], box)) moved = true;
    }
    // In an empty box, further sweeps would only drive the bounds apart.
    if (box.min.some((min, j) => min > box.max[j])) break;
  }
  return box;
}
