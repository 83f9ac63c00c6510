// Which rows of a table are data. People put titles, a header and units above them, and totals below.
import { FileError } from "../../../index";
import { range, sum } from "../structures/lists";
import { isNumeric, toNumber } from "./csv-numbers";

/** The columns that hold numbers are judged on this many rows of data. */
const SAMPLED_ROWS = 10;

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Layout {
  readonly header: Row | undefined;
  readonly data: readonly Row[];
  /** The rows of units and of totals. */
  readonly skipped: readonly Row[];
}

/** The header may have this many rows under it: loggers write the units, and then how each value was taken. */
const MOST_SUBHEADINGS = 2;
/** Fewer rows than this may add up to the next one by chance. */
const FEWEST_SUMMED = 4;

const MISSING = /^(n\.?\/?a\.?|n\.?d\.?|nan|null|nil|none|missing|error|[-–—?.]+|#.+)$/i;
const TOTAL = /^(.* )?(sub-?)?(totals?|totale|summe|gesamt|somme|suma)( ?\(.*\))?:?$|^(sum|σ|合計|合计|итого):?$/i;
const STATISTIC = /^(average|avg|mean|median|min(imum)?|max(imum)?|count|sd|std\.? ?(dev)?|stdev|variance)\.?:?$/i;
const SYMBOLS =
  "[pnuµμmcdhkMG]?(m|g|s|A|K|V|W|N|J|Pa|Hz|l|L|Wh|bar|mol|rad|Ω|[Oo]hm)|°[CF]?|deg ?[CF]?|%|dB|rpm|ppm|sec|min|h|in|ft|lb|psi|[$€£]|EUR|USD";
const UNIT = new RegExp(`^([[(].*[\\])]|[-–—]|(1|${SYMBOLS})(\\^?-?[1-3²³])?([ /·*](${SYMBOLS})(\\^?-?[1-3²³])?)*)$`);

/** Titles and the header have fewer numbers than this asks for. Between spaces, "Run 2" is a title too. */
function holdsData({ cells }: Row, delimiter: string): boolean {
  const filled = cells.filter(Boolean);
  const numbers = filled.filter(isNumeric).length;
  if (delimiter === " " && filled.some((cell) => /^\p{L}{3}/u.test(cell) && !MISSING.test(cell))) return false;
  return numbers >= 2 || (numbers === 1 && filled.length === 2);
}

/** Whether the row has a word for each of these columns. A first column may lack one, as row numbers do. */
function namesAll({ cells }: Row, columns: readonly number[]): boolean {
  return columns.every((k) => (cells[k] ? !isNumeric(cells[k]) : k === 0 && columns.length > 2));
}

/** Whether a row just above the plain data is data too, with cells that are missing or mistyped. */
function isDamaged({ cells }: Row, above: Row | undefined, columns: readonly number[]): boolean {
  if (cells.length < 2) return false;
  if (cells.filter(Boolean).every(isNumeric)) return true;
  const filled = columns.map((k) => cells[k]).filter(Boolean);
  // Dashes alone are a rule under the header, or the units of pure numbers.
  if (filled.every((cell) => /^[-–—]+$/.test(cell))) return false;
  if (filled.every((cell) => isNumeric(cell) || MISSING.test(cell))) return true;
  return filled.some((cell) => isNumeric(cell) && cell !== "1") && above !== undefined && namesAll(above, columns);
}

/** Of the rows above the data, the lowest that has a wanted name, or else the lowest that does not hold units. */
function findHeader(above: readonly Row[], columns: readonly number[], wanted: readonly string[]): Row | undefined {
  const candidates = above.slice(-1 - MOST_SUBHEADINGS).filter((row) => namesAll(row, columns));
  const named = candidates.findLast(({ cells }) => cells.some((cell) => wanted.includes(cell.toLowerCase())));
  const lowest = above.findLast(({ cells }) => !cells.filter(Boolean).every((cell) => UNIT.test(cell)));
  return named ?? (lowest && candidates.includes(lowest) ? lowest : above.at(-1));
}

/** The rows that sum up others: totals anywhere, and other statistics at the end. */
function findSummaries(rows: readonly Row[]): Set<Row> {
  const has = ({ cells }: Row, label: RegExp) => cells.some((cell) => label.test(cell));
  const totals = rows.filter((row) => has(row, TOTAL));
  const last = rows.findLastIndex((row) => !has(row, TOTAL) && !has(row, STATISTIC));
  // A word that the samples use too is one of their labels.
  const isLabel = last < 0 || rows.some((row, k) => k < last && has(row, STATISTIC));
  return new Set([...(2 * totals.length < rows.length ? totals : []), ...(isLabel ? [] : rows.slice(last + 1))]);
}

/** A total without a word that we know could be a sample after all, so it is for the user to say. */
function refuseUnmarkedTotal(rows: readonly Row[], columns: readonly number[]): void {
  if (rows.length <= FEWEST_SUMMED) return;
  const [others, last] = [rows.slice(0, -1), rows[rows.length - 1]];
  const isSum = (k: number) => {
    const total = toNumber(last.cells[k] ?? "");
    const terms = others.map(({ cells }) => toNumber(cells[k] ?? ""));
    return total !== 0 && !terms.includes(total) && Math.abs(sum(terms, Number) - total) <= 1e-9 * Math.abs(total);
  };
  const filled = columns.filter((k) => isNumeric(last.cells[k] ?? ""));
  if (filled.length < 2 || !filled.every(isSum)) return;
  throw new FileError('this row is the sum of those above it. Remove it, or label it "Total"', last.line);
}

/** `wanted` are names, in lower case, that the header may have. */
export function findLayout(rows: readonly Row[], delimiter: string, wanted: readonly string[]): Layout {
  let first = rows.findIndex((row) => holdsData(row, delimiter));
  if (first < 0) return { header: undefined, data: [], skipped: [] };
  const sample = rows.slice(first, first + SAMPLED_ROWS);
  const width = rows[first].cells.length;
  const columns = range(width).filter((k) => sample.some(({ cells }) => isNumeric(cells[k] ?? "")));
  const fits = ({ cells }: Row) => delimiter !== " " || cells.length === width;
  while (first > 0 && fits(rows[first - 1]) && isDamaged(rows[first - 1], rows[first - 2], columns)) first--;

  const above = rows.slice(0, first);
  const found = findHeader(above, columns, wanted);
  const header = found && fits(found) && found.cells.filter(Boolean).length > 1 ? found : undefined;
  const summaries = findSummaries(rows.slice(first));
  const data = rows.slice(first).filter((row) => !summaries.has(row));
  refuseUnmarkedTotal(data, columns);
  return { header, data, skipped: [...(header ? above.slice(above.indexOf(header) + 1) : []), ...summaries] };
}
