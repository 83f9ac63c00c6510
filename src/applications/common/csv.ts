// Tables of numbers, as people and spreadsheets save them.
import { decodeText, type FileContent } from "../../io/decode";
import { FileError } from "../../io/file-error";
import { parseNumber } from "../../io/numbers";
import { describe } from "../../model/input";

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** In order of trust: a comma may be a decimal comma, and a space may be anything. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const COMMENT = /^\s*(#|%|\/\/)/;
/** The delimiter is judged on this many lines. */
const SAMPLE = 40;

/** Spellings of a number. A column must keep to one, and digits are grouped in threes or not at all. */
const POINT = { pattern: /^[+-]?[1-9]\d{0,2}([,' \u202f]\d{3})+(\.\d*)?$/, grouping: /[,' \u202f]/g, decimal: "." };
const COMMA = { pattern: /^[+-]?[1-9]\d{0,2}([.' \u202f]\d{3})+(,\d*)?$/, grouping: /[.' \u202f]/g, decimal: "," };

function parseAs(style: typeof POINT, cell: string): number {
  const signed = cell.replace(/\u2212/g, "-");
  const plain = style.pattern.test(signed) ? signed.replace(style.grouping, "") : signed;
  if (style === POINT) return parseNumber(plain);
  return plain.includes(".") ? Number.NaN : parseNumber(plain.replace(",", "."));
}

const isNumeric = (cell: string) => !Number.isNaN(parseAs(POINT, cell)) || !Number.isNaN(parseAs(COMMA, cell));

function split(text: string, delimiter: string): string[] {
  if (!text.includes('"')) return (delimiter === " " ? text.trim().split(/\s+/) : text.split(delimiter)).map(unquote);
  const field =
    delimiter === " " ? /(?:"[^"]*"|\S)+/g : new RegExp(`(?<=^|[${delimiter}])(?:"[^"]*"|[^${delimiter}])*`, "g");
  return (text.match(field) ?? []).map(unquote);
}

function unquote(cell: string): string {
  const text = cell.trim();
  return /^".*"$/.test(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}

/** The first delimiter that cuts most lines into cells of which one at least is a number. */
function findDelimiter(lines: readonly string[]): string {
  const sample = lines.slice(-SAMPLE);
  const scores = DELIMITERS.map(
    (delimiter) =>
      sample.map((line) => split(line, delimiter)).filter((cells) => cells.length > 1 && cells.some(isNumeric)).length,
  );
  return DELIMITERS[scores.findIndex((score) => 2 * score >= Math.max(...scores))];
}

export class Table {
  /** From the header, or "column 1" and so on. */
  readonly names: readonly string[];
  /** The line of the file that each row is on. */
  readonly lines: readonly number[];
  private readonly rows: readonly Row[];
  /** The columns that are not empty throughout. */
  private readonly columns: readonly number[];
  private readonly delimiter: string;

  constructor(content: FileContent) {
    const lines = decodeText(content)
      .split("\n")
      .map((text, k) => ({ line: k + 1, text }))
      .filter(({ text }) => /[^\s,;|"]/.test(text) && !COMMENT.test(text) && !/^"?sep=/i.test(text));
    this.delimiter = findDelimiter(lines.map(({ text }) => text));
    const all = lines.map(({ line, text }): Row => ({ line, cells: split(text, this.delimiter) }));

    // Titles and the header come before the first line that is mostly numbers.
    const first = all.findIndex(({ cells }) => {
      const filled = cells.filter(Boolean);
      return filled.length > 1 && 2 * filled.filter(isNumeric).length >= filled.length && !this.isTitle(filled);
    });
    if (first < 0) throw new FileError("the file has no row of two or more numbers");
    this.rows = all.slice(first);
    this.lines = this.rows.map(({ line }) => line);
    const width = this.rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    this.columns = [...Array(width).keys()].filter((k) => this.rows.some(({ cells }) => cells[k]));

    const header =
      all[first - 1]?.cells.filter(Boolean).length > 1 && this.delimiter !== " " ? all[first - 1] : undefined;
    const above = all[first - 1]?.cells ?? [];
    const named = header !== undefined || above.length === width;
    if (header && header.cells.findLastIndex(Boolean) !== this.columns.at(-1)) {
      const row = this.rows.find(({ cells }) => cells.findLastIndex(Boolean) !== header.cells.findLastIndex(Boolean));
      const hint = this.delimiter === "," ? " If commas are decimal commas, part the cells with semicolons." : "";
      throw new FileError(
        `this row does not have as many cells as the header on line ${header.line}.${hint}`,
        row?.line,
      );
    }
    this.names = this.columns.map((k, place) => (named && above[k]) || `column ${place + 1}`);
  }

  /** Between spaces, a title such as "Run 2" has a number in it. */
  private isTitle(cells: readonly string[]): boolean {
    return this.delimiter === " " && cells.some((cell) => /^\p{L}{3}/u.test(cell) && !/^nan$/i.test(cell));
  }

  /** A column's place, from its name or its number from 1. */
  find(name: string): number {
    const exact = this.names.indexOf(name);
    const place = exact >= 0 ? exact : this.names.findIndex((known) => known.toLowerCase() === name.toLowerCase());
    if (place >= 0) return place;
    if (/^\d+$/.test(name) && this.names[Number(name) - 1] !== undefined) return Number(name) - 1;
    throw new FileError(`there is no column ${describe(name)}. The columns are ${this.names.map(describe).join(", ")}`);
  }

  column(place: number): Float64Array {
    const cells = this.rows.map((row) => row.cells[this.columns[place]] ?? "");
    const [points, commas] = [POINT, COMMA].map((style) => Float64Array.from(cells, (cell) => parseAs(style, cell)));
    const [badPoint, badComma] = [points, commas].map((values) => values.findIndex((value) => !Number.isFinite(value)));
    const fail = (k: number, reason: string) =>
      new FileError(`${describe(this.names[place])} ${reason}`, this.rows[k].line);
    if (badPoint >= 0 && badComma >= 0) {
      const k = Math.max(badPoint, badComma);
      if (cells[k] === "") throw fail(k, "is missing");
      const mixed = isNumeric(cells[k]) && /[.,]/.test(cells[k]);
      throw fail(k, `must be a number${mixed ? " written like those above it" : ""}, but is ${describe(cells[k])}`);
    }
    if (badPoint >= 0 || badComma >= 0) return badPoint >= 0 ? commas : points;

    const k = points.findIndex((value, row) => value !== commas[row]);
    const style = k < 0 ? POINT : this.style();
    if (style) return style === POINT ? points : commas;
    throw fail(
      k,
      `is ${describe(cells[k])}, which may mean ${points[k]} or ${commas[k]}. Write it with four decimals or none`,
    );
  }

  /** How the file writes numbers, for a column with nothing but the likes of 1,234 and 5.678. */
  private style(): typeof POINT | undefined {
    for (const { cells } of this.rows) {
      for (const cell of cells) {
        const readable = [POINT, COMMA].filter((style) => !Number.isNaN(parseAs(style, cell)));
        if (readable.length === 1) return readable[0];
      }
    }
    const hasCommas = this.rows.some(({ cells }) => cells.some((cell) => cell.includes(",")));
    return hasCommas || this.delimiter === ";" ? undefined : POINT;
  }
}
