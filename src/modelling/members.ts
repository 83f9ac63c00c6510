// One level of a family: an object or an array that throws at a key that it lacks.
//
// An object with a thousand keys is a hash table of some 50 kB, and a family has one for each of its rows. Here the rows
// share one table from key to place, and each is a proxy for an array, which takes a third less time on large models.
import { InputError } from "../input/errors";

/** What promises, JSON and test libraries look for on any object. */
const PROBES = new Set(["then", "toJSON", "$$typeof", "asymmetricMatch", "nodeType", "tagName"]);
const ITEMS = Symbol("items");

/** Makes one level from its items. */
export type Wrap = (items: unknown[]) => object;

class Members {
  constructor(readonly items: readonly unknown[]) {}

  /** Node prints a proxy's target, but calls this on the proxy. */
  [Symbol.for("nodejs.util.inspect.custom")](): object {
    return { ...this };
  }
}

function missing(base: object, key: string | symbol, complain: (key: string) => string): unknown {
  if (typeof key === "symbol" || key in base || PROBES.has(key)) return Reflect.get(base, key);
  throw new InputError(complain(key));
}

/** A true array. Only an index that it lacks gets as far as its prototype, so the others cost nothing. */
export function indexed(complain: (key: string) => string): Wrap {
  const guard = new Proxy(Object.create(Array.prototype), { get: (_, key) => missing(Array.prototype, key, complain) });
  return (items) => Object.setPrototypeOf(items, guard);
}

/** An object that cannot be changed, with these distinct keys. */
export function keyed(keys: readonly string[], complain: (key: string) => string): Wrap {
  const places = new Map<string | symbol, number>(keys.map((key, k) => [key, k]));
  const refuse = (): boolean => false;
  const handler: ProxyHandler<Members> = {
    get({ items }, key) {
      const place = places.get(key);
      if (place !== undefined) return items[place];
      return key === ITEMS ? items : missing(Object.prototype, key, complain);
    },
    getOwnPropertyDescriptor({ items }, key) {
      const place = places.get(key);
      return place === undefined ? undefined : { value: items[place], enumerable: true, configurable: true };
    },
    has: (_, key) => places.has(key) || key in Object.prototype,
    ownKeys: () => keys,
    getPrototypeOf: () => Object.prototype,
    set: refuse,
    defineProperty: refuse,
    deleteProperty: refuse,
    preventExtensions: refuse,
  };
  return (items) => new Proxy(new Members(items), handler);
}

/** `Object.values`, which for a family would take three traps for each. */
export function valuesOf(record: object): readonly unknown[] {
  return Reflect.get(record, ITEMS) ?? Object.values(record);
}
