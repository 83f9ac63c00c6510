// Variables and constraints indexed by keys: nested objects and arrays that throw at a key that they lack.
import { InputError } from "../input/errors";
import { checkFunction, describe, isList, refuse, suggestion, wholeNumber } from "../input/values";
import { indexed, keyed, type Wrap } from "./members";
import { type Key, spellKey } from "./names";

/** The keys of one index: a list of them, the keys of an object or a map, or for a number n the indices 0 to n − 1. */
export type Axis =
  | number
  | readonly Key[]
  | ReadonlySet<Key>
  | ReadonlyMap<Key, unknown>
  | (object & { readonly [Symbol.iterator]?: never });

export type KeyOf<A> = A extends number
  ? number
  : A extends ReadonlyMap<infer K, unknown>
    ? K
    : A extends Iterable<infer K>
      ? K
      : `${keyof A & Key}`;

export type KeysOf<Axes extends readonly Axis[]> = { -readonly [K in keyof Axes]: KeyOf<Axes[K]> };

/** An item for each combination of keys, as `family[first][second]`. */
export type Family<Axes extends readonly Axis[], Item> = Axes extends readonly [
  infer First,
  ...infer Rest extends Axis[],
]
  ? First extends number
    ? readonly Family<Rest, Item>[]
    : { readonly [K in KeyOf<First> & Key]: Family<Rest, Item> }
  : Item;

/** An axis's keys as an array. Unlike `Object.keys` or a plain array of strings, it keeps their types. */
export function keys<const A extends Axis>(axis: A): KeyOf<A>[];
export function keys(axis: unknown): unknown[] {
  if (typeof axis === "number") {
    const indices = new Array<number>(wholeNumber("A number of indices", axis));
    for (let k = 0; k < axis; k++) indices[k] = k;
    return indices;
  }
  if (typeof axis !== "object" || axis === null) refuse("An axis", "a list of keys, an object or a number", axis);
  if (axis instanceof Map) return [...axis.keys()];
  return Symbol.iterator in axis ? [...(axis as Iterable<unknown>)] : Object.keys(axis);
}

interface Level {
  readonly keys: readonly Key[];
  /** Each key as the names spell it, with the comma or the bracket after it. */
  readonly spellings: readonly string[];
  readonly wrap: Wrap;
}

function checkAxes(owner: string, axes: unknown): asserts axes is readonly Axis[] {
  if (!Array.isArray(axes) || axes.length === 0 || axes.some((axis) => typeof axis === "string")) {
    refuse(`The axes of ${owner}`, "an array with the keys of each index, as in [plants, markets]", axes);
  }
}

function levelsOf(stem: string, axes: unknown): Level[] {
  checkAxes(describe(stem), axes);
  return Array.from(axes, (axis: Axis, depth) => {
    const own = keys(axis) as Key[];
    const end = depth + 1 < axes.length ? "," : ")";
    const spellings = own.map((key) => spellKey(stem, key) + end);
    if (isList(axis) || axis instanceof Set || axis instanceof Map) {
      const seen = new Set<string>();
      const twice = spellings.findIndex((spelling) => seen.size === seen.add(spelling).size);
      if (twice >= 0) throw new InputError(`${describe(stem)} has the key ${describe(own[twice])} twice`);
    }
    const isArray = typeof axis === "number";
    const where = axes.length > 1 ? ` in index ${depth + 1} of ${axes.length}` : "";
    const hint = (key: string) => (isArray ? ` It runs from 0 to ${axis - 1}.` : suggestion(key, own.map(String)));
    const complain = (key: string) => `${describe(stem)} has no key ${describe(key)}${where}.${hint(key)}`;
    return { keys: own, spellings, wrap: isArray ? indexed(complain) : keyed(own.map(String), complain) };
  });
}

/** Checks the axes, and returns a way to fill the family. `make` gets one array of keys, which changes between calls. */
export function familyOver(stem: string, axes: unknown) {
  const levels = levelsOf(stem, axes);
  const path: Key[] = [];
  return (make: (name: string, keys: readonly Key[]) => unknown): unknown => {
    const fill = (depth: number, prefix: string): unknown => {
      const { keys, spellings, wrap } = levels[depth];
      const members = new Array<unknown>(keys.length);
      for (let k = 0; k < keys.length; k++) {
        path[depth] = keys[k];
        const name = prefix + spellings[k];
        members[k] = depth + 1 < levels.length ? fill(depth + 1, name) : make(name, path);
      }
      return wrap(members);
    };
    return fill(0, `${stem}(`);
  };
}

/** Each combination of the axes' keys, or those that pass a test. */
export function tuples<const Axes extends readonly [Axis, ...Axis[]]>(
  axes: Axes,
  test?: (...keys: KeysOf<Axes>) => boolean,
): KeysOf<Axes>[];
export function tuples(axes: readonly Axis[], test?: (...keys: unknown[]) => boolean): unknown[][] {
  checkAxes("tuples", axes);
  if (test !== undefined) checkFunction("The second argument of tuples", test);
  const lists = Array.from(axes, (axis) => keys(axis));
  const found: unknown[][] = [];
  const extend = (head: unknown[]): void => {
    if (head.length < lists.length) for (const key of lists[head.length]) extend([...head, key]);
    else if (!test || test(...head)) found.push(head);
  };
  extend([]);
  return found;
}
