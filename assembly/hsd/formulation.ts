import { Lp, Solution } from "../model/lp";
import { NormalPlan, planNormal } from "../normal/fixed";
import { withoutDependentRows } from "../normal/independent";
import { Mirrors } from "../normal/mirrors";
import { SparsePlan, SparseSystem } from "../normal/sparse-system";
import { NormalSystem } from "../normal/system";
import { greater, newI32 } from "../platform";
import { DualProgram } from "./dual";
import { Embedding } from "./embedding";
import { StandardForm } from "./standard-form";

/** An iteration makes about this many solves beside its factorisation. */
const SOLVES: f64 = 4;
/** Nanoseconds of vector work for each column in one iteration. */
const COLUMN_TIME: f64 = 30;

/** One way to put an Lp to the interior point method, analysed but not yet paid for: as it is, or through its dual. */
export class Formulation {
  dual: DualProgram | null;
  form: StandardForm;
  plan: NormalPlan;
  private mirrors: Mirrors;
  private built: NormalSystem | null = null;

  constructor(lp: Lp, throughDual: bool) {
    const dual = throughDual ? new DualProgram(lp) : null;
    const form = new StandardForm(dual !== null ? dual.lp : lp);
    const mirrors = new Mirrors(form.matrix);
    this.dual = dual;
    this.form = form;
    this.mirrors = mirrors;
    this.plan = planNormal(mirrors.folded);
  }

  build(): Embedding {
    const form = this.form;
    return new Embedding(this.wholeSystem(), form.b, form.c, form.u);
  }

  wholeSystem(): NormalSystem {
    const system = this.plan.build();
    this.built = system;
    return this.mirrors.unfold(system);
  }

  /** Once the whole system has been factored: a quicker one without its dependent rows, or null. */
  leanSystem(): NormalSystem | null {
    const built = this.built;
    this.built = null;
    if (!(built instanceof SparseSystem)) return null;
    const lean = withoutDependentRows(this.plan as SparsePlan, built as SparseSystem);
    return lean !== null ? this.mirrors.unfold(lean) : null;
  }

  iterationSeconds(): f64 {
    const cost = this.plan.cost;
    return 1e-9 * (cost.factor + SOLVES * cost.solve + COLUMN_TIME * (this.form.matrix.cols as f64));
  }

  restore(solution: Solution, directions: bool): Solution {
    const dual = this.dual;
    return dual !== null ? dual.restore(solution, directions) : solution;
  }
}

/** The products in forming the dual's normal equations, over those in the primal's: Σ |row|² / Σ |column|². */
export function dualFormingRatio(lp: Lp): f64 {
  const matrix = lp.matrix;
  const index = matrix.index;
  const counts = newI32(lp.rows);
  for (let p = 0, nonzeros = matrix.nonzeros; p < nonzeros; p++) counts[index[p]]++;
  let byRow: f64 = 0;
  let byColumn: f64 = 0;
  for (let i = 0; i < lp.rows; i++) byRow += (counts[i] as f64) * (counts[i] as f64);
  for (let j = 0; j < lp.cols; j++) {
    const count = (matrix.start[j + 1] - matrix.start[j]) as f64;
    byColumn += count * count;
  }
  return byRow / greater(byColumn, 1);
}
