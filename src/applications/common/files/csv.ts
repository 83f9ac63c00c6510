// Tables of numbers, as people and spreadsheets save them.

import { type FileContent, FileError } from "../../../index";
import { describe } from "../../../input/values";
import { decodeText } from "../../../io/text/decode";
import { largest } from "../../../numeric/numbers";
import { range } from "../structures/lists";
import { findLayout, type Row } from "./csv-layout";
import { COMMA, isNumeric, POINT, parseAs } from "./csv-numbers";

/** In order of trust: a comma may be a decimal comma, and a space may be anything. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const COMMENT = /^\s*(#|%|\/\/)/;
/** What a spreadsheet leaves where a formula failed, such as #N/A or #DIV/0!. It starts a row, not a comment. */
const FAILED_CELL = /^\s*#(N\/A|[A-Z/0]+[!?]|[A-Z#]+[\t;|,])/;
/** The delimiter is judged on this many lines. */
const SAMPLE = 40;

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

function holdsCells(line: string): boolean {
  const isComment = COMMENT.test(line) && !FAILED_CELL.test(line);
  return /[^\s,;|"]/.test(line) && !isComment && !/^"?sep=/i.test(line);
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

/** pandas and R number the rows in a first column that has no name. */
function isRowNumbering(header: readonly string[], rows: readonly Row[]): boolean {
  return header[0] === "" && rows.every(({ cells }) => /^\d+$/.test(cells[0]));
}

/** Rows with more or fewer cells than the header have been cut short, or cut at their decimal commas. */
function checkWidths(header: Row, rows: readonly Row[], delimiter: string): void {
  const used = ({ cells }: Row) => cells.findLastIndex(Boolean) + 1;
  const odd = rows.find((row) => used(row) > header.cells.length) ?? (rows[0].cells.length < used(header) && rows[0]);
  if (!odd) return;
  const hint = delimiter === "," ? " If its commas are decimal commas, part the cells with semicolons." : "";
  throw new FileError(`this row does not have as many cells as the header on line ${header.line}.${hint}`, odd.line);
}

export class Table {
  /** Of the columns that hold numbers: from the header, or "column 1" and so on. */
  readonly names: readonly string[];
  /** The names of the other columns: remarks, dates, row numbers, or nothing under a name. */
  readonly ignored: readonly string[];
  /** The line of the file that each row is on. */
  readonly lines: readonly number[];
  /** The lines of units and of totals, which were left out. */
  readonly skipped: readonly number[];
  private readonly rows: readonly Row[];
  /** Where each of `names` is in a row. */
  private readonly columns: readonly number[];
  private readonly delimiter: string;

  /** `wanted` are the names that will be looked for, which help to tell the header from the rows around it. */
  constructor(content: FileContent, wanted: readonly (string | undefined)[]) {
    const lines = decodeText(content)
      .split("\n")
      .map((text, k) => ({ line: k + 1, text }))
      .filter(({ text }) => holdsCells(text));
    const delimiter = findDelimiter(lines.map(({ text }) => text));
    const all = lines.map(({ line, text }): Row => ({ line, cells: split(text, delimiter) }));
    const layout = findLayout(
      all,
      delimiter,
      wanted.flatMap((name) => name?.toLowerCase() ?? []),
    );
    const rows = layout.data;
    const places = range(largest(rows.map(({ cells }) => cells.length)));
    const header = layout.header?.cells ?? [];
    const hasCell = (k: number, test: (cell: string) => unknown) => rows.some(({ cells }) => test(cells[k] ?? ""));
    this.columns = places.slice(isRowNumbering(header, rows) ? 1 : 0).filter((k) => hasCell(k, isNumeric));
    if (this.columns.length < 2) throw new FileError("the file must have two or more columns of numbers");
    if (layout.header) checkWidths(layout.header, rows, delimiter);

    const nameOf = (k: number) => header[k] || `column ${k + 1}`;
    this.names = this.columns.map(nameOf);
    this.ignored = places.filter((k) => !this.columns.includes(k) && (header[k] || hasCell(k, Boolean))).map(nameOf);
    this.lines = rows.map(({ line }) => line);
    this.skipped = layout.skipped.map(({ line }) => line);
    this.rows = rows;
    this.delimiter = delimiter;
  }

  /** A column's place, from its name or its number from 1. */
  find(name: string): number {
    const exact = this.names.indexOf(name);
    const place = exact >= 0 ? exact : this.names.findIndex((known) => known.toLowerCase() === name.toLowerCase());
    if (place >= 0) return place;
    if (this.columns.includes(Number(name) - 1)) return this.columns.indexOf(Number(name) - 1);
    throw new FileError(
      `there is no column ${describe(name)} of numbers. There are ${this.names.map(describe).join(", ")}`,
    );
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
