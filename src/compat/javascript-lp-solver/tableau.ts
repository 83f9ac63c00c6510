// Solves a `Model`. The original does that in a dense tableau, of which only the name and the verdict are left here.
import { solve } from "../../api/solve";
import type { SolveOptions } from "../../input/options";
import type { ArrayModel } from "../../model/model";
import { dot, MatrixBuilder, transpose } from "../../model/sparse";
import { looseCoefficient, looseLimit, looseSetting, rounded } from "../loose";
import type { Constraint, Variable } from "./expressions";

/** The original's default. */
const PRECISION = 1e-8;

/** What a solve reads of a model, and where it leaves the solutions that were to be kept. */
interface Solvable {
  variables: Variable[];
  unrestrictedVariables: Record<number, boolean>;
  constraints: Constraint[];
  isMinimization: boolean;
  tolerance?: number;
  timeout?: number;
  keep_solutions?: boolean;
  solutions?: Record<string, number | undefined>[];
  getNumberOfIntegerVariables(): number;
}

/** Whether the two are the sides of one range or equation. */
function isPair(first: Constraint, second: Constraint | undefined): second is Constraint {
  return (
    second !== undefined &&
    first.isUpperBound !== second.isUpperBound &&
    first.terms.length === second.terms.length &&
    first.terms.every(
      ({ variable, coefficient }) => second.termsByVarIndex[variable.index]?.coefficient === coefficient,
    )
  );
}

function rowsOf({ variables, constraints }: Solvable): Pick<ArrayModel, "matrix" | "rowMin" | "rowMax"> {
  const columnOf = new Map(variables.map((variable, j) => [variable, j]));
  const byRow = new MatrixBuilder();
  const rowMin: number[] = [];
  const rowMax: number[] = [];
  for (let k = 0; k < constraints.length; k++) {
    const first = constraints[k];
    const place = `The right-hand side of constraints[${k}]`;
    const row = byRow.cols;
    [rowMin[row], rowMax[row]] = [-Infinity, Infinity];
    for (const { rhs, isUpperBound } of isPair(first, constraints[k + 1]) ? [first, constraints[++k]] : [first]) {
      (isUpperBound ? rowMax : rowMin)[row] = looseLimit(place, rhs, isUpperBound ? Infinity : -Infinity);
    }
    for (const { variable, coefficient } of first.terms) {
      const j = columnOf.get(variable);
      if (j !== undefined)
        byRow.add(
          j,
          looseCoefficient(() => `A coefficient of ${variable.id}`, coefficient),
        );
    }
    byRow.endColumn();
  }
  return { matrix: transpose(byRow.build(variables.length)), rowMin, rowMax };
}

/** The costs of priority 0 are the objective. Those of the other priorities break its ties, the lowest number first. */
function toArrayModel(model: Solvable): ArrayModel {
  const { variables } = model;
  const costsAt = (level: number): number[] =>
    variables.map(({ id, cost, priority }) =>
      priority === level ? looseCoefficient(() => `The cost of ${id}`, cost) : 0,
    );
  const levels = [...new Set(variables.map(({ priority }) => priority))].filter(Boolean).sort((a, b) => a - b);
  return {
    ...rowsOf(model),
    sense: model.isMinimization ? "min" : "max",
    cost: costsAt(0),
    min: variables.map(({ index }) => (model.unrestrictedVariables[index] ? -Infinity : 0)),
    integer: variables.map(({ isInteger }) => isInteger === true),
    ...(levels.length > 0 && { objectives: levels.map((level, k) => ({ cost: costsAt(level), priority: -1 - k })) }),
  };
}

/** What `Solve` returns with `full`, and `Model.solve` always. */
export class FullSolution<Model extends Solvable = Solvable> {
  feasible: boolean;
  evaluation: number;
  bounded: boolean;
  solutionSet: Record<string, number>;
  /** For an integer model, the nodes of the search. */
  declare readonly iter?: number;
  declare readonly _tableau: Tableau<Model>;

  constructor(tableau: Tableau<Model>) {
    ({ feasible: this.feasible, evaluation: this.evaluation, bounded: this.bounded } = tableau);
    Object.defineProperties(this, { _tableau: { value: tableau }, iter: { value: tableau.branchAndCutIterations } });
    this.solutionSet = this.generateSolutionSet();
  }

  /** Each variable that is not zero. */
  generateSolutionSet(): Record<string, number> {
    return this._tableau.setOf(this._tableau.point);
  }
}

export class Tableau<Model extends Solvable = Solvable> {
  model: Model | null = null;
  precision: number;
  feasible = true;
  bounded = true;
  evaluation = 0;
  hasSolved = false;
  branchAndCutIterations: number | undefined;
  /** The last solve's values before rounding, in the order of the model's variables. Empty if it had none. */
  point: Float64Array = new Float64Array(0);

  constructor(precision?: number, _branchAndCutService?: unknown) {
    this.precision = looseSetting(precision, PRECISION) || PRECISION;
  }

  setModel(model: Model): this {
    this.model = model;
    return this;
  }

  solve(): FullSolution<Model> {
    const { model } = this;
    if (!model) throw new Error("The tableau has no model");
    const arrays = toArrayModel(model);
    const isInteger = model.getNumberOfIntegerVariables() > 0;
    const { status, objective, x, nodes } = solve(arrays, isInteger ? this.searchOptions(model, arrays) : {});
    // The result has no word for a failure, and either value of `feasible` would be a claim.
    if (status === "numerical-trouble" || status === "iteration-limit") throw new Error(`The solve ended in ${status}`);
    this.hasSolved = true;
    this.bounded = status !== "unbounded";
    this.point = Number.isFinite(objective)
      ? x.map((value, j) => (model.unrestrictedVariables[model.variables[j].index] ? value : Math.max(0, value)))
      : new Float64Array(0);
    this.feasible = !this.bounded || Number.isFinite(objective);
    const value = Number.isFinite(objective) && arrays.objectives ? dot(arrays.cost, x) : objective;
    this.evaluation = this.feasible ? rounded(value, this.precision) : 0;
    this.branchAndCutIterations = isInteger ? nodes : undefined;
    for (const [j, variable] of model.variables.entries()) variable.value = rounded(this.point[j] ?? 0, this.precision);
    return this.getSolution();
  }

  getSolution(): FullSolution<Model> {
    return new FullSolution(this);
  }

  /** The rounded values that are not zero, by name. */
  setOf(x: Float64Array): Record<string, number> {
    const values = (this.model?.variables ?? []).map(({ id }, j) => [id, rounded(x[j] ?? 0, this.precision)] as const);
    return Object.fromEntries(values.filter(([, value]) => value !== 0));
  }

  private searchOptions(model: Model, { cost }: ArrayModel): SolveOptions {
    const limits = {
      gap: looseSetting(model.tolerance, 0),
      timeLimit: (looseSetting(model.timeout, 0) || Infinity) / 1000,
    };
    if (!model.keep_solutions) return limits;
    const kept: Record<string, number>[] = [];
    model.solutions = kept;
    return {
      ...limits,
      onSolution: ({ x }) => kept.push({ ...this.setOf(x), result: rounded(dot(cost, x), this.precision) }),
    };
  }
}
