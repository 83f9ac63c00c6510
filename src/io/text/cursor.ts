import { describe } from "../../input/values";
import { FileError } from "../file-error";
import { decodeText, type FileContent } from "./decode";
import { parseNumber } from "./numbers";

export interface Syntax {
  /** Its first match is removed from each line. */
  readonly comment?: RegExp;
  /** What parts the fields of a line: white space unless given. */
  readonly separator?: RegExp;
}

interface Line {
  readonly number: number;
  readonly text: string;
  readonly fields: readonly string[];
}

const LARGEST_INTEGER = 2 ** 31 - 1;

/** Walks through a text file by lines or by fields, skips blank lines, and makes errors that name the line. */
export class Cursor {
  private readonly text: string;
  private position = 0;
  private linesScanned = 0;
  private current: Line = { number: 1, text: "", fields: [] };
  private taken = 0;
  private upcoming: Line | undefined;

  constructor(
    content: FileContent,
    private readonly syntax: Syntax = {},
  ) {
    this.text = decodeText(content);
    this.upcoming = this.scanLine();
  }

  /** The number of the line last read, from 1. */
  get line(): number {
    return this.current.number;
  }

  /** No field is left in the file. */
  get done(): boolean {
    return this.peek() === undefined;
  }

  private scanLine(): Line | undefined {
    const { comment, separator = /\s+/ } = this.syntax;
    while (this.position < this.text.length) {
      const newline = this.text.indexOf("\n", this.position);
      const end = newline < 0 ? this.text.length : newline;
      const whole = this.text.slice(this.position, end);
      const text = (comment ? whole.replace(comment, "") : whole).trimEnd();
      this.position = end + 1;
      this.linesScanned++;
      const fields = text.trimStart().split(separator).filter(Boolean);
      if (fields.length > 0) return { number: this.linesScanned, text, fields };
    }
    return undefined;
  }

  /** Drops the rest of this line and gives the next, whose fields are then the next to be read. */
  nextLine(): string | undefined {
    this.taken = this.current.fields.length;
    if (!this.upcoming) return undefined;
    this.current = this.upcoming;
    this.taken = 0;
    this.upcoming = this.scanLine();
    return this.current.text;
  }

  /** Takes the fields that are left on this line. */
  rest(): string[] {
    const fields = this.current.fields.slice(this.taken);
    this.taken = this.current.fields.length;
    return fields;
  }

  /** The next field, on this line or a later one, without taking it. */
  peek(): string | undefined {
    return this.current.fields[this.taken] ?? this.upcoming?.fields[0];
  }

  /** Takes the next field. `what` names it in an error, as in "the number of cities". */
  word(what: string): string {
    if (this.taken === this.current.fields.length && this.nextLine() === undefined) {
      this.fail(`the file ends where ${what} should be`);
    }
    return this.current.fields[this.taken++];
  }

  number(what: string): number {
    return this.toNumber(this.word(what), what);
  }

  integer(what: string, least = 0, most = LARGEST_INTEGER): number {
    return this.toInteger(this.word(what), what, least, most);
  }

  toNumber(text: string | undefined, what: string): number {
    const value = parseNumber(text ?? "");
    return Number.isFinite(value) ? value : this.refuse(text, what, "a number");
  }

  toInteger(text: string | undefined, what: string, least = 0, most = LARGEST_INTEGER): number {
    const value = parseNumber(text ?? "");
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const range = most === LARGEST_INTEGER && !(value > most) ? `of at least ${least}` : `from ${least} to ${most}`;
    return this.refuse(text, what, `a whole number ${range}`);
  }

  private refuse(text: string | undefined, what: string, expected: string): never {
    return this.fail(`${what} must be ${expected}, but is ${text === undefined ? "missing" : describe(text)}`);
  }

  fail(reason: string): never {
    throw new FileError(reason, this.line);
  }
}
