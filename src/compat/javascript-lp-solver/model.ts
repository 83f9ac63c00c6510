// The class `Model`, with which programs build a model piece by piece and change it between solves.
import { warn } from "../loose";
import { Constraint, Equality, Variable } from "./expressions";
import { loadJson, NAME } from "./json";
import { type FullSolution, Tableau } from "./tableau";
import type { ModelDefinition, Priority } from "./types";

const PRIORITIES: Readonly<Record<string, number>> = { strong: 1, medium: 2, weak: 3 };

export class Model {
  tableau: Tableau<Model>;
  variables: Variable[] = [];
  integerVariables: Variable[] = [];
  unrestrictedVariables: Record<number, boolean> = {};
  constraints: Constraint<Model>[] = [];
  isMinimization = true;
  /** The number of the next variable that measures a miss. */
  relaxationIndex = 1;
  tolerance?: number;
  timeout?: number;
  keep_solutions?: boolean;
  solutions?: Record<string, number | undefined>[];
  // These steer the original's search.
  useMIRCuts = false;
  checkForCycles = true;
  usePresolve = true;
  messages: unknown[] = [];
  /** Variables and constraints are numbered together. */
  lastElementIndex = 0;
  private undo: (() => void) | undefined;

  constructor(
    precision?: number,
    public name?: string,
    _branchAndCutService?: unknown,
  ) {
    this.tableau = new Tableau<Model>(precision).setModel(this);
  }

  get nVariables(): number {
    return this.variables.length;
  }

  get nConstraints(): number {
    return this.constraints.length;
  }

  /** Whether the model has been solved. */
  get tableauInitialized(): boolean {
    return this.tableau.hasSolved;
  }

  minimize(): this {
    this.isMinimization = true;
    return this;
  }

  maximize(): this {
    this.isMinimization = false;
    return this;
  }

  smallerThan(rhs: number): Constraint<Model> {
    return this.addSide(rhs, true);
  }

  greaterThan(rhs: number): Constraint<Model> {
    return this.addSide(rhs, false);
  }

  equal(rhs: number): Equality<Model> {
    return new Equality(this.smallerThan(rhs), this.greaterThan(rhs));
  }

  addVariable(
    cost?: number | null,
    id?: string | null,
    isInteger?: boolean,
    isUnrestricted?: boolean,
    priority?: Priority | null,
  ): Variable {
    const index = this.lastElementIndex++;
    const rank = (typeof priority === "string" ? PRIORITIES[priority] : priority) ?? 0;
    const variable = new Variable(id ?? `v${index}`, cost ?? 0, index, rank);
    this.variables.push(variable);
    if (isInteger) this.integerVariables.push(Object.assign(variable, { isInteger: true as const }));
    if (isUnrestricted) this.unrestrictedVariables[index] = true;
    return variable;
  }

  removeConstraint(constraint: Constraint<Model> | Equality<Model>): this {
    const sides = constraint instanceof Equality ? [constraint.upperBound, constraint.lowerBound] : [constraint];
    if (!this.constraints.includes(sides[0])) warn(NAME, "a constraint to remove is not in the model.");
    this.constraints = this.constraints.filter((side) => !sides.includes(side));
    this.variables = this.variables.filter((variable) => variable !== constraint.relaxation);
    return this;
  }

  removeVariable(variable: Variable): this {
    if (!this.variables.includes(variable)) warn(NAME, "a variable to remove is not in the model.");
    this.variables = this.variables.filter((other) => other !== variable);
    this.integerVariables = this.integerVariables.filter((other) => other !== variable);
    return this;
  }

  /** In this and the next, the difference is the old value less the new for an upper bound, as in the original. */
  updateRightHandSide(constraint: Constraint, difference: number): this {
    constraint.rhs += constraint.isUpperBound ? -difference : difference;
    return this;
  }

  updateConstraintCoefficient(constraint: Constraint, variable: Variable, difference: number): this {
    constraint.addTerm(constraint.isUpperBound ? -difference : difference, variable);
    return this;
  }

  setCost(cost: number, variable: Variable): this {
    variable.cost = cost;
    return this;
  }

  loadJson(json: ModelDefinition): this {
    loadJson(this, json);
    return this;
  }

  getNumberOfIntegerVariables(): number {
    return this.integerVariables.length;
  }

  solve(): FullSolution<Model> {
    return this.tableau.solve();
  }

  isFeasible(): boolean {
    return this.tableau.feasible;
  }

  /** Remembers the model as it stands, for `restore`. */
  save(): void {
    const copies = [
      ...this.variables.map((variable) => [variable, { ...variable }] as const),
      ...this.constraints.map((side) => [side, { rhs: side.rhs, relaxation: side.relaxation }] as const),
    ];
    const terms = this.constraints.map((side) => [side, side.terms.map((term) => ({ ...term }))] as const);
    const lists = [this.variables, this.integerVariables].map((list) => [...list]);
    this.undo = () => {
      for (const [part, copy] of copies) Object.assign(part, copy);
      for (const [side, saved] of terms) {
        Object.assign(side, { terms: [], termsByVarIndex: {} });
        for (const { coefficient, variable } of saved) side.addTerm(coefficient, variable);
      }
      [this.variables, this.integerVariables] = lists.map((list) => [...list]);
      this.constraints = terms.map(([side]) => side);
    };
  }

  restore(): void {
    this.undo?.();
  }

  activateMIRCuts(useMIRCuts: boolean): void {
    this.useMIRCuts = useMIRCuts;
  }

  debug(checkForCycles: boolean): void {
    this.checkForCycles = checkForCycles;
  }

  /** Prints nothing, as in the original's published build. */
  log(_message: unknown): Tableau<Model> {
    return this.tableau;
  }

  private addSide(rhs: number, isUpperBound: boolean): Constraint<Model> {
    const constraint = new Constraint(rhs, isUpperBound, this.lastElementIndex++, this);
    this.constraints.push(constraint);
    return constraint;
  }
}
