// Choosing and moving the columns of a sparse matrix.
import { columnLength, Matrix, newMatrix } from "../model/matrix";
import { I32, maxInt, newI32, resizedF64, resizedI32, U8 } from "../platform";

/** The columns with more than this many entries. */
export function longColumns(matrix: Matrix, longest: i32): I32 {
  let count = 0;
  for (let j = 0; j < matrix.cols; j++) if (columnLength(matrix, j) > longest) count++;
  const columns = newI32(count);
  for (let j = 0, k = 0; k < count; j++) if (columnLength(matrix, j) > longest) columns[k++] = j;
  return columns;
}

/** A copy in which those columns are empty. */
export function keptEntries(matrix: Matrix, longest: i32): Matrix {
  const kept = newMatrix(matrix.rows, 0, 0);
  for (let j = 0; j < matrix.cols; j++) {
    const from = matrix.start[j];
    const count = columnLength(matrix, j) > longest ? 0 : columnLength(matrix, j);
    openColumn(kept, count);
    for (let p = from; p < from + count; p++) pushEntry(kept, matrix.index[p], matrix.value[p]);
  }
  return kept;
}

/** Appends an empty column, with room for `pushEntry` to give it this many entries. The arrays grow geometrically. */
export function openColumn(matrix: Matrix, entries: i32): void {
  const used = matrix.nonzeros;
  if (matrix.cols + 2 > matrix.start.length) matrix.start = resizedI32(matrix.start, 2 * matrix.cols + 16);
  if (used + entries > matrix.index.length) {
    const capacity = maxInt(used + entries, 2 * used + 16);
    matrix.index = resizedI32(matrix.index, capacity);
    matrix.value = resizedF64(matrix.value, capacity);
  }
  matrix.start[++matrix.cols] = used;
}

export function pushEntry(matrix: Matrix, row: i32, value: f64): void {
  const at = matrix.start[matrix.cols]++;
  matrix.index[at] = row;
  matrix.value[at] = value;
}

/** Drops each column j with keep[j] = 0, in place. */
export function keepColumns(matrix: Matrix, keep: U8): void {
  const start = matrix.start;
  const index = matrix.index;
  const value = matrix.value;
  let cols = 0;
  for (let j = 0, from = 0, used = 0; j < matrix.cols; j++) {
    const to = start[j + 1];
    if (keep[j]) {
      if (used === from) used = to;
      else {
        for (let p = from; p < to; p++, used++) {
          index[used] = index[p];
          value[used] = value[p];
        }
      }
      start[++cols] = used;
    }
    from = to;
  }
  matrix.cols = cols;
}
