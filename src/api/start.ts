import { InputError } from "../model/errors";
import { checkLength, describe, finiteNumber, isList, suggestion } from "../model/input";
import type { SolveOptions } from "../model/options";
import type { CheckedModel } from "../model/program";

/** The option `start` in the program's order, with NaN for each variable that it leaves out. */
export function checkStart(
  { program, columnNames }: CheckedModel,
  start: SolveOptions["start"],
): Float64Array | undefined {
  if (start === undefined) return undefined;
  const { cols } = program.matrix;
  if (isList(start)) {
    checkLength("options.start", start, cols);
    return Float64Array.from(start, (value, j) => finiteNumber(`options.start[${j}]`, value));
  }
  const values = new Float64Array(cols).fill(Number.NaN);
  const columns = new Map(columnNames?.map((name, j) => [name, j]));
  for (const [name, value] of Object.entries(start)) {
    const j = columns.get(name);
    if (j === undefined) {
      const hint = suggestion(name, columns.keys());
      throw new InputError(`options.start names ${describe(name)}, which is not a variable of the model.${hint}`);
    }
    values[j] = finiteNumber(`options.start.${name}`, value);
  }
  return values;
}
