import { Lp } from "../model/lp";
import { newMatrix } from "../model/matrix";
import { AugmentedSystem } from "../newton/augmented";
import { SystemChoice } from "../newton/choice";
import { IterativeSystem, passTime } from "../newton/iterative";
import { NormalEquations } from "../newton/normal-equations";
import { NewtonSystem } from "../newton/system";
import { withoutDependentRows } from "../normal/independent";
import { OppositeColumns } from "../normal/opposite-columns";
import { NormalPlan } from "../normal/plan";
import { SparsePlan, SparseSystem } from "../normal/sparse-system";
import { NormalSystem } from "../normal/system";
import { Cost } from "../sparse/cost";
import { Embedding } from "./embedding";
import { StandardForm } from "./standard-form";

/** An iteration makes about this many solves beside its factorisation. */
const SOLVES: f64 = 4;
/** Nanoseconds of vector work for each column in one iteration. */
const COLUMN_TIME: f64 = 30;
/** Conjugate gradients are tried only if one factorisation costs more than this many of their passes. */
const LEAST_PASSES: f64 = 150;

/** An Lp in standard form, with the analysis of its Newton system. The factor's memory is not allocated yet. */
export class Formulation {
  form: StandardForm;
  choice: SystemChoice;
  cost: Cost;
  /** The memory that the factor needs, in all and in its largest array. */
  bytes: f64;
  largestBytes: f64;
  private opposites: OppositeColumns;
  private built: NormalSystem | null = null;

  constructor(lp: Lp) {
    const form = new StandardForm(lp);
    const matrix = form.matrix;
    const quadratic = form.quadratic;
    const opposites = new OppositeColumns(matrix);
    const coupling = quadratic !== null ? quadratic.coupling : newMatrix(matrix.cols, matrix.cols, 0);
    const choice = new SystemChoice(matrix, opposites.folded, coupling);
    const augmented = choice.augmented;
    const normal = choice.normal;
    this.form = form;
    this.opposites = opposites;
    this.choice = choice;
    this.cost = augmented !== null ? augmented.cost : (normal as NormalPlan).cost;
    this.bytes = augmented !== null ? augmented.bytes : (normal as NormalPlan).bytes;
    this.largestBytes = augmented !== null ? augmented.largestBytes : (normal as NormalPlan).largestBytes;
  }

  embed(system: NewtonSystem): Embedding {
    const form = this.form;
    const model = new Embedding(system, form.b, form.c, form.u);
    model.free = form.free;
    model.quadratic = form.quadratic;
    return model;
  }

  /** Conjugate gradients, if the factor does not fit or is very costly. Otherwise null. */
  iterativeSystem(factorFits: bool): IterativeSystem | null {
    const matrix = this.form.matrix;
    const quadratic = this.form.quadratic;
    const pass = passTime(matrix);
    if (quadratic !== null && quadratic.coupling.nonzeros > 0) return null;
    if (factorFits && this.cost.factor < LEAST_PASSES * pass) return null;
    return new IterativeSystem(matrix, this.cost.factor, factorFits);
  }

  /** The direct system, with every row. */
  wholeSystem(): NewtonSystem {
    const augmented = this.choice.augmented;
    if (augmented !== null) return new AugmentedSystem(augmented);
    const system = (this.choice.normal as NormalPlan).build();
    this.built = system;
    return new NormalEquations(this.opposites.unfold(system));
  }

  /** Once the whole system has been factored: a quicker one without its dependent rows, or null. */
  systemWithoutDependentRows(): NewtonSystem | null {
    const built = this.built;
    this.built = null;
    if (!(built instanceof SparseSystem)) return null;
    const lean = withoutDependentRows(this.choice.normal as SparsePlan, built as SparseSystem);
    return lean !== null ? new NormalEquations(this.opposites.unfold(lean)) : null;
  }

  iterationSeconds(): f64 {
    return 1e-9 * (this.cost.factor + SOLVES * this.cost.solve + COLUMN_TIME * (this.form.matrix.cols as f64));
  }
}
