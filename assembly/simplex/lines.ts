import { copyF64, copyI32, F64, I32, maxInt, newI32, unsetF64, unsetI32 } from "../platform";

/** Sparse rows or columns in one store. A line that outgrows its room moves to the end of the store. */
export class Lines {
  start: I32;
  end: I32;
  /** Where each line's room ends. */
  limit: I32;
  index: I32;
  value: F64;
  used: i32 = 0;

  constructor(lines: i32, capacity: i32) {
    this.start = newI32(lines);
    this.end = newI32(lines);
    this.limit = newI32(lines);
    this.index = unsetI32(capacity);
    this.value = unsetF64(capacity);
  }

  /** Makes room for this many entries after `used`. It may replace `index` and `value`. */
  reserve(extra: i32): void {
    if (this.used + extra > this.index.length)
      this.grow(maxInt(2 * this.index.length, this.used + extra + (extra >> 2)));
  }

  private grow(capacity: i32): void {
    const index = unsetI32(capacity);
    const value = unsetF64(capacity);
    copyI32(this.index, 0, index, 0, this.index.length);
    copyF64(this.value, 0, value, 0, this.value.length);
    this.index = index;
    this.value = value;
  }

  /** Starts an empty line at the end of the store, which must have the room. */
  open(line: i32, room: i32): void {
    this.start[line] = this.used;
    this.end[line] = this.used;
    this.used += room;
    this.limit[line] = this.used;
  }

  /** Makes a line of the entries that were written from `used` up to `end`. */
  close(line: i32, end: i32): void {
    this.start[line] = this.used;
    this.end[line] = end;
    this.used = end;
  }

  /** Moves a line to where it has room for at least this many more entries. */
  relocate(line: i32, extra: i32): void {
    const from = this.start[line];
    const length = this.end[line] - from;
    const room = 2 * length + extra + 3;
    this.reserve(room);
    const to = this.used;
    const index = this.index;
    const value = this.value;
    for (let e = 0; e < length; e++) {
      index[to + e] = index[from + e];
      value[to + e] = value[from + e];
    }
    this.open(line, room);
    this.end[line] = to + length;
  }

  /** Becomes the transpose of the first `count` lines of `source`, with `spare` room in each line. */
  transpose(source: Lines, count: i32, spare: i32): void {
    this.used = 0;
    this.reserve(source.used + count * spare);
    const start = this.start;
    const end = this.end;
    const limit = this.limit;
    const index = this.index;
    const value = this.value;
    const sourceEnd = source.end;
    const sourceIndex = source.index;
    const sourceValue = source.value;
    for (let line = 0; line < count; line++) end[line] = spare;
    for (let p = 0, used = source.used; p < used; p++) end[sourceIndex[p]]++;
    let used = 0;
    for (let line = 0; line < count; line++) {
      const room = end[line];
      start[line] = used;
      end[line] = used;
      used += room;
      limit[line] = used;
    }
    this.used = used;
    for (let line = 0, p = 0; line < count; line++) {
      for (const stop = sourceEnd[line]; p < stop; p++) {
        const q = end[sourceIndex[p]]++;
        index[q] = line;
        value[q] = sourceValue[p];
      }
    }
  }
}
