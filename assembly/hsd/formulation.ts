import { Lp } from "../model/lp";
import { NormalPlan, planNormal } from "../normal/fixed";
import { withoutDependentRows } from "../normal/independent";
import { Mirrors } from "../normal/mirrors";
import { SparsePlan, SparseSystem } from "../normal/sparse-system";
import { NormalSystem } from "../normal/system";
import { Embedding } from "./embedding";
import { StandardForm } from "./standard-form";

/** An iteration makes about this many solves beside its factorisation. */
const SOLVES: f64 = 4;
/** Nanoseconds of vector work for each column in one iteration. */
const COLUMN_TIME: f64 = 30;

/** An Lp put to the interior point method: analysed, but not yet paid for. */
export class Formulation {
  form: StandardForm;
  plan: NormalPlan;
  private mirrors: Mirrors;
  private built: NormalSystem | null = null;

  constructor(lp: Lp) {
    const form = new StandardForm(lp);
    const mirrors = new Mirrors(form.matrix);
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
}
