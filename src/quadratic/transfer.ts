import type { Run } from "../coroutine/run";
import { Formulation } from "../hsd/formulation";
import { MemoryError } from "../input/errors";
import { putLp, putMatrix } from "../kernel/transfer";
import type { Program, SparseMatrix } from "../model/program";

/** The program in the kernel, analysed as it stands, since its dual has no place for a quadratic term. */
export function formulate({ workspace, monitor }: Run, program: Program): Formulation {
  const { cols } = program.matrix;
  // Even where nothing is left of the term, it is what makes the kernel mark the active limits.
  const hessian: SparseMatrix = program.hessian ?? {
    rows: cols,
    cols,
    start: new Int32Array(cols + 1),
    index: new Int32Array(0),
    value: new Float64Array(0),
  };
  const lp = putLp(workspace, program);
  workspace.kernel.lpSetQuadratic(lp, putMatrix(workspace, hessian));
  const formulation = workspace.within(monitor.remaining, () => new Formulation(workspace, lp, false));
  if (formulation.fitsInMemory) return formulation;
  throw new MemoryError(
    formulation.bytes,
    "A dense covariance can be written with factors, as further variables and rows.",
  );
}
