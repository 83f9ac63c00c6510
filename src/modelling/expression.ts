// Expressions are immutable trees, so each operation takes constant time, and a sum that grows in a loop takes linear
// time. Nothing is checked here: expand.ts does that when a constraint is made, and can then name it.
import { InputError } from "../input/errors";

/** An expression that may have products of two variables. It can be an objective, but not be in a constraint. */
export interface Quadratic {
  plus(other: Quadratic | number): Quadratic;
  minus(other: Quadratic | number): Quadratic;
  times(factor: number): Quadratic;
  dividedBy(divisor: number): Quadratic;
}

/** A linear expression, which may hold `abs`, `max`, `min` and `piecewise` of others. */
export interface Expression extends Quadratic {
  plus(other: Operand): Expression;
  plus(other: Quadratic | number): Quadratic;
  minus(other: Operand): Expression;
  minus(other: Quadratic | number): Quadratic;
  times(factor: number): Expression;
  times(other: Operand): Quadratic;
  dividedBy(divisor: number): Expression;
  squared(): Quadratic;
  atLeast(other: Operand): Condition;
  atMost(other: Operand): Condition;
  equals(other: Operand): Condition;
  between(min: number, max: number): Condition;
}

export type Operand = Expression | number;

export interface Variable extends Expression {
  readonly name: string;
  /** Its place in a result's `x`. */
  readonly index: number;
  /** For a binary variable: the relation must hold if it is 1. */
  implies(consequence: Relation): Relation;
}

/** Something to `require`. */
export interface Relation {
  readonly kind: "relation";
}

/** A comparison of expressions. */
export interface Condition extends Relation {
  /** The relation must hold if this one does, which must compare whole numbers. */
  implies(consequence: Relation): Relation;
}

export abstract class Node implements Expression {
  plus(other: unknown): Node {
    return Sum.ofTwo(this, 1, other);
  }

  minus(other: unknown): Node {
    return Sum.ofTwo(this, -1, other);
  }

  times(other: unknown): Node {
    if (typeof other === "number") return this.scaled(other);
    return other instanceof Node ? new Product(this, other) : new Invalid(other, "a factor");
  }

  dividedBy(divisor: unknown): Node {
    return typeof divisor === "number" ? this.scaled(1 / divisor) : new Invalid(divisor, "a number to divide by");
  }

  squared(): Node {
    return new Product(this, this);
  }

  atLeast(other: unknown): Comparison {
    return typeof other === "number" ? new Comparison(this, other, Infinity) : this.minus(other).atLeast(0);
  }

  atMost(other: unknown): Comparison {
    return typeof other === "number" ? new Comparison(this, -Infinity, other) : this.minus(other).atMost(0);
  }

  equals(other: unknown): Comparison {
    return typeof other === "number" ? new Comparison(this, other, other) : this.minus(other).equals(0);
  }

  between(min: unknown, max: unknown): Comparison {
    if (typeof min === "number" && typeof max === "number") return new Comparison(this, min, max);
    return new Invalid(typeof min === "number" ? max : min, "a number for between").equals(0);
  }

  protected scaled(factor: number): Node {
    return new Scaled(this, factor);
  }

  /** JavaScript's operators would give NaN, text or false, and the model would be wrong in silence. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this instanceof Column ? this.name : "an expression";
    throw new InputError(
      "Operators such as + and <= do not work on an expression. Use plus, times or atMost, or a plan's value to read it",
    );
  }
}

export class Scaled extends Node {
  constructor(
    /** Never itself a `Scaled`. */
    readonly node: Node,
    readonly factor: number,
  ) {
    super();
  }

  protected override scaled(factor: number): Node {
    return new Scaled(this.node, this.factor * factor);
  }
}

function partOf(term: unknown): Node {
  if (term instanceof Scaled) return term.node;
  return term instanceof Node ? term : new Invalid(term, "a number or an expression");
}

function factorOf(term: unknown): number {
  return term instanceof Scaled ? term.factor : 1;
}

/** constant + Σ weights[k]·parts[k], where no part is a `Scaled`. */
export class Sum extends Node {
  /** Scratch for `expand`: the sums above this one that are still to be visited, and the weight from those that were. */
  waiting = 0;
  weight = 0;

  constructor(
    readonly parts: Node[] = [],
    readonly weights: number[] = [],
    public constant = 0,
  ) {
    super();
  }

  // These two give their arrays whole, as one that is pushed to takes room for seventeen.
  static of(term: unknown, weight = 1): Sum {
    return typeof term === "number"
      ? new Sum([], [], weight * term)
      : new Sum([partOf(term)], [weight * factorOf(term)]);
  }

  static ofTwo(first: Node, sign: number, second: unknown): Sum {
    if (typeof second === "number") return new Sum([partOf(first)], [factorOf(first)], sign * second);
    return new Sum([partOf(first), partOf(second)], [factorOf(first), sign * factorOf(second)]);
  }

  /** Only for whoever is making the sum. */
  add(term: unknown): void {
    if (typeof term === "number") this.constant += term;
    else {
      this.parts.push(partOf(term));
      this.weights.push(factorOf(term));
    }
  }
}

export class Product extends Node {
  constructor(
    readonly left: Node,
    readonly right: Node,
  ) {
    super();
  }
}

/** Stands where something else was expected, until a constraint can be named in the error. */
export class Invalid extends Node {
  constructor(
    readonly value: unknown,
    readonly expected: string,
  ) {
    super();
  }
}

/** What gets a column in the model. */
export abstract class Atom extends Node {
  /** Scratch for `expand`: where it may already be in the list of atoms. */
  slot = 0;
}

export class Column extends Atom implements Variable {
  constructor(
    readonly owner: { readonly columnNames: readonly string[] },
    readonly index: number,
  ) {
    super();
  }

  get name(): string {
    return this.owner.columnNames[this.index];
  }

  implies(consequence: unknown): Relation {
    return new Implication(this, consequence);
  }

  /** Otherwise `console.log` would print the whole model for each variable. */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.name;
  }
}

/** The largest of its operands. */
export class Maximum extends Atom {
  constructor(
    /** The function that the user called. */
    readonly label: string,
    readonly operands: readonly Node[],
  ) {
    super();
  }
}

/** A piecewise-linear function of its one operand. */
export class Curve extends Atom {
  readonly label = "piecewise";

  constructor(
    readonly operands: readonly [Node],
    /** In order of x. Two with the same x are a jump. */
    readonly points: readonly (readonly [x: number, y: number])[],
  ) {
    super();
  }
}

export type Call = Maximum | Curve;

export class Comparison implements Condition {
  readonly kind = "relation";

  constructor(
    readonly node: Node,
    readonly min: number,
    readonly max: number,
  ) {}

  implies(consequence: unknown): Relation {
    return new Implication(this, consequence);
  }
}

export class Implication implements Relation {
  readonly kind = "relation";

  constructor(
    readonly condition: Comparison | Column,
    readonly consequence: unknown,
  ) {}
}
