// A coefficient that only switches a row off need be no larger than the row can ever be violated. People write 1e9
// there, which leaves the relaxation weak and its arithmetic coarse. Presolve shrinks it by the bounds. Here it shrinks
// further, by what propagation and the best solution so far imply.
import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";
import { withRows } from "../../vertex/restricted";
import type { Relaxation } from "../relaxation";
import { tightened } from "./coefficients";

/** An integer variable's coefficient is big at this many times the smallest in its row. */
const BIG = 1e5;
/** Tightening is worth a restart if it shrinks one by this factor. */
const WORTHWHILE = 100;

function hasBigCoefficient({ index, value, min, max }: MasterRow, integer: Program["integer"]): boolean {
  let least = Infinity;
  let most = 0;
  for (let k = 0; k < index.length; k++) {
    least = Math.min(least, Math.abs(value[k]));
    if (integer?.[index[k]]) most = Math.max(most, Math.abs(value[k]));
  }
  return most >= BIG * least && Number.isFinite(min) !== Number.isFinite(max);
}

/** The numbers of the one-sided rows that have a big coefficient. */
export function bigRows({ modelRows, program }: Relaxation): number[] {
  return modelRows.flatMap((row, i) => (hasBigCoefficient(row, program.integer) ? [i] : []));
}

/** At a propagated root: a program with every point of the domain and no new one, if these rows shrink by much. */
export function withSmallerCoefficients(relaxation: Relaxation, big: readonly number[]): Program | undefined {
  const program = relaxation.restricted();
  const { integer } = program;
  const [min, max] = [0, 1].map((side) => relaxation.bounds.filter((_, k) => k % 2 === side));
  const rows = [...relaxation.modelRows];
  let isWorthwhile = false;
  for (const i of big) {
    const { value } = rows[i];
    rows[i] = tightened(rows[i], { min, max, integer }) ?? rows[i];
    isWorthwhile ||= rows[i].value.some((a, k) => value[k] / a >= WORTHWHILE);
  }
  return isWorthwhile ? { ...withRows(program, rows), integer } : undefined;
}
