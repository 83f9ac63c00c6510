// Why a model is infeasible, in few enough limits for a person to read: an irreducible infeasible subsystem.
//
// 1. Keep only the limits that the Farkas certificate uses.
// 2. Deletion filter: drop each limit in turn and solve again from the last basis. If the rest is still proven
//    infeasible, the limit stays out, along with any others that the new certificate does not use.
//
// Chinneck and Dravnieks, "Locating minimal infeasible constraint sets in linear programs" (1991).

import { type CommonOptions, WRITTEN_TOLERANCE } from "../input/options";
import { putLp } from "../kernel/transfer";
import { withWorkspace } from "../kernel/workspace";
import { type Program, relaxed, withoutCosts } from "../model/program";
import { Monitor } from "../monitor/monitor";
import { provesInfeasible } from "../proof/certificates";
import { SimplexSolver } from "../simplex/solver";
import { Restrictor } from "../transform/restrict";

/** The search stops once its solves and pivots, times the size of the part that it searches, come to this. */
const WORK_LIMIT = 3e8;
/** An entry of Aᵀy below this share of its terms is taken for zero, so it needs no bound, if the proof then holds. */
const NOISE = 1e-9;

/** One side of a row, or one bound of a variable. */
export interface Limit {
  readonly index: number;
  readonly side: "min" | "max";
  readonly value: number;
}

/** Limits that no point meets all at once. */
export interface Conflict {
  readonly rows: Limit[];
  readonly bounds: Limit[];
  /** Whether it was shown that the rest can be met when any one of them is dropped. */
  readonly irreducible: boolean;
}

/** Narrows a proven Farkas vector down to a conflict: its support, and then a deletion filter on a warm simplex. */
export function findConflict(program: Program, certificate: Float64Array, options: CommonOptions = {}): Conflict {
  const crossedBounds = crossed(program.min, program.max);
  const crossedRow = crossedBounds.length > 0 ? [] : crossed(program.rowMin, program.rowMax);
  if (crossedBounds.length + crossedRow.length > 0)
    return { rows: crossedRow, bounds: crossedBounds, irreducible: true };

  const rows = [...certificate.keys()].filter((i) => certificate[i] !== 0);
  const { part, columns } = partOf(program, rows);
  keepSupport(
    part,
    Float64Array.from(rows, (i) => certificate[i]),
  );
  const irreducible = withWorkspace(options.backend, (workspace) =>
    filter(part, new SimplexSolver(workspace, putLp(workspace, part)), new Monitor(options).nested()),
  );
  return {
    rows: finiteLimits(part.rowMin, part.rowMax, rows),
    bounds: finiteLimits(part.min, part.max, columns),
    irreducible,
  };
}

function crossed(min: Float64Array, max: Float64Array): Limit[] {
  const index = min.findIndex((low, k) => low > max[k]);
  return index < 0 ? [] : finiteLimits([min[index]], [max[index]], [index]);
}

function finiteLimits(min: ArrayLike<number>, max: ArrayLike<number>, indices: number[]): Limit[] {
  return indices
    .flatMap((index, k): Limit[] => [
      { index, side: "min", value: min[k] },
      { index, side: "max", value: max[k] },
    ])
    .filter(({ value }) => Number.isFinite(value));
}

/** These rows and the columns in them, without costs. Its limits are its own, for the search to relax. */
function partOf(program: Program, rows: number[]): { part: Program; columns: number[] } {
  const { start, index } = program.matrix;
  const chosen = new Set(rows);
  const columns = [...program.cost.keys()].filter((j) =>
    index.subarray(start[j], start[j + 1]).some((i) => chosen.has(i)),
  );
  return { part: withoutCosts(new Restrictor(relaxed(program)).program(rows, columns)), columns };
}

/** Removes every limit that this proof does not rest on. */
function keepSupport(part: Program, y: Float64Array): void {
  const { rows, cols, start, index, value } = part.matrix;
  for (let i = 0; i < rows; i++) {
    if (y[i] <= 0) part.rowMin[i] = -Infinity;
    if (y[i] >= 0) part.rowMax[i] = Infinity;
  }
  const [min, max] = [part.min.slice(), part.max.slice()];
  for (let j = 0; j < cols; j++) {
    let sum = 0;
    let size = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      sum += value[p] * y[index[p]];
      size += Math.abs(value[p] * y[index[p]]);
    }
    if (sum >= -NOISE * size) min[j] = -Infinity;
    if (sum <= NOISE * size) max[j] = Infinity;
  }
  if (!provesInfeasible({ ...part, min, max }, y)) return;
  part.min.set(min);
  part.max.set(max);
}

/** Drops each limit in turn, for good if the rest are still proven to conflict. Says whether all left are needed. */
function filter(part: Program, solver: SimplexSolver, monitor: Monitor): boolean {
  const { rows, cols, start } = part.matrix;
  let solves = 0;
  const solve = (): string => {
    solves++;
    const { status, certificate } = solver.prove(part, WRITTEN_TOLERANCE, monitor);
    if (certificate) {
      keepSupport(part, certificate);
      solver.setAllLimits(part);
    }
    return status;
  };
  const families = [
    { min: part.rowMin, max: part.rowMax, send: solver.setRowLimits.bind(solver) },
    { min: part.min, max: part.max, send: solver.setBounds.bind(solver) },
  ];

  // A certificate from a basis is already sparse, which one from an interior point is not.
  solve();
  let irreducible = true;
  for (const { min, max, send } of families) {
    for (let k = 0; k < min.length; k++) {
      for (const limits of [min, max]) {
        const limit = limits[k];
        if (!Number.isFinite(limit)) continue;
        if (monitor.interruption() || (solves + monitor.pivots) * (start[cols] + rows) > WORK_LIMIT) return false;
        limits[k] = limits === min ? -Infinity : Infinity;
        send(k, min[k], max[k]);
        const status = solve();
        if (status === "infeasible") continue;
        irreducible &&= status === "optimal";
        limits[k] = limit;
        send(k, min[k], max[k]);
      }
    }
  }
  return irreducible;
}
