// Multiplies an expression out. A sum may be a part of many others, as in balance = balance + rate·balance, so each is
// visited once, after all those above it have passed their weights down. The time is linear, and nothing recurses.
import { InputError } from "../input/errors";
import { describe } from "../input/values";
import { Atom, type Call, Column, Comparison, Implication, type Invalid, Node, Product, Sum } from "./expression";

/** A coefficient below this share of the term that was last added to it is what rounding left of a cancellation. */
const CANCELLED = 4 * Number.EPSILON;

/** constant + Σ weights[k]·atoms[k] + Σ weight·product, with each atom once. */
export interface Expansion {
  readonly atoms: Atom[];
  readonly weights: number[];
  constant: number;
  readonly products: (readonly [Product, weight: number])[];
}

/** A fault in an expression, as the end of a sentence. `naming` supplies its subject. */
export class Fault extends Error {}

/** Runs a job, and turns its fault into an error about this constraint or objective. */
export function naming<T>(kind: string, name: string | undefined, job: () => T): T {
  try {
    return job();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw new InputError(`The ${kind}${name === undefined ? "" : ` ${JSON.stringify(name)}`} ${error.message}`);
  }
}

export function describePart(value: unknown): string {
  if (value instanceof Node) return "an expression";
  return value instanceof Comparison || value instanceof Implication ? "a relation" : describe(value);
}

function describeAtom(atom: Atom): string {
  return atom instanceof Column ? JSON.stringify(atom.name) : `${(atom as Call).label}(…)`;
}

/** The sums that are still to be visited. All walks share it, since each leaves it empty and calls no code of the user. */
const pending: Sum[] = [];

function countParents(root: Sum): void {
  for (let sum: Sum | undefined = root; sum; sum = pending.pop()) {
    for (const part of sum.parts) if (part instanceof Sum && part.waiting++ === 0) pending.push(part);
  }
}

export function expand(expression: unknown): Expansion {
  const root = expression instanceof Sum ? expression : Sum.of(expression);
  countParents(root);
  const expansion: Expansion = { atoms: [], weights: [], constant: 0, products: [] };
  const { atoms, weights } = expansion;
  let invalid: Invalid | undefined;
  root.weight = 1;
  for (let sum: Sum | undefined = root; sum; sum = pending.pop()) {
    const { parts, weight: outer }: Sum = sum;
    sum.weight = 0;
    if (sum.constant !== 0 || !Number.isFinite(outer)) expansion.constant += outer * sum.constant;
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      const weight = outer * sum.weights[k];
      if (part instanceof Atom) {
        if (part.slot < atoms.length && atoms[part.slot] === part) {
          const total = weights[part.slot] + weight;
          weights[part.slot] = Math.abs(total) < CANCELLED * Math.abs(weight) ? 0 : total;
        } else {
          part.slot = atoms.push(part) - 1;
          weights.push(weight);
        }
      } else if (part instanceof Sum) {
        part.weight += weight;
        if (--part.waiting === 0) pending.push(part);
      } else if (part instanceof Product) expansion.products.push([part, weight]);
      else invalid ??= part as Invalid;
    }
  }
  // Only now, when every sum's scratch is zero again.
  if (invalid) throw new Fault(`has ${describePart(invalid.value)} where ${invalid.expected} belongs`);
  const wrong = weights.findIndex((weight) => !Number.isFinite(weight));
  if (wrong >= 0) throw new Fault(`has ${weights[wrong]} as the coefficient of ${describeAtom(atoms[wrong])}`);
  if (Number.isNaN(expansion.constant)) throw new Fault("has NaN as a constant");
  return expansion;
}

export function expandLinear(expression: unknown): Expansion {
  const expansion = expand(expression);
  if (expansion.products.length === 0) return expansion;
  throw new Fault("multiplies variables where it must be linear. Only an objective may have products, of two factors");
}

/**
 * Visits a call and those inside it that are not yet known, the innermost first. A running maximum nests as deep as
 * its loop is long, so this does not recurse. `visit` must make the call known.
 */
export function insideOut(
  root: Call,
  known: ReadonlyMap<Atom, unknown>,
  visit: (call: Call, operands: Expansion[]) => void,
): void {
  for (const stack = [root]; stack.length > 0; ) {
    const call = stack.pop() as Call;
    if (known.has(call)) continue;
    const operands = call.operands.map(expandLinear);
    const inner = operands.flatMap(({ atoms }) => atoms.filter((atom) => !(atom instanceof Column || known.has(atom))));
    if (inner.length === 0) visit(call, operands);
    else for (const each of [call, ...inner]) stack.push(each as Call);
  }
}
