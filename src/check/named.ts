import { InputError } from "../input/errors";
import {
  checkBoolean,
  checkKeys,
  checkObject,
  describe,
  finiteNumber,
  limit,
  refuse,
  suggestion,
} from "../input/values";
import type { Constraint, Indicator, NamedModel, Terms, Variable } from "../model/model";
import type { SparseMatrix } from "../model/program";
import { MatrixBuilder, transpose } from "../model/sparse";
import type { ModelBody } from "./arrays";
import { checkPrice, checkRank, checkSet, checkSwitchValue, RANK_KEYS } from "./extensions";

const MODEL_KEYS = [
  "sense",
  "objective",
  "quadratic",
  "constraints",
  "variables",
  "offset",
  "name",
  "sos",
  "objectives",
];
const CONSTRAINT_KEYS = ["terms", "min", "max", "equal", "soft", "when"];
export const VARIABLE_KEYS = ["min", "max", "equal", "integer", "binary", "semicontinuous"];

export function forEachTerm(place: string, terms: Terms, visit: (name: string, coefficient: number) => void): void {
  checkObject(place, terms);
  for (const name of Object.keys(terms)) {
    const value = terms[name];
    visit(name, Number.isFinite(value) ? (value as number) : finiteNumber(`${place}.${name}`, value));
  }
}

/** The limits of anything that has `min`, `max` or `equal`. */
export function rowLimits(
  place: string,
  { min, max, equal }: Pick<Constraint, "min" | "max" | "equal">,
): [min: number, max: number] {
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

/** What a variable's declaration comes to. A binary variable keeps what its bounds leave of 0 and 1. */
export function readVariable(place: string, variable: Variable) {
  const { equal, integer, binary, semicontinuous } = variable;
  let [min, max] = equal === undefined ? [0, Infinity] : rowLimits(place, variable);
  if (variable.min !== undefined) min = limit(`${place}.min`, variable.min, -Infinity);
  if (variable.max !== undefined) max = limit(`${place}.max`, variable.max, Infinity);
  if (integer !== undefined) checkBoolean(`${place}.integer`, integer);
  if (binary !== undefined) checkBoolean(`${place}.binary`, binary);
  if (semicontinuous !== undefined) checkBoolean(`${place}.semicontinuous`, semicontinuous);
  if (binary && integer === false) throw new InputError(`${place} is binary, so it cannot have "integer: false"`);
  if (binary) [min, max] = [Math.max(min, 0), Math.min(max, 1)];
  return { min, max, integer: Boolean(integer || binary), semicontinuous: Boolean(semicontinuous) };
}

/** The column of the variable that a user has named at this place. */
export function findVariable(columns: ReadonlyMap<string, number>, place: string, name: string): number {
  const j = columns.get(name);
  if (j !== undefined) return j;
  const hint = suggestion(name, columns.keys());
  throw new InputError(`${place} names ${describe(name)}, which is not a variable of the model.${hint}`);
}

/** The variable and the value in a constraint's `when`. */
export function readCondition(
  place: string,
  when: unknown,
  find: (place: string, name: string) => number,
): Omit<Indicator, "row"> {
  checkObject(place, when);
  const entries = Object.entries(when);
  if (entries.length !== 1) throw new InputError(`${place} must name one variable, but names ${entries.length}`);
  const [[name, value]] = entries;
  return { column: find(place, name), value: checkSwitchValue(`${place}.${name}`, value) };
}

function readSets(sos: NonNullable<NamedModel["sos"]>, find: (place: string, name: string) => number) {
  checkObject("sos", sos);
  return Object.entries(sos).map(([name, set]) => {
    const place = `sos.${name}`;
    checkKeys(place, set, ["type", "variables"]);
    if (!Array.isArray(set.variables)) refuse(`${place}.variables`, "an array of names", set.variables);
    const columns = Array.from(set.variables, (member) => find(`${place}.variables`, String(member)));
    return { name, ...checkSet(place, set.type, columns) };
  });
}

/**
 * Gives each variable that is named a column, and returns a way to make the objectives once the number of columns is
 * known.
 */
function readObjectives(objectives: NonNullable<NamedModel["objectives"]>, columnOf: (name: string) => number) {
  checkObject("objectives", objectives);
  const read = Object.entries(objectives).map(([name, objective]) => {
    const place = `objectives.${name}`;
    checkKeys(place, objective, ["terms", ...RANK_KEYS]);
    const costs: number[] = [];
    forEachTerm(`${place}.terms`, objective.terms, (variable, coefficient) => {
      costs[columnOf(variable)] = coefficient;
    });
    return { name, costs, rank: checkRank(place, objective) };
  });
  return (length: number) =>
    read.map(({ name, costs, rank }) => ({
      name,
      cost: Float64Array.from({ length }, (_, j) => costs[j] ?? 0),
      ...rank,
    }));
}

/** The same for the matrix of quadratic terms. */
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
  const objectivesOf = model.objectives === undefined ? undefined : readObjectives(model.objectives, columnOf);

  checkObject("constraints", constraints);
  const rowNames = Object.keys(constraints);
  const rowMin = new Float64Array(rowNames.length);
  const rowMax = new Float64Array(rowNames.length);
  const byRow = new MatrixBuilder();
  let soft: Float64Array | undefined;
  let switched: number[] | undefined;
  rowNames.forEach((rowName, i) => {
    const place = `constraints.${rowName}`;
    const constraint = constraints[rowName];
    checkKeys(place, constraint, CONSTRAINT_KEYS);
    [rowMin[i], rowMax[i]] = rowLimits(place, constraint);
    forEachTerm(`${place}.terms`, constraint.terms, (name, coefficient) => byRow.add(columnOf(name), coefficient));
    byRow.endColumn();
    if (constraint.soft !== undefined) {
      soft ??= new Float64Array(rowNames.length).fill(Infinity);
      soft[i] = checkPrice(`${place}.soft`, constraint.soft);
    }
    if (constraint.when !== undefined) {
      switched ??= [];
      switched.push(i);
    }
  });

  checkObject("variables", variables);
  const declared = Object.keys(variables);
  for (const name of declared) columnOf(name);
  const cost = new Float64Array(columns.size);
  cost.set(costs);
  const min = new Float64Array(columns.size);
  const max = new Float64Array(columns.size).fill(Infinity);
  let integer: Uint8Array | undefined;
  let semicontinuous: Uint8Array | undefined;
  for (const name of declared) {
    const place = `variables.${name}`;
    const variable = variables[name] as Variable;
    checkKeys(place, variable, VARIABLE_KEYS);
    const j = columnOf(name);
    const read = readVariable(place, variable);
    min[j] = read.min;
    max[j] = read.max;
    if (read.integer) {
      integer ??= new Uint8Array(columns.size);
      integer[j] = 1;
    }
    if (read.semicontinuous) {
      semicontinuous ??= new Uint8Array(columns.size);
      semicontinuous[j] = 1;
    }
  }

  const find = (place: string, name: string): number => findVariable(columns, place, name);
  return {
    matrix: transpose(byRow.build(columns.size)),
    cost,
    quadratic: squareOf?.(columns.size),
    rowMin,
    rowMax,
    min,
    max,
    integer,
    rowNames,
    columnNames: [...columns.keys()],
    soft,
    semicontinuous,
    sos: model.sos === undefined ? undefined : readSets(model.sos, find),
    indicators: switched?.map((row) => ({
      row,
      ...readCondition(`constraints.${rowNames[row]}.when`, constraints[rowNames[row]].when, find),
    })),
    objectives: objectivesOf?.(columns.size),
  };
}
