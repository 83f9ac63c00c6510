// A result, read through the handles that the model was written with.

import { InputError } from "../input/errors";
import type { Solution } from "../input/options";
import { compensatedDot } from "../numeric/compensated";
import { clamp } from "../numeric/numbers";
import type { Result } from "../result/result";
import { describePart, type Expansion, expand, expandLinear, Fault, insideOut, naming } from "./expand";
import { type Atom, type Call, Column, Curve, type Quadratic, type Variable } from "./expression";
import { type Formulation, type Requirement, Rows } from "./formulation";
import { mapItems, type Nested } from "./nested";
import type { Sparse } from "./sparse";

/** The shape of `T`, with a `Value` for each handle. */
export type Read<T, Value = number> = T extends Quadratic | Requirement | number
  ? Value
  : T extends Sparse<infer Keys, infer Item>
    ? Sparse<Keys, Read<Item, Value>>
    : { -readonly [K in keyof T]: Read<T[K], Value> };

/** Values of a model's variables. */
export interface Point {
  readonly x: ArrayLike<number>;
  /** The value of an expression, or the same shape in numbers for a family or any other collection of them. */
  value<T extends Nested<Quadratic | number>>(expressions: T): Read<T>;
}

/** One of several solutions, or one that a search has just found. */
export interface Alternative extends Point {
  readonly objective: number;
}

/** Each method takes a handle or any collection of them. It throws, and says why, if the result has no such number. */
export interface Plan extends Alternative, Pick<Result, "status" | "bound" | "gap"> {
  /** The solver's own result. */
  readonly result: Result;
  /** With the option `solutions`: the best ones, best first. */
  readonly solutions: readonly Alternative[];
  /** How much the objective changes for each unit added to a constraint's right side. */
  dual<T extends Nested<Requirement>>(constraints: T): Read<T>;
  /** How far a constraint is from its nearer limit. It is negative for a soft one that is missed. */
  slack<T extends Nested<Requirement>>(constraints: T): Read<T>;
  /** How much a soft constraint is missed by, or 0. */
  missed<T extends Nested<Requirement>>(constraints: T): Read<T>;
  reducedCost<T extends Nested<Variable>>(variables: T): Read<T>;
  /** With the option `ranging`: how far a variable's cost or a constraint's limit can move while the basis stays. */
  range<T extends Nested<Variable | Requirement>>(handles: T): Read<T, { min: number; max: number }>;
}

function interpolate({ points }: Curve, argument: number): number {
  const x = clamp(argument, points[0][0], points[points.length - 1][0]);
  const end = Math.max(
    points.findIndex(([at]) => at >= x),
    1,
  );
  const [[x0, y0], [x1, y1]] = [points[end - 1], points[end]];
  return x === x1 ? y1 : y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

function checkOwn(formulation: Formulation, handle: Column | Rows, end: number, length: number): void {
  const subject = `The ${handle instanceof Column ? "variable" : "constraint"} ${JSON.stringify(handle.name)}`;
  if (handle.owner !== formulation.table) throw new InputError(`${subject} belongs to another model`);
  if (end > length) throw new InputError(`${subject} was added after this solve`);
}

/** `lack` says why x is no solution, if it is none. */
export function pointOf(formulation: Formulation, x: ArrayLike<number>, lack?: string): Point {
  const calls = new Map<Atom, number>();
  // A call's own column may be slack where nothing presses on it, so its value comes from its operands.
  const evaluate = (call: Call, operands: Expansion[]): number => {
    const values = operands.map(linear);
    if (!(call instanceof Curve)) return values.reduce((a, b) => Math.max(a, b));
    const column = formulation.definitions.get(call)?.column ?? x.length;
    const jumps = call.points.some(([at], k) => at === call.points[k + 1]?.[0]);
    return jumps && column < x.length ? x[column] : interpolate(call, values[0]);
  };
  const valueAt = (atom: Atom): number => {
    if (atom instanceof Column) {
      if (atom.owner !== formulation.table || atom.index >= x.length)
        checkOwn(formulation, atom, atom.index + 1, x.length);
      return x[atom.index];
    }
    insideOut(atom as Call, calls, (call, operands) => calls.set(call, evaluate(call, operands)));
    return calls.get(atom) as number;
  };
  const linear = ({ atoms, weights, constant }: Expansion): number =>
    compensatedDot(weights, atoms.map(valueAt), constant);
  const whole = (expression: unknown): number => {
    if (expression instanceof Column) return valueAt(expression);
    const expansion = expand(expression);
    let total = linear(expansion);
    for (const [{ left, right }, weight] of expansion.products)
      total += weight * linear(expandLinear(left)) * linear(expandLinear(right));
    return total + 0;
  };
  return {
    x,
    value: <T>(expressions: T) =>
      naming("expression to read", undefined, () => {
        if (lack) throw new Fault(`has no value, as ${lack}`);
        return mapItems(expressions, whole) as Read<T>;
      }),
  };
}

export function alternativeOf(formulation: Formulation, { x, objective }: Solution): Alternative {
  return { ...pointOf(formulation, x), objective };
}

export function planOf(formulation: Formulation, result: Result): Plan {
  const { status, objective, bound, gap, x, y, activities, reducedCosts, ranging, missed, solutions = [] } = result;
  const { rowNames, rowMin, rowMax } = formulation.table;
  const lack = Number.isFinite(objective) || status === "unbounded" ? undefined : `the status is "${status}"`;
  // `Plan` gives each of these its type.
  const reader =
    (what: string, isThere: boolean, read: (handle: unknown) => unknown, why = `the status is "${status}"`) =>
    (handles: unknown): never => {
      if (lack || !isThere) throw new InputError(`The result has no ${what}, as ${lack ?? why}`);
      return mapItems(handles, read) as never;
    };
  const rowsOf = (handle: unknown): number[] => {
    if (!(handle instanceof Rows))
      throw new InputError(`Expected what require returned, but found ${describePart(handle)}`);
    checkOwn(formulation, handle, handle.first + handle.count, activities.length);
    return Array.from({ length: handle.count }, (_, k) => handle.first + k);
  };
  const columnOf = (handle: unknown): number => {
    if (!(handle instanceof Column)) throw new InputError(`Expected a variable, but found ${describePart(handle)}`);
    checkOwn(formulation, handle, handle.index + 1, x.length);
    return handle.index;
  };
  const sumOver = (handle: unknown, of: (row: number) => number): number =>
    rowsOf(handle).reduce((sum, i) => sum + of(i), 0);
  const rangeOf = (handle: unknown) => {
    const { costs, limits } = ranging as NonNullable<typeof ranging>;
    const [ranges, k] = handle instanceof Column ? [costs, columnOf(handle)] : [limits, rowsOf(handle)[0]];
    return { min: ranges.min[k] ?? -Infinity, max: ranges.max[k] ?? Infinity };
  };
  const hasDuals = y.length === activities.length && reducedCosts.length === x.length;
  const noDuals = status === "optimal" ? "an integer model with several priorities has none" : undefined;
  return {
    status,
    objective,
    bound,
    gap,
    result,
    solutions: solutions.map((solution) => alternativeOf(formulation, solution)),
    ...pointOf(formulation, x, lack),
    dual: reader("duals", hasDuals, (handle) => sumOver(handle, (i) => y[i]), noDuals),
    slack: reader("slacks", true, (handle) =>
      Math.min(...rowsOf(handle).flatMap((i) => [activities[i] - rowMin[i], rowMax[i] - activities[i]])),
    ),
    missed: reader("misses", true, (handle) =>
      sumOver(handle, (i) => (missed && Object.hasOwn(missed, rowNames[i]) ? (missed[rowNames[i]] ?? 0) : 0)),
    ),
    reducedCost: reader("reduced costs", hasDuals, (handle) => reducedCosts[columnOf(handle)], noDuals),
    range: reader(
      "ranges",
      ranging !== undefined,
      rangeOf,
      "they take the option ranging, and the optimum of a linear program",
    ),
  };
}
