// Turns relations and objectives into the rows and columns of a table.

import { INFINITE_LIMIT } from "../input/values";
import { Triplets } from "../io/draft/triplets";
import { type Definition, defineCurve, defineMaximum, type Group, type Side } from "./calls";
import { describePart, type Expansion, expand, expandLinear, Fault, insideOut, naming } from "./expand";
import { type Atom, type Call, Column, Comparison, Curve, Implication } from "./expression";
import { type Bounded, Conditional } from "./implications";
import { type Affine, type Row, Table } from "./table";

/** A constraint of a model, by which to read its dual, slack or range. */
export interface Requirement {
  readonly kind: "requirement";
  readonly name: string;
}

/** An if-then constraint has a row for each side, and one that was skipped has none. */
export class Rows implements Requirement {
  constructor(
    readonly owner: Table,
    readonly name: string,
    readonly first: number,
    readonly count: number,
  ) {}

  get kind(): "requirement" {
    return "requirement";
  }
}

export interface Polynomial {
  readonly linear: Affine;
  /** Each entry (i, j, q) adds q·xᵢ·xⱼ. */
  readonly products: Triplets;
}

export class Formulation {
  readonly table = new Table();
  readonly definitions = new Map<Atom, Definition>();
  private readonly byColumn = new Map<number, Definition>();
  private readonly added = new Set<Group>();
  private ownNames = 0;
  /** The rows that the change under way needs to define columns, each with its column. */
  private queued: (readonly [row: Row, defined: number])[] = [];
  /** The steps that take that change back. */
  private undo: (() => void)[] = [];

  require(name: string, relation: unknown, soft: number): Rows {
    const { table } = this;
    const rows = this.change("constraint", name, () => {
      const own = this.rowsOf(name, relation);
      for (const row of own) this.enforceCalls(row);
      return own;
    });
    const first = table.rowNames.length;
    for (const row of rows) {
      const i = table.addRow(row);
      if (soft < Infinity) table.soft.set(i, soft);
    }
    return new Rows(table, name, first, rows.length);
  }

  /** `sign` is 1 if the expression is minimised and −1 if it is maximised. */
  objective(name: string | undefined, expression: unknown, sign: number, isLinear: boolean): Polynomial {
    return this.change("objective", name, () => {
      const expansion = expand(expression);
      if (isLinear && expansion.products.length > 0)
        throw new Fault("is quadratic, so it can have no name, priority or weight");
      const { index, value, constant } = this.affineOf(expansion);
      const linear = { index, value, constant };
      this.enforceCalls(["", linear, sign < 0 ? 0 : -Infinity, sign > 0 ? 0 : Infinity]);
      const products = new Triplets();
      for (const [{ left, right }, weight] of expansion.products) {
        if (!Number.isFinite(weight)) throw new Fault(`has ${weight} as the coefficient of a product`);
        const [a, b] = [left, right].map((factor) => this.affineOf(expandLinear(factor)));
        for (const [own, other] of [
          [a, b],
          [b, a],
        ]) {
          this.enforceCalls(["", own, 0, 0]);
          if (other.constant === 0) continue;
          for (const [k, j] of own.index.entries())
            linear.value[linear.index.push(j) - 1] = weight * own.value[k] * other.constant;
        }
        linear.constant += weight * a.constant * b.constant;
        for (const [k, i] of a.index.entries())
          for (const [l, j] of b.index.entries()) products.add(i, j, weight * a.value[k] * b.value[l]);
      }
      if (!Number.isFinite(linear.constant)) throw new Fault(`has ${linear.constant} as a constant`);
      return { linear, products };
    });
  }

  /** A relation as it stands, for a row that the model does not keep. */
  cut(relation: unknown): Bounded {
    return naming("cut", undefined, () => {
      if (!(relation instanceof Comparison)) throw new Fault(`must be a comparison, but is ${describePart(relation)}`);
      if (expand(relation.node).atoms.some((atom) => !(atom instanceof Column))) {
        throw new Fault("cannot hold abs, max, min or piecewise, which need variables of their own");
      }
      return this.bounded(relation);
    });
  }

  /** Makes a change whole or not at all. */
  private change<T>(kind: string, name: string | undefined, job: () => T): T {
    const { table } = this;
    const columns = table.columnNames.length;
    try {
      const made = naming(kind, name, () => {
        const outcome = job();
        // A queued row may queue more, which this loop then reaches.
        for (const [row, defined] of this.queued) this.enforceCalls(row, defined);
        return outcome;
      });
      for (const [row] of this.queued) table.addRow(row);
      return made;
    } catch (error) {
      for (const step of this.undo) step();
      table.dropColumns(columns);
      throw error;
    } finally {
      if (this.queued.length + this.undo.length > 0) [this.queued, this.undo] = [[], []];
    }
  }

  private freshName = (label: string): string => `${label}#${++this.ownNames}`;

  private rowsOf(name: string, relation: unknown): Row[] {
    if (relation instanceof Comparison) {
      const { affine, min, max } = this.bounded(relation);
      return [[name, affine, min, max]];
    }
    const conditional = new Conditional(this.table, this.freshName);
    let rest = relation;
    for (; rest instanceof Implication; rest = rest.consequence) conditional.assume(this.condition(rest.condition));
    if (!(rest instanceof Comparison)) {
      throw new Fault(`must be a relation such as x.atMost(3), but is ${describePart(rest)}`);
    }
    const rows = conditional.conclude(name, this.bounded(rest));
    for (const row of conditional.definitions) this.queued.push([row, -1]);
    return rows;
  }

  private condition(condition: Comparison | Column): Bounded {
    if (condition instanceof Comparison) return this.bounded(condition);
    const isOne = this.bounded(condition.equals(1));
    const { min, max, isWhole } = this.table.rangeOf(isOne.affine);
    if (isWhole && min >= 0 && max <= 1) return isOne;
    throw new Fault(`has the variable ${JSON.stringify(condition.name)} for a condition, which must then be binary`);
  }

  /** An infinite constant on the open side, as from a capacity of Infinity, is no limit. */
  private bounded({ node, min, max }: Comparison): Bounded {
    const { index, value, constant } = this.affineOf(expandLinear(node));
    const moved = (limit: number, open: number): number => {
      const own = limit === open ? open : limit - constant;
      if (Math.abs(own) < INFINITE_LIMIT) return own;
      if (own * open > 0) return open;
      throw new Fault(`has ${own} as its ${open < 0 ? "lower" : "upper"} limit`);
    };
    return { affine: { index, value, constant: 0 }, min: moved(min, -Infinity), max: moved(max, Infinity) };
  }

  private affineOf({ atoms, weights, constant }: Expansion): Affine & Record<"index" | "value", number[]> {
    return { index: atoms.map((atom) => this.columnOf(atom)), value: weights, constant };
  }

  private columnOf(atom: Atom): number {
    if (atom instanceof Column) {
      if (atom.owner === this.table) return atom.index;
      throw new Fault(`has the variable ${JSON.stringify(atom.name)}, which belongs to another model`);
    }
    insideOut(atom as Call, this.definitions, (call, operands) => this.define(call, operands));
    return (this.definitions.get(atom) as Definition).column;
  }

  private define(call: Call, expansions: readonly Expansion[]): void {
    const { table } = this;
    const operands = expansions.map((expansion) => this.affineOf(expansion));
    const endless = operands.find(({ constant }) => !(Math.abs(constant) < INFINITE_LIMIT));
    if (endless) throw new Fault(`has an infinite constant inside ${call.label}(…)`);
    const name = this.freshName(call.label);
    const definition =
      call instanceof Curve
        ? defineCurve(table, name, call, operands[0])
        : defineMaximum(table, name, call.label, operands);
    this.definitions.set(call, definition);
    this.byColumn.set(definition.column, definition);
    this.undo.push(() => this.definitions.delete(call) && this.byColumn.delete(definition.column));
  }

  /**
   * For each call in a row, queues the rows of calls.ts that keep its column from helping more than its true value
   * would.
   */
  private enforceCalls([, { index, value }, min, max]: Row, defined = -1): void {
    if (this.byColumn.size === 0) return;
    for (const [k, j] of index.entries()) {
      const definition = this.byColumn.get(j);
      if (!definition || value[k] === 0 || j === defined) continue;
      const side = Math.sign(value[k]) as Side;
      const groups = [
        ...(max < Infinity ? definition.groups(side) : []),
        ...(min > -Infinity ? definition.groups(-side as Side) : []),
      ];
      for (const group of groups) {
        if (this.added.has(group)) continue;
        this.added.add(group);
        this.undo.push(() => this.added.delete(group));
        for (const row of group()) this.queued.push([row, j]);
      }
    }
  }
}
