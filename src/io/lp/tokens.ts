import {
  BACKSLASH,
  BRACKET,
  CARET,
  CLOSING_BRACKET,
  COLON,
  EQUAL,
  GREATER,
  LESS,
  MINUS,
  NEWLINE,
  PLUS,
  SLASH,
  SPACE,
  STAR,
} from "../text/ascii";
import { endOfLine, textOf } from "../text/decode";
import { endOfNumber, numberAt } from "../text/numbers";

export type Relation = "<=" | ">=" | "=";
export type Token = Relation | "name" | "number" | "+" | "-" | ":" | "*" | "^" | "[" | "]" | "/" | "->" | "end of file";

const SINGLE_TOKENS: Readonly<Record<number, Token>> = {
  [STAR]: "*",
  [PLUS]: "+",
  [MINUS]: "-",
  [COLON]: ":",
  [BRACKET]: "[",
  [CARET]: "^",
};

/** A name ends at white space or at one of * + - : < = > \ ^. */
function endsName(byte: number): boolean {
  if (byte > GREATER) return byte === BACKSLASH || byte === CARET;
  return byte <= SPACE || byte >= LESS || byte === COLON || byte === PLUS || byte === MINUS || byte === STAR;
}

/** A subscript belongs to its name, signs and all, as in x[t-1]. Gives `open` itself if the bracket is not closed. */
function closingBracket(bytes: Uint8Array, open: number): number {
  for (let p = open + 1; bytes[p] > SPACE && bytes[p] !== BRACKET; p++) if (bytes[p] === CLOSING_BRACKET) return p;
  return open;
}

/** The tokens of an LP file, one at a time. The current one is a range of the file's bytes. */
export class Tokens {
  kind: Token = "end of file";
  from = 0;
  to = 0;
  line = 1;
  /** The line of the token before. */
  previousLine = 0;
  /** Names may hold "]" and "/", so those are tokens only where quadratic terms are being read. */
  inBrackets = false;

  constructor(private readonly bytes: Uint8Array) {
    this.next();
    this.previousLine = 0;
  }

  get text(): string {
    return textOf(this.bytes, this.from, this.to);
  }

  get value(): number {
    return numberAt(this.bytes, this.from, this.to);
  }

  get startsLine(): boolean {
    return this.line > this.previousLine;
  }

  get indented(): boolean {
    return this.from > 0 && this.bytes[this.from - 1] !== NEWLINE;
  }

  is(kind: Token): boolean {
    return this.kind === kind;
  }

  relation(): Relation | undefined {
    const { kind } = this;
    return kind === "<=" || kind === ">=" || kind === "=" ? kind : undefined;
  }

  next(): void {
    const { bytes } = this;
    this.previousLine = this.line;
    let p = this.to;
    while (p < bytes.length && (bytes[p] <= SPACE || bytes[p] === BACKSLASH)) {
      if (bytes[p] === NEWLINE && p + 1 < bytes.length) this.line++;
      p = bytes[p] === BACKSLASH ? endOfLine(bytes, p) : p + 1;
    }
    this.from = p;
    this.to = p;
    this.kind = p < bytes.length ? this.scan(p) : "end of file";
  }

  private scan(from: number): Token {
    const { bytes } = this;
    const byte = bytes[from];
    this.to = endOfNumber(bytes, from);
    if (this.to > from) return "number";
    this.to = from + 1;
    if (byte >= LESS && byte <= GREATER) {
      const second = bytes[this.to];
      const paired = byte === EQUAL ? second >= LESS && second <= GREATER : second === EQUAL;
      if (paired) this.to++;
      const direction = byte === EQUAL && paired ? second : byte;
      return direction === LESS ? "<=" : direction === GREATER ? ">=" : "=";
    }
    if (byte === MINUS && bytes[this.to] === GREATER) {
      this.to++;
      return "->";
    }
    const single = SINGLE_TOKENS[byte];
    if (single) return single;
    if (this.inBrackets && byte === CLOSING_BRACKET) return "]";
    if (this.kind === "]" && byte === SLASH) return "/";
    for (; this.to < bytes.length && !endsName(bytes[this.to]); this.to++) {
      if (this.inBrackets && bytes[this.to] === CLOSING_BRACKET) break;
      if (bytes[this.to] === BRACKET) this.to = closingBracket(bytes, this.to);
    }
    return "name";
  }

  /** What `look` finds by reading on. The current token is the same afterwards. */
  ahead<T>(look: () => T): T {
    const { kind, from, to, line, previousLine } = this;
    const found = look();
    this.kind = kind;
    this.from = from;
    this.to = to;
    this.line = line;
    this.previousLine = previousLine;
    return found;
  }

  /** If a label such as "c1:" starts here, where its name ends; otherwise -1. It may hold digits and signs anywhere. */
  endOfLabel(): number {
    const { bytes } = this;
    let end = this.from;
    while (bytes[end] > SPACE && bytes[end] !== COLON && bytes[end] !== BACKSLASH) end++;
    let p = end;
    while (bytes[p] <= SPACE && bytes[p] !== NEWLINE) p++;
    return end > this.from && bytes[p] === COLON ? end : -1;
  }

  /** Takes a label and its colon, if one starts here. */
  takeLabel(): string | undefined {
    const end = this.endOfLabel();
    if (end < 0) return undefined;
    const label = textOf(this.bytes, this.from, end);
    this.to = end;
    this.next();
    this.next();
    return label;
  }
}
