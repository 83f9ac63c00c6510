import { DOLLAR, NEWLINE, SPACE, STAR } from "../text/ascii";
import { endOfLine, textOf } from "../text/decode";
import { numberAt } from "../text/numbers";

/** More than any line may have, so that a line with too many is noticed. */
const MOST_FIELDS = 8;
/** Where the six fields of fixed MPS begin, from column 0, and where the last ends. Numbers take in the gaps. */
const FIXED_COLUMNS = [0, 4, 14, 22, 39, 47, 72];

/** The lines of an MPS file, which the format calls cards, split into fields that are ranges of its bytes. */
export class Cards {
  line = 0;
  count = 0;
  readonly from = new Int32Array(MOST_FIELDS);
  readonly to = new Int32Array(MOST_FIELDS);
  private lineStart = 0;
  private lineEnd = -1;

  constructor(private readonly bytes: Uint8Array) {}

  get indented(): boolean {
    return this.from[0] > this.lineStart;
  }

  /** Whether nothing follows this line, not even a line end. */
  get cutShort(): boolean {
    return this.lineEnd === this.bytes.length;
  }

  /** Moves to the next line that is neither blank nor a comment, and splits it at white space. */
  next(): boolean {
    const { bytes } = this;
    while (this.lineEnd + 1 < bytes.length) {
      this.line++;
      this.lineStart = this.lineEnd + 1;
      if (bytes[this.lineStart] === STAR) this.lineEnd = endOfLine(bytes, this.lineStart);
      else if (this.splitAtSpaces()) return true;
    }
    return false;
  }

  private splitAtSpaces(): boolean {
    const { bytes, from, to } = this;
    const end = bytes.length;
    let count = 0;
    let p = this.lineStart;
    while (p < end) {
      const byte = bytes[p];
      if (byte === NEWLINE) break;
      const start = p++;
      if (byte <= SPACE) continue;
      while (p < end && bytes[p] > SPACE) p++;
      if (count === MOST_FIELDS) continue;
      from[count] = start;
      to[count++] = p;
    }
    this.lineEnd = p;
    this.count = count;
    return count > 0;
  }

  /** Splits the line again by the columns of fixed MPS, where names may hold spaces. Blank fields are left out. */
  splitByColumns(): void {
    const { bytes, lineEnd } = this;
    this.count = 0;
    let p = this.lineStart;
    for (let field = 1; field < FIXED_COLUMNS.length; field++) {
      let from = p;
      for (let column = FIXED_COLUMNS[field - 1]; column < FIXED_COLUMNS[field] && p < lineEnd; column++) {
        do p++;
        while (p < lineEnd && (bytes[p] & 0xc0) === 0x80);
      }
      // A word across a boundary belongs to a comment, or shows that this line is not in columns.
      if (p < lineEnd && bytes[p] > SPACE && bytes[p - 1] > SPACE) {
        if (bytes[from] !== DOLLAR) this.splitAtSpaces();
        return;
      }
      let to = p;
      while (from < to && bytes[from] <= SPACE) from++;
      while (from < to && bytes[to - 1] <= SPACE) to--;
      if (from === to) continue;
      this.from[this.count] = from;
      this.to[this.count++] = to;
    }
  }

  /** Makes two fields of the last one, without its byte at this offset. */
  splitLast(offset: number): void {
    const { from, to, count } = this;
    if (count === MOST_FIELDS) return;
    [from[count], to[count]] = [from[count - 1] + offset + 1, to[count - 1]];
    to[count - 1] = from[count] - 1;
    this.count++;
  }

  text(field: number): string {
    return textOf(this.bytes, this.from[field], this.to[field]);
  }

  keyword(field: number): string {
    return this.text(field).toUpperCase();
  }

  /** NaN if the field is not a number. */
  number(field: number): number {
    return numberAt(this.bytes, this.from[field], this.to[field]);
  }

  firstByte(field: number): number {
    return this.bytes[this.from[field]];
  }

  /** The line from this field on. */
  rest(field: number): string {
    return field < this.count ? textOf(this.bytes, this.from[field], this.lineEnd).trimEnd() : "";
  }
}
