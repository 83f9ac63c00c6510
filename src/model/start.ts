import { InputError } from "./errors";
import { describe, finiteNumber, finiteVector, isList, nearest } from "./input";
import type { SolveOptions } from "./options";
import type { CheckedModel } from "./program";

/** A starting solution in the program's order, with NaN for each variable that it does not name. */
export function checkStart(model: CheckedModel, start: SolveOptions["start"]): Float64Array | undefined {
  const { cols } = model.program.matrix;
  if (start === undefined) return undefined;
  if (isList(start)) return finiteVector("options.start", start, cols);
  const columns = new Map(model.columnNames?.map((name, j) => [name, j]));
  const x = new Float64Array(cols).fill(Number.NaN);
  for (const [name, value] of Object.entries(start)) {
    const j = columns.get(name);
    if (j === undefined) {
      const guess = nearest(name, columns.keys());
      const hint = guess ? ` Did you mean ${describe(guess)}?` : "";
      throw new InputError(`options.start names ${describe(name)}, which is not a variable of the model.${hint}`);
    }
    x[j] = finiteNumber(`options.start.${name}`, value);
  }
  return x;
}
