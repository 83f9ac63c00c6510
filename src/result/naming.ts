// A result's vectors under the model's names.
import type { Solution } from "../input/options";
import type { CheckedModel } from "../model/program";
import type { ByName, Ranges, Result } from "./result";

export type Names = Pick<CheckedModel, "rowNames" | "columnNames">;

/** Up to this many keys, V8 fills an ordinary object faster than a dictionary. */
const FEW_NAMES = 16;

export function byName<T>(names: readonly string[] | undefined, values: ArrayLike<T>): Record<string, T> {
  if (names === undefined || values.length === 0) return {};
  // Without a prototype "__proto__" is only a name, and V8 starts in dictionary mode.
  const bare = names.length > FEW_NAMES || names.some((name) => name in Object.prototype);
  const record: Record<string, T> = bare ? Object.create(null) : {};
  for (let k = 0; k < names.length; k++) record[names[k]] = values[k];
  return bare ? Object.setPrototypeOf(record, Object.prototype) : record;
}

/**
 * Hashing each name of a large model can take a quarter of its solve. Past this many names, the records are made
 * lazily.
 */
const EAGER_NAMES = 100;

/** The lazy fields, each as a function that gives its value. */
type LazyFields = Record<string, () => unknown>;

const LAZY_FIELDS = Symbol("waiting");

/**
 * Accessors that all results share, since one with accessors of its own is slower to make than a tiny model is to
 * solve.
 */
function accessorOf(key: string): PropertyDescriptor & ThisType<{ [LAZY_FIELDS]: LazyFields }> {
  return {
    enumerable: true,
    configurable: true,
    get() {
      return this[LAZY_FIELDS][key]();
    },
    set(replacement: unknown) {
      this[LAZY_FIELDS][key] = () => replacement;
    },
  };
}

const accessors: Record<string, PropertyDescriptor> = {};

/** Gives an object a field whose value is made when it is first read. */
function setLazily(object: object & { [LAZY_FIELDS]?: LazyFields }, key: string, make: () => unknown): void {
  const fields = object[LAZY_FIELDS] ?? {};
  let value: unknown;
  fields[key] = () => (value ??= make());
  accessors[key] ??= accessorOf(key);
  Object.defineProperty(object, LAZY_FIELDS, { value: fields });
  Object.defineProperty(object, key, accessors[key]);
}

/** The names, or a copy of them if the user could still change them before they are read. */
function unchanging(names: readonly string[] | undefined): typeof names {
  return names && !Object.isFrozen(names) ? [...names] : names;
}

/** The names must come from `unchanging`. */
function setVector(
  object: object,
  key: "values" | "duals",
  names: readonly string[] | undefined,
  vector: Float64Array,
) {
  if (names === undefined || names.length <= EAGER_NAMES) {
    (object as Record<string, unknown>)[key] = byName(names, vector);
    return;
  }
  const values = vector.slice();
  setLazily(object, key, () => byName(names, values));
}

/** Gives a solution its `values`. */
export function nameSolution(solution: Omit<Solution, "values">, { columnNames }: Names): Solution {
  setVector(solution, "values", unchanging(columnNames), solution.x);
  return solution as Solution;
}

function rangesByName(names: readonly string[] | undefined, { min, max }: Ranges) {
  return byName(
    names,
    Array.from(min, (least, k) => ({ min: least, max: max[k] })),
  );
}

function restByName(result: Unnamed, { rowNames, columnNames }: Names): ByName {
  const { status, activities, reducedCosts, certificate, ranging } = result;
  return {
    activities: byName(rowNames, activities),
    reducedCosts: byName(columnNames, reducedCosts),
    ...(certificate && { certificate: byName(status === "infeasible" ? rowNames : columnNames, certificate) }),
    ...(ranging && {
      ranging: { costs: rangesByName(columnNames, ranging.costs), limits: rangesByName(rowNames, ranging.limits) },
    }),
  };
}

type Unnamed = Omit<Result, "values" | "duals" | "byName">;

/** Gives a result its `values`, `duals` and `byName`. */
export function nameResult<R extends Unnamed>(result: R, model: Names): R & Result {
  const named = result as R & Result;
  const names = { rowNames: unchanging(model.rowNames), columnNames: unchanging(model.columnNames) };
  setVector(named, "values", names.columnNames, result.x);
  setVector(named, "duals", names.rowNames, result.y);
  setLazily(named, "byName", () => restByName(result, names));
  return named;
}
