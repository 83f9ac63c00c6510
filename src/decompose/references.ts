// Checks on the rows and variables that a user names.
import { InputError } from "../input/errors";
import { describe, isList, refuse, suggestion } from "../input/values";
import type { CheckedModel } from "../model/program";

/** A row or a variable, by its name or its index from 0. */
export type Reference = number | string;

/** Turns a reference into an index. `place` is asked only for an error's message. */
export type Resolver = (reference: unknown, place: () => string) => number;

export function resolver({ program, rowNames, columnNames }: CheckedModel, what: "row" | "variable"): Resolver {
  const [count, names] = what === "row" ? [program.matrix.rows, rowNames] : [program.matrix.cols, columnNames];
  let indices: Map<string, number> | undefined;
  return (reference, place) => {
    if (typeof reference === "string") {
      indices ??= new Map(names?.map((name, k) => [name, k]));
      const index = indices.get(reference);
      if (index !== undefined) return index;
      const hint = names ? suggestion(reference, names) : ` Its ${what}s have no names.`;
      throw new InputError(`${place()} is ${describe(reference)}, but the model has no such ${what}.${hint}`);
    }
    const valid = typeof reference === "number" && Number.isInteger(reference) && reference >= 0 && reference < count;
    return valid ? reference : refuse(place(), `a ${what}'s name or its index, from 0 to ${count - 1}`, reference);
  };
}

export function resolveAll(place: string, references: unknown, resolve: Resolver): number[] {
  if (!isList(references)) refuse(place, "an array of names or indices", references);
  return Array.from(references, (reference, k) => resolve(reference, () => `${place}[${k}]`));
}
