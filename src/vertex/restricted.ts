// Masters written out as programs, for the simplex and for the proofs.

import type { Run } from "../coroutine/run";
import { type Halfspace, type MasterRow, VIOLATION } from "../cuts/cut";
import { matrixOf } from "../cuts/entries";
import type { Region } from "../cuts/region";
import { withInterior } from "../hsd/interior";
import { getSolution, putLp } from "../kernel/transfer";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { transpose } from "../model/sparse";
import { SimplexSolver } from "../simplex/solver";

export function openSimplex({ workspace, tolerance }: Run, program: Program): SimplexSolver {
  const solver = new SimplexSolver(workspace, putLp(workspace, program));
  const feasibility = Math.min(VIOLATION, tolerance);
  solver.setTolerance(feasibility);
  return solver;
}

export function rowsOf({ matrix, rowMin, rowMax }: Program): MasterRow[] {
  const { start, index, value } = transpose(matrix);
  return Array.from(rowMin, (min, i) => ({
    index: index.subarray(start[i], start[i + 1]),
    value: value.subarray(start[i], start[i + 1]),
    min,
    max: rowMax[i],
  }));
}

export function withRows(base: Pick<Program, "cost" | "offset" | "min" | "max">, rows: readonly MasterRow[]): Program {
  const { cost, offset, min, max } = base;
  return {
    cost,
    offset,
    min,
    max,
    matrix: transpose(matrixOf(cost.length, rows)),
    rowMin: Float64Array.from(rows, (row) => row.min),
    rowMax: Float64Array.from(rows, (row) => row.max),
  };
}

/** Looks for a point of the region that satisfies the cuts. "optimal" has one, and "infeasible" a certificate. */
export function intersect(run: Run, { min, max }: Region, cuts: readonly Halfspace<unknown>[]): Answer {
  const program = withRows(
    { cost: new Float64Array(min.length), offset: 0, min, max },
    cuts.map((cut) => cut.toRow()),
  );
  const solver = openSimplex(run, program);
  const answer = solver.prove(program, VIOLATION, run.monitor.nested());
  solver.release();
  return answer;
}

/** The interior method's multipliers, as near to optimal as it gets. They are not checked. */
export function centralDuals({ workspace, monitor }: Run, program: Program): Float64Array {
  return withInterior(workspace, program, monitor.nested(), (solver, formulation) => {
    solver.run(Number.EPSILON);
    return getSolution(workspace, formulation.restore(solver.solution())).y;
  });
}
