import type { MasterRow } from "../../cuts/cut";
import { indices } from "../../structures/arrays";
import { projection } from "../added-rows";
import type { Reduction, Reformulation } from "../reformulate/reformulation";
import type { SearchProblem } from "./problem";
import type { Pseudocosts } from "./pseudocosts";

/** What a search hands to its restart, or to the search of a neighbourhood. */
export interface WarmStart {
  /** The searched reformulation, with the domain's bounds. */
  readonly reformulation: Reformulation;
  readonly cuts: readonly MasterRow[];
  readonly basis?: Uint8Array | undefined;
  readonly pseudocosts?: Pseudocosts;
}

export function warmStartOf(
  { relaxation, reformulation, pseudocosts }: SearchProblem,
  program = relaxation.restricted(),
): WarmStart {
  const basis = relaxation.isWarm ? relaxation.basis : undefined;
  return { reformulation: { ...reformulation, program }, cuts: relaxation.activeCuts(), basis, pseudocosts };
}

/** Gives a reduced program the cuts, the basis and the pseudocosts of the one that it came from. */
export function applyWarmStart(
  problem: SearchProblem,
  reduction: Reduction,
  { reformulation, cuts, basis, pseudocosts }: WarmStart,
): void {
  const { min, max, matrix } = reformulation.program;
  const { columns, rows } = reduction;
  const carried = cuts.map(projection(columns, min, max));
  const useful = indices(cuts.length).filter((c) => {
    const { index, min, max } = carried[c];
    return index.length > 0 && (min > -Infinity || max < Infinity);
  });
  problem.relaxation.addCuts(
    Array.from(useful, (c) => carried[c]),
    true,
  );
  if (pseudocosts) problem.pseudocosts.inherit(pseudocosts, columns);
  if (basis === undefined) return;
  const statuses = new Uint8Array(columns.length + rows.length + useful.length);
  let next = 0;
  for (const j of columns) statuses[next++] = basis[j];
  for (const i of rows) statuses[next++] = basis[matrix.cols + i];
  for (const c of useful) statuses[next++] = basis[matrix.cols + matrix.rows + c];
  problem.relaxation.basis = statuses;
}
