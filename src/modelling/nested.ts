// Wherever one handle is taken, so is any collection of them.
import { byName } from "../result/naming";
import { Node } from "./expression";
import { valuesOf } from "./members";
import type { Key } from "./names";
import { SparseFamily } from "./sparse";

/** An item, or arrays, objects and families of them to any depth. */
export type Nested<Item> =
  | Item
  | readonly Nested<Item>[]
  | { readonly [key: Key]: Nested<Item> }
  | { readonly size: number; get(...keys: never): Item };

/** Whether a value is a plain object of items, and not an item or a mistake. */
function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function forEachItem(nested: unknown, visit: (item: unknown) => void): void {
  if (nested instanceof Node) {
    visit(nested);
    return;
  }
  const members =
    nested instanceof SparseFamily
      ? nested.items
      : nested instanceof Map
        ? [...nested.values()]
        : Array.isArray(nested)
          ? nested
          : isRecord(nested)
            ? valuesOf(nested)
            : undefined;
  if (!members) visit(nested);
  else {
    for (let k = 0; k < members.length; k++) {
      const member = members[k];
      if (member instanceof Node) visit(member);
      else forEachItem(member, visit);
    }
  }
}

/** The same shape in plain arrays and objects, with each item changed. */
export function mapItems(nested: unknown, change: (item: unknown) => unknown): unknown {
  const inner = (member: unknown): unknown => mapItems(member, change);
  if (nested instanceof SparseFamily) return nested.map(inner);
  if (nested instanceof Map) return new Map(Array.from(nested, ([key, member]) => [key, inner(member)]));
  if (Array.isArray(nested)) return Array.from(nested, inner);
  if (!isRecord(nested)) return change(nested);
  return byName(Object.keys(nested), valuesOf(nested).map(inner));
}
