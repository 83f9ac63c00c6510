// The written model with the oracle's cuts as further rows, and a column for each term of its function.

import { type MasterRow, splitEqualities } from "../cuts/cut";
import type { Program, SparseMatrix } from "../model/program";
import { MatrixBuilder } from "../model/sparse";
import { type ConvexCut, type ConvexModel, isConstraint } from "../oracles/convex/model";

type Known = Pick<ConvexModel<unknown, unknown, MasterRow>, "problem" | "dimension" | "terms" | "linearMaster">;

/** A row for each inequality, and one for both sides of an equality. */
export function asRows<Row>(cuts: readonly ConvexCut<Row>[]): (MasterRow & { readonly cut: ConvexCut<Row> })[] {
  const { sides, others } = splitEqualities(cuts);
  const equalities = sides.map((cut) => ({
    ...cut.toRow(),
    min: cut.sign * cut.limit,
    max: cut.sign * cut.limit,
    cut,
  }));
  return [...equalities, ...others.map((cut) => ({ ...cut.toRow(), cut }))];
}

/** H + ridge·I on x, and nothing on z. */
function paddedHessian({ problem: { hessian }, dimension, terms }: Known, ridge: number): SparseMatrix | undefined {
  if (!hessian && ridge === 0) return undefined;
  const padded = new MatrixBuilder();
  for (let j = 0; j < dimension + terms; j++) {
    let diagonal = j < dimension ? ridge : 0;
    for (let p = hessian?.start[j] ?? 0; hessian && j < dimension && p < hessian.start[j + 1]; p++) {
      if (hessian.index[p] === j) diagonal += hessian.value[p];
      else padded.add(hessian.index[p], hessian.value[p]);
    }
    padded.add(j, diagonal);
    padded.endColumn();
  }
  return padded.build(dimension + terms);
}

/** Minimises the written objective plus Σ z. With `proximal`, ‖x − centre‖²/2t is added to that. */
export function masterProgram(
  model: Known,
  rows: readonly MasterRow[],
  proximal?: { readonly centre: Float64Array; readonly t: number },
): Program {
  const linear = model.linearMaster(rows);
  const { cost } = linear;
  let { offset } = linear;
  proximal?.centre.forEach((value, j) => {
    cost[j] -= value / proximal.t;
    offset += (value * value) / (2 * proximal.t);
  });
  return { ...linear, offset, hessian: paddedHessian(model, proximal ? 1 / proximal.t : 0) };
}

/** Takes every constraint out of the pool and into use. */
export function recallConstraints(model: ConvexModel<unknown, unknown, MasterRow>): void {
  model.cuts = model.cuts.concat(model.pool.recall(model.problem.start, isConstraint, Infinity));
}
