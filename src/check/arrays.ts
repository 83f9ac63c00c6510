import { InputError } from "../input/errors";
import {
  checkCount,
  checkKeys,
  checkLength,
  describe,
  finiteVector,
  isList,
  type Limits,
  limitVector,
  refuse,
  wholeNumber,
} from "../input/values";
import type { Extensions } from "../model/extensions";
import type { ArrayModel, ColumnMatrix } from "../model/model";
import type { CheckedModel, Program, SparseMatrix } from "../model/program";
import { withoutZeros } from "../model/sparse";
import { checkPrice, checkRank, checkSet, checkSwitchValue, RANK_KEYS } from "./extensions";

/** What the two forms of a model give differently. Costs are still in the user's sense. */
export type ModelBody = Omit<Program, "offset" | "hessian"> &
  Extensions &
  Pick<CheckedModel, "rowNames" | "columnNames"> & { readonly quadratic: SparseMatrix | undefined };

const MODEL_KEYS = [
  "sense",
  "cost",
  "quadratic",
  "matrix",
  "rowMin",
  "rowMax",
  "min",
  "max",
  "integer",
  "offset",
  "name",
  "rowNames",
  "columnNames",
  "soft",
  "semicontinuous",
  "sos",
  "indicators",
  "objectives",
];
const MATRIX_KEYS = ["rows", "cols", "start", "index", "value"];

function toInt32(values: ArrayLike<number>): Int32Array {
  return values instanceof Int32Array ? values : new Int32Array(values);
}

function checkStart(place: string, start: ArrayLike<number>, cols: number): Int32Array {
  checkLength(`${place}.start`, start, cols + 1);
  if (start[0] !== 0) refuse(`${place}.start[0]`, "0", start[0]);
  for (let j = 1; j <= cols; j++) {
    if (!(Number.isInteger(start[j]) && start[j] >= start[j - 1])) {
      wholeNumber(`${place}.start[${j}]`, start[j], start[j - 1]);
    }
  }
  return toInt32(start);
}

/** This is outside its loop, in which V8 would format the numbers of both messages for every entry. */
function refuseEntry(place: string, p: number, i: number, j: number, rows: number): never {
  if (!(Number.isInteger(i) && i >= 0 && i < rows)) refuse(`${place}.index[${p}]`, `a row from 0 to ${rows - 1}`, i);
  throw new InputError(`${place}.index[${p}] names row ${i} a second time in column ${j}`);
}

function checkIndex(place: string, index: ArrayLike<number>, rows: number, start: Int32Array): Int32Array {
  const lastColumn = new Int32Array(rows).fill(-1);
  for (let j = 0; j + 1 < start.length; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      if (!(Number.isInteger(i) && i >= 0 && i < rows) || lastColumn[i] === j) refuseEntry(place, p, i, j, rows);
      lastColumn[i] = j;
    }
  }
  return toInt32(index);
}

function checkMatrix(place: string, matrix: ColumnMatrix): SparseMatrix {
  checkKeys(place, matrix, MATRIX_KEYS);
  const rows = checkCount(`${place}.rows`, matrix.rows);
  const cols = checkCount(`${place}.cols`, matrix.cols);
  const start = checkStart(place, matrix.start, cols);
  checkLength(`${place}.index`, matrix.index, matrix.start[cols]);
  const value = finiteVector(`${place}.value`, matrix.value, start[cols]);
  return withoutZeros({ rows, cols, start, index: checkIndex(place, matrix.index, rows, start), value });
}

function checkQuadratic(quadratic: ColumnMatrix, cols: number): SparseMatrix {
  checkKeys("quadratic", quadratic, MATRIX_KEYS);
  for (const side of ["rows", "cols"] as const) {
    if (quadratic[side] !== cols) refuse(`quadratic.${side}`, `${cols}, the number of variables`, quadratic[side]);
  }
  return checkMatrix("quadratic", quadratic);
}

function checkFlags(place: string, given: ArrayModel["integer"], cols: number): Uint8Array | undefined {
  if (given === undefined || given === false) return undefined;
  const flags = new Uint8Array(cols);
  if (given === true) flags.fill(1);
  else {
    if (!isList(given) || given.length !== cols) refuse(place, `true, false or ${cols} flags`, given);
    for (let j = 0; j < cols; j++) {
      const flag = given[j];
      if (flag === true || flag === 1) flags[j] = 1;
      else if (flag !== false && flag !== 0) refuse(`${place}[${j}]`, "true, false, 1 or 0", flag);
    }
  }
  return flags.includes(1) ? flags : undefined;
}

/** Lists of names already found to be distinct. Only frozen ones, which cannot have changed since. */
const distinctNames = new WeakSet<readonly string[]>();

/** Freezes names that are distinct by construction, so that solving does not hash them all again. */
export function vouchForNames(names: string[]): readonly string[] {
  distinctNames.add(Object.freeze(names));
  return names;
}

function checkNames(place: string, names: readonly string[] | undefined, length: number): typeof names {
  if (names === undefined) return undefined;
  checkLength(place, names, length);
  if (distinctNames.has(names)) return names;
  const seen = new Set<string>();
  for (let k = 0; k < length; k++) {
    if (typeof names[k] !== "string") refuse(`${place}[${k}]`, "a string", names[k]);
    if (seen.add(names[k]).size <= k) throw new InputError(`${place}[${k}] repeats the name ${describe(names[k])}`);
  }
  return names;
}

function checkPlace(place: string, value: unknown, kind: string, count: number): number {
  const valid = Number.isInteger(value) && (value as number) >= 0 && (value as number) < count;
  return valid ? (value as number) : refuse(place, `a ${kind} from 0 to ${count - 1}`, value);
}

function checkEach<T, R>(
  place: string,
  list: readonly T[] | undefined,
  keys: readonly string[],
  check: (place: string, item: T, k: number) => R,
): R[] | undefined {
  if (list === undefined) return undefined;
  if (!Array.isArray(list)) refuse(place, "an array", list);
  return Array.from(list, (item, k) => {
    checkKeys(`${place}[${k}]`, item, keys);
    return check(`${place}[${k}]`, item, k);
  });
}

function checkPrices(soft: Limits, rows: number): Float64Array {
  if (!isList(soft)) return new Float64Array(rows).fill(checkPrice("soft", soft));
  checkLength("soft", soft, rows);
  return Float64Array.from(soft, (price, i) => checkPrice(`soft[${i}]`, price));
}

function checkExtensions(model: ArrayModel, { rows, cols }: SparseMatrix): Extensions {
  const sos = checkEach("sos", model.sos, ["name", "type", "columns"], (place, { name, type, columns }, k) => {
    if (!isList(columns)) refuse(`${place}.columns`, "an array", columns);
    const members = Array.from(columns, (j, p) => checkPlace(`${place}.columns[${p}]`, j, "column", cols));
    return { name: name ?? String(k), ...checkSet(place, type, members) };
  });
  const objectives = checkEach("objectives", model.objectives, ["name", "cost", ...RANK_KEYS], (place, each, k) => ({
    name: each.name ?? String(k),
    cost: finiteVector(`${place}.cost`, each.cost, cols).slice(),
    ...checkRank(place, each),
  }));
  for (const [place, list] of [["sos", sos] as const, ["objectives", objectives] as const]) {
    if (list)
      checkNames(
        `The name of ${place}`,
        list.map(({ name }) => name),
        list.length,
      );
  }
  let switched: Set<number> | undefined;
  const indicators = checkEach("indicators", model.indicators, ["row", "column", "value"], (place, each) => {
    const row = checkPlace(`${place}.row`, each.row, "row", rows);
    switched ??= new Set();
    if (switched.has(row)) throw new InputError(`${place} is a second indicator for row ${row}`);
    switched.add(row);
    const column = checkPlace(`${place}.column`, each.column, "column", cols);
    return { row, column, value: checkSwitchValue(`${place}.value`, each.value) };
  });
  const soft = model.soft === undefined ? undefined : checkPrices(model.soft, rows);
  return {
    soft,
    semicontinuous: checkFlags("semicontinuous", model.semicontinuous, cols),
    sos,
    indicators,
    objectives,
  };
}

export function checkArrayModel(model: ArrayModel): ModelBody {
  checkKeys("The model", model, MODEL_KEYS);
  const matrix = checkMatrix("matrix", model.matrix);
  const { rows, cols } = matrix;
  return {
    matrix,
    cost: finiteVector("cost", model.cost, cols),
    quadratic: model.quadratic === undefined ? undefined : checkQuadratic(model.quadratic, cols),
    rowMin: limitVector("rowMin", model.rowMin, rows, -Infinity),
    rowMax: limitVector("rowMax", model.rowMax, rows, Infinity),
    min: limitVector("min", model.min, cols, -Infinity, 0),
    max: limitVector("max", model.max, cols, Infinity),
    integer: checkFlags("integer", model.integer, cols),
    rowNames: checkNames("rowNames", model.rowNames, rows),
    columnNames: checkNames("columnNames", model.columnNames, cols),
    ...checkExtensions(model, matrix),
  };
}
