import type { MasterRow } from "../cutting/cut";
import type { Pseudocosts } from "./pseudocosts";
import { projection } from "./rows";
import { indices, type Reduction, type Stage } from "./stage";
import type { Subproblem } from "./subproblem";

/** What a search hands to its restart, or to the search of a neighbourhood. */
export interface Legacy {
  /** The searched stage, with the domain's bounds. */
  readonly stage: Stage;
  readonly cuts: readonly MasterRow[];
  readonly basis?: Uint8Array | undefined;
  readonly costs?: Pseudocosts;
}

export function legacyOf({ relaxation, stage, costs }: Subproblem): Legacy {
  const basis = relaxation.isWarm ? relaxation.basis : undefined;
  return { stage: { ...stage, program: relaxation.restricted() }, cuts: relaxation.activeCuts(), basis, costs };
}

/** Gives a reduced program the cuts, the basis and the pseudocosts of the one that it came from. */
export function inherit(problem: Subproblem, reduction: Reduction, { stage, cuts, basis, costs }: Legacy): void {
  const { min, max, matrix } = stage.program;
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
  if (costs) problem.costs.inherit(costs, columns);
  if (basis === undefined) return;
  const statuses = new Uint8Array(columns.length + rows.length + useful.length);
  let next = 0;
  for (const j of columns) statuses[next++] = basis[j];
  for (const i of rows) statuses[next++] = basis[matrix.cols + i];
  for (const c of useful) statuses[next++] = basis[matrix.cols + matrix.rows + c];
  problem.relaxation.basis = statuses;
}
