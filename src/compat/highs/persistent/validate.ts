// Checks on the arguments of a persistent model. A wrong shape throws from the raw interface too, as in the original.
import { describe, isList } from "../../../input/values";
import type { SparseMatrix } from "../../../model/program";
import { isObject } from "../../loose";
import { HighsValidationError } from "../constants";
import type { IndexInput, IndexSelection, NumberInput, SparseEntriesInput, SparseMatrixInput } from "../types";

export function invalid(place: string, expected: string, value: unknown): never {
  throw new HighsValidationError(`${place} must be ${expected}, but is ${describe(value)}`);
}

export function checkObject<T>(place: string, value: T): T {
  return isObject(value) ? value : invalid(place, "an object", value);
}

export function checkNumber(place: string, value: number): number {
  return typeof value === "number" && !Number.isNaN(value) ? value : invalid(place, "a number", value);
}

export function checkText(place: string, value: string): string {
  return typeof value === "string" ? value : invalid(place, "a string", value);
}

export function checkIndex(place: string, value: number, end = 2 ** 31): number {
  return Number.isInteger(value) && value >= 0 && value < end
    ? value
    : invalid(place, `an integer from 0 to ${end - 1}`, value);
}

export function checkList<T>(place: string, list: ArrayLike<T>, length = list?.length): ArrayLike<T> {
  if (!isList(list)) invalid(place, "an array or a typed array", list);
  return list.length === length ? list : invalid(place, `an array of ${length} values`, list);
}

export function checkNumbers(place: string, list: NumberInput, length?: number): Float64Array {
  const numbers = new Float64Array(checkList(place, list, length).length);
  for (let k = 0; k < numbers.length; k++) {
    numbers[k] =
      typeof list[k] === "number" && !Number.isNaN(list[k]) ? list[k] : checkNumber(`${place}[${k}]`, list[k]);
  }
  return numbers;
}

export function checkIndices(place: string, list: IndexInput, length?: number, end = 2 ** 31): Int32Array {
  const indices = new Int32Array(checkList(place, list, length).length);
  for (let k = 0; k < indices.length; k++) {
    indices[k] = list[k];
    if (indices[k] !== list[k] || list[k] < 0 || list[k] >= end) checkIndex(`${place}[${k}]`, list[k], end);
  }
  return indices;
}

/** `cols` vectors of length `rows`, whichever way they lie in the user's matrix. */
export function checkVectors(
  place: string,
  given: Pick<SparseMatrixInput, "starts" | "indices" | "values">,
  rows: number,
  cols: number,
): SparseMatrix {
  const start = checkIndices(`${place}.starts`, given.starts, cols + 1);
  if (start.some((first, k) => (k === 0 ? first !== 0 : first < start[k - 1]))) {
    throw new HighsValidationError(`${place}.starts must begin with zero and never fall`);
  }
  const index = checkIndices(`${place}.indices`, given.indices, start[cols], rows);
  return { rows, cols, start, index, value: checkNumbers(`${place}.values`, given.values, start[cols]) };
}

/** The matrix's columns if it is "csc", and its rows if it is "csr". */
export function checkMatrix(matrix: SparseMatrixInput, rows: number, cols: number, only?: "csc" | "csr"): SparseMatrix {
  const { format, numRows, numCols } = checkObject("matrix", matrix);
  if (!(only ? [only] : ["csc", "csr"]).includes(format)) invalid("matrix.format", only ?? '"csc" or "csr"', format);
  if (numRows !== rows || numCols !== cols) {
    throw new HighsValidationError(
      `matrix must be ${rows} by ${cols} to match the model, but is ${numRows} by ${numCols}`,
    );
  }
  return format === "csc" ? checkVectors("matrix", matrix, rows, cols) : checkVectors("matrix", matrix, cols, rows);
}

/** One vector of length `rows`. */
export function checkEntries(entries: SparseEntriesInput, rows: number): SparseMatrix {
  const { length } = checkList("entries.indices", checkObject("entries", entries).indices);
  return checkVectors("entries", { ...entries, starts: [0, length] }, rows, 1);
}

/** The selected indices. Values that go with them are one for each, but with a mask one for each of all `size`. */
export function checkSelection(
  selection: IndexSelection,
  size: number,
): { indices: number[]; pick(place: string, values: NumberInput): number[] } {
  let indices: number[];
  checkObject("The selection", selection);
  if (selection.kind === "range") {
    const to = checkIndex("The range's to", selection.to, size);
    const from = checkIndex("The range's from", selection.from, to + 1);
    indices = Array.from({ length: to - from + 1 }, (_, k) => from + k);
  } else if (selection.kind === "set") {
    indices = [...checkIndices("The set's indices", selection.indices, undefined, size)];
    if (indices.some((index, k) => index <= indices[k - 1]))
      throw new HighsValidationError("The set's indices must increase strictly");
  } else if (selection.kind === "mask") {
    const mask = Array.from(checkList<boolean | number>("The mask", selection.mask, size), (flag, k) =>
      checkIndex(`mask[${k}]`, Number(flag), 2),
    );
    indices = [...mask.keys()].filter((k) => mask[k]);
  } else invalid("The selection's kind", '"range", "set" or "mask"', (selection as IndexSelection).kind);
  return {
    indices,
    pick(place, values) {
      if (selection.kind !== "mask") return [...checkNumbers(place, values, indices.length)];
      const all = checkNumbers(place, values, size);
      return indices.map((index) => all[index]);
    },
  };
}
