// The parts of a `Model`. They only record what they are told: each solve reads them afresh.
import type * as Public from "./types";
import type { Priority } from "./types";

export class Variable implements Public.Variable {
  value = 0;
  declare isInteger?: true;
  declare isSlack?: true;

  constructor(
    public id: string,
    public cost: number,
    public index: number,
    public priority: number,
  ) {}
}

export class Term implements Public.Term {
  constructor(
    public variable: Variable,
    public coefficient: number,
  ) {}
}

export class Numeral implements Public.Numeral {
  constructor(public value: number) {}
}

/** What a constraint needs of the model that it belongs to. */
export interface Owner {
  isMinimization: boolean;
  relaxationIndex: number;
  addVariable(cost: number, id: string, isInteger?: boolean, isUnrestricted?: boolean, priority?: Priority): Variable;
}

/** A variable that measures a miss and costs `weight` a unit, or null for a constraint that must hold. */
function missVariable(model: Owner, weight = 1, priority: Priority = 1): Variable | null {
  if (priority === 0 || priority === "required") return null;
  return model.addVariable(
    model.isMinimization ? weight : -weight,
    `r${model.relaxationIndex++}`,
    false,
    false,
    priority,
  );
}

/** One side: the sum of the terms is at most `rhs`, or at least. */
export class Constraint<Model extends Owner = Owner> implements Public.Constraint {
  slack: Variable;
  terms: Term[] = [];
  termsByVarIndex: Record<number, Term> = {};
  relaxation: Variable | null = null;

  constructor(
    public rhs: number,
    public isUpperBound: boolean,
    public index: number,
    public model: Model,
  ) {
    this.slack = Object.assign(new Variable(`s${index}`, 0, index, 0), { isSlack: true as const });
  }

  addTerm(coefficient: number, variable: Variable): this {
    const term = this.termsByVarIndex[variable.index];
    return this.setVariableCoefficient(term ? Number(term.coefficient) + Number(coefficient) : coefficient, variable);
  }

  removeTerm({ variable }: Term): this {
    this.terms = this.terms.filter((term) => term.variable !== variable);
    delete this.termsByVarIndex[variable.index];
    return this;
  }

  setRightHandSide(rhs: number): this {
    this.rhs = rhs;
    return this;
  }

  setVariableCoefficient(coefficient: number, variable: Variable): this {
    const term = this.termsByVarIndex[variable.index];
    if (term) term.coefficient = coefficient;
    else {
      this.termsByVarIndex[variable.index] = new Term(variable, coefficient);
      this.terms.push(this.termsByVarIndex[variable.index]);
    }
    return this;
  }

  relax(weight?: number, priority?: Priority): void {
    this._relax(missVariable(this.model, weight, priority));
  }

  _relax(miss: Variable | null): void {
    this.relaxation = miss;
    if (miss) this.setVariableCoefficient(this.isUpperBound ? -1 : 1, miss);
  }
}

export class Equality<Model extends Owner = Owner> {
  readonly isEquality = true;
  model: Model;
  rhs: number;
  relaxation: Variable | null = null;

  constructor(
    public upperBound: Constraint<Model>,
    public lowerBound: Constraint<Model>,
  ) {
    this.model = upperBound.model;
    this.rhs = upperBound.rhs;
  }

  addTerm(coefficient: number, variable: Variable): this {
    for (const side of [this.upperBound, this.lowerBound]) side.addTerm(coefficient, variable);
    return this;
  }

  removeTerm(term: Term): this {
    for (const side of [this.upperBound, this.lowerBound]) side.removeTerm(term);
    return this;
  }

  setRightHandSide(rhs: number): void {
    for (const side of [this.upperBound, this.lowerBound, this]) side.rhs = rhs;
  }

  relax(weight?: number, priority?: Priority): void {
    this.relaxation = missVariable(this.model, weight, priority);
    for (const side of [this.upperBound, this.lowerBound]) side._relax(this.relaxation);
  }
}
