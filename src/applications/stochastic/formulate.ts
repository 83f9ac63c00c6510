// A model and its scenarios, split into two stages.
import type { Slot, TwoStage } from "../../decompose/benders/stages";
import { InputError } from "../../index";
import type { Program, SparseMatrix } from "../../model/program";
import { Restrictor } from "../../transform/restrict";
import { range } from "../common/structures/lists";
import type { ScenarioList } from "./scenarios";
import type { Target } from "./targets";

/** Scenarios hold a value for each random number. Beyond this many values in all, 2 GiB, a sample must do. */
const MOST_VALUES = 2 ** 28;

/** Where an entry is stored, or −1. */
export function entryAt({ start, index }: SparseMatrix, row: number, column: number): number {
  for (let p = start[column]; p < start[column + 1]; p++) if (index[p] === row) return p;
  return -1;
}

/** The matrix with a zero for each random coefficient that it lacks. */
export function withPlacesFor(matrix: SparseMatrix, targets: readonly Target[]): SparseMatrix {
  const lacking = range(matrix.cols).map((): number[] => []);
  for (const { field, row, column } of targets) {
    if (field === "coefficient" && entryAt(matrix, row, column) < 0) lacking[column].push(row);
  }
  const start = new Int32Array(matrix.cols + 1);
  for (let j = 0; j < matrix.cols; j++)
    start[j + 1] = start[j] + matrix.start[j + 1] - matrix.start[j] + lacking[j].length;
  const index = new Int32Array(start[matrix.cols]);
  const value = new Float64Array(index.length);
  lacking.forEach((rows, j) => {
    index.set(matrix.index.subarray(matrix.start[j], matrix.start[j + 1]), start[j]);
    value.set(matrix.value.subarray(matrix.start[j], matrix.start[j + 1]), start[j]);
    index.set(rows, start[j + 1] - rows.length);
  });
  return { ...matrix, start, index, value };
}

/** The indices without the flag and those with it, and each one's place in its own list. */
function partition(flags: Uint8Array): { without: number[]; with: number[]; place: Int32Array } {
  const lists: number[][] = [[], []];
  const place = Int32Array.from(flags, (flag, k) => lists[flag].push(k) - 1);
  return { without: lists[0], with: lists[1], place };
}

/** A row belongs to the second stage if it is random or has a second-stage variable. */
export function formulate(
  program: Program,
  isFirstStage: Uint8Array,
  targets: readonly Target[],
  list: ScenarioList,
  checkpoint: () => void,
): TwoStage {
  const matrix = withPlacesFor(program.matrix, targets);
  const columns = partition(isFirstStage);
  const isSecondRow = new Uint8Array(matrix.rows);
  for (const j of columns.without)
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) isSecondRow[matrix.index[p]] = 1;
  for (const { row } of targets) if (row >= 0) isSecondRow[row] = 1;
  const rows = partition(isSecondRow);

  const restrictor = new Restrictor({ ...program, matrix });
  const first = restrictor.program(rows.without, columns.with, program.offset);
  const recourse = restrictor.program(rows.with, columns.without);
  const technology = restrictor.matrix(rows.with, columns.with);
  const slots = targets.map(({ field, row, column }): Slot => {
    if (field !== "coefficient") return { field, at: row >= 0 ? rows.place[row] : columns.place[column] };
    const at = entryAt(isFirstStage[column] ? technology : recourse.matrix, rows.place[row], columns.place[column]);
    return { field: isFirstStage[column] ? "technology" : "recourse", at };
  });

  const { probability, assignments } = list;
  if (probability.length * slots.length > MOST_VALUES) {
    const size = `${probability.length} scenarios of ${slots.length} random numbers each`;
    throw new InputError(`${size} are too many to hold: ask for fewer samples`);
  }
  const arrays = { ...recourse, recourse: recourse.matrix.value, technology: technology.value };
  const usual = slots.map(({ field, at }) => arrays[field][at]);
  const values = new Float64Array(probability.length * slots.length);
  assignments.forEach((parts, scenario) => {
    checkpoint();
    const offset = scenario * slots.length;
    values.set(usual, offset);
    for (const pairs of parts) for (let k = 0; k < pairs.length; k += 2) values[offset + pairs[k]] = pairs[k + 1];
  });
  return { first, second: { recourse, technology, slots }, scenarios: { probability, values } };
}
