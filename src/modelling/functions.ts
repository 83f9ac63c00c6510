import { InputError } from "../input/errors";
import { checkFunction, finiteNumber, refuse, wholeNumber } from "../input/values";
import { Curve, type Expression, Maximum, type Node, type Operand, type Quadratic, Sum } from "./expression";
import type { KeyOf } from "./families";
import { forEachItem, type Nested } from "./nested";
import { type Sparse, SparseFamily } from "./sparse";

/** What a function gets for each member of a collection. */
type Member<C> = C extends number
  ? [index: number]
  : C extends ReadonlyMap<infer K, infer V>
    ? [key: K, value: V]
    : C extends Sparse<infer T, infer V>
      ? [tuple: T, item: V]
      : C extends Iterable<infer Item>
        ? [item: Item, index: number]
        : [key: KeyOf<C>, value: C[keyof C]];

type Term = (first: unknown, second?: unknown) => unknown;

function forEachMember(over: unknown, term: Term, visit: (term: unknown) => void): void {
  if (typeof over === "number")
    for (let k = 0, count = wholeNumber("What to sum over", over); k < count; k++) visit(term(k));
  else if (Array.isArray(over)) for (let k = 0; k < over.length; k++) visit(term(over[k], k));
  else if (typeof over !== "object" || over === null) refuse("What to sum over", "a list, an object or a number", over);
  else if (over instanceof Map || over instanceof SparseFamily) for (const [key, item] of over) visit(term(key, item));
  else if (Symbol.iterator in over) {
    let k = 0;
    for (const item of over as Iterable<unknown>) visit(term(item, k++));
  } else for (const key of Object.keys(over)) visit(term(key, Reflect.get(over, key)));
}

/** The sum of expressions in any collection, or of a term for each item of a list, key of an object or index below n. */
export function sum(terms: Nested<Operand>): Expression;
export function sum(terms: Nested<Quadratic | number>): Quadratic;
export function sum<const C extends number | object>(over: C, term: (...member: Member<C>) => Operand): Expression;
export function sum<const C extends number | object>(
  over: C,
  term: (...member: Member<C>) => Quadratic | number,
): Quadratic;
export function sum(over: unknown, ...rest: unknown[]): Node {
  const total = new Sum();
  const add = (term: unknown): void => total.add(term);
  if (rest.length === 0) forEachItem(over, add);
  else {
    checkFunction("The second argument of sum", rest[0]);
    forEachMember(over, rest[0] as Term, add);
  }
  return total;
}

function largest(label: string, terms: readonly unknown[], sign: number): Node {
  const operands: Node[] = [];
  forEachItem(terms, (term) => operands.push(Sum.of(term, sign)));
  if (operands.length === 0) throw new InputError(`${label} needs at least one expression`);
  return (operands.length === 1 ? operands[0] : new Maximum(label, operands)).times(sign);
}

/** The largest of expressions, or of collections of them. */
export function max(...terms: Nested<Operand>[]): Expression {
  return largest("max", terms, 1);
}

/** The least of expressions, or of collections of them. */
export function min(...terms: Nested<Operand>[]): Expression {
  return largest("min", terms, -1);
}

export function abs(term: Operand): Expression {
  return new Maximum("abs", [Sum.of(term), Sum.of(term, -1)]);
}

/**
 * The function whose graph joins the points [x, y], which come in order of x. Two with the same x are a jump, at which
 * it has either value. Using it holds the argument between the first x and the last.
 */
export function piecewise(argument: Operand, points: readonly (readonly number[])[]): Expression {
  if (!Array.isArray(points) || points.length < 2) refuse("The points of piecewise", "an array of two or more", points);
  const checked = Array.from(points, (point, k) => {
    const place = `points[${k}] of piecewise`;
    if (!Array.isArray(point) || point.length !== 2) refuse(place, "a pair [x, y]", point);
    const [x, y] = [finiteNumber(`The x of ${place}`, point[0]), finiteNumber(`The y of ${place}`, point[1])];
    if (k > 0 && x < points[k - 1][0]) refuse(`The x of ${place}`, `at least the one before, ${points[k - 1][0]}`, x);
    return [x, y] as const;
  });
  return new Curve([Sum.of(argument)], checked);
}
