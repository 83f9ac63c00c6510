import type { ModelBody } from "./check-arrays";
import { InputError } from "./errors";
import { checkBoolean, checkKeys, checkObject, finiteNumber, limit } from "./input";
import type { Constraint, NamedModel, Terms, Variable } from "./model";
import type { SparseMatrix } from "./program";
import { MatrixBuilder, transpose } from "./sparse";

const MODEL_KEYS = ["sense", "objective", "quadratic", "constraints", "variables", "offset", "name"];
const CONSTRAINT_KEYS = ["terms", "min", "max", "equal"];
const VARIABLE_KEYS = ["min", "max", "integer"];

export function forEachTerm(place: string, terms: Terms, visit: (name: string, coefficient: number) => void): void {
  checkObject(place, terms);
  for (const name of Object.keys(terms)) {
    const value = terms[name];
    visit(name, Number.isFinite(value) ? (value as number) : finiteNumber(`${place}.${name}`, value));
  }
}

/** The limits of anything that has `min`, `max` or `equal`. */
export function rowLimits(place: string, { min, max, equal }: Omit<Constraint, "terms">): [min: number, max: number] {
  if (equal !== undefined) {
    if (min !== undefined || max !== undefined) throw new InputError(`${place} has both "equal" and "min" or "max"`);
    return [limit(`${place}.equal`, finiteNumber(`${place}.equal`, equal), equal > 0 ? -Infinity : Infinity), equal];
  }
  if (min === undefined && max === undefined) throw new InputError(`${place} needs "min", "max" or "equal"`);
  return [
    min === undefined ? -Infinity : limit(`${place}.min`, min, -Infinity),
    max === undefined ? Infinity : limit(`${place}.max`, max, Infinity),
  ];
}

/** Mentions the variables, and returns a way to make the matrix once their number is known. */
function readQuadratic(
  quadratic: NonNullable<NamedModel["quadratic"]>,
  columnOf: (name: string) => number,
): (size: number) => SparseMatrix {
  checkObject("quadratic", quadratic);
  const columns: number[][] = [];
  for (const name of Object.keys(quadratic)) {
    const entries: number[] = [];
    columns[columnOf(name)] = entries;
    forEachTerm(`quadratic.${name}`, quadratic[name] as Terms, (other, q) => entries.push(columnOf(other), q));
  }
  return (size) => {
    const terms = new MatrixBuilder();
    for (let j = 0; j < size; j++) {
      const entries = columns[j] ?? [];
      for (let k = 0; k < entries.length; k += 2) terms.add(entries[k], entries[k + 1]);
      terms.endColumn();
    }
    return terms.build(size);
  };
}

export function checkNamedModel(model: NamedModel): ModelBody {
  checkKeys("The model", model, MODEL_KEYS);
  const { objective = {}, constraints = {}, variables = {} } = model;
  const columns = new Map<string, number>();
  const columnOf = (name: string): number => columns.get(name) ?? columns.set(name, columns.size).size - 1;

  const costs: number[] = [];
  forEachTerm("objective", objective, (name, coefficient) => {
    costs[columnOf(name)] = coefficient;
  });

  const squareOf = model.quadratic === undefined ? undefined : readQuadratic(model.quadratic, columnOf);

  checkObject("constraints", constraints);
  const rowNames = Object.keys(constraints);
  const rowMin = new Float64Array(rowNames.length);
  const rowMax = new Float64Array(rowNames.length);
  const byRow = new MatrixBuilder();
  rowNames.forEach((rowName, i) => {
    const place = `constraints.${rowName}`;
    const constraint = constraints[rowName];
    checkKeys(place, constraint, CONSTRAINT_KEYS);
    [rowMin[i], rowMax[i]] = rowLimits(place, constraint);
    forEachTerm(`${place}.terms`, constraint.terms, (name, coefficient) => byRow.add(columnOf(name), coefficient));
    byRow.endColumn();
  });

  checkObject("variables", variables);
  const declared = Object.keys(variables);
  for (const name of declared) columnOf(name);
  const cost = new Float64Array(columns.size);
  cost.set(costs);
  const min = new Float64Array(columns.size);
  const max = new Float64Array(columns.size).fill(Infinity);
  let integer: Uint8Array | undefined;
  for (const name of declared) {
    const place = `variables.${name}`;
    const variable = variables[name] as Variable;
    checkKeys(place, variable, VARIABLE_KEYS);
    const j = columnOf(name);
    if (variable.min !== undefined) min[j] = limit(`${place}.min`, variable.min, -Infinity);
    if (variable.max !== undefined) max[j] = limit(`${place}.max`, variable.max, Infinity);
    if (variable.integer !== undefined) checkBoolean(`${place}.integer`, variable.integer);
    if (variable.integer) {
      integer ??= new Uint8Array(columns.size);
      integer[j] = 1;
    }
  }

  const matrix = transpose(byRow.build(columns.size));
  const quadratic = squareOf?.(columns.size);
  return { matrix, cost, quadratic, rowMin, rowMax, min, max, integer, rowNames, columnNames: [...columns.keys()] };
}
