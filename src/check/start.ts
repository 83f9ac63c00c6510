// The options that refer to a model's variables.
import { InputError } from "../input/errors";
import type { SolveOptions } from "../input/options";
import { checkLength, finiteNumber, isList, refuse } from "../input/values";
import { type CheckedModel, columnLabel } from "../model/program";
import { findVariable } from "./named";

function columnFinder({ columnNames }: CheckedModel, place: string): (name: string) => number {
  const columns = new Map(columnNames?.map((name, j) => [name, j]));
  return (name) => findVariable(columns, place, name);
}

/** The option `start` in the program's order, with NaN for each variable that it leaves out. */
export function checkStart(model: CheckedModel, start: SolveOptions["start"]): Float64Array | undefined {
  if (start === undefined) return undefined;
  const { cols } = model.program.matrix;
  if (isList(start)) {
    checkLength("options.start", start, cols);
    return Float64Array.from(start, (value, j) => finiteNumber(`options.start[${j}]`, value));
  }
  const values = new Float64Array(cols).fill(Number.NaN);
  const find = columnFinder(model, "options.start");
  for (const [name, value] of Object.entries(start)) values[find(name)] = finiteNumber(`options.start.${name}`, value);
  return values;
}

/** How many solutions are wanted, and the columns in which they must differ. */
export function checkPool(model: CheckedModel, { solutions: count, distinct, relax }: SolveOptions) {
  if (count === undefined) {
    if (distinct) throw new InputError("options.distinct needs options.solutions");
    return undefined;
  }
  const { integer, cost } = model.program;
  const find = distinct && columnFinder(model, "options.distinct");
  const named = distinct?.map((key, k) => {
    const j = typeof key === "string" ? find?.(key) : key;
    if (typeof j !== "number" || cost[j] === undefined) refuse(`options.distinct[${k}]`, "a name or an index", key);
    if (!integer?.[j]) throw new InputError(`options.distinct has ${columnLabel(model, j)}, which is not an integer`);
    return j;
  });
  return { count, columns: relax ? [] : [...new Set(named ?? [...cost.keys()].filter((j) => integer?.[j]))] };
}
